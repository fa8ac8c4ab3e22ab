"""A `mathopt.Model` of OR-Tools, read from the message that it exports. It has no place for a solution."""

from dataclasses import replace
from typing import Any

import numpy as np
from ortools.math_opt.python import mathopt

from .._draft import MAXIMISE, MINIMISE, Draft, Goal, Linear, refusal
from .packed import arrays

UNTRANSLATED = {
    "quadratic_constraints": "a quadratic constraint",
    "second_order_cone_constraints": "a cone constraint",
    "sos1_constraints": "an SOS of expressions",
    "sos2_constraints": "an SOS of expressions",
}


def _array(field: Any, kind: type = float) -> np.ndarray:
    return np.fromiter(field[:], kind, len(field))


def _positions(ids: np.ndarray, wanted: Any) -> np.ndarray:
    """Ids rise, and have gaps where items were deleted."""
    found = np.asarray(wanted, np.int64)
    return found if not len(ids) or ids[-1] == len(ids) - 1 else np.searchsorted(ids, found)


def _sense(maximises: bool) -> float:
    return MAXIMISE if maximises else MINIMISE


def _add_own_objectives(draft: Draft, message: Any, ids: np.ndarray) -> None:
    # The primary objective exists even if it was never set.
    primary = message.objective
    own = [primary] if primary.linear_coefficients.ids or primary.quadratic_coefficients.coefficients else []
    for objective in own + [message.auxiliary_objectives[key] for key in sorted(message.auxiliary_objectives)]:
        if objective.quadratic_coefficients.coefficients:
            raise refusal("the model's objective", "quadratic")
        members, values = arrays(objective.linear_coefficients, "ids", "values")
        form = Linear(_positions(ids, members), values, objective.offset)
        draft.add_objective(objective.name, form, _sense(objective.maximize))


def _unwrapped(goal: Goal) -> Goal:
    if not isinstance(own := goal.expression, mathopt.Objective):
        return goal
    if any(True for _ in getattr(own, "quadratic_terms", tuple)()):
        raise refusal("the model's objective", "quadratic")
    name = goal.name or getattr(own, "name", "")
    return replace(goal, name=name, expression=own.as_linear_expression(), sense=goal.sense or _sense(own.is_maximize))


def translate(model: Any, goals: list[Goal] | None) -> Draft:
    draft, message = Draft(), model.export_model()
    for field, kind in UNTRANSLATED.items():
        for key, constraint in getattr(message, field).items():
            raise refusal(constraint.name or f"constraint {key}", kind)
    variables, rows, matrix = message.variables, message.linear_constraints, message.linear_constraint_matrix
    ids, row_ids = _array(variables.ids, np.int64), _array(rows.ids, np.int64)

    def linear(expression: Any) -> Linear | None:
        if not isinstance(expression, mathopt.LinearBase):
            return None
        flat = mathopt.as_flat_linear_expression(expression)
        # Variables are equal only if they are of the same model.
        members = [x.id for x in flat.terms]
        if not np.isin(members, ids).all() or not all(model.get_variable(x.id) == x for x in flat.terms):
            return None
        return Linear(_positions(ids, members), list(flat.terms.values()), flat.offset)

    bounds = _array(variables.lower_bounds), _array(variables.upper_bounds)
    draft.add_columns(variables.names[:] or [""] * len(ids), *bounds, _array(variables.integers, bool))
    entry_rows, entry_columns, values = arrays(matrix, "row_ids", "column_ids", "coefficients")
    entries = _positions(row_ids, entry_rows), _positions(ids, entry_columns), values
    draft.add_rows(rows.names[:] or [""] * len(row_ids), _array(rows.lower_bounds), _array(rows.upper_bounds), entries)
    for _, row in sorted(message.indicator_constraints.items()):
        # MathOpt ignores one that has no variable.
        if row.HasField("indicator_id"):
            switch, *columns = _positions(ids, [row.indicator_id, *row.expression.ids]).tolist()
            at = draft.add_row(row.name, columns, row.expression.values[:], row.lower_bound, row.upper_bound)
            draft.add_indicator(at, switch, not row.activate_on_zero)
    if goals is None:
        _add_own_objectives(draft, message, ids)
    else:
        draft.add_goals([_unwrapped(goal) for goal in goals], linear, message.objective.maximize)
    return draft
