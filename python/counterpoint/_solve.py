"""The package's main entry point."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from typing import Any

from numpy.typing import ArrayLike

from ._announcer import Announcer
from ._checkpoint import save, saver, take_up, warn_of_loss
from ._cluster import Spread
from ._errors import CallbackError, FileError, InputError, UnsupportedError
from ._files import FileName
from ._front import Front
from ._lazy import Separator, Separators
from ._loading import load
from ._local import print_line, run
from ._plan import Plan
from ._progress import Bar, Progress
from ._starts import give


def solve(
    c: Any,
    *,
    integrality: ArrayLike | None = None,
    bounds: Any = None,
    constraints: Any = None,
    names: Sequence[str] | None = None,
    objectives: Any = None,
    sense: str | Sequence[str] | None = None,
    data: FileName | Sequence[FileName] | None = None,
    drop_objective_rows: bool = False,
    progress: bool | Callable[[Progress], object] = False,
    log: Callable[[str], object] | None = None,
    on_outcome: Callable[[Plan], object] | None = None,
    lazy: Separator | None = None,
    cuts: Separator | None = None,
    start: Any = None,
    resume: Front | FileName | None = None,
    checkpoint: FileName | None = None,
    checkpoint_interval: float = 30.0,
    executor: Executor | None = None,
    workers: int | None = None,
    time_slice: float = 5.0,
    options: Mapping[str, Any] | None = None,
    **more_options: Any,
) -> Front:
    """Finds the Pareto front. A limit, Ctrl-C or an infeasible model raises nothing: see `Front.status`.

    Args:
        c: A row of costs for each objective, or the name of a model file, or a model of Pyomo, PuLP, python-mip,
            linopy, CVXPY, OR-Tools, highspy or gurobipy.
        integrality, bounds, constraints: With arrays, as in `scipy.optimize.milp`.
        names: With arrays, a name for each column.
        objectives: With a library's model, its expressions: in a list, or in a dict by name. With a file, the names of
            the objectives to take. With arrays, names to give them.
        sense: "min" or "max", for all objectives or for each. It overrides the model's own.
        data: With a GMPL model, the files that replace its own data section.
        drop_objective_rows: With a file, makes the rows that `objectives` names objectives only, and not constraints.
        progress: True shows a bar on stderr. A function is called about ten times a second, and stops the run if it
            returns True.
        log: Is called with each line of the search log. Without it, the option `verbose` prints them on stderr.
        on_outcome: Is called once with the `Plan` of each proven outcome, and stops the run if it returns True.
        lazy: Is called with the columns' values in each candidate solution. It returns None to accept it, or rows that
            it breaks, in the form of `constraints`. The front is that of the model with all such rows.
        cuts: The same for fractional points. Its rows must hold for every solution, and only save time.
        start: Known plans: a Front, a Plan or a file, even of a slightly changed model, a mapping from names to values,
            a value for each column, or a list of those. `Front.starts` tells what became of them.
        resume: A partial front of this model, or its file, to continue from.
        checkpoint: A file that is saved every `checkpoint_interval` seconds and at the end. If it exists, the run goes
            on from it.
        executor: Solves regions of the front on its workers, which must have this package.
        workers: How many jobs the executor runs at once, if that cannot be detected.
        time_slice: The seconds after which a job comes back, and is split.
        options, more_options: The library's options, such as `time_limit=60`, `front_gap="1%"` or `method="chebyshev"`.
            `limit` is a text or a mapping, such as `{"cost": "+20%", "co2": 4e5}`.
    """
    arrays = {"integrality": integrality, "bounds": bounds, "constraints": constraints, "names": names}
    solver, origin = load(c, arrays, objectives, sense, data, drop_objective_rows)
    of_model = solver.text("getReadWarnings").splitlines()
    if start is not None:
        give(solver, start)
    for line in solver.text("getReadWarnings").splitlines():
        warnings.warn(f"{c}: {line}" if line in of_model else line, stacklevel=2)
    settings = {**(options or {}), **more_options}
    progress = settings.pop("disp", False) or progress
    if log is not None:
        settings.setdefault("verbose", True)
    log = log or print_line
    _translate_scipys(settings)
    if isinstance(settings.get("limit"), Mapping):
        settings["limit"] = ",".join(f"{name}={worst}" for name, worst in settings["limit"].items())
    separators = Separators(solver, lazy, cuts)
    if separators and executor is not None:
        raise UnsupportedError("a cluster needs all rows of the model, so executor does not go with lazy or cuts")
    solver.set_options(settings)
    resumed = take_up(solver, resume, checkpoint)
    solver.call("setCheckpoint", checkpoint, float(checkpoint_interval))

    if not (on_outcome is None or callable(on_outcome)):
        raise InputError(f"on_outcome must be a function, not {on_outcome!r}")
    announcer = None if on_outcome is None else Announcer(solver, on_outcome)

    def result() -> Front:
        if announcer:
            announcer.catch_up()
        return Front(solver, origin)

    bar = Bar()
    listener = progress if callable(progress) else bar if progress else None
    try:
        if executor is None or solver.integer("getNumObjectives") == 1:
            try:
                with separators:
                    run(solver, "resume" if resumed else "multiCriteriaBranchAndBound", listener, log, announcer)
            except FileError as error:
                warn_of_loss(error)
            except (CallbackError, InputError) as error:
                if not (separators.failure or isinstance(error, CallbackError)):
                    raise
                cause = separators.failure
                failure = CallbackError(f"the function for {separators.failed} failed: {cause!r}" if cause else error)
                # It may have failed on the front to resume, before the run began.
                failure.front = result() if isinstance(error, CallbackError) else None
                raise failure from cause
            return _warn_of_rejects(result())
        if hasattr(executor, "get_executor"):  # a Dask client
            executor = executor.get_executor()
        if not time_slice > 0 or (workers is not None and workers < 1):
            raise InputError("time_slice and workers must be more than 0")
        spread = Spread(solver, executor, None if workers is None else int(workers), settings, log, announcer)
        if "%" in solver.text("getOption", "limit") and not resumed:
            spread.set_limits(listener)
            resumed = True
        if start is not None:
            spread.take_starts(resumed, listener)
        spread.solve(time_slice, resumed or start is not None, listener, saver(solver, checkpoint, checkpoint_interval))
        save(solver, checkpoint)
        front = result()
        front.statistics, front.starts = spread.statistics(), spread.starts
        if solver.integer("getNumOpenRegions") and spread.status:
            front.status = spread.status
        return _warn_of_rejects(front)
    finally:
        bar.close()


def _translate_scipys(settings: dict[str, Any]) -> None:
    """Puts the library's options in place of those that `scipy.optimize.milp` names otherwise."""
    parts = settings.pop("disable", [])
    parts = [parts] if isinstance(parts, str) else list(parts)
    if not settings.pop("presolve", True):
        parts.append("presolve")
    if parts:
        settings["disable"] = ",".join(parts)
    if "mip_rel_gap" in settings:
        settings["gap_limit"] = settings.pop("mip_rel_gap")


def _warn_of_rejects(front: Front) -> Front:
    if front.starts and front.starts.rejected:
        warnings.warn(front.starts.text, stacklevel=3)
    return front
