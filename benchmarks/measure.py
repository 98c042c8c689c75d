"""Timing for the benchmarks. Every figure is a ratio to a baseline taken in the same run."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass

import psutil

TDH = [sys.executable, "-m", "monitor"]
_SAMPLE_SECONDS = 0.04  # any more often would take time from a command that uses both cores


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_mb: float | None = None
    cpu_seconds: float = 0.0


def _cpu_of_children() -> float:
    times = os.times()
    return times.children_user + times.children_system


def by_cpu(run: Run) -> Run:
    """The run as timed by its use of the processor, which other programs disturb less."""
    return Run(run.cpu_seconds or run.seconds, run.peak_mb)


def _peak_bytes(process: psutil.Process) -> int:
    """Until it ends: its own memory, and what its child processes do not share with it."""
    peak = 0
    while process.is_running():
        with suppress(psutil.Error):
            children = sum(child.memory_full_info().uss for child in process.children())
            peak = max(peak, process.memory_info().rss + children)
        time.sleep(_SAMPLE_SECONDS)
    return peak


def run_command(command: Sequence[object]) -> Run:
    """Wall time and peak memory of a command, which must succeed."""
    with tempfile.TemporaryFile() as errors:
        start, before = time.perf_counter(), _cpu_of_children()
        process = subprocess.Popen(
            list(map(str, command)), stdout=subprocess.DEVNULL, stderr=errors
        )
        with ThreadPoolExecutor(1) as pool:
            peak = pool.submit(_peak_bytes, psutil.Process(process.pid))
            failed = process.wait()
            seconds = time.perf_counter() - start
        if failed:
            errors.seek(0)
            raise RuntimeError(f"{command} failed: {errors.read().decode()[-2000:]}")
    return Run(seconds, peak.result() / 1e6, _cpu_of_children() - before)


def best_of(times: int, *jobs: Callable[[], Run]) -> list[Run]:
    """Each job's quickest run. The jobs take turns, so a busy spell slows them alike."""
    rounds = [[job() for job in jobs] for _ in range(times)]
    return [min(runs, key=lambda run: run.seconds) for runs in zip(*rounds, strict=True)]


def report(name: str, run: Run, baseline: Run, limit: float | None = None) -> bool:
    """Print one line, and say whether the ratio is within its limit."""
    ratio = run.seconds / baseline.seconds
    met = limit is None or ratio <= limit
    verdict = "" if limit is None else f"limit {limit:g}: {'met' if met else 'MISSED'}"
    memory = "" if run.peak_mb is None else f"{run.peak_mb:.0f} MB"
    print(
        f"{name:<52}{ratio:6.2f} x  ({run.seconds:6.2f} s / {baseline.seconds:5.2f} s)"
        f"{memory:>9}  {verdict}",
        flush=True,
    )
    return met
