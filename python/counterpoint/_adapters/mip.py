"""A `mip.Model` of python-mip."""

from dataclasses import replace
from typing import Any

import mip
import numpy as np

from .._draft import MAXIMISE, MINIMISE, Draft, Goal, Linear, refusal
from .mip_solvers import read_cbc, read_highs, read_other

SENSES = {mip.MINIMIZE: MINIMISE, mip.MAXIMIZE: MAXIMISE}
READERS = {"SolverCbc": read_cbc, "SolverHighs": read_highs}


def translate(model: Any, goals: list[Goal] | None) -> Draft:
    if model.lazy_constrs_generator is not None:
        raise refusal("lazy_constrs_generator", "a callback")
    draft, variables = Draft(), model.vars[:]

    def linear(expression: Any) -> Linear | None:
        if isinstance(expression, mip.Var):
            expression = mip.LinExpr([expression], [1.0])
        if not isinstance(expression, mip.LinExpr) or expression.sense not in ("", *SENSES):
            return None
        terms = expression.expr
        # A variable that was removed has the index -1.
        if any(variable.model is not model or variable.idx < 0 for variable in terms):
            return None
        return Linear([variable.idx for variable in terms], list(terms.values()), expression.const)

    def write(solution: np.ndarray) -> None:
        model.start = list(zip(variables, solution.tolist(), strict=True))

    costs = READERS.get(type(model.solver).__name__, read_other)(draft, model)
    if goals is None:
        draft.add_objective("", Linear(np.arange(len(costs)), costs, model.objective_const), SENSES[model.sense])
    else:
        # mip.minimize and mip.maximize mark an expression.
        goals = [replace(x, sense=x.sense or SENSES.get(getattr(x.expression, "sense", ""))) for x in goals]
        draft.add_goals(goals, linear, model.sense == mip.MAXIMIZE)
    draft.write = write
    return draft
