"""Resuming from what earlier runs left, and saving for later ones."""

import os
import warnings

from ._errors import FileError, InputError
from ._files import FileName
from ._front import Front
from ._library import Solver
from ._progress import Listener, Progress


def take_up(solver: Solver, resume: Front | FileName | None, checkpoint: FileName | None) -> bool:
    """Gives the handle what earlier runs left, and returns whether there was any. An empty checkpoint holds none."""
    if not isinstance(resume, Front | str | os.PathLike | None):
        raise InputError(f"resume must be a Front or a file's name, not {resume!r}")
    if not isinstance(checkpoint, str | os.PathLike | None):
        raise InputError(f"checkpoint must be a file's name, not {checkpoint!r}")
    has_checkpoint = checkpoint is not None and os.path.isfile(checkpoint) and os.path.getsize(checkpoint) > 0
    others = []
    if isinstance(resume, Front):
        others.append(resume._saved)
    elif resume is not None:
        solver.call("readFront", resume)
        if has_checkpoint:
            others.append(solver.raw_text("exportFront"))
    if has_checkpoint:
        solver.call("readFront", checkpoint)
    solver.call("mergeFronts", len(others), others)
    return resume is not None or has_checkpoint


def warn_of_loss(error: FileError) -> None:
    warnings.warn(f"the checkpoint was not saved: {error}", RuntimeWarning, stacklevel=3)


def save(solver: Solver, checkpoint: FileName | None) -> None:
    try:
        if checkpoint is not None:
            solver.call("writeFront", checkpoint)
    except FileError as error:
        warn_of_loss(error)


def saver(solver: Solver, checkpoint: FileName | None, interval: float) -> Listener:
    due = interval

    def save_if_due(progress: Progress) -> None:
        nonlocal due
        if progress.seconds >= due:
            due = progress.seconds + interval
            save(solver, checkpoint)

    return save_if_due
