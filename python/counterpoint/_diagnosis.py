"""Why a model has no front."""

import ctypes
from dataclasses import dataclass

import numpy as np

from ._header import header
from ._library import NO_RESULT, Solver
from ._local import interruptible

ROW, SET, LOWER, UPPER, SEMI_CONTINUOUS = (
    header.constants[f"CONFLICT_{kind}"] for kind in ("ROW", "SOS", "LOWER", "UPPER", "SEMI_CONTINUOUS")
)


@dataclass(frozen=True)
class Conflict:
    """Constraints that are infeasible together (an IIS), by name. An unnamed row or set is given by its index."""

    rows: list[str | int]
    sets: list[str | int]
    lower: list[str | int]
    """The columns whose lower bound takes part."""
    upper: list[str | int]
    semi_continuous: list[str | int]
    """The columns for which it matters that they are 0 or within their bounds."""
    minimal: bool
    """Whether it is proven that removing any one of them makes the rest feasible."""
    text: str
    """The same in words."""


@dataclass(frozen=True)
class Ray:
    """A direction in which a plan stays feasible while an objective improves without limit."""

    objective: str
    direction: dict[str, float]
    """The rate of each column that moves."""
    text: str
    """The same in words."""


def _explain(solver: Solver) -> str | None:
    """The first call runs the search, which later ones reuse."""
    text = ctypes.c_char_p()
    interruptible(solver, lambda: solver.call("getDiagnosis", ctypes.byref(text), allow=NO_RESULT))
    return None if text.value is None else text.value.decode().rstrip()


def read_conflict(solver: Solver) -> Conflict | None:
    if (text := _explain(solver)) is None:
        return None
    count, kind, index = ctypes.c_int(), ctypes.c_int(), ctypes.c_int()
    minimal, columns = solver.integer("getConflict", ctypes.byref(count)), solver.column_names()
    members: dict[int, list[str | int]] = {kind: [] for kind in (ROW, SET, LOWER, UPPER, SEMI_CONTINUOUS)}
    for at in range(count.value):
        name = solver.text("getConflictMember", at, ctypes.byref(kind), ctypes.byref(index))
        members[kind.value].append((name or index.value) if kind.value in (ROW, SET) else columns[index.value])
    rows, sets, lower, upper, semi_continuous = members.values()
    return Conflict(rows, sets, lower, upper, semi_continuous, bool(minimal), text)


def read_ray(solver: Solver) -> Ray | None:
    if (text := _explain(solver)) is None:
        return None
    objective, columns = ctypes.c_int(), solver.column_names()
    rates = solver.reals(len(columns), "getRay", ctypes.byref(objective))
    direction = {columns[at]: float(rates[at]) for at in np.flatnonzero(rates)}
    return Ray(solver.objective_names()[objective.value], direction, text)
