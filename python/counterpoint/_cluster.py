"""A solve spread over an executor: split what is open into jobs, hand them out, and merge what comes back."""

import contextlib
import itertools
import math
import os
import pickle
import time
import uuid
import warnings
from collections import Counter, deque
from concurrent.futures import FIRST_COMPLETED, CancelledError, Executor, Future, wait
from dataclasses import dataclass, replace
from typing import Any

from ._announcer import Announcer
from ._errors import InputError
from ._library import Solver
from ._local import POLL_SECONDS, Log, run, warn_of_interrupt
from ._problem import Problem
from ._progress import Listener, Progress, asks_to_stop
from ._starts import StartReport, read_report
from ._worker import Answer, Task, jobs_of, perform

JOBS_PER_WORKER = 4
MOST_ATTEMPTS = 3
MERGE_PAUSE = 10
RECOUNT_SECONDS = 0.5
# A job's unfinished parts get a longer time slice, so that a region that no split makes easier still finishes.
SLICE_GROWTH = 2
LEAST_SECOND_SLICE = 0.05
# Where there is no outline, the caller searches alone for this fraction of a time slice.
OUTLINE_SHARE = 0.2


@dataclass(frozen=True)
class Job:
    text: bytes
    seconds: float
    needs_model: bool = False
    failures: int = 0


def count_workers(executor: Any) -> int:
    """The Executor interface does not tell, so this asks the way that Dask, mpi4py and the standard pools do."""
    if hasattr(executor, "_client"):
        return max(1, sum(executor._client.nthreads().values()))
    return getattr(executor, "num_workers", None) or getattr(executor, "_max_workers", None) or os.cpu_count() or 1


