"""A `gurobipy.Model`."""

from typing import Any

import gurobipy
import numpy as np
from gurobipy import GRB

from .._draft import MAXIMISE, Draft, Goal, Linear, refusal, sides
from .._errors import InputError


def _terms(expression: Any) -> list[tuple[int, float]]:
    return [(expression.getVar(at).index, expression.getCoeff(at)) for at in range(expression.size())]


def _refuse_what_is_not_linear(model: Any) -> None:
    for constraint in model.getQConstrs():
        raise refusal(constraint.QCName or "an unnamed constraint", "a quadratic constraint")
    for constraint in model.getNLConstrs() if hasattr(model, "getNLConstrs") else []:
        raise refusal(constraint.NLCName or "an unnamed constraint", "a nonlinear constraint")
    for constraint in model.getGenConstrs():
        if constraint.GenConstrType != GRB.GENCONSTR_INDICATOR:
            kinds = [x for x in dir(GRB) if x.startswith("GENCONSTR_") and getattr(GRB, x) == constraint.GenConstrType]
            raise refusal(constraint.GenConstrName or "an unnamed constraint", f"a general constraint ({kinds[0]})")
    if model.NumScenarios:
        raise InputError("the model has scenarios: solve each one's singleScenarioModel()")


def _own_goals(model: Any) -> list[Goal]:
    if model.NumPWLObjVars or getattr(model, "IsNLP", False):
        raise refusal("the model's objective", "not linear")
    if not model.IsMultiObj:
        return [Goal("", model.getObjective(), float(model.ModelSense))]
    goals, selected = [], model.Params.ObjNumber
    try:
        for at in range(model.NumObj):
            model.Params.ObjNumber = at
            if not model.ObjNWeight:
                raise InputError(f"objective {model.ObjNName or at + 1} has the weight 0, and so no sense")
            goals.append(Goal(model.ObjNName, model.getObjective(at), model.ModelSense * np.sign(model.ObjNWeight)))
    finally:
        model.Params.ObjNumber = selected
    return goals


def translate(model: Any, goals: list[Goal] | None) -> Draft:
    model.update()
    _refuse_what_is_not_linear(model)
    draft, variables = Draft(), model.getVars()

    def linear(expression: Any) -> Linear | None:
        if isinstance(expression, gurobipy.MVar | gurobipy.MLinExpr) and expression.size == 1:
            expression = expression.item()
        if not isinstance(expression, gurobipy.Var | gurobipy.LinExpr):
            return None
        expression = gurobipy.LinExpr(expression)
        for variable in map(expression.getVar, range(expression.size())):
            if not (0 <= variable.index < len(variables) and variable.sameAs(variables[variable.index])):
                return None
        return _terms(expression), expression.getConstant()

    def write(solution: np.ndarray) -> None:
        model.setAttr("Start", variables, solution.tolist())
        model.update()

    for variable in variables:
        lower, upper, kind = variable.LB, variable.UB, variable.VType
        if kind == GRB.BINARY:
            lower, upper = max(lower, 0), min(upper, 1)
        integer, semi = kind not in (GRB.CONTINUOUS, GRB.SEMICONT), kind in (GRB.SEMICONT, GRB.SEMIINT)
        draft.add_column(variable.VarName, lower, upper, integer, semi)
    for row in model.getConstrs():
        # A user cut may be left out of any search, and so is no part of the model.
        if row.Lazy != -1:
            draft.add_row(row.ConstrName, _terms(model.getRow(row)), *sides(row.Sense, row.RHS))
    for constraint in model.getGenConstrs():
        switch, value, body, sense, side = model.getGenConstrIndicator(constraint)
        bounds = sides(sense, side - body.getConstant())
        draft.add_row(constraint.GenConstrName, _terms(body), *bounds, when=(switch.index, value))
    for at, ordered in enumerate(model.getSOSs()):
        kind, members, weights = model.getSOS(ordered)
        draft.add_set(f"sos{at}", kind, zip([member.index for member in members], weights, strict=True))
    draft.add_goals(goals or _own_goals(model), linear, model.ModelSense == MAXIMISE)
    draft.write = write
    return draft
