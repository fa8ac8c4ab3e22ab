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

# A smaller change is rounding.
LEAST_CHANGE = 1e-9
# A plan's values and its solution.
Corner = tuple[np.ndarray, np.ndarray]


def _grouped(solver: Solver, names: list[str]) -> tuple[np.ndarray, np.ndarray]:
    """The group and the series of each name."""
    outputs = [(ctypes.c_char_p * len(names))() for _ in range(2)]
    solver.call("groupNames", len(names), names, *outputs)
    groups, series = (np.array([(text or b"").decode() for text in texts], "O") for texts in outputs)
    return groups, series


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
    group_numbers, groups = pandas.factorize(groups[kept])
    used, group_of = used[kept], group_numbers[np.unique(numbers, return_index=True)[1]]
    points, rows, scales = [], [], np.zeros(len(groups))
    for point, solution in plans() if len(used) else ():
        points.append(point)
        rows.append(np.bincount(numbers, solution[used]))
        scales = np.maximum(scales, np.bincount(group_numbers, np.abs(solution[used])))
    values, totals = np.reshape(points, (len(rows), len(objectives))), np.reshape(rows, (len(rows), len(names)))
    changes = np.ptp(totals, axis=0) / scales[group_of] if rows else np.empty(0)
    changes[changes <= LEAST_CHANGE] = 0
    order = np.lexsort((np.bincount(numbers), -changes))
    which, at = np.repeat(order, len(rows)), np.tile(np.arange(len(rows)), len(order))
    own = {"group": groups[group_of[which]], "name": names[which], "total": totals[at, which], "change": changes[which]}
    headings = [f"{name} (objective)" if name in ("plan", *own) else name for name in objectives]
    return pandas.DataFrame({"plan": at, **dict(zip(headings, values[at].T, strict=True)), **own})
