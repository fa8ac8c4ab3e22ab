"""Models given as arrays, in the manner of scipy.optimize.milp."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ._errors import InputError
from ._problem import Problem, compress


def _numbers(given: Any, name: str) -> np.ndarray:
    try:
        return np.asarray(given.toarray() if hasattr(given, "toarray") else given, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be an array of numbers: {error}") from None


def _spread(given: Any, default: float, count: int, name: str) -> np.ndarray:
    """One number for each of `count` items. None, alone or in a list, stands for `default`."""
    if given is None or isinstance(given, list | tuple):
        given = default if given is None else [default if item is None else item for item in given]
    numbers = _numbers(given, name)
    if numbers.ndim > 1 or numbers.size not in (1, count):
        raise InputError(f"{name} must be one number or {count} of them, but has the shape {numbers.shape}")
    if np.isnan(numbers).any():
        raise InputError(f"{name} must not hold NaN")
    return np.broadcast_to(numbers, count)


def _is_matrix(given: Any) -> bool:
    return not hasattr(given, "lb") and (bool(getattr(given, "shape", ())) or isinstance(given, list | tuple))


def _blocks(constraints: Any) -> list[tuple[Any, Any, Any]]:
    """Each group of rows as (A, lb, ub)."""

    def block(given: Any) -> tuple[Any, Any, Any]:
        if hasattr(given, "lb") and hasattr(given, "A"):
            return given.A, given.lb, given.ub
        if isinstance(given, list | tuple) and len(given) in (2, 3) and _is_matrix(given[0]):
            return given[0], given[1], given[2] if len(given) == 3 else None
        raise InputError("constraints must be a LinearConstraint, a tuple (A, lb, ub) or (A, lb), or a list of those")

    if constraints is None:
        return []
    if not isinstance(constraints, list | tuple):
        return [block(constraints)]
    try:
        return [block(given) for given in constraints]
    except InputError:
        return [block(constraints)]


def _entries(matrix: Any, count: int) -> tuple[int, np.ndarray, np.ndarray, np.ndarray]:
    """A matrix's height, and its entries' rows, columns and values."""
    if hasattr(matrix, "tocoo"):
        matrix = (matrix.reshape((1, -1)) if matrix.ndim == 1 else matrix).tocoo()
    else:
        matrix = np.atleast_2d(_numbers(matrix, "A"))
    if matrix.ndim != 2 or matrix.shape[1] != count:
        raise InputError(f"A must have {count} columns, as c has, but has the shape {matrix.shape}")
    if isinstance(matrix, np.ndarray):
        rows, columns = np.nonzero(matrix)
        return len(matrix), rows, columns, matrix[rows, columns]
    return matrix.shape[0], matrix.row, matrix.col, _numbers(matrix.data, "A")


def rows_of(constraints: Any, count: int) -> list[np.ndarray]:
    """The entries' rows, columns and values, and then the rows' lower and upper sides."""
    height, nothing = 0, np.empty(0, int)
    parts = [(nothing,) * 5]
    for matrix, least, most in _blocks(constraints):
        more, rows, columns, values = _entries(matrix, count)
        sides = _spread(least, -np.inf, more, "a constraint's lb"), _spread(most, np.inf, more, "a constraint's ub")
        parts.append((rows + height, columns, values, *sides))
        height += more
    return list(map(np.concatenate, zip(*parts, strict=True)))


def _column_bounds(bounds: Any, count: int) -> tuple[np.ndarray, np.ndarray]:
    if bounds is None:
        bounds = (0, None)
    elif hasattr(bounds, "lb"):
        bounds = (bounds.lb, bounds.ub)
    elif not hasattr(bounds, "__len__") or len(bounds) not in (1, 2):
        raise InputError("bounds must be a Bounds, a pair (lb, ub), or (lb,)")
    lower, upper = (*bounds, None)[:2]
    return _spread(lower, -np.inf, count, "bounds' lb"), _spread(upper, np.inf, count, "bounds' ub")


def from_arrays(c: Any, integrality: Any, bounds: Any, constraints: Any, names: Sequence[str] | None) -> Problem:
    costs = np.atleast_2d(_numbers(c, "c"))
    if costs.ndim != 2 or costs.size == 0:
        raise InputError(f"c must have a row of costs for each objective, not the shape {costs.shape}")
    count = costs.shape[1]
    kinds = _spread(integrality, 0, count, "integrality")
    if not np.isin(kinds, (0, 1, 2, 3)).all():
        raise InputError("integrality must hold 0 (continuous), 1 (integer), 2 (semi-continuous) or 3 (semi-integer)")
    if names is not None and len(names) != count:
        raise InputError(f"names must have {count} items, not {len(names)}")

    rows, columns, values, row_lower, row_upper = rows_of(constraints, count)
    return Problem(
        costs,
        [1.0] * len(costs),
        [0.0] * len(costs),
        *compress(rows, columns, values, count),
        *_column_bounds(bounds, count),
        kinds % 2,
        row_lower,
        row_upper,
        column_names=[] if names is None else [str(name) for name in names],
        objective_names=[],
        semi_continuous=np.flatnonzero(kinds >= 2).tolist(),
    )
