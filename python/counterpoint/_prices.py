"""What the other objectives and the rows are worth at one plan, in units of the first objective."""

import ctypes
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ._errors import InputError
from ._header import header
from ._library import NO_RESULT, PROVEN, Solver
from ._local import interruptible
from ._plan import Rate

SIDES = {side: header.constants[side.upper()] for side in ("looser", "tighter")}
MARGINAL = header.constants["MARGINAL"]


@dataclass(frozen=True, eq=False)
class Duals:
    """The prices at one plan, with its integer columns fixed. `duals["demand"]` is the dual of a row."""

    values: np.ndarray
    """For each row, the change in the first objective for each unit that its bounds rise, with the others held."""
    rates: dict[str, float]
    """For each objective but the first, what a unit of it is worth in the first."""
    excess: float
    """By how much the plan is worse than these duals allow: next to 0, unless they belong to a better plan."""
    row_names: list[str]

    @cached_property
    def _by_name(self) -> dict[str, float]:
        return dict(zip(self.row_names, self.values.tolist(), strict=True))

    def __getitem__(self, name: str) -> float:
        return self._by_name[name]

    def __repr__(self) -> str:
        rates = "".join(f"{name} at {rate:.6g}, " for name, rate in self.rates.items())
        return f"<Duals: {rates}{np.count_nonzero(self.values)} of {len(self.values)} rows not 0>"


def read_rates(solver: Solver, values: np.ndarray) -> dict[str, Rate]:
    """By side. A side on which the front ends has none, nor has a front with more or fewer objectives than two."""
    rates, price, flags = {}, ctypes.c_double(), ctypes.c_int()
    for side, code in SIDES.items() if len(values) == 2 else ():
        if solver.call("getRate", *values, code, ctypes.byref(price), ctypes.byref(flags), allow=NO_RESULT):
            rates[side] = Rate(price.value, bool(flags.value & MARGINAL), bool(flags.value & PROVEN))
    return rates


def call_for_duals(solver: Solver, time_limit: float | None, function: str, *arguments: Any) -> None:
    """Under its own time limit, not that of the solve. Ctrl-C stops it."""
    before = solver.text("getOption", "time_limit")
    try:
        solver.set_options({"time_limit": time_limit})
        found: list[bool] = []
        interruptible(solver, lambda: found.append(solver.call(function, *arguments, allow=NO_RESULT)))
        if found != [True]:
            raise InputError(f"there are no duals: {solver.last_error()}")
    finally:
        solver.set_options({"time_limit": before})


def read_duals(solver: Solver, solution: np.ndarray, side: str, time_limit: float | None) -> Duals:
    if side not in SIDES:
        raise InputError(f"side must be 'looser' or 'tighter', not {side!r}")
    names, count = solver.objective_names(), solver.integer("getNumRows")
    values, rates, excess = np.empty(count), np.empty(len(names)), ctypes.c_double()
    given = np.ascontiguousarray(solution, float)
    call_for_duals(solver, time_limit, "getDuals", given, SIDES[side], values, rates, ctypes.byref(excess))
    rows = [solver.text("getRowName", at) or f"row {at}" for at in range(count)]
    return Duals(values, dict(zip(names[1:], rates[1:].tolist(), strict=True)), excess.value, rows)
