"""A travelling salesman with two objectives, whose subtour rows are added lazily.

Usage: python tour.py [CITIES]
"""

import sys
from collections.abc import Iterator
from typing import Any

import counterpoint
import numpy as np


class Tour:
    """A column for each pair of cities, which is 1 if the tour goes from one straight to the other."""

    def __init__(self, cities: int, seed: int = 1) -> None:
        self.cities = cities
        self.first, self.second = np.triu_indices(cities, 1)
        # Each objective is the length on a map of its own.
        maps = np.random.default_rng(seed).uniform(0, 1000, (2, cities, 2))
        self.costs = np.rint(np.linalg.norm(maps[:, self.first] - maps[:, self.second], axis=2))
        city = np.arange(cities)[:, None]
        self.two_neighbours_each = ((self.first == city) | (self.second == city), 2, 2)

    def cycles(self, x: np.ndarray) -> Iterator[list[int]]:
        neighbours: list[list[int]] = [[] for _ in range(self.cities)]
        used = np.flatnonzero(x > 0.5)
        for a, b in zip(self.first[used].tolist(), self.second[used].tolist(), strict=True):
            neighbours[a].append(b)
            neighbours[b].append(a)
        unseen = set(range(self.cities))
        while unseen:
            cycle = [unseen.pop()]
            while onward := unseen.intersection(neighbours[cycle[-1]]):
                cycle.append(onward.pop())
                unseen.remove(cycle[-1])
            yield cycle

    def no_subtour(self, cycle: list[int]) -> tuple[Any, None, int]:
        """Fewer edges than cities may lie within these cities."""
        is_within = np.isin(np.arange(self.cities), cycle)
        return is_within[self.first] & is_within[self.second], None, len(cycle) - 1

    def broken_rows(self, x: np.ndarray) -> list[tuple[Any, None, int]] | None:
        """The longest cycle needs no row: it cannot stay once the others have gone."""
        return [self.no_subtour(cycle) for cycle in sorted(self.cycles(x), key=len)[:-1]] or None

    def solve(self, **options: Any) -> counterpoint.Front:
        rows = self.two_neighbours_each
        return counterpoint.solve(
            self.costs, integrality=1, bounds=(0, 1), constraints=rows, lazy=self.broken_rows, **options
        )


if __name__ == "__main__":
    tour = Tour(int(sys.argv[1]) if len(sys.argv) > 1 else 20)
    front = tour.solve()
    print(f"{front.status}: {len(front)} outcomes")
    plans = list(front)
    for plan in (plans[0], plans[-1]):
        print(*plan.values, "by", *next(tour.cycles(plan.solution)))
