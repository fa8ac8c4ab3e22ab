"""The C API through ctypes, which releases the GIL for every call."""

import ctypes
import math
import os
from pathlib import Path
from typing import Any

import numpy as np

from ._errors import Error, FileError, InputError, UnsupportedError

library = ctypes.CDLL(str(Path(__file__).with_name("libcounterpoint.so")))
library.Cpt_newSolver.restype = ctypes.c_void_p
for _function in (library.Cpt_getVersion, library.Cpt_getLastError, library.Cpt_getStatusName):
    _function.restype = ctypes.c_char_p

NO_RESULT = -7
MOST_OBJECTIVES = 12
PROVEN, SUPPORTED, FROM_OPEN, TO_OPEN = 1, 2, 4, 8
_EXCEPTIONS: dict[int, type[Exception]] = {
    -1: InputError,
    -2: InputError,
    -3: FileError,
    -4: InputError,
    -5: InputError,
    -6: UnsupportedError,
    -9: MemoryError,
}


class RawProgress(ctypes.Structure):
    _fields_ = [(name, ctypes.c_int64) for name in ("outcomes", "nodes")] + [
        (name, ctypes.c_double) for name in ("seconds", "gap", "closed", "front_gap")
    ]


ProgressCallback = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(RawProgress))
_Reals = ctypes.POINTER(ctypes.c_double)
OutcomeCallback = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_int, _Reals, ctypes.c_int, _Reals)
LogCallback = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_char_p)


def known(gap: float) -> float | None:
    """C has an infinite front gap where none is proven."""
    return gap if math.isfinite(gap) else None


def _to_c(value: Any) -> Any:
    """A float is a double, and a list holds texts. An array must be contiguous, and of the header's type."""
    if isinstance(value, np.ndarray):
        return ctypes.c_void_p(value.ctypes.data)
    if isinstance(value, list):
        return (ctypes.c_char_p * len(value))(*map(_to_c, value))
    if isinstance(value, float):
        return ctypes.c_double(value)
    if isinstance(value, str | os.PathLike):
        text = os.fsencode(value)
        if b"\0" in text:
            raise InputError(f"{value!r} holds a NUL character")
        return text
    return value


class Solver:
    """A handle. Its methods take the name of a C function without `Cpt_`, and the arguments after the handle."""

    def __init__(self) -> None:
        self._handle = ctypes.c_void_p(library.Cpt_newSolver())
        # Kept here because the module's globals may be gone when the interpreter ends.
        self._delete = library.Cpt_deleteSolver
        # Every array here is sized by the model's own count.
        self.call("allowObjectives", MOST_OBJECTIVES)

    def __del__(self) -> None:
        self._delete(self._handle)

    def call(self, name: str, *arguments: Any, allow: int = 0) -> bool:
        """Whether the call succeeded. Any error but `allow` is raised."""
        code: int = getattr(library, f"Cpt_{name}")(self._handle, *map(_to_c, arguments))
        if code not in (0, allow):
            raise _EXCEPTIONS.get(code, Error)(self.last_error())
        return code == 0

    def last_error(self) -> str:
        return str(library.Cpt_getLastError(self._handle).decode())

    def _get(self, output: Any, name: str, *arguments: Any) -> Any:
        self.call(name, *arguments, ctypes.byref(output))
        return output.value

    def integer(self, name: str, *arguments: Any) -> int:
        return int(self._get(ctypes.c_int(), name, *arguments))

    def real(self, name: str, *arguments: Any) -> float:
        return float(self._get(ctypes.c_double(), name, *arguments))

    def raw_text(self, name: str, *arguments: Any) -> bytes:
        return bytes(self._get(ctypes.c_char_p(), name, *arguments))

    def text(self, name: str, *arguments: Any) -> str:
        return self.raw_text(name, *arguments).decode()

    def reals(self, count: int, name: str, *arguments: Any) -> np.ndarray:
        values = np.empty(count)
        self.call(name, *arguments, values)
        return values

    def open_regions(self) -> np.ndarray:
        regions = np.empty((self.integer("getNumOpenRegions"), 2, self.integer("getNumObjectives")))
        for at, (best, worst) in enumerate(regions):
            self.call("getOpenRegion", at, best, worst)
        return regions

    def floors(self) -> np.ndarray:
        floors = np.full((self.integer("getNumOpenRegions"), self.integer("getNumObjectives") + 1), np.nan)
        for at, floor in enumerate(floors):
            self.call("getOpenRegionFloor", at, floor[:-1], floor[-1:], allow=NO_RESULT)
        return floors

    def front_gap(self) -> float | None:
        return known(self.real("getFrontGap"))

    def column_names(self) -> list[str]:
        return [self.text("getColName", at) or f"x{at}" for at in range(self.integer("getNumCols"))]

    def objective_names(self) -> list[str]:
        return [self.text("getObjNameAt", at) or f"f{at + 1}" for at in range(self.integer("getNumObjectives"))]

    def status(self) -> str:
        return str(library.Cpt_getStatusName(self.integer("getStatus")).decode())

    def set_options(self, options: dict[str, Any]) -> None:
        for name, value in options.items():
            whole = isinstance(value, float) and value.is_integer()
            parts = np.ravel(int(value) if whole else value)
            self.call("setOption", str(name), ",".join(map(str, parts)))

    def statistics(self) -> dict[str, float]:
        counts = ("subproblems", "cbc_subproblems", "nodes", "iterations", "root_iterations")
        seconds = self.real("getStatistic", "seconds")
        return {"seconds": seconds} | {name: int(self.real("getStatistic", name)) for name in counts}
