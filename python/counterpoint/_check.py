"""Verifying a front against its model."""

import ctypes
from dataclasses import dataclass
from typing import Any

from ._library import Solver
from ._local import interruptible

# In the order of the CPT_CHECK_ verdicts.
VERDICTS = ("ok", "wrong", "undecided")


@dataclass(frozen=True)
class Check:
    """What `Front.check` or `Front.certify` found. It is true only if all is well."""

    verdict: str
    """One of "ok", "wrong" and "undecided"."""
    text: str
    """The findings, a line each."""

    def __bool__(self) -> bool:
        return self.verdict == "ok"


def judge(solver: Solver, function: str, *arguments: Any, **options: Any) -> Check:
    """Calls a function that gives a verdict, with these options for the length of the call."""
    verdict, findings = ctypes.c_int(), ctypes.c_char_p()
    outputs = ctypes.byref(verdict), ctypes.byref(findings)
    before = {name: solver.text("getOption", name) for name in options}
    try:
        solver.set_options(options)
        interruptible(solver, lambda: solver.call(function, *arguments, *outputs))
    finally:
        solver.set_options(before)
    return Check(VERDICTS[verdict.value], (findings.value or b"").decode().rstrip())
