#!/usr/bin/env python3
"""Measures each adapter's time and memory beside its library's own export of the same model. It needs Linux and glibc.

    python/benches/adapter_cost.py [NAME ...]

The names are those of BUILDERS in library_models.py; the default is all. The adapter's figures run from the library's
model to a handle that is ready to solve, names included. Time is CPU seconds, the least of five turns each. Memory is
the most by which the process's resident size rose during a turn. Each model is built in a process of its own.
"""

import ctypes
import gc
import logging
import multiprocessing
import os
import re
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from counterpoint._loading import load
from library_models import BUILDERS

SIZES = (100_000, 1_000_000)
TURNS = 5


def megabytes(field: str) -> float:
    return int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 1024


def cost(work: Callable[[], object]) -> tuple[float, float]:
    # Memory that an earlier turn freed would otherwise be used again unseen.
    gc.collect()
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")
    resident, began = megabytes("VmRSS"), time.process_time()
    work()
    return time.process_time() - began, megabytes("VmHWM") - resident


def measure(name: str, size: int) -> str:
    warnings.simplefilter("ignore")
    logging.disable(logging.WARNING)
    # Some solvers print a banner from C.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        model, export = BUILDERS[name](size)
        turns = [(cost(export), cost(lambda: load(model, {}, None, None))) for _ in range(TURNS)]
        entries = load(model, {}, None, None)[0].integer("getNumElements")
    (their_time, their_memory), (time_taken, memory) = (
        (min(seconds for seconds, _ in side), max(rise for _, rise in side)) for side in zip(*turns, strict=True)
    )
    times = f"{time_taken:.3f} | {their_time:.3f} | {time_taken / their_time:.2f}"
    memories = f"{memory:.0f} | {their_memory:.0f} | {memory / max(their_memory, 1):.1f}"
    return f"| {name} | {entries:,} | {times} | {memories} |"


def main() -> None:
    names = sys.argv[1:] or list(BUILDERS)
    for name in set(names) - set(BUILDERS):
        sys.exit(f"{name} is none of {', '.join(BUILDERS)}")
    print("| Library | Nonzeros | Adapter, s | Export, s | Ratio | Adapter, MB | Export, MB | Ratio |")
    print("|---" * 8 + "|")
    for name in names:
        for size in SIZES:
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
                try:
                    print(process.submit(measure, name, size).result(), flush=True)
                except ImportError as error:
                    print(f"{name} is left out: {error}", file=sys.stderr)
                    break


if __name__ == "__main__":
    main()
