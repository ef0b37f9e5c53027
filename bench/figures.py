"""What a benchmark reports, and how it measures."""

import os
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from math import inf
from pathlib import Path


@dataclass(frozen=True, kw_only=True)
class Figure:
    """A measurement, with the bound that the project promises for it."""

    label: str
    value: float
    unit: str = "×"
    at_most: float = inf
    at_least: float = -inf
    # The measurements behind a ratio.
    detail: str = ""

    @property
    def met(self) -> bool:
        return self.at_least <= self.value <= self.at_most

    def __str__(self) -> str:
        bound = f"at most {self.at_most:g}" if self.at_most < inf else f"at least {self.at_least:g}"
        line = f"{'ok' if self.met else 'MISS':<4}  {self.label}: {self.value:.2f} {self.unit}"
        return f"{line} ({'; '.join(filter(None, [bound, self.detail]))})"


@dataclass(frozen=True, kw_only=True)
class Run:
    seconds: float
    peak_gigabytes: float
    output: str


def run(command: Sequence[str | Path]) -> Run:
    """Run a process to its end, which must be a success."""
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        output = process.stdout.read()
        # Unlike `Popen.wait`, this gives the memory of the one child.
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Run(seconds=time.perf_counter() - start, peak_gigabytes=peak_bytes / 1e9, output=output)
