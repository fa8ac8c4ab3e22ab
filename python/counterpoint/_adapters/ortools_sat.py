"""A `cp_model.CpModel` of OR-Tools, as far as rows and indicators can express it."""

import tempfile
from itertools import combinations, product
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from ortools.sat import cp_model_pb2
from ortools.sat.python import cp_model

from .._draft import MAXIMISE, MINIMISE, Draft, Goal, Linear, owners, refusal
from .._errors import FileError, InputError
from .logic import Condition, add_any, add_clause, add_maximum, at_most, count, negated, total
from .packed import arrays

# The least and the greatest number of true literals that each kind of constraint allows.
COUNTS = {"at_most_one": (None, 1), "exactly_one": (1, 1)}
LARGEST_EXACT = 2**53
# CP-SAT has no infinity: the ends of a 64-bit integer stand for it, perhaps less a constant.
INFINITE = 2**62
# Plain rows are converted in batches. Arrays do not pay for fewer than these, and more would outgrow the cache.
FEW_ROWS, MANY_ROWS = 16, 2048


def _message(model: Any) -> Any:
    """The model as a protobuf message. Since 9.15 it keeps a wrapper, far slower to read than a file of it."""
    if isinstance(model.proto, cp_model_pb2.CpModelProto):
        return model.proto
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.pb")
        if not model.export_to_file(str(path)):
            raise FileError(f"OR-Tools could not write the model to {path}")
        return cp_model_pb2.CpModelProto.FromString(path.read_bytes())


def _exact(name: str, number: int) -> int:
    if abs(number) > LARGEST_EXACT:
        raise InputError(f"{name} holds {number}, which is too large for double precision")
    return number


def _interval(name: str, lower: int, upper: int) -> tuple[int | None, int | None]:
    return None if lower <= -INFINITE else _exact(name, lower), None if upper >= INFINITE else _exact(name, upper)


def _form(name: str, weighted: Any, offset: int = 0) -> Linear:
    """A negative reference, ~x, stands for minus variable x."""
    pairs = list(zip(weighted.vars, weighted.coeffs, strict=True))
    values = [_exact(name, value if x >= 0 else -value) for x, value in pairs]
    return Linear([max(x, ~x) for x, _ in pairs], values, _exact(name, offset))


def _expression(name: str, expression: Any) -> Linear:
    return _form(name, expression, expression.offset)


def _excuses(constraint: Any) -> list[int]:
    return [~literal for literal in constraint.enforcement_literal]


def _add_domain(draft: Draft, name: str, form: Linear, domain: list[int], excuses: list[int]) -> None:
    """The form lies in one of the intervals, whose ends `domain` lists."""
    intervals = list(zip(domain[::2], domain[1::2], strict=True))
    if len(intervals) > 1:
        if len(form.columns) <= 2 and all(draft.extent(Linear([x], [1])) == (0, 1) for x in form.columns):
            # As in a != b: a clause rules out each assignment that falls into a hole.
            for bits in product((0, 1), repeat=len(form.columns)):
                level = sum(bit * value for bit, value in zip(bits, form.values, strict=True))
                if not any(lower <= level <= upper for lower, upper in intervals):
                    others = [~x if bit else x for bit, x in zip(bits, form.columns, strict=True)]
                    add_clause(draft, name, others + excuses)
            return
        # Intervals outside the activity bounds need no binary. With huge terms, rounding could misjudge those.
        reaches = [draft.extent(Linear([x], [value])) for x, value in zip(form.columns, form.values, strict=True)]
        if sum(max(-low, high) for low, high in reaches) < LARGEST_EXACT:
            least, most = draft.extent(form)
            intervals = [(lower, upper) for lower, upper in intervals if lower <= most and upper >= least]
    add_any(draft, name, [Condition(form, *_interval(name, *ends)) for ends in intervals], excuses)


def _add_interval(draft: Draft, name: str, interval: Any, excuses: list[int]) -> None:
    start, size, end = (_expression(name, x) for x in (interval.start, interval.size, interval.end))
    add_any(draft, name, [Condition(total(start, size, negated(end)), 0, 0)], excuses)
    if draft.extent(size)[0] < 0:
        add_any(draft, name, [Condition(size, 0, None)], excuses)


def _add_no_overlap(draft: Draft, name: str, tasks: list[Any], excuses: list[int]) -> None:
    spans = [(_expression(name, x.interval.start), _expression(name, x.interval.end), _excuses(x)) for x in tasks]
    for (start, end, absent), (other_start, other_end, other_absent) in combinations(spans, 2):
        add_any(draft, name, [at_most(end, other_start), at_most(other_end, start)], absent + other_absent + excuses)


def _add_constraint(draft: Draft, name: str, constraint: Any, message: Any) -> None:
    kind, excuses = constraint.WhichOneof("constraint"), _excuses(constraint)
    if kind is None:
        return
    body = getattr(constraint, kind)
    if kind == "linear":
        _add_domain(draft, name, _form(name, body), body.domain[:], excuses)
    elif kind == "bool_or":
        add_clause(draft, name, [*body.literals, *excuses])
    elif kind == "bool_and":
        for literal in body.literals:
            add_clause(draft, name, [literal, *excuses])
    elif kind in COUNTS:
        add_any(draft, name, [Condition(count(body.literals[:]), *COUNTS[kind])], excuses)
    elif kind == "lin_max":
        add_maximum(draft, name, _expression(name, body.target), [_expression(name, x) for x in body.exprs], excuses)
    elif kind == "interval":
        _add_interval(draft, name, body, excuses)
    elif kind == "no_overlap":
        _add_no_overlap(draft, name, [message.constraints[at] for at in body.intervals], excuses)
    else:
        raise refusal(name, f"of the kind {kind}")


