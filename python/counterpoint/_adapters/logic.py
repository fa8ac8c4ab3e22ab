"""Clauses, disjunctions and maxima, as rows and indicators.

A literal is a binary column x, or ~x for its negation. An excuse is a literal that turns a constraint off when true.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._draft import Draft, Linear


class Condition(NamedTuple):
    """That an expression lies within bounds. A bound of None is missing."""

    form: Linear
    lower: float | None
    upper: float | None


def negated(form: Linear) -> Linear:
    return Linear(form.columns, [-value for value in form.values], -form.constant)


def total(*forms: Linear) -> Linear:
    columns, values = [x for form in forms for x in form.columns], [x for form in forms for x in form.values]
    return Linear(columns, values, sum(form.constant for form in forms))


def at_most(low: Linear, high: Linear) -> Condition:
    return Condition(total(low, negated(high)), None, 0)


def count(literals: Sequence[int]) -> Linear:
    """How many are true."""
    columns, values = [max(x, ~x) for x in literals], [1 if x >= 0 else -1 for x in literals]
    return Linear(columns, values, values.count(-1))


def add_condition(draft: Draft, name: str, condition: Condition, when: int | None = None) -> None:
    """With `when`, it holds only if that literal is true."""
    (columns, values, constant), *bounds = condition
    lower, upper = (None if bound is None else bound - constant for bound in bounds)
    row = draft.add_row(name, columns, values, lower, upper)
    if when is not None:
        draft.add_indicator(row, max(when, ~when), when >= 0)


def add_clause(draft: Draft, name: str, literals: Sequence[int]) -> None:
    add_condition(draft, name, Condition(count(literals), 1, None))


def add_any(draft: Draft, name: str, conditions: Sequence[Condition], excuses: Sequence[int] = ()) -> None:
    """At least one of the conditions holds. Where the excuses cannot switch them, new binary columns do."""

    def new_switch() -> int:
        return draft.add_column(f"auxiliary{draft.width}", 0, 1, integer=True)

    switches: Sequence[int | None]
    if len(conditions) == 1 and len(excuses) <= 1:
        switches = [~excuses[0] if excuses else None]
    elif len(conditions) == 2 and not excuses:
        switches = [(switch := new_switch()), ~switch]
    else:
        switches = own = [new_switch() for _ in conditions]
        add_clause(draft, name, [*own, *excuses])
    for condition, when in zip(conditions, switches, strict=True):
        add_condition(draft, name, condition, when)


def add_maximum(draft: Draft, name: str, result: Linear, operands: list[Linear], excuses: Sequence[int] = ()) -> None:
    """`result` is the greatest of the operands."""
    for operand in operands:
        add_any(draft, name, [at_most(operand, result)], excuses)
    add_any(draft, name, [at_most(result, operand) for operand in operands], excuses)
    # The indicators need a bound on the result, which models seldom give and no single row implies.
    most = max((draft.extent(operand)[1] for operand in operands), default=np.inf)
    if not excuses and most < draft.extent(result)[1]:
        add_condition(draft, name, Condition(result, None, most))
