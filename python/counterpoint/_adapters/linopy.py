"""A `linopy.Model`. Its arrays are read as the user wrote them, because `Model.matrices` may be scaled."""

import itertools
from typing import Any

import linopy
import numpy as np

from .._draft import MAXIMISE, MINIMISE, Draft, Goal, Linear, sides
from .._errors import InputError

# The label of a variable, a term or a constraint that is masked out.
MASKED = -1
TERM = "_term"


def _names(name: str, labels: Any) -> list[str]:
    places = itertools.product(*(labels.get_index(dimension) for dimension in labels.dims))
    return [f"{name}[{','.join(map(str, place))}]" if place else name for place in places]


def _flat(array: Any, labels: Any, *inner: str) -> Any:
    """An item for each of the labels, in their order."""
    values = array.broadcast_like(labels).transpose(*labels.dims, *inner).values
    return values.reshape(labels.size, *values.shape[labels.ndim :]).tolist()


def _add_variable(draft: Draft, column_of: dict[int, int], name: str, variable: Any) -> None:
    labels, kind = variable.labels, variable.attrs
    each = (_flat(array, labels) for array in (labels, variable.lower, variable.upper))
    for full_name, label, lower, upper in zip(_names(name, labels), *each, strict=True):
        if label != MASKED:
            integer = kind.get("integer") or kind.get("binary")
            column_of[label] = draft.add_column(full_name, lower, upper, integer, kind.get("semi_continuous"))
    if "sos_type" in kind:
        along = labels.transpose(..., kind["sos_dim"]).values
        for at, members in enumerate(along.reshape(-1, along.shape[-1]).tolist()):
            places = [(column_of[label], place) for place, label in enumerate(members) if label != MASKED]
            draft.add_set(f"{name}_sos{at}", kind["sos_type"], places)


def _terms(column_of: dict[int, int], labels: list[int], values: list[float]) -> list[tuple[int, float]]:
    if any(label != MASKED and label not in column_of for label in labels):
        raise InputError("a constraint or an objective uses a variable that is not in the model")
    return [(column_of[label], value) for label, value in zip(labels, values, strict=True) if label != MASKED]


def _add_constraint(draft: Draft, column_of: dict[int, int], name: str, given: Any) -> None:
    # A frozen constraint would build its arrays anew for each use.
    constraint = given.mutable() if hasattr(given, "mutable") else given
    labels = constraint.labels
    switches: list[Any] = [None] * labels.size
    if getattr(constraint, "is_indicator", False):
        data = constraint.data
        switches = list(zip(_flat(data.binary_var, labels), _flat(data.binary_val, labels), strict=True))
    bodies = zip(_flat(constraint.vars, labels, TERM), _flat(constraint.coeffs, labels, TERM), strict=True)
    each = (_flat(array, labels) for array in (labels, constraint.sign, constraint.rhs))
    for full_name, body, switch, label, sign, side in zip(_names(name, labels), bodies, switches, *each, strict=True):
        terms = [] if label == MASKED else _terms(column_of, *body)
        # linopy also masks a row whose variables are all masked. In a frozen constraint it has done so already.
        if label == MASKED or (not terms and constraint is given):
            continue
        if switch and switch[0] not in column_of:
            raise InputError(f"the binary variable of {full_name} is masked, or is not in the model")
        draft.add_row(full_name, terms, *sides(sign, side), when=switch and (column_of[switch[0]], switch[1]))


def translate(model: Any, goals: list[Goal] | None) -> Draft:
    draft = Draft()
    column_of: dict[int, int] = {}
    variables = dict(model.variables.items())

    def linear(expression: Any) -> Linear | None:
        if isinstance(expression, linopy.Variable | linopy.variables.ScalarVariable):
            expression = 1 * expression
        if isinstance(expression, linopy.expressions.ScalarLinearExpression):
            expression = expression.to_linexpr()
        if type(expression) is not linopy.LinearExpression or expression.model is not model:
            return None
        if expression.const.size != 1:
            return None
        labels, values = (array.values.ravel().tolist() for array in (expression.vars, expression.coeffs))
        return _terms(column_of, labels, values), np.nan_to_num(expression.const.item())

    def write(solution: np.ndarray) -> None:
        by_label = dict(zip(column_of, solution.tolist(), strict=True))
        for variable in variables.values():
            values = [by_label.get(label, np.nan) for label in variable.labels.values.ravel().tolist()]
            variable.solution = variable.labels.copy(data=np.reshape(values, variable.labels.shape))
        # linopy shows solutions only under this status.
        model.status = "ok"

    for name, variable in variables.items():
        _add_variable(draft, column_of, name, variable)
    for name, constraint in model.constraints.items():
        _add_constraint(draft, column_of, name, constraint)
    maximises = model.sense == "max"
    if goals is None:
        own = [model.objective.expression] if model.objective.expression.nterm else []
        goals = [Goal("", expression, MAXIMISE if maximises else MINIMISE) for expression in own]
    draft.add_goals(goals, linear, maximises)
    draft.write = write
    return draft
