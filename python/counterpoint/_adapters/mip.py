"""A `mip.Model` of python-mip."""

import warnings
from dataclasses import replace
from typing import Any

import mip
import numpy as np

from .._draft import MAXIMISE, MINIMISE, Draft, Goal, Linear, refusal, sides

SENSES = {mip.MINIMIZE: MINIMISE, mip.MAXIMIZE: MAXIMISE}
GUROBI_COUNTS = {"NumSOS": "an SOS", "NumQConstrs": "a quadratic constraint", "NumGenConstrs": "a general constraint"}


def _refuse_what_is_hidden(model: Any) -> None:
    """python-mip hands these to its solver, and cannot read them back."""
    if model.lazy_constrs_generator is not None:
        raise refusal("lazy_constrs_generator", "a callback")
    solver = type(model.solver).__name__
    if solver == "SolverCbc":
        from mip.cbc import cbclib

        if cbclib.Cbc_numberSOS(model.solver._model):
            raise refusal("what add_sos added", "an SOS that python-mip cannot read back")
        # Cbc does not even tell whether it has any.
        cause = "python-mip cannot read back constraints from add_lazy_constr: if the model has any, use add_constr"
        warnings.warn(cause, stacklevel=6)
    elif solver == "SolverGurobi":
        for count, kind in GUROBI_COUNTS.items():
            if model.solver.get_int_attr(count):
                raise refusal(f"what {count} counts", f"{kind} that python-mip cannot read back")


def translate(model: Any, goals: list[Goal] | None) -> Draft:
    _refuse_what_is_hidden(model)
    draft, variables = Draft(), list(model.vars)

    def terms(expression: Any) -> list[tuple[int, float]]:
        return [(variable.idx, value) for variable, value in expression.expr.items()]

    def linear(expression: Any) -> Linear | None:
        if isinstance(expression, mip.Var):
            expression = mip.LinExpr([expression], [1.0])
        if not isinstance(expression, mip.LinExpr) or expression.sense not in ("", *SENSES):
            return None
        # A variable that was removed has the index -1.
        if any(variable.model is not model or variable.idx < 0 for variable in expression.expr):
            return None
        return terms(expression), expression.const

    def write(solution: np.ndarray) -> None:
        model.start = list(zip(variables, solution.tolist(), strict=True))

    for variable in variables:
        if variable.var_type not in (mip.CONTINUOUS, mip.INTEGER, mip.BINARY):
            raise refusal(variable.name, f"a variable of the type {variable.var_type!r}")
        draft.add_column(variable.name, variable.lb, variable.ub, variable.var_type != mip.CONTINUOUS)
    for constraint in model.constrs:
        try:
            body = constraint.expr
        except (ValueError, mip.MipBaseException) as error:
            raise refusal(constraint.name, f"a row that python-mip cannot read back ({error})") from None
        draft.add_row(constraint.name, terms(body), *sides(body.sense, -body.const))
    maximises = model.sense == mip.MAXIMIZE
    if goals is None:
        costs = [(variable.idx, variable.obj) for variable in variables]
        draft.add_objective("", costs, model.objective_const, SENSES[model.sense])
    else:
        # mip.minimize and mip.maximize mark an expression.
        goals = [replace(x, sense=x.sense or SENSES.get(getattr(x.expression, "sense", ""))) for x in goals]
        draft.add_goals(goals, linear, maximises)
    draft.write = write
    return draft
