"""A model as plain arrays, which can be loaded into a handle or sent to another process."""

from __future__ import annotations

import ctypes
from dataclasses import dataclass, field

import numpy as np

from ._errors import InputError
from ._library import Solver


@dataclass(frozen=True)
class Indicator:
    """The row holds only while the binary column has the value."""

    row: int
    column: int
    value: bool


@dataclass(frozen=True)
class OrderedSet:
    name: str
    kind: int
    columns: list[int]
    weights: list[float]


@dataclass(frozen=True)
class Problem:
    costs: np.ndarray
    """A row for each objective."""
    senses: list[float]
    constants: list[float]
    start: np.ndarray
    index: np.ndarray
    value: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    integer: np.ndarray
    row_lower: np.ndarray
    row_upper: np.ndarray
    column_names: list[str]
    """Empty if the columns have none. The same goes for the objectives and the rows."""
    objective_names: list[str]
    row_names: list[str] = field(default_factory=list)
    semi_continuous: list[int] = field(default_factory=list)
    """The columns that may be 0 as well as within their bounds."""
    indicators: list[Indicator] = field(default_factory=list)
    sets: list[OrderedSet] = field(default_factory=list)

    def is_linear_program(self) -> bool:
        return not (self.integer.any() or self.semi_continuous or self.indicators or self.sets)

    def load(self) -> Solver:
        solver = Solver()
        positions = [np.ascontiguousarray(array, np.intc) for array in (self.start, self.index)]
        reals = (self.value, self.lower, self.upper, self.costs[0], self.row_lower, self.row_upper)
        numbers = [np.ascontiguousarray(array, float) for array in reals]
        solver.call("loadProblem", len(self.lower), len(self.row_lower), *positions, *numbers)
        solver.call("setNumObjectives", len(self.costs))
        for at, costs in enumerate(self.costs):
            solver.call("setObjectiveAt", at, np.ascontiguousarray(costs, float))
            solver.call("setObjSenseAt", at, float(self.senses[at]))
            solver.call("setObjConstantAt", at, float(self.constants[at]))
        solver.call_each("setInteger", np.flatnonzero(self.integer).tolist())
        solver.set_names("setColName", self.column_names)
        solver.set_names("setObjNameAt", self.objective_names)
        solver.set_names("setRowName", self.row_names)
        for column in self.semi_continuous:
            solver.call("setSemiContinuous", column, 1)
        for indicator in self.indicators:
            solver.call("setIndicator", indicator.row, indicator.column, int(indicator.value))
        for ordered in self.sets:
            members = np.array(ordered.columns, np.intc), np.array(ordered.weights, float)
            try:
                solver.call("addSOS", ordered.kind, len(ordered.columns), *members, ordered.name)
            except InputError as error:
                raise InputError(f"set {ordered.name}: {error}") from None
        return solver

    @staticmethod
    def held_by(solver: Solver) -> Problem:
        columns, rows, entries, count = (
            solver.integer(f"getNum{x}") for x in ("Cols", "Rows", "Elements", "Objectives")
        )
        start, index, value = np.empty(columns + 1, np.intc), np.empty(entries, np.intc), np.empty(entries)
        solver.call("getMatrixByCol", start, index, value)
        return Problem(
            costs=np.array([solver.reals(columns, "getObjCoefficientsAt", at) for at in range(count)]),
            senses=[solver.real("getObjSenseAt", at) for at in range(count)],
            constants=[solver.real("getObjConstantAt", at) for at in range(count)],
            start=start,
            index=index,
            value=value,
            lower=solver.reals(columns, "getColLower"),
            upper=solver.reals(columns, "getColUpper"),
            integer=np.array([solver.integer("isInteger", at) for at in range(columns)], bool),
            row_lower=solver.reals(rows, "getRowLower"),
            row_upper=solver.reals(rows, "getRowUpper"),
            column_names=[solver.text("getColName", at) for at in range(columns)],
            objective_names=[solver.text("getObjNameAt", at) for at in range(count)],
            row_names=[solver.text("getRowName", at) for at in range(rows)],
            semi_continuous=[at for at in range(columns) if solver.integer("isSemiContinuous", at)],
            indicators=_indicators(solver, rows),
            sets=_sets(solver, columns),
        )


def _indicators(solver: Solver, rows: int) -> list[Indicator]:
    found, column = [], ctypes.c_int()
    for row in range(rows):
        value = solver.integer("getIndicator", row, ctypes.byref(column))
        if column.value >= 0:
            found.append(Indicator(row, column.value, bool(value)))
    return found


def _sets(solver: Solver, columns: int) -> list[OrderedSet]:
    found, kind, count = [], ctypes.c_int(), ctypes.c_int()
    members, weights = np.empty(columns, np.intc), np.empty(columns)
    for at in range(solver.integer("getNumSOS")):
        name = solver.text("getSOS", at, ctypes.byref(kind), ctypes.byref(count), members, weights)
        found.append(OrderedSet(name, kind.value, members[: count.value].tolist(), weights[: count.value].tolist()))
    return found


def compress(
    rows: np.ndarray, columns: np.ndarray, values: np.ndarray, count: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Entries in any order as (start, index, value) of `count` columns. Entries in one place are summed."""
    same_column = columns[1:] == columns[:-1]
    if not np.where(same_column, rows[1:] >= rows[:-1], columns[1:] > columns[:-1]).all():
        if (rows[1:] < rows[:-1]).any():
            order = _stable_order(rows)
            rows, columns, values = rows[order], columns[order], values[order]
        order = _stable_order(columns)
        rows, columns, values = rows[order], columns[order], values[order]
        same_column = columns[1:] == columns[:-1]
    is_repeat = same_column & (rows[1:] == rows[:-1])
    if is_repeat.any():
        is_first = np.append(True, ~is_repeat)
        rows, columns, values = rows[is_first], columns[is_first], np.bincount(is_first.cumsum() - 1, values)
    return np.searchsorted(columns, np.arange(count + 1, dtype=columns.dtype)), rows, values


def _stable_order(keys: np.ndarray) -> np.ndarray:
    """A stable argsort of indices. Sorting each with its position in the low bits is several times quicker."""
    packed = keys.astype(np.int64)
    packed <<= 32
    packed |= np.arange(len(keys))
    packed.sort()
    packed &= 2**32 - 1
    return packed
