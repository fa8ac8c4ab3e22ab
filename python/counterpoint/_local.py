"""A solve in this process. It runs on a thread of its own, so that the caller's stays free to take Ctrl-C."""

import sys
import threading
import warnings
from collections import deque
from collections.abc import Callable
from typing import Any

from ._announcer import Announcer
from ._library import LogCallback, ProgressCallback, Solver, known
from ._progress import Listener, Progress, asks_to_stop

POLL_SECONDS = 0.1

Log = Callable[[str], object]


def warn_of_interrupt() -> None:
    warnings.warn("interrupted: the front is partial", RuntimeWarning, stacklevel=2)


def print_line(line: str) -> None:
    print(line, file=sys.stderr)


def interruptible(solver: Solver, work: Callable[[], object], poll: Callable[[], bool] = lambda: False) -> None:
    """Does `work` on the handle. It is cancelled if `poll` returns True or raises, as on Ctrl-C."""
    done = threading.Event()
    failures: list[Exception] = []

    def guarded() -> None:
        try:
            work()
        except Exception as error:
            failures.append(error)
        finally:
            done.set()

    thread = threading.Thread(target=guarded, name="counterpoint", daemon=True)
    finished = stopped = False
    try:
        thread.start()
        while not (finished or stopped):
            finished = done.wait(POLL_SECONDS)
            stopped = poll()
    finally:
        # A cancel reaches only a solve that has begun, so it is repeated.
        while thread.ident is not None and not done.is_set():
            solver.call("cancel")
            done.wait(POLL_SECONDS / 10)
    if failures:
        raise failures[0]


def run(solver: Solver, function: str, listener: Listener | None, log: Log, announcer: Announcer | None = None) -> bool:
    """Calls one of the solving functions. Returns whether Ctrl-C stopped it."""
    reports: list[Progress] = []
    lines: deque[str] = deque()

    def note(_user: Any, pointer: Any) -> int:
        raw = pointer.contents
        reports.append(Progress(raw.outcomes, raw.nodes, raw.seconds, raw.gap, raw.closed, known(raw.front_gap)))
        return 0

    callbacks = {
        "setProgressCallback": ProgressCallback(note) if listener else None,
        "setLogCallback": LogCallback(lambda _user, line: lines.append(line.decode())),
        "setOutcomeCallback": announcer.callback if announcer else None,
    }

    def work() -> None:
        try:
            for setter, callback in callbacks.items():
                solver.call(setter, callback, None)
            solver.call(function)
        finally:
            for setter in callbacks:
                solver.call(setter, None, None)

    def pass_on_lines() -> None:
        while lines:
            log(lines.popleft())

    def poll() -> bool:
        pass_on_lines()
        if announcer:
            announcer.deliver()
            if announcer.stopped:
                return True
        if not (listener and reports):
            return False
        latest, reports[:-1] = reports[-1], []
        return asks_to_stop(listener(latest))

    interrupted = False
    try:
        interruptible(solver, work, poll)
    except KeyboardInterrupt:
        interrupted = True
        warn_of_interrupt()
    pass_on_lines()
    return interrupted
