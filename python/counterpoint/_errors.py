"""What a refused call raises, and how a doubtful one warns."""

import inspect
import warnings
from typing import Any


class Error(Exception):
    """The base of this package's exceptions."""


class InputError(Error, ValueError):
    """A model, an option or a file's content cannot be used."""


class FileError(Error, OSError):
    """A file could not be opened, read or written."""


class UnsupportedError(Error):
    """The method, the engine or this build cannot do what was asked."""


class CallbackError(Error):
    """The function for `lazy` or `cuts` raised an exception, which is the cause of this one, or gave a wrong answer."""

    front: Any = None
    """The `Front` that had been found by then. A run can resume from it."""


def warn(text: str) -> None:
    """Warns at the line that called this package, however deep inside it the cause was found."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith((f"{__package__}.", "contextlib")):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, stacklevel=level)
