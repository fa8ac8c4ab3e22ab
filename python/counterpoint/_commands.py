"""The entry points that solve nothing. Each takes a model as `solve` does, with the same keywords to describe it."""

import os
import warnings
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ._draft import Origin
from ._errors import InputError
from ._files import PACKERS, FileName, read_saved
from ._front import Front
from ._library import Solver
from ._loading import load

WRITERS = {".lp": "writeLp", ".mps": "writeMps", ".mop": "writeMps", ".mof.json": "writeMof"}


def _load(
    model: Any,
    objectives: Any = None,
    sense: Any = None,
    data: Any = None,
    drop_objective_rows: bool = False,
    **arrays: Any,
) -> tuple[Solver, Origin | None]:
    known = dict.fromkeys(("integrality", "bounds", "constraints", "names"))
    for name in arrays.keys() - known:
        others = ", ".join(["data", "drop_objective_rows", *known])
        raise InputError(f"{name} does not describe a model: only objectives, sense, {others} do")
    solver, origin = load(model, known | arrays, objectives, sense, data, drop_objective_rows)
    for line in solver.text("getReadWarnings").splitlines():
        warnings.warn(f"{model}: {line}", stacklevel=3)
    return solver, origin


def open_front(path: FileName, model: Any = None, **keywords: Any) -> Front:
    """Opens a saved front. Without its model it has only the columns that some plan uses, and no `check` or `load`.

    `model` and the keywords that describe it must be as `solve` had them.
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path must be a file's name, not {path!r}")
    if model is not None:
        solver, origin = _load(model, **keywords)
        solver.call("readFront", path)
        return Front(solver, origin)
    for name in keywords:
        raise InputError(f"{name} goes with a model")
    solver = Solver()
    solver.call("openFront", path)
    return Front(solver, None, opened=read_saved(path))


def describe(model: Any, **keywords: Any) -> str:
    """A model's sizes, objectives, ranges of numbers and warnings. It is given as to `solve`."""
    return _load(model, **keywords)[0].text("describe").rstrip()


def convert(model: Any, path: FileName, **keywords: Any) -> None:
    """Writes a model, given as to `solve`, in the format of the file's extension."""
    name = Path(path).name.lower()
    name = Path(name).stem if Path(name).suffix in PACKERS else name
    writer = next((writer for ending, writer in WRITERS.items() if name.endswith(ending)), None)
    if writer is None:
        raise InputError(f"{path}: the name must end in one of {', '.join(WRITERS)}")
    solver = _load(model, **keywords)[0]
    solver.call(writer, path)
    for change in _changes(solver, path, writer):
        warnings.warn(f"{path}: {change}", stacklevel=2)


def _names(solver: Solver) -> Counter[str]:
    rows = [solver.text("getRowName", at) for at in range(solver.integer("getNumRows"))]
    columns = [solver.text("getColName", at) for at in range(solver.integer("getNumCols"))]
    return Counter(filter(None, [*solver.objective_names(), *columns, *rows]))


def _changes(solver: Solver, path: FileName, writer: str) -> Iterator[str]:
    """What other programs will find different in the written file."""
    written = Solver()
    written.call("readModel", path, 0, [])
    if lost := _names(solver) - _names(written):
        count = "1 name" if lost.total() == 1 else f"{lost.total()} names"
        yield f"the format needs {count} changed, such as {next(iter(lost))!r}"
    senses = [solver.real("getObjSenseAt", at) for at in range(solver.integer("getNumObjectives"))]
    if writer == "writeMof" and -senses[0] in senses:
        name = solver.objective_names()[senses.index(-senses[0])]
        yield f"the format has one sense, so other programs will read {name!r} negated"
