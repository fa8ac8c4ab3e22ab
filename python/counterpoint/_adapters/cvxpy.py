"""A `cvxpy.Problem`, which CVXPY itself reduces to rows, as it does for scipy's solver.

CVXPY reduces only one objective, so each goes in as a constraint on a new variable, and is read back from that row.
"""

from collections.abc import Iterator
from typing import Any

import cvxpy
import numpy as np
from cvxpy import settings
from scipy.optimize import OptimizeResult

from .._draft import MAXIMISE, MINIMISE, Draft, Goal, Linear, refusal
from .._errors import InputError
from .names import indexed

REFUSALS = (cvxpy.SolverError, cvxpy.DCPError)


def vector(objectives: Any) -> Iterator[Any] | None:
    if not isinstance(objectives, cvxpy.Expression) or objectives.ndim != 1:
        return None
    return (objectives[at] for at in range(objectives.size))


def _reduce(constraints: list[Any]) -> tuple[Any, Any, Any, Any]:
    problem = cvxpy.Problem(cvxpy.Minimize(0), constraints)
    # Some releases of CVXPY would take such a parameter for NaN.
    for parameter in problem.parameters():
        if parameter.value is None:
            raise InputError(f"the parameter {parameter.name()} has no value")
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
        if (variable.name(), variable.shape) in own:
            places = [list(map(str, range(size))) for size in variable.shape]
            names[first : first + variable.size] = indexed(variable.name(), places, first_is_fastest=True)
        else:
            names[first : first + variable.size] = [f"auxiliary{first + at}" for at in range(variable.size)]
    return names


def _add_columns(draft: Draft, data: Any, names: list[str], kept: np.ndarray) -> None:
    # Before 1.8.2 there are no such keys, and bounds come as rows.
    lower, upper = (
        np.full(len(names), missing) if data.get(key) is None else data[key].astype(float)
        for key, missing in (("lower_bounds", -np.inf), ("upper_bounds", np.inf))
    )
    binary, integer = data[settings.BOOL_IDX], np.zeros(len(names), bool)
    lower[binary], upper[binary] = np.maximum(lower[binary], 0), np.minimum(upper[binary], 1)
    integer[binary] = integer[data[settings.INT_IDX]] = True
    draft.add_columns([names[at] for at in kept.tolist()], lower[kept], upper[kept], integer[kept])


def _row_names(constraints: list[Any], name_of: dict[int, str]) -> list[str]:
    names = []
    for constraint in constraints:
        name, size = name_of.get(constraint.id, "auxiliary"), constraint.size
        names += [name] if size == 1 else [f"{name}[{at}]" for at in range(size)]
    return names


def _renumbered(indices: np.ndarray, removed: list[int]) -> np.ndarray:
    return indices - sum((indices > at).astype(np.int8) for at in removed)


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
    kept = np.delete(np.arange(reduced.x.size), level_columns)
    _add_columns(draft, data, _column_names(reduced, problem), kept)
    inequalities = data[settings.G].tocsc()
    goal_rows = [inequalities[:, [column]].nonzero()[0].item() for column in level_columns]
    goal_costs = inequalities[goal_rows].toarray()[:, kept]
    for goal, sense, row, costs in zip(goals, senses, goal_rows, goal_costs, strict=True):
        # The row says that sense * (objective - level) <= 0.
        form = Linear(np.arange(len(kept)), sense * costs, -sense * data[settings.H][row] + 0.0)
        draft.add_objective(goal.name, form, sense)
    blocks = [
        (data[settings.A], data[settings.B], cvxpy.constraints.Zero, []),
        (inequalities, data[settings.H], cvxpy.constraints.NonNeg, goal_rows),
    ]
    for matrix, limits, cone, skipped in blocks:
        if matrix is not None:
            names, rows = _row_names(reduced.constr_map[cone], name_of), np.delete(np.arange(len(limits)), skipped)
            # Only the skipped rows hold a level, so the others need nothing but new numbers.
            entries = matrix.tocoo()
            used = ~np.isin(entries.row, skipped)
            places = _renumbered(entries.row[used], skipped), _renumbered(entries.col[used], level_columns)
            lower = limits[rows] if cone is cvxpy.constraints.Zero else -np.inf
            for row in sorted(skipped, reverse=True):
                del names[row]
            draft.add_rows(names, lower, limits[rows], (*places, entries.data[used]))

    def write(solution: np.ndarray, **marginals: Any) -> None:
        values = np.zeros(reduced.x.size)
        values[kept] = solution
        problem.unpack_results(OptimizeResult(status=0, fun=0.0, x=values, **marginals), chain, inverse)
        # The user's problem keeps the value of its own last solve, and has no public way to change it.
        model._value = model.objective.value

    def write_with_duals(solution: np.ndarray, duals: np.ndarray) -> None:
        equal, others = np.split(senses[0] * duals, [0 if data[settings.A] is None else len(data[settings.B])])
        unequal = np.zeros(len(data[settings.H]))
        unequal[np.delete(np.arange(len(unequal)), goal_rows)] = others
        # CVXPY reads no duals of an integer program, but these are of an LP. Newer releases wrap that flag.
        getattr(inverse[-1], "inverse_data", inverse[-1])["is_mip"] = False
        write(solution, eqlin={"marginals": equal}, ineqlin={"marginals": unequal})

    draft.write, draft.write_with_duals = write, write_with_duals
    return draft
