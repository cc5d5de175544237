"""Turning the ways in which a command can stop into a message and an exit status."""

import errno
import logging
import os
import sys
from collections.abc import Callable

from raymatrix.errors import InputError, VerificationError

_log = logging.getLogger("raymatrix")


def _say(message: str) -> None:
    print(message, file=sys.stderr)


def reported(command: Callable[[], int], say: Callable[[str], None] = _say) -> int:
    """Run a command with notes going to standard error. 1 is a failed comparison, 2 unusable input."""
    handler, level = logging.StreamHandler(), _log.level
    handler.setFormatter(logging.Formatter("note: %(message)s"))
    _log.addHandler(handler)
    _log.setLevel(logging.INFO)
    try:
        return command()
    except (InputError, VerificationError) as error:
        say(f"error: {error}")
        return 2 if isinstance(error, InputError) else 1
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        remedy = "; free some space, and run the same command again" if full else ""
        say(f"error: {error.filename or 'cannot write'}: {error.strerror}{remedy}")
        return 2
    except MemoryError:
        say("error: out of memory; lower the order, or give some parameters a value")
        return 2
    except KeyboardInterrupt:
        return 130
    finally:
        _log.removeHandler(handler)
        _log.setLevel(level)
