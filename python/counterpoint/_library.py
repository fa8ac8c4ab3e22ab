"""The C API through ctypes, which releases the GIL for the length of a call."""

import ctypes
import math
import os
import sys
from collections.abc import Iterable
from itertools import compress, repeat, starmap
from operator import contains
from pathlib import Path
from typing import Any

import numpy as np

from ._errors import CallbackError, Error, FileError, InputError, UnsupportedError
from ._header import header

_FILES = {"win32": "counterpoint.dll", "darwin": "libcounterpoint.dylib"}
_PATH = str(Path(__file__).with_name(_FILES.get(sys.platform, "libcounterpoint.so")))
library = ctypes.CDLL(_PATH)
# For short calls by the million: this keeps the GIL and converts no argument, which halves their cost.
_bare_library = ctypes.PyDLL(_PATH)
for _name, _signature in header.functions.items():
    _function = getattr(library, f"Cpt_{_name}")
    _function.restype, _function.argtypes = _signature

NO_RESULT, MOST_OBJECTIVES = header.constants["ERROR_NO_RESULT"], header.constants["MOST_OBJECTIVES"]
PROVEN, SUPPORTED, FROM_OPEN, TO_OPEN = (header.constants[x] for x in ("PROVEN", "SUPPORTED", "FROM_OPEN", "TO_OPEN"))
DROP_OBJECTIVE_ROWS = header.constants["DROP_OBJECTIVE_ROWS"]
ProgressCallback, OutcomeCallback, LogCallback = (
    header.types[f"Cpt_{name}Callback"] for name in ("Progress", "Outcome", "Log")
)
_EXCEPTIONS: dict[int, type[Exception]] = {
    header.constants["ERROR_ARGUMENT"]: InputError,
    header.constants["ERROR_OPTION"]: InputError,
    header.constants["ERROR_FILE"]: FileError,
    header.constants["ERROR_CONTENT"]: InputError,
    header.constants["ERROR_MISMATCH"]: InputError,
    header.constants["ERROR_UNSUPPORTED"]: UnsupportedError,
    header.constants["ERROR_CALLBACK"]: CallbackError,
    header.constants["ERROR_MEMORY"]: MemoryError,
}


def known(gap: float) -> float | None:
    """C has an infinite front gap where none is proven."""
    return gap if math.isfinite(gap) else None


def _encoded(value: Any) -> bytes:
    text = os.fsencode(value)
    if b"\0" in text:
        raise InputError(f"{value!r} holds a NUL character")
    return text


def _to_c(value: Any, kind: Any) -> Any:
    """`value` for a parameter of the type `kind`. A list holds texts, and None is a null pointer."""
    if isinstance(value, np.ndarray):
        if value.dtype != np.dtype(kind._type_) or not value.flags.c_contiguous:
            raise TypeError(f"the library needs a contiguous array of {np.dtype(kind._type_)}")
        return value.ctypes.data_as(kind)
    if isinstance(value, list):
        return (ctypes.c_char_p * len(value))(*map(_encoded, value))
    if isinstance(value, str | os.PathLike):
        return _encoded(value)
    # ctypes takes None for any pointer but a function's.
    return kind() if value is None and hasattr(kind, "argtypes") else value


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
        function = getattr(library, f"Cpt_{name}")
        pairs = zip(arguments, function.argtypes[1:], strict=True)
        code: int = function(self._handle, *starmap(_to_c, pairs))
        if code not in (0, allow):
            raise _EXCEPTIONS.get(code, Error)(self.last_error())
        return code == 0

    def call_each(self, name: str, indices: Iterable[int], texts: Iterable[bytes] | None = None) -> None:
        """Calls a function of an index, or of an index and a text, for many."""
        arguments = [indices] if texts is None else [indices, texts]
        kinds = [ctypes.c_void_p, ctypes.c_int, ctypes.c_char_p][: 1 + len(arguments)]
        if header.functions[name] != (ctypes.c_int, kinds):
            raise TypeError(f"Cpt_{name} takes other arguments")
        for code in filter(None, map(getattr(_bare_library, f"Cpt_{name}"), repeat(self._handle), *arguments)):
            raise _EXCEPTIONS.get(code, Error)(self.last_error())

    def set_names(self, setter: str, names: list[str]) -> None:
        """Names the first items of a new model. Empty names are skipped."""
        for name in compress(names, map(contains, names, repeat("\0"))):
            raise InputError(f"{name!r} holds a NUL character")
        try:
            self.call_each(setter, compress(range(len(names)), names), map(str.encode, filter(None, names)))
        except UnicodeEncodeError as error:
            raise InputError(f"the name {error.object!r} is not valid Unicode") from None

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
