"""A `cp_model.CpModel` of OR-Tools, as far as it is linear."""

from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from .._draft import MAXIMISE, MINIMISE, Draft, Goal, Linear, refusal
from .._errors import InputError

# How many of its literals each kind of constraint lets be true, as a least and a most.
COUNTS = {"bool_or": (1, None), "at_most_one": (None, 1), "exactly_one": (1, 1)}
LARGEST_EXACT = 2**53
# CP-SAT has no infinity: the ends of a 64-bit integer stand for it, perhaps less a constant.
ENDLESS = 2**62


def _exact(name: str, number: int) -> int:
    if abs(number) > LARGEST_EXACT:
        raise InputError(f"{name} holds {number}, which is too large for double precision")
    return number


def _interval(name: str, domain: Any) -> tuple[int | None, int | None]:
    if len(domain) != 2:
        raise refusal(name, "limited to a domain with holes")
    lower, upper = domain
    return None if lower <= -ENDLESS else _exact(name, lower), None if upper >= ENDLESS else _exact(name, upper)


def _terms(name: str, weighted: Any) -> list[tuple[int, float]]:
    """A negative reference, ~x, stands for minus variable x."""
    pairs = zip(weighted.vars, weighted.coeffs, strict=True)
    return [(x, _exact(name, value)) if x >= 0 else (~x, -_exact(name, value)) for x, value in pairs]


def _add_count(
    draft: Draft, name: str, literals: list[int], least: int | None, most: int | None, when: Any = None
) -> None:
    """A negative literal, ~x, stands for 1 - x."""
    negated = sum(literal < 0 for literal in literals)
    lower, upper = (None if count is None else count - negated for count in (least, most))
    draft.add_row(name, [(x, 1) if x >= 0 else (~x, -1) for x in literals], lower, upper, when)


def _add_constraint(draft: Draft, name: str, constraint: Any) -> None:
    kinds = [x.removeprefix("has_") for x in dir(constraint) if x.startswith("has_") and getattr(constraint, x)()]
    if not kinds:
        return
    kind, enforcers = kinds[0], list(constraint.enforcement_literal)
    body, excuses = getattr(constraint, kind), [~literal for literal in enforcers]
    if kind == "bool_or":
        _add_count(draft, name, [*body.literals, *excuses], *COUNTS[kind])
    elif kind == "bool_and":
        for literal in body.literals:
            _add_count(draft, name, [literal, *excuses], *COUNTS["bool_or"])
    elif kind != "linear" and kind not in COUNTS:
        raise refusal(name, f"of the kind {kind}")
    elif len(enforcers) > 1:
        raise refusal(name, "enforced by more than one literal")
    else:
        when = (max(enforcers[0], excuses[0]), enforcers[0] >= 0) if enforcers else None
        if kind == "linear":
            draft.add_row(name, _terms(name, body), *_interval(name, body.domain), when)
        else:
            _add_count(draft, name, list(body.literals), *COUNTS[kind], when)


def _own_objective(message: Any) -> tuple[list[tuple[int, float]], float, float] | None:
    # Reading a field that is not set would set it.
    if message.has_floating_point_objective():
        own = message.floating_point_objective
        return list(zip(own.vars, own.coeffs, strict=True)), own.offset, MAXIMISE if own.maximize else MINIMISE
    if not message.has_objective():
        return None
    own = message.objective
    if len(own.domain):
        raise refusal("the model's objective", "limited to a domain")
    scale = own.scaling_factor or 1.0
    terms = [(column, scale * value) for column, value in _terms("the model's objective", own)]
    return terms, scale * own.offset + 0.0, MAXIMISE if scale < 0 else MINIMISE


def translate(model: Any, goals: list[Goal] | None) -> Draft:
    draft, message = Draft(), model.proto
    if not hasattr(message, "has_objective"):
        raise InputError("a CpModel needs OR-Tools 9.15 or later")

    def linear(expression: Any) -> Linear | None:
        if not isinstance(expression, cp_model.LinearExpr):
            return None
        flat = cp_model.FlatFloatExpr(expression)
        if any(variable.model_proto is not message for variable in flat.vars):
            return None
        return zip([variable.index for variable in flat.vars], flat.coeffs, strict=True), flat.offset

    def write(solution: np.ndarray) -> None:
        model.clear_hints()
        for at, value in enumerate(solution.tolist()):
            model.add_hint(model.get_int_var_from_proto_index(at), round(value))

    for at, variable in enumerate(message.variables):
        draft.add_column(variable.name, *_interval(variable.name or f"variable {at}", variable.domain), integer=True)
    for at, constraint in enumerate(message.constraints):
        _add_constraint(draft, constraint.name or f"constraints[{at}]", constraint)
    for at, literal in enumerate(message.assumptions):
        _add_count(draft, f"assumptions[{at}]", [literal], *COUNTS["bool_or"])
    own = _own_objective(message)
    if goals is not None:
        draft.add_goals(goals, linear, own is not None and own[2] == MAXIMISE)
    elif own is not None:
        draft.add_objective("", *own)
    draft.write = write
    return draft
