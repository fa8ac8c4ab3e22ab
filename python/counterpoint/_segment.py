"""A straight stretch of a front."""

from dataclasses import dataclass

import numpy as np

from ._errors import InputError
from ._library import FROM_OPEN, PROVEN, TO_OPEN, Solver


@dataclass(frozen=True, eq=False)
class Segment:
    """A straight stretch of the front. Each field but `proven` has an item for each end, the better first objective
    first."""

    values: np.ndarray
    solutions: np.ndarray
    open: tuple[bool, bool]
    """Whether the end itself is dominated, and so not part of the front."""
    proven: bool

    def solution(self, along: float) -> np.ndarray:
        """The convex combination of the ends' solutions, from the first (`along` = 0) to the second (1)."""
        if not 0 <= along <= 1:
            raise InputError(f"along must be from 0 to 1, not {along}")
        return np.asarray(self.solutions[0] + along * (self.solutions[1] - self.solutions[0]))


def read_segment(solver: Solver, index: int, objectives: int, columns: int) -> Segment:
    values = np.empty((2, objectives))
    flags = solver.integer("getSegment", index, values[0], values[1])
    solutions = np.array([solver.reals(columns, "getSegmentSolution", index, along) for along in (0.0, 1.0)])
    return Segment(values, solutions, (bool(flags & FROM_OPEN), bool(flags & TO_OPEN)), bool(flags & PROVEN))
