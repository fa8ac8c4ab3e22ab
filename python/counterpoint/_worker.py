"""What runs on an executor's workers. Each process keeps the models that it was sent."""

import pickle
import threading
import time
from dataclasses import dataclass, field
from typing import Any

from ._library import Solver
from ._problem import Problem

# Runs that share a worker each keep their model there, up to this many.
MOST_MODELS = 4
# A worker is held this long after it takes a model, so that the other copies go to other workers.
HOLD_SECONDS = 0.25
PARTS = 4


@dataclass(frozen=True)
class Task:
    run: str
    ticket: int
    """Makes each task unique, because Dask answers a repeated call from its cache."""
    model: bytes | None
    job: bytes | None
    options: dict[str, Any]


@dataclass(frozen=True)
class Answer:
    status: str
    front: bytes
    rest: list[bytes]
    """What the time limit left open, as one job or none."""
    parts: list[bytes]
    """The same, split."""
    statistics: dict[str, float]


@dataclass
class _Kept:
    problem: Problem
    idle: list[Solver] = field(default_factory=list)


_kept: dict[str, _Kept] = {}
_lock = threading.Lock()


def jobs_of(solver: Solver, shares: int) -> list[bytes]:
    return [solver.raw_text("getJob", at) for at in range(solver.integer("splitRegions", shares))]


def perform(task: Task) -> Answer | None:
    """Takes the task's model and solves its job. None if it has no job, or if this worker lacks the model."""
    with _lock:
        kept = _kept.pop(task.run, None) or (_Kept(pickle.loads(task.model)) if task.model else None)
        if kept is None:
            return None
        _kept[task.run] = kept
        if len(_kept) > MOST_MODELS:
            del _kept[next(iter(_kept))]
        solver = kept.idle.pop() if kept.idle else None
    solver = solver or kept.problem.load()
    answer = None
    if task.job is None:
        time.sleep(HOLD_SECONDS)
    else:
        solver.set_options(task.options)
        solver.call("solveJob", task.job)
        is_cut_short = solver.status() == "time_limit"
        rest, parts = (jobs_of(solver, shares) if is_cut_short else [] for shares in (1, PARTS))
        answer = Answer(solver.status(), solver.raw_text("exportFront"), rest, parts, solver.statistics())
    kept.idle.append(solver)
    return answer