def _bounds(names: list[str], ends: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """As `_interval`, for the ends of many."""
    lower, upper = np.array(ends, np.int64).reshape(-1, 2).T
    for bounds, is_infinite in ((lower, lower <= -INFINITE), (upper, upper >= INFINITE)):
        for at in np.flatnonzero(((bounds > LARGEST_EXACT) | (bounds < -LARGEST_EXACT)) & ~is_infinite):
            _exact(names[at] or f"variable {at}", int(bounds[at]))
    return np.where(lower <= -INFINITE, -np.inf, lower), np.where(upper >= INFINITE, np.inf, upper)


def _add_plain_rows(draft: Draft, names: list[str], bodies: list[Any]) -> None:
    """Linear constraints that always hold, and have one interval each."""
    if len(bodies) < FEW_ROWS:
        for name, body in zip(names, bodies, strict=True):
            _add_domain(draft, name, _form(name, body), body.domain[:], [])
        return
    # Messages that are read as one have their lists joined.
    joined = cp_model_pb2.LinearConstraintProto.FromString(b"".join([body.SerializeToString() for body in bodies]))
    references, values, ends = arrays(joined, "vars", "coeffs", "domain")
    rows = owners([len(body.vars) for body in bodies])
    if len(values) != len(references):
        raise InputError("a linear constraint does not have one coefficient for each variable")
    for at in np.flatnonzero((values > LARGEST_EXACT) | (values < -LARGEST_EXACT)):
        _exact(names[rows[at]], int(values[at]))
    entries = rows, np.maximum(references, ~references), np.where(references >= 0, values, -values)
    draft.add_rows(names, *_bounds(names, ends), entries)


def _add_constraints(draft: Draft, message: Any) -> None:
    names: list[str] = []
    bodies: list[Any] = []
    for at, constraint in enumerate(message.constraints):
        name, body = constraint.name or f"constraints[{at}]", constraint.linear
        # Any other kind has an empty domain here.
        is_plain = len(body.domain) == 2 and not constraint.enforcement_literal
        if is_plain:
            names.append(name)
            bodies.append(body)
        if not is_plain or len(names) == MANY_ROWS:
            _add_plain_rows(draft, names, bodies)
            names, bodies = [], []
        if not is_plain:
            _add_constraint(draft, name, constraint, message)
    _add_plain_rows(draft, names, bodies)


def _add_variables(draft: Draft, message: Any) -> None:
    names, ends, with_holes = [], [], []
    for at, variable in enumerate(message.variables):
        names.append(variable.name)
        domain = variable.domain[:]
        if len(domain) != 2:
            with_holes.append((at, domain))
            domain = [domain[0], domain[-1]] if domain else [0, 0]
        ends += domain
    draft.add_columns(names, *_bounds(names, ends), integer=True)
    for at, domain in with_holes:
        _add_domain(draft, f"the domain of {names[at] or f'variable {at}'}", Linear([at], [1]), domain, [])


def _own_objective(message: Any) -> tuple[Linear, float] | None:
    if message.HasField("floating_point_objective"):
        own = message.floating_point_objective
        return Linear(own.vars[:], own.coeffs[:], own.offset), MAXIMISE if own.maximize else MINIMISE
    if not message.HasField("objective"):
        return None
    own = message.objective
    if len(own.domain):
        raise refusal("the model's objective", "limited to a domain")
    scale, references, values = own.scaling_factor or 1.0, np.array(own.vars[:], np.intc), own.coeffs[:]
    _exact("the model's objective", max(values, key=abs, default=0))
    costs = np.where(references >= 0, scale, -scale) * values
    return Linear(np.maximum(references, ~references), costs, scale * own.offset + 0.0), np.sign(scale)


def _flattened(expression: Any) -> tuple[list[Any], list[float], float]:
    if hasattr(cp_model, "FlatFloatExpr"):
        flat = cp_model.FlatFloatExpr(expression)
        return flat.vars, flat.coeffs, flat.offset
    weights, constant, _ = expression.get_float_var_value_map()  # before 9.12
    return list(weights), list(weights.values()), constant


def translate(model: Any, goals: list[Goal] | None) -> Draft:
    draft, message, proto = Draft(), _message(model), model.proto
    width = len(message.variables)

    def is_own(variable: Any) -> bool:
        if hasattr(variable, "model_proto"):
            return variable.model_proto is proto
        return variable.index < width and variable.proto is proto.variables[variable.index]

    def linear(expression: Any) -> Linear | None:
        if not isinstance(expression, cp_model.LinearExpr):
            return None
        variables, values, constant = _flattened(expression)
        return Linear([x.index for x in variables], values, constant) if all(map(is_own, variables)) else None

    def write(solution: np.ndarray) -> None:
        model.clear_hints()
        for at, value in enumerate(solution[:width].tolist()):
            model.add_hint(model.get_int_var_from_proto_index(at), round(value))

    _add_variables(draft, message)
    _add_constraints(draft, message)
    for at, literal in enumerate(message.assumptions):
        add_clause(draft, f"assumptions[{at}]", [literal])
    own = _own_objective(message)
    if goals is not None:
        draft.add_goals(goals, linear, own is not None and own[1] == MAXIMISE)
    elif own is not None:
        draft.add_objective("", *own)
    draft.write = write
    return draft
