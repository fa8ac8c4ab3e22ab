"""Telling the caller of each proven outcome, once."""

from collections import deque
from collections.abc import Callable
from typing import Any

import numpy as np

from ._library import PROVEN, OutcomeCallback, Solver
from ._plan import Plan
from ._progress import asks_to_stop


class Announcer:
    def __init__(self, solver: Solver, function: Callable[[Plan], object]) -> None:
        self._solver, self._function = solver, function
        self._names = solver.objective_names(), solver.column_names()
        self._waiting: deque[tuple[np.ndarray, np.ndarray]] = deque()
        self._told: set[tuple[float, ...]] = set()
        self.stopped = False
        """Whether the function has asked to stop. It is not called after that."""
        self.callback = OutcomeCallback(self._note)
        """For the library, which calls it on the solve's thread."""

    def _note(self, _user: Any, objectives: int, values: Any, columns: int, solution: Any) -> int:
        self._waiting.append((np.array(values[:objectives]), np.array(solution[:columns])))
        return 0

    def _tell(self, values: np.ndarray, solution: np.ndarray) -> None:
        if not self.stopped and tuple(values) not in self._told:
            self._told.add(tuple(values))
            self.stopped = asks_to_stop(self._function(Plan(values, solution, True, *self._names)))

    def deliver(self) -> None:
        """Passes on what the library has reported."""
        while self._waiting:
            self._tell(*self._waiting.popleft())

    def catch_up(self) -> None:
        """Passes on what the idle handle got in other ways: from an earlier run, or from workers."""
        objectives, columns = map(len, self._names)
        for at in range(self._solver.integer("getNumOutcomes")):
            values = self._solver.reals(objectives, "getOutcomeValues", at)
            if tuple(values) not in self._told and self._solver.integer("getOutcomeFlags", at) & PROVEN:
                self._tell(values, self._solver.reals(columns, "getOutcomeSolution", at))
