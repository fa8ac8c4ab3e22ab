"""A `gurobipy.Model`."""

from collections.abc import Iterator
from importlib.util import find_spec
from itertools import compress
from typing import Any

import gurobipy
import numpy as np
from gurobipy import GRB

from .._draft import MAXIMISE, Draft, Goal, Linear, all_sides, owners, refusal, sides
from .._errors import InputError, warn
from .logic import Condition, add_condition, add_maximum, negated

TRANSLATED = (GRB.GENCONSTR_INDICATOR, GRB.GENCONSTR_ABS, GRB.GENCONSTR_MAX, GRB.GENCONSTR_MIN)


def vector(objectives: Any) -> Iterator[Any] | None:
    if not isinstance(objectives, gurobipy.MVar | gurobipy.MLinExpr) or objectives.ndim != 1:
        return None
    return (objectives[at] for at in range(objectives.size))


def _all(model: Any, attribute: str) -> list[Any]:
    """Each variable's attribute. Gurobi is quickest when it is given no list, but then needs a variable."""
    return model.getAttr(attribute) if model.NumVars else []


def _form(expression: Any) -> Linear:
    places = range(expression.size())
    columns = [expression.getVar(at).index for at in places]
    return Linear(columns, list(map(expression.getCoeff, places)), expression.getConstant())


def _refuse_what_is_not_linear(model: Any) -> None:
    for constraint in model.getQConstrs():
        raise refusal(constraint.QCName or "an unnamed constraint", "a quadratic constraint")
    for constraint in model.getNLConstrs() if hasattr(model, "getNLConstrs") else []:
        raise refusal(constraint.NLCName or "an unnamed constraint", "a nonlinear constraint")
    for constraint in model.getGenConstrs():
        if constraint.GenConstrType not in TRANSLATED:
            kinds = [x for x in dir(GRB) if x.startswith("GENCONSTR_") and getattr(GRB, x) == constraint.GenConstrType]
            raise refusal(constraint.GenConstrName or "an unnamed constraint", f"a general constraint ({kinds[0]})")
    if model.NumScenarios:
        raise InputError("the model has scenarios: solve each one's singleScenarioModel()")
    if model.Params.LazyConstraints:
        cause = "Params.LazyConstraints says that a callback adds constraints, which cannot be read"
        raise InputError(f"{cause}: add them to the model or give them as lazy=, and set it to 0")


def _add_own_objectives(draft: Draft, model: Any) -> None:
    if model.NumPWLObjVars or model.IsQP or getattr(model, "IsNLP", False):
        raise refusal("the model's objective", "not linear")
    if not model.IsMultiObj:
        form = Linear(np.arange(model.NumVars), _all(model, "Obj"), model.ObjCon)
        draft.add_objective("", form, float(model.ModelSense))
        return
    selected = model.Params.ObjNumber
    try:
        for at in range(model.NumObj):
            model.Params.ObjNumber = at
            if not model.ObjNWeight:
                raise InputError(f"objective {model.ObjNName or at + 1} has the weight 0, and so no sense")
            form = Linear(np.arange(model.NumVars), _all(model, "ObjN"), model.ObjNCon)
            draft.add_objective(model.ObjNName, form, model.ModelSense * np.sign(model.ObjNWeight))
    finally:
        model.Params.ObjNumber = selected


def _mind_piecewise_costs(draft: Draft, model: Any) -> None:
    """An expression does not tell whether it came from `getObjective`, so its costs are compared."""
    cause = "the model's objective has piecewise-linear costs, which getObjective() leaves out"
    if (draft.costs()[:, : model.NumVars] == _all(model, "Obj")).all(axis=1).any():
        raise InputError(f"{cause}: write them as linear constraints, or remove them")
    warn(f"{cause}: they are in none of the objectives")


def _add_columns(draft: Draft, model: Any) -> None:
    lower, upper = (np.array(_all(model, name), float) for name in ("LB", "UB"))
    kinds = np.array(_all(model, "VType"), "U1")
    binary = kinds == GRB.BINARY
    # Gurobi makes an indicator's variable binary, whatever it was declared as.
    indicators = (x for x in model.getGenConstrs() if x.GenConstrType == GRB.GENCONSTR_INDICATOR)
    binary[[model.getGenConstrIndicator(x)[0].index for x in indicators]] = True
    lower[binary], upper[binary] = np.maximum(lower[binary], 0), np.minimum(upper[binary], 1)
    integer, semi = np.isin(kinds, (GRB.INTEGER, GRB.SEMIINT)), np.isin(kinds, (GRB.SEMICONT, GRB.SEMIINT))
    draft.add_columns(_all(model, "VarName"), lower, upper, integer | binary, semi)


def _add_rows(draft: Draft, model: Any) -> None:
    if not model.NumConstrs:
        return
    # A user cut may be left out of any search, and so is no part of the model.
    kept = np.array(model.getAttr("Lazy")) != -1
    names, senses, limits = (list(compress(model.getAttr(x), kept.tolist())) for x in ("ConstrName", "Sense", "RHS"))
    # getA needs scipy, which gurobipy does not bring.
    if model.NumVars and find_spec("scipy"):
        matrix = model.getA() if kept.all() else model.getA()[kept]
        draft.add_rows(names, *all_sides(senses, limits), (owners(np.diff(matrix.indptr)), matrix.indices, matrix.data))
        return
    for row, name, sense, limit in zip(compress(model.getConstrs(), kept), names, senses, limits, strict=True):
        add_condition(draft, name, Condition(_form(model.getRow(row)), *sides(sense, limit)))


def _add_general(draft: Draft, model: Any, constraint: Any) -> None:
    def alone(variable: Any) -> Linear:
        return Linear([variable.index], [1.0])

    name, kind = constraint.GenConstrName, constraint.GenConstrType
    if kind == GRB.GENCONSTR_INDICATOR:
        switch, value, body, sense, side = model.getGenConstrIndicator(constraint)
        add_condition(
            draft, name, Condition(_form(body), *sides(sense, side)), switch.index if value else ~switch.index
        )
    elif kind == GRB.GENCONSTR_ABS:
        result, operand = map(alone, model.getGenConstrAbs(constraint))
        add_maximum(draft, name, result, [operand, negated(operand)])
    else:
        is_max = kind == GRB.GENCONSTR_MAX
        variable, variables, constant = (model.getGenConstrMax if is_max else model.getGenConstrMin)(constraint)
        forms = [alone(x) for x in (variable, *variables)]
        # A missing constant comes back as 1e30 or more.
        if abs(constant) < 1e30:
            forms.append(Linear([], [], constant))
        result, *operands = forms if is_max else map(negated, forms)
        add_maximum(draft, name, result, operands)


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
        form = _form(expression)
        for at, column in enumerate(form.columns):
            if not (0 <= column < len(variables) and expression.getVar(at).sameAs(variables[column])):
                return None
        return form

    def write(solution: np.ndarray) -> None:
        model.setAttr("Start", variables, solution[: len(variables)].tolist())
        model.update()

    _add_columns(draft, model)
    _add_rows(draft, model)
    for constraint in model.getGenConstrs():
        _add_general(draft, model, constraint)
    for at, ordered in enumerate(model.getSOSs()):
        kind, members, weights = model.getSOS(ordered)
        draft.add_set(f"sos{at}", kind, [member.index for member in members], weights)
    if goals is None:
        _add_own_objectives(draft, model)
    else:
        draft.add_goals(goals, linear, model.ModelSense == MAXIMISE)
        if model.NumPWLObjVars:
            _mind_piecewise_costs(draft, model)
    draft.write = write
    return draft
