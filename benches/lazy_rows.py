"""Times a tour with lazy rows against the loop that solves the front, adds the rows that it breaks, and repeats.

Needs the Python package. Usage: lazy_rows.py [--cities 60] [--seeds 5]
"""

import argparse
import sys
import time
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import counterpoint

sys.path.append(str(Path(__file__).parents[1] / "examples"))
from tour import Tour


def by_outer_loop(tour: Tour) -> tuple[counterpoint.Front, int, float]:
    """Also returns the rounds, and the seconds that their solves took."""
    rows: list[Any] = [tour.two_neighbours_each]
    known: set[frozenset[int]] = set()
    rounds, seconds = 0, 0.0
    while True:
        front = counterpoint.solve(tour.costs, integrality=1, bounds=(0, 1), constraints=rows, threads=1)
        rounds, seconds = rounds + 1, seconds + front.statistics["seconds"]
        subtours = {frozenset(cycle) for plan in front for cycle in sorted(tour.cycles(plan.solution), key=len)[:-1]}
        if not subtours:
            return front, rounds, seconds
        rows += [tour.no_subtour(sorted(cycle)) for cycle in subtours - known]
        known |= subtours


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cities", type=int, default=60)
    parser.add_argument("--seeds", type=int, default=5)
    arguments, ratios = parser.parse_args(), []
    print("seed  outcomes  lazy (s)  loop (s)  rounds  ratio")
    for seed in range(1, arguments.seeds + 1):
        tour, began = Tour(arguments.cities, seed), time.perf_counter()
        front = tour.solve(threads=1)
        lazy = time.perf_counter() - began
        looped, rounds, loop = by_outer_loop(tour)
        if front.status != "complete" or front.values.tolist() != looped.values.tolist():
            sys.exit(f"seed {seed}: the fronts differ")
        ratios.append(loop / lazy)
        print(f"{seed:4}  {len(front):8}  {lazy:8.2f}  {loop:8.2f}  {rounds:6}  {ratios[-1]:5.1f}", flush=True)
    print(f"The loop takes {geometric_mean(ratios):.1f} times as long, by geometric mean.")


if __name__ == "__main__":
    main()
