"""A model in any form, into a handle."""

import os
from collections.abc import Sequence
from typing import Any

from ._adapters import adapter_for, translate
from ._arrays import from_arrays
from ._draft import MAXIMISE, MINIMISE, Origin
from ._errors import InputError
from ._library import DROP_OBJECTIVE_ROWS, Solver

SENSES = dict.fromkeys(("min", "minimize", "minimise"), MINIMISE)
SENSES |= dict.fromkeys(("max", "maximize", "maximise"), MAXIMISE)


def _signs(sense: str | Sequence[str] | None) -> float | list[float] | None:
    try:
        return None if sense is None else SENSES[sense] if isinstance(sense, str) else [SENSES[x] for x in sense]
    except (KeyError, TypeError):
        raise InputError(f"sense must be 'min' or 'max', or a list of those, not {sense!r}") from None


def _data_files(data: Any) -> list[Any]:
    files = [] if data is None else list(data) if isinstance(data, list | tuple) else [data]
    if not all(isinstance(file, str | os.PathLike) for file in files):
        raise InputError(f"data must be a file's name, or a list of those, not {data!r}")
    return files


def load(
    model: Any,
    arrays: dict[str, Any],
    objectives: Any,
    sense: str | Sequence[str] | None,
    data: Any = None,
    drop_objective_rows: bool = False,
) -> tuple[Solver, Origin | None]:
    """A handle that holds the model, and the way back to it if it is a modelling library's."""
    objectives = [objectives] if isinstance(objectives, str) else objectives
    signs, adapter, origin = _signs(sense), adapter_for(model), None
    is_file = isinstance(model, str | os.PathLike)
    for name, value in arrays.items():
        if value is not None and (is_file or adapter):
            raise InputError(f"{name} goes with arrays, not with a file or a library's model")
    if not is_file and (data is not None or drop_objective_rows):
        raise InputError("data and drop_objective_rows go with a file")
    if adapter:
        draft = translate(adapter, model, objectives, signs)
        solver, origin = draft.problem().load(), Origin(draft.write, draft.fixed, draft.write_with_duals)
    elif is_file:
        solver, chosen = Solver(), [] if objectives is None else [str(name) for name in objectives]
        files, flags = _data_files(data), DROP_OBJECTIVE_ROWS if drop_objective_rows else 0
        solver.call("readModelWith", model, len(chosen), chosen, len(files), files, flags)
    else:
        solver = from_arrays(model, **arrays).load()
        for at, name in enumerate([] if objectives is None else objectives):
            solver.call("setObjNameAt", at, str(name))
    # Otherwise the library would make up other names than this package does.
    for at, name in enumerate(solver.objective_names()):
        solver.call("setObjNameAt", at, name)
    if signs is not None:
        count = solver.integer("getNumObjectives")
        each = signs if isinstance(signs, list) else [signs] * count
        if len(each) != count:
            raise InputError(f"sense must be 'min' or 'max', or a list of {count} of those, not {sense!r}")
        for at, sign in enumerate(each):
            solver.call("setObjSenseAt", at, sign)
    return solver, origin
