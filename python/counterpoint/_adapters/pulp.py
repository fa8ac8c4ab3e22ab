"""A `pulp.LpProblem`. PuLP 4 keeps the model in a core of its own, and earlier releases in Python objects."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pulp

from .._draft import MAXIMISE, MINIMISE, Draft, Goal, Linear, all_sides, owners, refusal, sides

SENSES = {pulp.LpConstraintLE: "<", pulp.LpConstraintGE: ">", pulp.LpConstraintEQ: "="}
# How `makeElasticSubProblem` ends the names of the variables that it gives a penalty.
PENALISED = ("_pos_penalty_var", "_neg_penalty_var")

Reader = Callable[[Any], Linear | None]


def _from_core(draft: Draft, model: Any) -> Reader:
    """Reads the core's own handles, since PuLP would wrap each term's in a new object."""
    from pulp._rustcore import Category, Sense

    core = model.toRustModel()
    variables, rows = core.list_variables(), core.list_constraints()
    identity = variables[0].model_identity() if variables else None

    def linear(expression: Any) -> Linear | None:
        if isinstance(expression, pulp.LpVariable):
            expression = 1 * expression
        # A comparison is an expression too, but with a sense.
        if not isinstance(expression, pulp.LpAffineExpression) or expression.sense is not None:
            return None
        try:
            members = expression._expr.keys()
            if any(member.model_identity() != identity for member in members):
                return None
        except (RuntimeError, ValueError):  # Its model is gone.
            return None
        return Linear([member.id() for member in members], expression._expr.values(), expression.constant)

    def write(solution: np.ndarray) -> None:
        for variable, value in zip(variables, solution.tolist(), strict=True):
            variable.set_value(value)

    def write_with_duals(solution: np.ndarray, duals: np.ndarray) -> None:
        write(solution)
        for row, dual in zip(rows, duals.tolist(), strict=True):
            row.set_pi(dual)

    continuous, senses = Category.Continuous, {Sense.LessEqual: "<", Sense.GreaterEqual: ">", Sense.Equal: "="}
    bounds = [x.lb for x in variables], [x.ub for x in variables]
    draft.add_columns([x.name for x in variables], *bounds, [x.category != continuous for x in variables])
    lengths, columns, values = [], [], []
    for row in rows:
        terms = row.items()
        lengths.append(len(terms))
        for variable, value in terms:
            columns.append(variable.id())
            values.append(value)
    limits = all_sides([senses[row.sense] for row in rows], [row.rhs for row in rows])
    draft.add_rows([row.name for row in rows], *limits, (owners(lengths), columns, values))
    for at, (kind, name, members) in enumerate(core.sos_export()):
        draft.add_set(name or f"sos{at}", kind, [x for x, _ in members], [weight for _, weight in members])
    # The handles do not keep the core alive.
    draft.write = lambda solution, _core=core: write(solution)
    draft.write_with_duals = write_with_duals
    return linear


def _from_objects(draft: Draft, model: Any) -> Reader:
    variables: list[Any] = []
    column_of: dict[int, int] = {}

    def add(variable: Any) -> None:
        if variable.cat not in (pulp.LpContinuous, pulp.LpInteger):
            raise refusal(variable.name, f"a variable of the category {variable.cat!r}")
        name, bounds = variable.name, (variable.lowBound, variable.upBound)
        column_of[id(variable)] = draft.add_column(name, *bounds, variable.cat == pulp.LpInteger)
        variables.append(variable)
        if name and name.endswith(PENALISED) and bounds != (0, 0):
            draft.slacks.setdefault(name[: -len(PENALISED[0])], []).append(column_of[id(variable)])

    def columns(weighted: Any) -> list[int]:
        try:
            return [column_of[id(variable)] for variable in weighted.keys()]
        except KeyError:
            # A set or an objective may bring variables that the model has not seen.
            for variable in weighted.keys():
                if id(variable) not in column_of:
                    add(variable)
            return columns(weighted)

    def linear(expression: Any) -> Linear | None:
        if isinstance(expression, pulp.LpVariable):
            expression = 1 * expression
        if isinstance(expression, pulp.LpConstraintVar):
            expression = expression.constraint
        if isinstance(expression, pulp.LpConstraint):
            # In a model that is built by columns, the objective is a constraint too, and as a rule has no sense.
            if expression.sense is not None and expression is not model.objective:
                return None
        elif not isinstance(expression, pulp.LpAffineExpression):
            return None
        return Linear(columns(expression), list(expression.values()), expression.constant)

    def write(solution: np.ndarray) -> None:
        for variable, value in zip(variables, solution.tolist(), strict=True):
            variable.varValue = value

    def write_with_duals(solution: np.ndarray, duals: np.ndarray) -> None:
        write(solution)
        for row, dual in zip(rows, duals.tolist(), strict=True):
            row.pi = dual

    for variable in model.variables():
        add(variable)
    # PuLP 3.3 deprecates the mapping, and its new list lacks the names that PuLP itself gave.
    constraints = model._constraints if hasattr(model, "_constraints") else model.constraints
    rows = list(constraints.values())
    for name, row in constraints.items():
        if row.sense not in SENSES:
            raise refusal(name, "a constraint with no sense")
        draft.add_row(name, columns(row), list(row.values()), *sides(SENSES[row.sense], -row.constant))
    for kind, sets in ((1, model.sos1), (2, model.sos2)):
        for name, weights in sets.items():
            draft.add_set(str(name), kind, columns(weights), list(weights.values()))
    draft.write, draft.write_with_duals = write, write_with_duals
    return linear


def translate(model: Any, goals: list[Goal] | None) -> Draft:
    draft = Draft()
    linear = _from_core(draft, model) if hasattr(model, "toRustModel") else _from_objects(draft, model)
    maximises = model.sense == pulp.LpMaximize
    if goals is None:
        own = model.objective
        goals = [] if own is None else [Goal(own.name or "", own, MAXIMISE if maximises else MINIMISE)]
    draft.add_goals(goals, linear, maximises)
    return draft
