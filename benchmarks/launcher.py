"""`python launcher.py TIMEOUT REPORT COMMAND...` runs a command, and writes its seconds and peak bytes to REPORT.

It is a small process of its own because Linux counts the memory of a parent toward the peak of its child.
"""

import os
import resource
import signal
import sys
import time

MOST_BYTES = 8 << 30


def main(timeout: str, report: str, *command: str) -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    start = time.perf_counter()
    child = os.posix_spawnp(command[0], command, os.environ)
    signal.signal(signal.SIGALRM, lambda *_: os.kill(child, signal.SIGKILL))
    signal.alarm(int(timeout))
    _, status, usage = os.wait4(child, 0)
    seconds = time.perf_counter() - start
    signal.alarm(0)
    with open(report, "w") as file:
        print("inf" if status else seconds, usage.ru_maxrss * 1024, file=file)


if __name__ == "__main__":
    main(*sys.argv[1:])
