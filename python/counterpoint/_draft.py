"""A model that an adapter builds up, from whole arrays or a column and a row at a time."""

from array import array
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._errors import InputError, warn
from ._problem import Indicator, OrderedSet, Problem, compress

MINIMISE, MAXIMISE = 1.0, -1.0


class Linear(NamedTuple):
    """Columns with their coefficients, in lists or arrays, and a constant. A column may come more than once."""

    columns: Any
    values: Any
    constant: float = 0.0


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
    write_with_duals: Callable[[np.ndarray, np.ndarray], object] | None = None
    """As `write`, with a dual for each row too, if the library has a place for those."""

    def __reduce__(self) -> tuple[Any, ...]:
        # Most libraries' models cannot be pickled. An adapter gives a `partial` if its model can be.
        write, with_duals = (x if isinstance(x, partial) else None for x in (self.write, self.write_with_duals))
        return Origin, (write, self.fixed, with_duals)


def sides(sense: str, side: float) -> tuple[float, float]:
    """The bounds of a row whose sense begins with <, > or =."""
    return {"<": (-np.inf, side), ">": (side, np.inf), "=": (side, side)}[sense[0]]


def all_sides(senses: ArrayLike, limits: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """As `sides`, for many rows."""
    first = np.asarray(senses).astype("U1")
    return np.where(first == "<", -np.inf, limits), np.where(first == ">", np.inf, limits)


def owners(lengths: ArrayLike) -> np.ndarray:
    """For the entries of rows that have these lengths and lie end to end, the row of each."""
    counts = np.asarray(lengths, np.intp)
    return np.repeat(np.arange(len(counts), dtype=np.intc), counts)


def refusal(name: str, kind: str) -> InputError:
    return InputError(f"{name} is {kind}, which cannot be translated: write it as linear constraints, or remove it")


def _distinct(names: list[str]) -> list[str]:
    """Plans are keyed by name, and some libraries let variables share one, or have none."""
    if all(names) and len(set(names)) == len(names):
        return names
    taken: dict[str, None] = {}
    for at, given in enumerate(names):
        name = given or f"x{at}"
        while name in taken:
            name += f"#{at}"
        taken[name] = None
    return list(taken)


class _Lines:
    """The names and the bounds of the columns, or of the rows."""

    def __init__(self, kind: str) -> None:
        self.kind = kind
        self.names: list[str] = []
        self.lower, self.upper = array("d"), array("d")

    def add(self, name: str, lower: float | None, upper: float | None) -> int:
        self.names.append(name)
        self.lower.append(-np.inf if lower is None else lower)
        self.upper.append(np.inf if upper is None else upper)
        return len(self.names) - 1

    def add_all(self, names: Sequence[str], lower: ArrayLike, upper: ArrayLike) -> int:
        self.names += names
        for bounds, given in ((self.lower, lower), (self.upper, upper)):
            bounds.frombytes(np.broadcast_to(np.asarray(given, float), len(names)).tobytes())
        return len(self.names) - len(names)

    def name(self, at: int) -> str:
        return self.names[at] or f"{self.kind} {at}"

    def bounds(self) -> tuple[np.ndarray, np.ndarray]:
        lower, upper = np.array(self.lower), np.array(self.upper)
        for at in np.flatnonzero(np.isnan(lower) | np.isnan(upper)).tolist():
            raise InputError(f"a bound of {self.name(at)} is NaN")
        return lower, upper


class Draft:
    def __init__(self) -> None:
        self.write: Callable[[np.ndarray], object] | None = None
        self.write_with_duals: Callable[[np.ndarray, np.ndarray], object] | None = None
        self.fixed: dict[str, float] = {}
        self.slacks: dict[str, list[int]] = {}
        """For each soft constraint, the columns by which the library lets it be violated at a penalty."""
        self._columns, self._rows = _Lines("column"), _Lines("row")
        self._integer, self._semi = bytearray(), bytearray()
        self._blocks: list[tuple[np.ndarray, np.ndarray, np.ndarray]] = []
        # The rows that came one at a time since the last block: their lengths, and their entries end to end.
        self._lengths: list[int] = []
        self._indices: list[int] = []
        self._values: list[float] = []
        self._objectives: list[tuple[str, Linear, float]] = []
        self._indicators: list[Indicator] = []
        self._sets: list[OrderedSet] = []

    @property
    def width(self) -> int:
        return len(self._integer)

    def add_column(self, name: str, lower: float | None, upper: float | None, integer: bool) -> int:
        """A bound of None is missing."""
        self._integer.append(bool(integer))
        self._semi.append(False)
        return self._columns.add(name, lower, upper)

    def add_columns(
        self, names: Sequence[str], lower: ArrayLike, upper: ArrayLike, integer: ArrayLike, semi: ArrayLike = False
    ) -> int:
        """Returns the first one's index. A `semi` column may be 0 as well as within its bounds."""
        for flags, given in ((self._integer, integer), (self._semi, semi)):
            flags.extend(np.broadcast_to(np.asarray(given, bool), len(names)).tobytes())
        return self._columns.add_all(names, lower, upper)

    def extent(self, form: Linear) -> tuple[float, float]:
        """The least and the greatest value that the columns' bounds allow."""
        least = most = form.constant
        for column, value in zip(form.columns, form.values, strict=True):
            if value:
                ends = [value * self._columns.lower[column], value * self._columns.upper[column]]
                ends += [0.0] * self._semi[column]
                least, most = least + min(ends), most + max(ends)
        return least, most

    def add_row(
        self, name: str, columns: list[int], values: list[float], lower: float | None, upper: float | None
    ) -> int:
        self._lengths.append(len(columns))
        self._indices += columns
        self._values += values
        return self._rows.add(name, lower, upper)

    def add_rows(
        self,
        names: Sequence[str],
        lower: ArrayLike,
        upper: ArrayLike,
        entries: tuple[ArrayLike, ArrayLike, ArrayLike],
    ) -> int:
        """Returns the first one's index. `entries` has rows, counted from that one, columns and values."""
        self._close_block()
        first, (rows, columns, values) = self._rows.add_all(names, lower, upper), entries
        self._blocks.append(
            (np.asarray(rows, np.intc) + first, np.asarray(columns, np.intc), np.asarray(values, float))
        )
        return first

    def _close_block(self) -> None:
        rows = owners(self._lengths) + (len(self._rows.names) - len(self._lengths))
        self._blocks.append((rows, np.array(self._indices, np.intc), np.array(self._values, float)))
        self._lengths, self._indices, self._values = [], [], []

    def add_indicator(self, row: int, column: int, value: object) -> None:
        """The row holds only if that binary column has that value."""
        self._indicators.append(Indicator(int(row), int(column), bool(value)))

    def add_set(self, name: str, kind: int, columns: Sequence[int], weights: Sequence[float]) -> None:
        """An SOS1 or SOS2 of columns, each with the weight that gives its place."""
        if kind not in (1, 2):
            raise refusal(name, f"an SOS of type {kind}")
        if len(columns) != len(weights):
            raise InputError(f"{name} has {len(columns)} members, but {len(weights)} weights")
        if len(columns):
            self._sets.append(OrderedSet(name, int(kind), list(map(int, columns)), list(map(float, weights))))

    def add_objective(self, name: str, form: Linear, sense: float) -> None:
        self._objectives.append((name, form, sense))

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
            self.add_objective(goal.name, form, goal.sense or MINIMISE)

    def costs(self) -> np.ndarray:
        """A row for each objective."""
        costs = np.zeros((len(self._objectives), self.width))
        for row, (_, form, _) in zip(costs, self._objectives, strict=True):
            row += np.bincount(np.asarray(form.columns, np.intp), np.asarray(form.values, float), self.width)
        return costs

    def problem(self) -> Problem:
        if not self._objectives:
            raise InputError("the model has 0 objectives: give some with objectives=[...]")
        costs = self.costs()
        for name, slack in self.slacks.items():
            if not costs[:, slack].any(axis=0).all():
                warn(f"{name} is a soft constraint, and no objective has its penalty, so breaking it costs nothing")
        self._close_block()
        rows, columns, values = map(np.concatenate, zip(*self._blocks, strict=True))
        self._blocks = [(rows, columns, values)]
        for row in rows[~np.isfinite(values)]:
            raise InputError(f"a coefficient of {self._rows.name(row)} is not finite")
        return Problem(
            costs,
            [sense for _, _, sense in self._objectives],
            [float(form.constant) for _, form, _ in self._objectives],
            *compress(rows, columns, values, self.width),
            *self._columns.bounds(),
            np.array(self._integer, bool),
            *self._rows.bounds(),
            column_names=_distinct(self._columns.names),
            objective_names=[name for name, _, _ in self._objectives],
            row_names=self._rows.names,
            semi_continuous=np.flatnonzero(self._semi).tolist(),
            indicators=self._indicators,
            sets=self._sets,
        )