class Spread:
    """One run. `solver` holds the model, the options and the merged front."""

    def __init__(
        self,
        solver: Solver,
        executor: Executor,
        workers: int | None,
        options: dict[str, Any],
        log: Log,
        announcer: Announcer | None,
    ) -> None:
        def option(name: str) -> str:
            return solver.text("getOption", name)

        partial = any(option(name) != "none" for name in ("max_outcomes", "coverage", "merge_tolerance"))
        if partial or option("method") not in ("triangles", "chebyshev", "epsilon"):
            raise InputError("an executor finds whole fronts: use it with no approximation and no single solve")
        self.has_many = solver.integer("getNumObjectives") > 2
        if self.has_many and option("method") != "triangles":
            raise InputError("with more than two objectives, an executor takes only the default method")
        self.solver, self.executor, self.options = solver, executor, options
        self.log, self.announcer = log, announcer
        self.workers = workers or count_workers(executor)
        self.recount_due = math.inf if workers else 0.0
        self.time_limit, self.node_limit = (
            float(option(x).replace("none", "inf")) for x in ("time_limit", "node_limit")
        )
        self.front_gap = float(option("front_gap").replace("none", "-inf"))
        self.starts: StartReport | None = None
        self.began = time.monotonic()
        self.name, self.tickets = uuid.uuid4().hex, itertools.count()
        problem = Problem.held_by(solver)
        self.model = pickle.dumps(problem)
        self.has_outline = not self.has_many and not problem.is_linear_program()
        self.waiting: deque[Job] = deque()
        self.running: dict[Future[Answer | None], Job | None] = {}
        self.unmerged: list[bytes] = []
        self.merge_due = 0.0
        # The width of what was open when jobs were first handed out, and how much is closed since.
        self.width, self.closed = math.inf, 0.0
        self.totals: Counter[str] = Counter(jobs=0, models_sent=0)
        # Why the run is to stop, which a merged front cannot say.
        self.status: str | None = None

    def seconds(self) -> float:
        return time.monotonic() - self.began

    def statistics(self) -> dict[str, float]:
        return {**self.totals, "seconds": self.seconds()}

    def limits(self, seconds: float) -> dict[str, Any]:
        """The limits for a share of the work that may take `seconds`."""
        nodes = None if math.isinf(self.node_limit) else max(0, int(self.node_limit - self.totals["nodes"]))
        return {"time_limit": max(0.0, min(seconds, self.time_limit - self.seconds())), "node_limit": nodes}

    def run_here(self, resumed: bool, listener: Listener | None, **options: Any) -> bool:
        """Solves in this process, under other options. Returns whether Ctrl-C stopped it."""
        before = {name: self.solver.text("getOption", name) for name in ("method", "front_gap", "node_limit")}
        self.solver.set_options({"time_limit": self.limits(math.inf)["time_limit"]} | options)
        interrupted = run(self.solver, "resume" if resumed else "multiCriteriaBranchAndBound", listener, self.log)
        self.solver.set_options(before)
        self.totals.update(self.solver.statistics())
        return interrupted

    def set_limits(self, listener: Listener | None) -> None:
        """A limit that is a share needs the objective's best value, which a short slice of the run may not find."""
        if self.run_here(False, listener, method="single", front_gap=None) or self.solver.status() == "cancelled":
            self.status = "cancelled"
        # Merged with itself, that one plan is a front with the limits, of which all is open.
        self.solver.call("mergeFronts", 1, [self.solver.raw_text("exportFront")])

    def take_starts(self, resumed: bool, listener: Listener | None) -> None:
        """Checks and repairs them in a run of its own, since the outline keeps only supported outcomes."""
        if self.run_here(resumed, listener, node_limit=1) or self.solver.status() == "cancelled":
            self.status = "cancelled"
        self.starts = read_report(self.solver)
        self.unmerged.append(self.solver.raw_text("exportFront"))

    def solve(self, time_slice: float, resumed: bool, listener: Listener | None, save: Listener) -> None:
        if self.status:
            return
        if not (self.outline(resumed, listener) if self.has_outline else self.survey(time_slice, resumed, listener)):
            return
        if self.unmerged:
            self.merge()
        self.recount()
        self.measure()
        self.waiting.extend(Job(text, time_slice) for text in jobs_of(self.solver, JOBS_PER_WORKER * self.workers))
        try:
            self.share_out(listener, save)
            if not self.has_outline and not self.status:
                # Jobs that stop at a front gap bring the points, but a merge does not keep their proof of it.
                self.finish_here(listener)
        except KeyboardInterrupt:
            self.status = "cancelled"
            warn_of_interrupt()
        except ExecutorFailed as failure:
            warnings.warn(f"the executor failed, so the run goes on here: {failure}", RuntimeWarning, stacklevel=3)
            self.finish_here(listener)
        finally:
            for future in self.running:
                future.cancel()
        if self.unmerged:
            self.merge()
        if self.has_proven_gap():
            self.status = "approximate"

    def finish_here(self, listener: Listener | None) -> None:
        self.merge()
        if self.solver.integer("getNumOpenRegions") and not self.has_proven_gap():
            self.solver.set_options(self.limits(math.inf))
            run(self.solver, "resume", listener, self.log, self.announcer)
            self.totals.update(self.solver.statistics())

    def has_proven_gap(self) -> bool:
        return self.solver.real("getFrontGap") <= self.front_gap

    def outline(self, resumed: bool, listener: Listener | None) -> bool:
        """Finds the supported outcomes here. Returns whether work is left.

        The triangles between them take several times less work than strips of the bare box.
        """
        if resumed and self.solver.real("getGap") < 1:
            return True
        interrupted = self.run_here(resumed, listener, method="supported", front_gap=None)
        return not interrupted and self.solver.status() in ("supported", "unproven")

    def survey(self, time_slice: float, resumed: bool, listener: Listener | None) -> bool:
        """For a linear program or more than two objectives, where the supported outcomes are too many to wait for.

        A short search leaves a spread of outcomes, and boxes between them. Returns whether work is left.
        """
        interrupted = self.run_here(resumed, listener, **self.limits(OUTLINE_SHARE * time_slice))
        return not interrupted and self.solver.status() == "time_limit" and self.seconds() < self.time_limit

    def share_out(self, listener: Listener | None, save: Listener) -> None:
        for _ in range(min(self.workers, len(self.waiting))):
            self.submit(None)
        while self.running or (self.waiting and not self.status):
            self.recount()
            while self.waiting and not self.status and len(self.running) < self.workers:
                self.submit(self.waiting.popleft())
            wait(self.running, POLL_SECONDS, FIRST_COMPLETED)
            # `wait` never reports a future that an executor cancelled as it shut down.
            for future in [future for future in self.running if future.done()]:
                self.receive(future, self.running.pop(future))
            if self.seconds() >= self.merge_due:
                self.merge()
            gap, front_gap = self.solver.real("getGap"), self.solver.front_gap()
            held = self.solver.integer("getNumOutcomes") + self.solver.integer("getNumSegments")
            progress = Progress(held, self.totals["nodes"], self.seconds(), gap, self.closed, front_gap)
            save(progress)
            if (listener and asks_to_stop(listener(progress))) or (self.announcer and self.announcer.stopped):
                self.status = "cancelled"
                return
            if self.has_proven_gap():
                return
            if self.seconds() >= self.time_limit:
                self.status = "time_limit"
                # Running jobs end at the same limit. One that has not answered by now is stuck in a queue.
                if self.seconds() >= self.time_limit + 0.75:
                    return

    def recount(self) -> None:
        """Workers come and go. When more have come, the jobs that wait are split so that there are enough for all."""
        if self.seconds() < self.recount_due:
            return
        before, self.recount_due = self.workers, self.seconds() + RECOUNT_SECONDS
        # An executor that cannot answer will also fail the next job, which is where that is dealt with.
        with contextlib.suppress(Exception):
            self.workers = count_workers(self.executor)
        if self.workers > before and 0 < len(self.waiting) < self.workers:
            self.split_waiting(math.ceil(JOBS_PER_WORKER * self.workers / len(self.waiting)))

    def split_waiting(self, shares: int) -> None:
        splitter = pickle.loads(self.model).load()
        splitter.set_options(self.options | {"time_limit": 0})
        jobs, self.waiting = self.waiting, deque()
        for job in jobs:
            splitter.call("solveJob", job.text)
            self.unmerged.append(splitter.raw_text("exportFront"))
            self.waiting.extend(replace(job, text=text) for text in jobs_of(splitter, shares))

    def merge(self) -> None:
        """Each merge takes time for the whole front, so they are spaced to leave most of it for handing out jobs."""
        began = self.seconds()
        self.solver.call("mergeFronts", len(self.unmerged), self.unmerged)
        self.unmerged.clear()
        self.measure()
        if self.announcer:
            self.announcer.catch_up()
        self.merge_due = self.seconds() + MERGE_PAUSE * (self.seconds() - began)

    def measure(self) -> None:
        """Weighs width and gap as the library's own progress does. Boxes that overlap are counted instead."""
        if self.has_many:
            self.closed = 1 - self.solver.real("getGap")
            return
        sides = self.solver.open_regions()[:, :, 0]
        width = float(abs(sides[:, 1] - sides[:, 0]).sum())
        self.width = width if math.isinf(self.width) else self.width
        share = width / self.width if 0 < self.width < math.inf else float(width > 0)
        self.closed = max(0.0, 1 - 0.75 * share - 0.25 * math.sqrt(self.solver.real("getGap")))

    def submit(self, job: Job | None) -> None:
        """Sends a job, or with none the model alone."""
        model = self.model if job is None or job.needs_model else None
        options = self.options | self.limits(job.seconds) if job else {}
        task = Task(self.name, next(self.tickets), model, job.text if job else None, options)
        try:
            self.running[self.executor.submit(perform, task)] = job
        except Exception as error:
            raise ExecutorFailed(repr(error)) from error
        self.totals["models_sent"] += model is not None

    def receive(self, future: Future[Answer | None], job: Job | None) -> None:
        if job is None:
            return
        try:
            answer = future.result()
        except (Exception, CancelledError) as error:
            if job.failures + 1 == MOST_ATTEMPTS:
                raise ExecutorFailed(repr(error)) from error
            self.waiting.append(replace(job, failures=job.failures + 1))
            return
        if answer is None:
            # The worker that lacked the model is now the idle one, so it is the one to get this.
            self.waiting.appendleft(replace(job, needs_model=True))
            return
        self.unmerged.append(answer.front)
        self.totals.update(answer.statistics, jobs=1)
        if answer.status == "time_limit":
            # Splitting adds work in total, so the parts are taken only while workers could run out of jobs.
            texts = answer.parts if len(self.waiting) < JOBS_PER_WORKER * self.workers else answer.rest
            self.waiting.extend(Job(text, max(SLICE_GROWTH * job.seconds, LEAST_SECOND_SLICE)) for text in texts)
        if answer.status in ("node_limit", "memory_limit") or self.totals["nodes"] >= self.node_limit:
            self.status = "memory_limit" if answer.status == "memory_limit" else "node_limit"


class ExecutorFailed(Exception):
    """The executor takes no more tasks, or one job has failed on it again and again."""
