"""A `cvxpy.Problem`, which CVXPY itself reduces to rows, as it does for scipy's solver.

CVXPY reduces only one objective, so each goes in as a constraint on a new variable, and is read back from that row.
"""

from typing import Any

import cvxpy
import numpy as np
from cvxpy import settings
from scipy.optimize import OptimizeResult

from .._draft import MAXIMISE, MINIMISE, Draft, Goal, refusal, sides
from .._errors import InputError

REFUSALS = (cvxpy.SolverError, cvxpy.DCPError)


def _reduce(constraints: list[Any]) -> tuple[Any, Any, Any, Any]:
    problem = cvxpy.Problem(cvxpy.Minimize(0), constraints)
    try:
        return problem, *problem.get_problem_data(cvxpy.SCIPY, ignore_dpp=True)
    except (cvxpy.error.ParameterError, ValueError) as error:
        raise InputError(f"CVXPY cannot reduce the model: {error}") from None


def _with_sense(goal: Goal, name: str, model: Any) -> tuple[Any, float]:
    expression, sense = goal.expression, goal.sense
    if isinstance(expression, cvxpy.Minimize | cvxpy.Maximize):
        expression, sense = expression.expr, sense or (MAXIMISE if isinstance(expression, cvxpy.Maximize) else MINIMISE)
    if not isinstance(expression, cvxpy.Expression) or expression.size != 1 or not expression.is_real():
        raise InputError(f"{name} ({type(expression).__name__}) is not one real expression")
    if sense is None and isinstance(model.objective, cvxpy.Maximize):
        raise InputError(f"the model maximises: put {name} in Minimize or Maximize, or give sense")
    return expression, sense or MINIMISE


def _column_names(reduced: Any, problem: Any) -> list[str]:
    # A symmetric or sparse variable is packed into another shape, in which its own indices would mislead.
    own = {(variable.name(), variable.shape) for variable in problem.variables()}
    names = [""] * reduced.x.size
    for variable in reduced.variables:
        first = reduced.var_id_to_col[variable.id]
        for at in range(variable.size):
            place = ",".join(map(str, np.unravel_index(at, variable.shape, order="F")))
            full_name = f"{variable.name()}[{place}]" if place else variable.name()
            names[first + at] = full_name if (variable.name(), variable.shape) in own else f"auxiliary{first + at}"
    return names


def _add_columns(draft: Draft, data: Any, names: list[str], kept: np.ndarray) -> None:
    lower, upper = (
        np.full(len(names), missing) if data[key] is None else data[key].astype(float)
        for key, missing in ((settings.LOWER_BOUNDS, -np.inf), (settings.UPPER_BOUNDS, np.inf))
    )
    binary = data[settings.BOOL_IDX]
    lower[binary], upper[binary] = np.maximum(lower[binary], 0), np.minimum(upper[binary], 1)
    integer = {*binary, *data[settings.INT_IDX]}
    for at in kept.tolist():
        draft.add_column(names[at], lower[at], upper[at], at in integer)


def _row_names(constraints: list[Any], name_of: dict[int, str]) -> list[str]:
    named = ((name_of.get(constraint.id, "auxiliary"), constraint.size) for constraint in constraints)
    return [name if size == 1 else f"{name}[{at}]" for name, size in named for at in range(size)]


def translate(model: Any, goals: list[Goal]) -> Draft:
    constraints = list(model.constraints)
    name_of = {x.id: getattr(x, "label", None) or f"constraints[{at}]" for at, x in enumerate(constraints)}
    levels, senses = [cvxpy.Variable() for _ in goals], []
    for at, (goal, level) in enumerate(zip(goals, levels, strict=True)):
        name = f"objective {goal.name or at + 1}"
        expression, sense = _with_sense(goal, name, model)
        constraints.append(expression <= level if sense == MINIMISE else level <= expression)
        name_of[constraints[-1].id] = name
        senses.append(sense)
    try:
        problem, data, chain, inverse = _reduce(constraints)
    except REFUSALS as error:
        for constraint in constraints:
            for variable in constraint.variables():
                if variable.attributes["PSD"] or variable.attributes["NSD"]:
                    raise refusal(variable.name(), "a semidefinite variable") from None
            try:
                _reduce([constraint])
            except REFUSALS:
                raise refusal(name_of[constraint.id], "neither linear nor convex and piecewise-linear") from None
        raise InputError(f"CVXPY cannot reduce the model: {error}") from None

    draft, reduced = Draft(), data["param_prob"]
    level_columns = [reduced.var_id_to_col[level.id] for level in levels]
    kept = np.setdiff1d(np.arange(reduced.x.size), level_columns)
    _add_columns(draft, data, _column_names(reduced, problem), kept)
    inequalities = data[settings.G].tocsr()
    goal_rows = [inequalities[:, [column]].nonzero()[0].item() for column in level_columns]
    for goal, sense, row in zip(goals, senses, goal_rows, strict=True):
        # The row says that sense * (objective - level) <= 0.
        costs = sense * inequalities[[row]].toarray()[0, kept]
        draft.add_objective(goal.name, enumerate(costs), -sense * data[settings.H][row] + 0.0, sense)
    blocks = [
        (data[settings.A], data[settings.B], "=", cvxpy.constraints.Zero, []),
        (inequalities, data[settings.H], "<", cvxpy.constraints.NonNeg, goal_rows),
    ]
    for matrix, limits, relation, cone, skipped in blocks:
        if matrix is not None:
            lists = matrix.tocsr()[:, kept].tolil()
            for row, name in enumerate(_row_names(reduced.constr_map[cone], name_of)):
                if row not in skipped:
                    terms = zip(lists.rows[row], lists.data[row], strict=True)
                    draft.add_row(name, terms, *sides(relation, limits[row]))

    def write(solution: np.ndarray) -> None:
        values = np.zeros(reduced.x.size)
        values[kept] = solution
        problem.unpack_results(OptimizeResult(status=0, fun=0.0, x=values), chain, inverse)

    draft.write = write
    return draft
