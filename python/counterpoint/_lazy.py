"""The caller's functions for lazy rows and cuts, as callbacks of the library."""

import ctypes
from collections.abc import Callable
from typing import Any

import numpy as np

from ._arrays import rows_of
from ._errors import InputError
from ._header import header
from ._library import Solver, library
from ._problem import compress

Separator = Callable[[np.ndarray], Any]
_RowCallback = header.types["Cpt_RowCallback"]
_INTEGERS, _REALS = ctypes.POINTER(ctypes.c_int), ctypes.POINTER(ctypes.c_double)


class Separators:
    """While it is entered, the handle has the callbacks. They run on the solve's threads, one call at a time."""

    def __init__(self, solver: Solver, lazy: Separator | None, cuts: Separator | None) -> None:
        self.failure: BaseException | None = None
        """What a function raised, or what was wrong with its answer."""
        self.failed = ""
        """The name of that function."""
        self._solver, self._callbacks = solver, {}
        for name, setter, function in [("lazy", "setLazyCallback", lazy), ("cuts", "setCutCallback", cuts)]:
            if not (function is None or callable(function)):
                raise InputError(f"{name} must be a function, not {function!r}")
            if function is not None:
                self._callbacks[setter] = self._callback(name, function)

    def __bool__(self) -> bool:
        return bool(self._callbacks)

    def __enter__(self) -> None:
        for setter, callback in self._callbacks.items():
            self._solver.call(setter, callback, None)

    def __exit__(self, *_: object) -> None:
        for setter in self._callbacks:
            self._solver.call(setter, None, None)
        # They refer to this object, and would keep the handle alive until a collection.
        self._callbacks.clear()

    def _callback(self, name: str, function: Separator) -> Any:
        def answer(_user: Any, count: int, values: Any, rows: Any) -> int:
            try:
                constraints = function(np.frombuffer(bytearray(ctypes.string_at(values, 8 * count))))
                if constraints is not None:
                    _add(constraints, count, rows)
            except BaseException as error:  # ctypes would print it, and accept the candidate
                self.failure, self.failed = error, name
                return 1
            return 0

        return _RowCallback(answer)


def _add(constraints: Any, count: int, added: Any) -> None:
    """The library keeps the cause if it refuses a row."""
    rows, columns, values, lower, upper = rows_of(constraints, count)
    start, index, value = compress(columns, rows, values, len(lower))
    for first, last, least, most in zip(start[:-1], start[1:], lower, upper, strict=True):
        own = np.ascontiguousarray(index[first:last], np.intc), np.ascontiguousarray(value[first:last], float)
        library.Cpt_addLazyRow(
            added, len(own[0]), own[0].ctypes.data_as(_INTEGERS), own[1].ctypes.data_as(_REALS), least, most
        )
