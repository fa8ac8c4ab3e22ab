"""Known plans as a start, and what became of them."""

import ctypes
import os
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._errors import InputError
from ._library import NO_RESULT, Solver
from ._plan import Plan

FORMS = "a Front, a Plan, a file's name, a mapping from names to values, a value for each column, or a list of those"


@dataclass(frozen=True)
class StartReport:
    """How many of a solve's starts were taken as given, repaired and rejected."""

    taken: int
    repaired: int
    rejected: int
    text: str
    """The same in words, with the first few reasons."""


def read_report(solver: Solver) -> StartReport | None:
    taken, repaired, rejected, text = ctypes.c_int(), ctypes.c_int(), ctypes.c_int(), ctypes.c_char_p()
    outputs = [ctypes.byref(output) for output in (taken, repaired, rejected, text)]
    if not solver.call("getStartReport", *outputs, allow=NO_RESULT):
        return None
    return StartReport(taken.value, repaired.value, rejected.value, (text.value or b"").decode())


def _plans(start: Any) -> Iterator[Any]:
    """File names, mappings and rows of numbers, one at a time."""
    if isinstance(start, str | os.PathLike | Mapping):
        yield start
    elif isinstance(start, Plan):
        yield dict(zip(start.column_names, start.solution, strict=True))
    elif hasattr(start, "segments"):  # a Front
        rows = [start.solution(at) for at in range(len(start.values))]
        for row in rows + [end for segment in start.segments for end in segment.solutions]:
            yield dict(zip(start.column_names, row, strict=True))
    elif hasattr(start, "iloc"):  # a table or a row of pandas
        yield from start.to_dict("records") if start.ndim == 2 else [start.to_dict()]
    elif not isinstance(start, list | tuple | np.ndarray) or getattr(start, "ndim", 1) == 0:
        raise InputError(f"start must be {FORMS}, not {start!r}")
    elif len(start) and (start[0] is None or isinstance(start[0], int | float | np.number | np.bool_)):
        yield start
    else:
        for part in start:
            yield from _plans(part)


def give(solver: Solver, start: Any) -> None:
    """Hands the plans to the solver's next solve. Columns are matched by name, and NaN leaves one out."""
    names = solver.column_names()
    index, unknown = {name: at for at, name in enumerate(names)}, dict[str, None]()
    # What `Front.to_pandas` has beside the columns.
    expected = {*solver.objective_names(), "supported", "proven", "segment", "open"}
    for plan in _plans(start):
        if isinstance(plan, str | os.PathLike):
            solver.call("readStarts", plan)
            continue
        if isinstance(plan, Mapping):
            by_name = {str(name): value for name, value in plan.items()}
            if by_name and not by_name.keys() & index.keys():
                raise InputError(f"none of a start's names is a column of the model: {', '.join(list(by_name)[:3])}")
            unknown |= {name: None for name in by_name if name not in index and name not in expected}
            plan = [by_name.get(name) for name in names]
        try:
            values = np.array(plan, float)
        except (TypeError, ValueError) as error:
            raise InputError(f"a start must hold numbers: {error}") from None
        if values.shape != (len(names),):
            raise InputError(f"a start must have {len(names)} values, not the shape {values.shape}")
        given = np.flatnonzero(~np.isnan(values))
        solver.call("addStart", len(given), given.astype(np.intc), values[given])
    if unknown:
        more = f" and {len(unknown) - 3} more" if len(unknown) > 3 else ""
        listed = ", ".join(list(unknown)[:3]) + more
        warnings.warn(f"start: left out, since the model has no such column: {listed}", stacklevel=3)
