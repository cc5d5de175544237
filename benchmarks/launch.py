"""Run one command, and write its time, peak memory and status to a file: launch.py FILE SECONDS BYTES COMMAND...

A child's peak memory starts at its parent's, so the parent is this small script and not the benchmark.
"""

import os
import resource
import signal
import sys
import time

report, seconds, cap, *words = sys.argv[1:]
if int(cap):
    resource.setrlimit(resource.RLIMIT_AS, (int(cap), int(cap)))
start = time.perf_counter()
child = os.posix_spawnp(words[0], words, os.environ)
signal.signal(signal.SIGALRM, lambda *_: os.kill(child, signal.SIGKILL))
signal.alarm(int(seconds))
_, status, usage = os.wait4(child, 0)
with open(report, "w") as stream:  # noqa: PTH123
    print(time.perf_counter() - start, usage.ru_maxrss / 1024, os.waitstatus_to_exitcode(status), file=stream)
