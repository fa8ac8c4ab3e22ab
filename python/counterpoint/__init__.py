"""The exact Pareto front of an integer program with several objectives.

>>> import counterpoint
>>> rows = ([[2, 1], [1, 3]], None, [7, 9])
>>> counterpoint.solve([[-3, -2], [1, -4]], integrality=1, constraints=rows).values.tolist()
[[-11.0, -1.0], [-10.0, -6.0], [-7.0, -7.0], [-6.0, -12.0]]
"""

from ._check import Check
from ._commands import convert, describe, open_front
from ._diagnosis import Conflict, Ray
from ._errors import CallbackError, Error, FileError, InputError, UnsupportedError
from ._front import Front
from ._library import library as _library
from ._plan import Plan, Rate
from ._prices import Duals
from ._progress import Progress
from ._segment import Segment
from ._solve import solve
from ._starts import StartReport

__all__ = [
    "CallbackError",
    "Check",
    "Conflict",
    "Duals",
    "Error",
    "FileError",
    "Front",
    "InputError",
    "Plan",
    "Progress",
    "Rate",
    "Ray",
    "Segment",
    "StartReport",
    "UnsupportedError",
    "convert",
    "describe",
    "open_front",
    "solve",
]
__version__: str = _library.Cpt_getVersion().decode()
