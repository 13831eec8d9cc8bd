"""What a two-thread command uses: memory, processor time, and time with work for one thread only."""

import contextlib
import os
import resource
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

from timing import Command, require


@dataclass
class Usage:
    megabytes: float
    elapsed: float
    processor: float
    serial: float


def runnable_threads(pid: int) -> int:
    count = 0
    for stat in Path(f"/proc/{pid}/task").glob("*/stat"):
        with contextlib.suppress(OSError):
            count += stat.read_text().rpartition(") ")[2].startswith("R")
    return count


def watch(command: Command, cap: int = resource.RLIM_INFINITY) -> Usage:
    """The command must succeed within `cap` bytes of address space.

    The threads' states are sampled. Idle processor time would also count what a hypervisor takes.
    """
    start = time.perf_counter()
    serial, clock = 0.0, start
    words = [str(word) for word in command]
    process = subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    resource.prlimit(process.pid, resource.RLIMIT_AS, (cap, cap))
    while (ended := os.wait4(process.pid, os.WNOHANG))[0] == 0:
        time.sleep(0.005)
        before, clock = clock, time.perf_counter()
        serial += (clock - before) * (runnable_threads(process.pid) < 2)
    _, status, used = ended
    require(status == 0, f"{command[0]} failed")
    return Usage(used.ru_maxrss / 1024, time.perf_counter() - start, used.ru_utime + used.ru_stime, serial)
