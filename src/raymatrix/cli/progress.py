"""Telling the user that long work goes on."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

FIRST_AFTER, THEN_EVERY = 2, 5  # seconds


@contextmanager
def working(what: str) -> Iterator[None]:
    """Work that ends quickly says nothing."""
    done, start = threading.Event(), time.monotonic()

    def tick() -> None:
        wait = FIRST_AFTER
        while not done.wait(wait):
            print(f"{what} ... {time.monotonic() - start:.0f} s", file=sys.stderr, flush=True)
            wait = THEN_EVERY

    thread = threading.Thread(target=tick, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
