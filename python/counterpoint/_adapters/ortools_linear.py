"""A `pywraplp.Solver` or a `model_builder.Model` of OR-Tools, which export the same message."""

from typing import Any

import numpy as np
from ortools.linear_solver import linear_solver_pb2

from .._draft import MAXIMISE, MINIMISE, Draft, Goal, Linear, refusal
from .._errors import InputError


def _add_row(draft: Draft, name: str, row: Any, when: tuple[int, bool] | None = None) -> None:
    draft.add_row(name, zip(row.var_index, row.coefficient, strict=True), row.lower_bound, row.upper_bound, when)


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
            _add_row(draft, name, indicator.constraint, (indicator.var_index, indicator.var_value))
        elif kind == "sos_constraint":
            members = general.sos_constraint.var_index
            weights = general.sos_constraint.weight or range(len(members))
            draft.add_set(name, general.sos_constraint.type + 1, zip(members, weights, strict=True))
        else:
            raise refusal(name, f"of the kind {kind}")
    if takes_objective:
        if message.quadratic_objective.coefficient:
            raise refusal("the model's objective", "quadratic")
        costs = enumerate(variable.objective_coefficient for variable in message.variable)
        draft.add_objective("", costs, message.objective_offset, MAXIMISE if message.maximize else MINIMISE)
    return draft


def _from_solver(solver: Any, goals: list[Goal] | None) -> Draft:
    from ortools.linear_solver import pywraplp

    message = linear_solver_pb2.MPModelProto()
    solver.ExportModelToProto(message)
    draft, variables = _from_message(message, goals is None), solver.variables()

    def linear(expression: Any) -> Linear | None:
        if not isinstance(expression, pywraplp.Variable | pywraplp.LinearExpr):
            return None
        weights = expression.GetCoeffs()
        constant = weights.pop(pywraplp.OFFSET_KEY, 0.0)
        if any(x.index() >= len(variables) or x.this != variables[x.index()].this for x in weights):
            return None
        return [(variable.index(), value) for variable, value in weights.items()], constant

    def write(solution: np.ndarray) -> None:
        answer = linear_solver_pb2.MPSolutionResponse(
            status=linear_solver_pb2.MPSOLVER_FEASIBLE, variable_value=solution.tolist()
        )
        if not solver.LoadSolutionFromProto(answer):
            raise InputError("OR-Tools refused the plan: has the model changed since it was solved?")

    draft.add_goals(goals or [], linear, message.maximize)
    draft.write = write
    return draft


def _from_builder(model: Any, goals: list[Goal] | None) -> Draft:
    from ortools.linear_solver.python import model_builder

    message = model.export_to_proto()
    draft = _from_message(message, goals is None)

    def linear(expression: Any) -> Linear | None:
        if not isinstance(expression, model_builder.LinearExpr):
            return None
        flat = model_builder.FlatExpr(expression)
        if any(variable.helper is not model.helper for variable in flat.vars):
            return None
        return zip([variable.index for variable in flat.vars], flat.coeffs, strict=True), flat.offset

    def write(solution: np.ndarray) -> None:
        model.clear_hints()
        for at, value in enumerate(solution.tolist()):
            model.add_hint(model.var_from_index(at), value)

    draft.add_goals(goals or [], linear, message.maximize)
    draft.write = write
    return draft


def translate(model: Any, goals: list[Goal] | None) -> Draft:
    return _from_solver(model, goals) if hasattr(model, "ExportModelToProto") else _from_builder(model, goals)
