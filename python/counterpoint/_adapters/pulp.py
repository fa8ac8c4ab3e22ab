"""A `pulp.LpProblem`."""

from typing import Any

import numpy as np
import pulp

from .._draft import MAXIMISE, MINIMISE, Draft, Goal, Linear, refusal, sides

SENSES = {pulp.LpConstraintLE: "<", pulp.LpConstraintGE: ">", pulp.LpConstraintEQ: "="}


def translate(model: Any, goals: list[Goal] | None) -> Draft:
    draft = Draft()
    variables: list[Any] = []
    column_of: dict[int, int] = {}

    def column(variable: Any) -> int:
        if id(variable) not in column_of:
            if variable.cat not in (pulp.LpContinuous, pulp.LpInteger):
                raise refusal(variable.name, f"a variable of the category {variable.cat!r}")
            integer = variable.cat == pulp.LpInteger
            column_of[id(variable)] = draft.add_column(variable.name, variable.lowBound, variable.upBound, integer)
            variables.append(variable)
        return column_of[id(variable)]

    def terms(weighted: Any) -> list[tuple[int, float]]:
        return [(column(variable), value) for variable, value in weighted.items()]

    def linear(expression: Any) -> Linear | None:
        if isinstance(expression, pulp.LpVariable):
            return [(column(expression), 1.0)], 0.0
        if not isinstance(expression, pulp.LpAffineExpression) or isinstance(expression, pulp.LpConstraint):
            return None
        return terms(expression), expression.constant

    def write(solution: np.ndarray) -> None:
        for variable, value in zip(variables, solution.tolist(), strict=True):
            variable.varValue = value

    for variable in model.variables():
        column(variable)
    # PuLP 3.3 deprecates the mapping, and its new list lacks the names that PuLP itself gave.
    constraints = model._constraints if hasattr(model, "_constraints") else model.constraints
    for name, constraint in constraints.items():
        draft.add_row(name, terms(constraint), *sides(SENSES[constraint.sense], -constraint.constant))
    for kind, sets in ((1, model.sos1), (2, model.sos2)):
        for name, weights in sets.items():
            draft.add_set(str(name), kind, terms(weights))
    maximises = model.sense == pulp.LpMaximize
    if goals is None:
        own = [] if model.objective is None else [model.objective]
        goals = [Goal(objective.name or "", objective, MAXIMISE if maximises else MINIMISE) for objective in own]
    draft.add_goals(goals, linear, maximises)
    draft.write = write
    return draft
