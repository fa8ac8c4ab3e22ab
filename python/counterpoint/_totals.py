"""What changes along a front: totals of variables, grouped by the library's rule for their names."""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Iterator
from difflib import get_close_matches
from typing import TYPE_CHECKING

import numpy as np

from ._errors import InputError
from ._library import Solver

if TYPE_CHECKING:
    import pandas

# Totals that differ by no more than this share are the same.
SAME = 1e-11
# A plan's values and its solution.
Corner = tuple[np.ndarray, np.ndarray]


def _grouped(solver: Solver, names: list[str]) -> tuple[np.ndarray, np.ndarray]:
    """The group and the series of each name."""
    outputs = [(ctypes.c_char_p * len(names))() for _ in range(2)]
    solver.call("groupNames", len(names), names, *outputs)
    groups, series = (np.array([text.decode() for text in texts], object) for texts in outputs)
    return groups, series


def _changes(totals: np.ndarray, groups: np.ndarray) -> np.ndarray:
    """Each total's range, as a share of the greatest sum of sizes that its group reaches in any plan."""
    numbers = np.unique(groups, return_inverse=True)[1]
    scales = np.max([np.bincount(numbers, np.abs(row)) for row in totals], axis=0)[numbers]
    ranges = np.ptp(totals, axis=0)
    return np.divide(ranges, scales, out=np.zeros(len(ranges)), where=ranges > SAME * np.abs(totals).max(axis=0))


def tidy_totals(
    solver: Solver, plans: Callable[[], Iterator[Corner]], objectives: list[str], columns: list[str], of: str | None
) -> pandas.DataFrame:
    """`plans` is gone through twice, so that no more than one solution is held at a time."""
    import pandas

    is_used = np.zeros(len(columns), bool)
    for _, solution in plans():
        is_used |= solution != 0
    used = np.flatnonzero(is_used)
    variables = np.array(columns, object)[used]
    groups, series = _grouped(solver, variables.tolist())
    if of is None or of in groups:
        kept, names = np.full(len(used), True) if of is None else groups == of, series
    elif of in series:
        kept, names = series == of, variables
    else:
        near = "".join(f"; there is {name!r}" for name in get_close_matches(of, sorted({*groups, *series}), 1))
        raise InputError(f"no plan uses a group or a series named {of!r}{near}")
    numbers, names = pandas.factorize(names[kept])
    used, groups = used[kept], groups[kept][np.unique(numbers, return_index=True)[1]]
    rows = [(values, np.bincount(numbers, solution[used])) for values, solution in plans()] if len(used) else []
    values = np.reshape([row[0] for row in rows], (len(rows), len(objectives)))
    totals = np.reshape([row[1] for row in rows], (len(rows), len(names)))
    changes = _changes(totals, groups) if rows else np.empty(0)
    order = np.lexsort((np.bincount(numbers), -changes))
    which, at = np.repeat(order, len(rows)), np.tile(np.arange(len(rows)), len(order))
    own = {"group": groups[which], "name": names[which], "total": totals[at, which], "change": changes[which]}
    headings = [f"{name} (objective)" if name in ("plan", *own) else name for name in objectives]
    return pandas.DataFrame({"plan": at, **dict(zip(headings, values[at].T, strict=True)), **own})
