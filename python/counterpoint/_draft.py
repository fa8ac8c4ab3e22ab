"""A model that an adapter builds up, a column and a row at a time."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ._errors import InputError
from ._problem import Indicator, OrderedSet, Problem, compress

MINIMISE, MAXIMISE = 1.0, -1.0

Terms = Iterable[tuple[int, float]]
"""Columns with their coefficients. A column may come more than once."""
Linear = tuple[Terms, float]
"""Terms and a constant."""


@dataclass(frozen=True)
class Goal:
    """An objective as the caller gave it."""

    name: str
    expression: Any
    sense: float | None


@dataclass(frozen=True)
class Origin:
    """What a front keeps of a modelling library's model."""

    write: Callable[[np.ndarray], object] | None
    """Gives the model's variables a solution, if the library has a place for one."""
    fixed: dict[str, float]
    """Variables that are constants to the solver."""

    def __reduce__(self) -> tuple[Any, ...]:
        # Most libraries' models cannot be pickled. An adapter whose can says so by giving a `partial`.
        return Origin, (self.write if isinstance(self.write, partial) else None, self.fixed)


def sides(sense: str, side: float) -> tuple[float, float]:
    """The bounds of a row whose sense begins with <, > or =."""
    return {"<": (-np.inf, side), ">": (side, np.inf), "=": (side, side)}[sense[0]]


def refusal(name: str, kind: str) -> InputError:
    return InputError(f"{name} is {kind}, which cannot be translated: write it as linear constraints, or remove it")


def _bounds(name: str, lower: float | None, upper: float | None) -> tuple[float, float]:
    bounds = -np.inf if lower is None else float(lower), np.inf if upper is None else float(upper)
    if np.isnan(bounds[0]) or np.isnan(bounds[1]):
        raise InputError(f"a bound of {name} is NaN")
    return bounds


def _distinct(names: Sequence[str]) -> list[str]:
    """Plans are keyed by name, and some libraries let variables share one, or have none."""
    taken: dict[str, None] = {}
    for at, given in enumerate(names):
        name = given or f"x{at}"
        while name in taken:
            name += f"#{at}"
        taken[name] = None
    return list(taken)


class Draft:
    def __init__(self) -> None:
        self.write: Callable[[np.ndarray], object] | None = None
        self.fixed: dict[str, float] = {}
        self._columns: list[tuple[str, float, float, bool, bool]] = []
        self._rows: list[tuple[str, float, float]] = []
        self._entries: list[tuple[int, int, float]] = []
        self._objectives: list[tuple[str, list[tuple[int, float]], float, float]] = []
        self._indicators: list[Indicator] = []
        self._sets: list[OrderedSet] = []

    def add_column(self, name: str, lower: float | None, upper: float | None, integer: bool, semi: bool = False) -> int:
        """A bound of None is missing. A `semi` column may be 0 as well as within its bounds."""
        self._columns.append((name, *_bounds(name, lower, upper), bool(integer), bool(semi)))
        return len(self._columns) - 1

    def add_row(
        self, name: str, terms: Terms, lower: float | None, upper: float | None, when: tuple[int, bool] | None = None
    ) -> None:
        """With `when`, the row holds only if that binary column has that value."""
        row = len(self._rows)
        self._rows.append((name, *_bounds(name, lower, upper)))
        self._entries += [(row, column, value) for column, value in terms]
        if when is not None:
            self._indicators.append(Indicator(row, int(when[0]), bool(when[1])))

    def add_set(self, name: str, kind: int, members: Terms) -> None:
        """An SOS1 or SOS2 of columns, each with the weight that gives its place."""
        pairs = [(int(column), float(weight)) for column, weight in members]
        if kind not in (1, 2):
            raise refusal(name, f"an SOS of type {kind}")
        if pairs:
            self._sets.append(OrderedSet(name, int(kind), [x for x, _ in pairs], [weight for _, weight in pairs]))

    def add_objective(self, name: str, terms: Terms, constant: float, sense: float) -> None:
        self._objectives.append((name, list(terms), float(constant), sense))

    def add_goals(self, goals: Sequence[Goal], linear: Callable[[Any], Linear | None], maximises: bool) -> None:
        """`linear` gives None for what is not a linear expression of this model's variables."""
        for at, goal in enumerate(goals):
            if goal.sense is None and maximises:
                # The model's sense might be meant for all objectives or for one, and a guess could give a wrong front.
                raise InputError("the model maximises: give each objective's sense, as in sense=['max', 'min']")
            form = linear(goal.expression)
            if form is None:
                what = f"objective {goal.name or at + 1} ({type(goal.expression).__name__})"
                raise InputError(f"{what} is not one linear expression of this model's variables")
            self.add_objective(goal.name, *form, goal.sense or MINIMISE)

    def problem(self) -> Problem:
        if not self._objectives:
            raise InputError("the model has 0 objectives: give some with objectives=[...]")
        costs = np.zeros((len(self._objectives), len(self._columns)))
        for row, (_, terms, _, _) in zip(costs, self._objectives, strict=True):
            for column, value in terms:
                row[column] += value
        entries = np.array(self._entries, float).reshape(-1, 3)
        rows, columns = entries[:, :2].astype(int).T
        for row in rows[~np.isfinite(entries[:, 2])]:
            raise InputError(f"a coefficient of {self._rows[row][0] or f'row {row}'} is not finite")
        lower, upper, integer, semi = np.array([column[1:] for column in self._columns], float).reshape(-1, 4).T
        row_lower, row_upper = np.array([row[1:] for row in self._rows], float).reshape(-1, 2).T
        return Problem(
            costs,
            [sense for _, _, _, sense in self._objectives],
            [constant for _, _, constant, _ in self._objectives],
            *compress(rows, columns, entries[:, 2], len(self._columns)),
            lower,
            upper,
            integer,
            row_lower,
            row_upper,
            column_names=_distinct([column[0] for column in self._columns]),
            objective_names=[objective[0] for objective in self._objectives],
            row_names=[row[0] for row in self._rows],
            semi_continuous=np.flatnonzero(semi).tolist(),
            indicators=self._indicators,
            sets=self._sets,
        )
