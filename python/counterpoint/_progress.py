"""How far a run has come, and a line that shows it."""

import sys
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Progress:
    """What a `progress` function receives."""

    outcomes: int
    """Outcomes and segments held, proven or not."""
    nodes: int
    seconds: float
    gap: float
    closed: float
    """The fraction of the front that is closed, from 0 to 1."""
    front_gap: float | None = None
    """See `Front.front_gap`."""


Listener = Callable[[Progress], object]


def asks_to_stop(answer: object) -> bool:
    """Only a truth value counts, so that a listener may end in a call such as `write`, which returns a number."""
    is_truth_value = isinstance(answer, bool | np.bool_) or (isinstance(answer, np.ndarray) and answer.dtype == bool)
    return is_truth_value and bool(answer)


class Bar:
    """Shows progress on stderr: in place on a terminal or in a notebook, and otherwise as a line now and then."""

    def __init__(self) -> None:
        self._in_place = sys.stderr.isatty() or "ipykernel" in sys.modules
        self._line = ""
        self._due = 1.0

    def __call__(self, progress: Progress) -> None:
        bar = "#" * round(20 * progress.closed)
        gap = "" if progress.front_gap is None else f", front gap {progress.front_gap:.2%}"
        work = f"{progress.outcomes} found{gap}, {progress.seconds:.1f} s, {progress.nodes} nodes"
        self._line = f"[{bar:-<20}] {progress.closed:4.0%} closed, {work}"
        if self._in_place:
            print(f"\r{self._line} ", end="", file=sys.stderr, flush=True)
        elif progress.seconds >= self._due:
            self._due = progress.seconds + 10
            print(self._line, file=sys.stderr)

    def close(self) -> None:
        if self._line:
            print("" if self._in_place else self._line, file=sys.stderr)
