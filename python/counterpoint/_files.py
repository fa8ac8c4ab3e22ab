"""Saved fronts as files."""

import os
import tempfile
from importlib import import_module
from pathlib import Path

from ._errors import FileError
from ._library import Solver

FileName = str | os.PathLike[str]

# By name, because Python may be built without either.
PACKERS = {".gz": "gzip", ".bz2": "bz2"}
SIGNATURES = {b"\x1f\x8b": "gzip", b"BZ": "bz2"}


def write_saved(saved: bytes, path: FileName) -> None:
    # The library knows which extensions belong to other formats, and checks a checkpoint's without writing to it.
    Solver().call("setCheckpoint", path, 0.0)
    target, suffix = Path(path).resolve(), Path(path).suffix.lower()
    content = import_module(PACKERS[suffix]).compress(saved) if suffix in PACKERS else saved
    try:
        with tempfile.TemporaryDirectory(dir=target.parent) as folder:
            draft = Path(folder, "front")
            draft.write_bytes(content)
            if target.exists() and not target.is_file():
                raise OSError(0, "it is not a regular file")
            draft.replace(target)
    except OSError as error:
        raise FileError(f"{path}: cannot write: {error.strerror}") from None


def read_saved(path: FileName) -> bytes:
    """The text of a file that the library has accepted."""
    content = Path(path).read_bytes()
    return import_module(SIGNATURES[content[:2]]).decompress(content) if content[:2] in SIGNATURES else content


def hand_over(solver: Solver, function: str, saved: bytes) -> None:
    """Gives a front's text to one of the functions that take only a file."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "front.json").write_bytes(saved)
        solver.call(function, Path(folder, "front.json"))
