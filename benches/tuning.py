#!/usr/bin/env python3
"""Halves and doubles each number of `src/model/tuning.rs`, and gives the time as a ratio to the default's.

A model whose search takes the same path counts as 1, so timing noise comes only from those that a number touches.
Exits 1 if a setting changes a front.
"""

import argparse
import json
import math
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from program import model_name, parse, parser_for


@dataclass(frozen=True)
class Result:
    seconds: float
    path: tuple[int, int]  # Nodes and simplex iterations.
    values: list[float] | None  # Of the outcomes, if the front is complete.


def solve(arguments: argparse.Namespace, model: Path, tune: str) -> Result | None:
    """None if the number is outside its range."""
    options = ["--format=json", "--threads=1", "--engine=native", f"--time-limit={arguments.cap}", f"--tune={tune}"]
    run = subprocess.run([arguments.program, "solve", model, *options], capture_output=True, text=True)
    if not run.stdout:
        return None
    front = json.loads(run.stdout)
    statistics, values = front["statistics"], [value for outcome in front["outcomes"] for value in outcome["values"]]
    path = (statistics["nodes"], statistics["iterations"])
    return Result(statistics["seconds"], path, values if front["status"] == "complete" else None)


def defaults(arguments: argparse.Namespace) -> dict[str, float]:
    """The program lists them when it is given an unknown name."""
    run = subprocess.run([arguments.program, "solve", arguments.models[0], "--tune=?"], capture_output=True, text=True)
    return {name: float(value) for name, value in re.findall(r"(\w+)=([\d.]+)", run.stderr)}


def differ(a: list[float] | None, b: list[float] | None) -> bool:
    if a is None or b is None:
        return False
    return len(a) != len(b) or not all(
        math.isclose(x, y, rel_tol=1e-7, abs_tol=1e-6) for x, y in zip(a, b, strict=True)
    )


def main() -> int:
    parser = parser_for(__doc__)
    parser.add_argument("--names", nargs="+", help="default: all")
    arguments, faults = parse(parser), 0
    for name, default in defaults(arguments).items():
        if arguments.names and name not in arguments.names:
            continue
        ratios: dict[float, list[float]] = {0.5: [], 2: []}
        for model in arguments.models:
            usual = solve(arguments, model, "")
            for factor, own in ratios.items():
                if usual and (tuned := solve(arguments, model, f"{name}={factor * default}")):
                    own.append(1 if tuned.path == usual.path else tuned.seconds / usual.seconds)
                    if differ(usual.values, tuned.values):
                        faults += 1
                        print(f"{model_name(model)} DIFFERS with {name}={factor * default}")
        cells = [
            f"x{factor}: {geometric_mean(own):.3f} ({sum(ratio != 1 for ratio in own):2} changed)"
            for factor, own in ratios.items()
            if own
        ]
        print(f"{name:32}", *cells, sep="  ", flush=True)
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
