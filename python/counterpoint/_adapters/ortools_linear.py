"""A `pywraplp.Solver` or a `model_builder.Model` of OR-Tools, which export the same message."""

from dataclasses import replace
from typing import Any

import numpy as np
from ortools.linear_solver import linear_solver_pb2

from .._draft import MAXIMISE, MINIMISE, Draft, Goal, Linear, refusal
from .._errors import InputError


def _add_row(draft: Draft, name: str, row: Any) -> int:
    # A slice is the quickest way from a message's field to a list.
    columns, values = row.var_index[:], row.coefficient[:]
    if len(columns) != len(values):
        raise InputError(f"{name or 'a constraint'} has {len(columns)} variables, but {len(values)} coefficients")
    return draft.add_row(name, columns, values, row.lower_bound, row.upper_bound)


def _own_objective(message: Any) -> Linear:
    if message.quadratic_objective.coefficient:
        raise refusal("the model's objective", "quadratic")
    costs = [variable.objective_coefficient for variable in message.variable]
    return Linear(np.arange(len(costs)), costs, message.objective_offset)


def _from_message(message: Any, takes_objective: bool) -> Draft:
    draft = Draft()
    for variable in message.variable:
        draft.add_column(variable.name, variable.lower_bound, variable.upper_bound, variable.is_integer)
    for row in message.constraint:
        _add_row(draft, row.name, row)
    for at, general in enumerate(message.general_constraint):
        kind, name = general.WhichOneof("general_constraint"), general.name or f"general_constraint[{at}]"
        if kind == "indicator_constraint":
            indicator = general.indicator_constraint
            draft.add_indicator(_add_row(draft, name, indicator.constraint), indicator.var_index, indicator.var_value)
        elif kind == "sos_constraint":
            members = general.sos_constraint.var_index
            weights = general.sos_constraint.weight or range(len(members))
            draft.add_set(name, general.sos_constraint.type + 1, members, weights)
        else:
            raise refusal(name, f"of the kind {kind}")
    if takes_objective:
        draft.add_objective("", _own_objective(message), MAXIMISE if message.maximize else MINIMISE)
    return draft


def _from_solver(solver: Any, goals: list[Goal] | None) -> Draft:
    from ortools.linear_solver import pywraplp

    message = linear_solver_pb2.MPModelProto()
    solver.ExportModelToProto(message)
    draft = _from_message(message, goals is None)
    width = draft.width

    def is_own(expression: Any) -> bool:
        return isinstance(expression, pywraplp.Objective) and expression.this == solver.Objective().this

    def linear(expression: Any) -> Linear | None:
        if is_own(expression):
            return _own_objective(message)
        if not isinstance(expression, pywraplp.Variable | pywraplp.LinearExpr):
            return None
        weights = expression.GetCoeffs()
        constant = weights.pop(pywraplp.OFFSET_KEY, 0.0)
        columns = [variable.index() for variable in weights]
        if any(at >= width or x.this != solver.variable(at).this for at, x in zip(columns, weights, strict=True)):
            return None
        return Linear(columns, list(weights.values()), constant)

    def write(solution: np.ndarray, duals: np.ndarray | None = None) -> None:
        objective, values = solver.Objective(), solution.tolist()
        terms = zip(solver.variables(), values, strict=False)
        answer = linear_solver_pb2.MPSolutionResponse(
            status=linear_solver_pb2.MPSOLVER_FEASIBLE,
            variable_value=values,
            dual_value=[] if duals is None else duals.tolist(),
            objective_value=objective.offset() + sum(objective.GetCoefficient(x) * value for x, value in terms),
        )
        if not solver.LoadSolutionFromProto(answer):
            raise InputError("OR-Tools refused the plan: has the model changed since it was solved?")

    sense = MAXIMISE if message.maximize else MINIMISE
    goals = [replace(x, sense=x.sense or sense) if is_own(x.expression) else x for x in goals or []]
    draft.add_goals(goals, linear, message.maximize)
    draft.write = draft.write_with_duals = write
    return draft


def _from_builder(model: Any, goals: list[Goal] | None) -> Draft:
    from ortools.linear_solver.python import model_builder

    message = model.export_to_proto()
    draft = _from_message(message, goals is None)

    def linear(expression: Any) -> Linear | None:
        if not isinstance(expression, model_builder.LinearExpr):
            return None
        if not hasattr(model_builder, "FlatExpr"):  # before 9.12
            old = model_builder._as_flat_linear_expression(expression)
            is_own = old.helper is None or old.helper is model.helper
            return Linear(old.variable_indices, old.coefficients, old.constant) if is_own else None
        flat = model_builder.FlatExpr(expression)
        if any(variable.helper is not model.helper for variable in flat.vars):
            return None
        return Linear([variable.index for variable in flat.vars], flat.coeffs, flat.offset)

    def write(solution: np.ndarray) -> None:
        model.clear_hints()
        for at, value in enumerate(solution.tolist()):
            model.add_hint(model.var_from_index(at), value)

    draft.add_goals(goals or [], linear, message.maximize)
    draft.write = write
    return draft


def translate(model: Any, goals: list[Goal] | None) -> Draft:
    return _from_solver(model, goals) if hasattr(model, "ExportModelToProto") else _from_builder(model, goals)
