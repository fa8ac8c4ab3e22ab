#!/usr/bin/env python3
"""How time and memory grow with the time steps of storage and network LPs, for a front that is proven to 1%."""

import argparse
import math
import random
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from linear_model import Model
from measure import Run, measure

PLACES = 6


def weather(draw: random.Random, steps: int) -> tuple[list[float], list[float], list[float]]:
    """Hourly demand in megawatts, and the shares of their capacity that wind and sun give."""
    demand, wind, sun, breeze = [], [], [], 0.0
    for step in range(steps):
        day, year = math.sin(2 * math.pi * (step - 6) / 24), math.cos(2 * math.pi * step / 8760)
        breeze = 0.95 * breeze + draw.gauss(0, 0.3)
        demand.append(round(800 + 150 * day + 100 * year + draw.uniform(-40, 40), 1))
        wind.append(round(1 / (1 + math.exp(0.7 - 1.5 * breeze)), 4))
        sun.append(round(max(0, day) * (0.6 - 0.25 * year) * draw.uniform(0.5, 1), 4))
    return demand, wind, sun


def add_place(model: Model, draw: random.Random, steps: int, imports: list[list[tuple[int, float]]]) -> None:
    """Invests in wind, sun, gas and a battery. The objectives are the cost and the emissions."""
    wind_size, sun_size, gas_size, store_size = (
        model.continuous(round(steps * cost * draw.uniform(0.9, 1.1), 2), 0, math.inf) for cost in (14, 6, 6, 2)
    )
    levels = [model.continuous(0, 0, math.inf) for _ in range(steps)]
    for step, (demand, wind, sun) in enumerate(zip(*weather(draw, steps), strict=True)):
        gas, shortage = model.continuous(45, 0.37, 1e11), model.continuous(3000, 0, math.inf)
        charge, discharge, spill = (model.continuous(cost, 0, math.inf) for cost in (0.01, 0.01, 0))
        supply = [(wind_size, wind), (sun_size, sun), (gas, 1), (shortage, 1), (discharge, 1), *imports[step]]
        model.equal([*(term for term in supply if term[1]), (charge, -1), (spill, -1)], demand)
        model.equal([(levels[step], 1), (levels[step - 1], -0.999), (charge, -0.95), (discharge, 1.05)], 0)
        model.at_most([(gas, 1), (gas_size, -1)], 0)
        model.at_most([(levels[step], 1), (store_size, -1)], 0)
        model.at_most([(charge, 1), (discharge, 1), (store_size, -0.25)], 0)


def storage(draw: random.Random, steps: int) -> Model:
    model = Model()
    add_place(model, draw, steps, [[] for _ in range(steps)])
    return model


def network(draw: random.Random, steps: int) -> Model:
    """Places on a ring of lossy lines."""
    model = Model()
    imports: list[list[list[tuple[int, float]]]] = [[[] for _ in range(steps)] for _ in range(PLACES)]
    for place in range(PLACES):
        for step in range(steps):
            for source, sink in ((place, place - 1), (place - 1, place)):
                flow = model.continuous(0.1, 0, 300)
                imports[source][step].append((flow, -1))
                imports[sink][step].append((flow, 0.97))
    for own in imports:
        add_place(model, draw, steps, own)
    return model


# Each with its columns for one time step.
FAMILIES: dict[str, tuple[Callable[[random.Random, int], Model], int]] = {
    "storage": (storage, 6),
    "network": (network, 8 * PLACES),
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=Path("target/release/counterpoint"))
    parser.add_argument("--columns", type=int, nargs="+", default=[10_000, 100_000, 1_000_000])
    parser.add_argument("--family", choices=FAMILIES, nargs="+", default=list(FAMILIES))
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--cap", type=float, default=900, help="seconds for one run (default: 900)")
    parser.add_argument("--keep", type=Path, help="a folder for the models; by default they are deleted")
    arguments, faults = parser.parse_args(), 0
    for family in arguments.family:
        make, columns_a_step = FAMILIES[family]
        last: Run | None = None
        for steps in (columns // columns_a_step for columns in arguments.columns):
            with tempfile.TemporaryDirectory() as scratch:
                path = Path(arguments.keep or scratch, f"{family}-{steps}.mop")
                path.parent.mkdir(parents=True, exist_ok=True)
                make(random.Random(arguments.seed), steps).save(path)
                command = [arguments.program, "solve", path, "--threads", "1", "--front-gap", "1%"]
                run = measure(command, arguments.cap)
            faults += run.exit_code != 0
            growth = ""
            if last and last.megabytes and run.megabytes:
                growth = (
                    f"{run.seconds / last.seconds:5.1f}x the time, {run.megabytes / last.megabytes:4.1f}x the memory"
                )
            print(f"{family:8} {steps:7} steps {run} {'UNFINISHED' if run.exit_code != 0 else growth}", flush=True)
            last = run
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
