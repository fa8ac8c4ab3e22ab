"""A `mathopt.Model` of OR-Tools. It has no place for a solution."""

from typing import Any

from ortools.math_opt.python import mathopt

from .._draft import MAXIMISE, MINIMISE, Draft, Goal, Linear, refusal


def translate(model: Any, goals: list[Goal] | None) -> Draft:
    draft = Draft()
    for constraint in model.get_quadratic_constraints():
        raise refusal(constraint.name or f"constraint {constraint.id}", "a quadratic constraint")
    # Variables are equal only if they are of the same model.
    column_of = {x: draft.add_column(x.name, x.lower_bound, x.upper_bound, x.integer) for x in model.variables()}

    def terms(weighted: Any) -> list[tuple[int, float]]:
        return [(column_of[term.variable], term.coefficient) for term in weighted]

    def linear(expression: Any) -> Linear | None:
        if not isinstance(expression, mathopt.LinearBase):
            return None
        flat = mathopt.as_flat_linear_expression(expression)
        if any(variable not in column_of for variable in flat.terms):
            return None
        return [(column_of[variable], value) for variable, value in flat.terms.items()], flat.offset

    for row in model.linear_constraints():
        draft.add_row(row.name, terms(row.terms()), row.lower_bound, row.upper_bound)
    for row in model.get_indicator_constraints():
        # MathOpt ignores one that has no variable.
        if row.indicator_variable is not None:
            when = column_of[row.indicator_variable], not row.activate_on_zero
            draft.add_row(row.name, terms(row.terms()), row.lower_bound, row.upper_bound, when)
    if goals is not None:
        draft.add_goals(goals, linear, model.objective.is_maximize)
        return draft
    if any(True for _ in model.objective.quadratic_terms()):
        raise refusal("the model's objective", "quadratic")
    # The primary objective exists even if it was never set.
    primary = [model.objective] if any(True for _ in model.objective.linear_terms()) else []
    for objective in (*primary, *model.auxiliary_objectives()):
        sense = MAXIMISE if objective.is_maximize else MINIMISE
        draft.add_objective(objective.name, terms(objective.linear_terms()), objective.offset, sense)
    return draft
