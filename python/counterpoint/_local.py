"""A solve in this process. It runs on a thread of its own, so that the caller's stays free to take Ctrl-C."""

import sys
import threading
import warnings
from collections import deque
from collections.abc import Callable
from typing import Any

from ._library import LogCallback, ProgressCallback, Solver, known
from ._progress import Listener, Progress, asks_to_stop

POLL_SECONDS = 0.1


def warn_of_interrupt() -> None:
    warnings.warn("interrupted: the front is partial", RuntimeWarning, stacklevel=2)


def print_line(line: str) -> None:
    print(line, file=sys.stderr)


def run(solver: Solver, function: str, listener: Listener | None, log: Callable[[str], object] = print_line) -> bool:
    """Calls one of the solving functions. Returns whether Ctrl-C stopped it."""
    done = threading.Event()
    failures: list[Exception] = []
    reports: list[Progress] = []
    lines: deque[str] = deque()

    def note(_user: Any, pointer: Any) -> int:
        raw = pointer.contents
        reports.append(Progress(raw.outcomes, raw.nodes, raw.seconds, raw.gap, raw.closed, known(raw.front_gap)))
        return 0

    def work() -> None:
        try:
            callback = ProgressCallback(note) if listener else None
            solver.call("setProgressCallback", callback, None)
            log_callback = LogCallback(lambda _user, line: lines.append(line.decode()))
            solver.call("setLogCallback", log_callback, None)
            solver.call(function)
        except Exception as error:
            failures.append(error)
        finally:
            solver.call("setProgressCallback", None, None)
            solver.call("setLogCallback", None, None)
            done.set()

    thread = threading.Thread(target=work, name="counterpoint", daemon=True)
    finished = stopped = interrupted = False
    try:
        thread.start()
        while not (finished or stopped):
            finished = done.wait(POLL_SECONDS)
            while lines:
                log(lines.popleft())
            if listener and reports:
                latest, reports[:-1] = reports[-1], []
                stopped = asks_to_stop(listener(latest))
    except KeyboardInterrupt:
        interrupted = True
        warn_of_interrupt()
    finally:
        # A cancel reaches only a solve that has begun, so it is repeated.
        while thread.ident is not None and not done.is_set():
            solver.call("cancel")
            done.wait(POLL_SECONDS / 10)
    while lines:
        log(lines.popleft())
    if failures:
        raise failures[0]
    return interrupted
