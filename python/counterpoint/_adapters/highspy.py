"""A `highspy.Highs`."""

from typing import Any

import highspy
import numpy as np
from highspy.highs import highs_linear_expression, highs_var

from .._draft import MAXIMISE, MINIMISE, Draft, Goal, Linear, owners, refusal
from .._errors import InputError, warn

CONTINUOUS, INTEGER, SEMI_CONTINUOUS, SEMI_INTEGER = KINDS = [
    int(getattr(highspy.HighsVarType, name)) for name in ("kContinuous", "kInteger", "kSemiContinuous", "kSemiInteger")
]


def _add_columns(draft: Draft, lp: Any) -> None:
    # HiGHS leaves a list empty if no item has been set.
    names, types = lp.col_names_ or [""] * lp.num_col_, lp.integrality_
    kinds = np.array(list(map(int, types)) or [CONTINUOUS])
    for at in np.flatnonzero(~np.isin(kinds, KINDS)):
        raise refusal(names[at] or f"column {at}", f"a variable of the type {types[at].name}")
    integer, semi = np.isin(kinds, (INTEGER, SEMI_INTEGER)), np.isin(kinds, (SEMI_CONTINUOUS, SEMI_INTEGER))
    draft.add_columns(names, lp.col_lower_, lp.col_upper_, integer, semi)


def _add_rows(draft: Draft, lp: Any) -> None:
    matrix = lp.a_matrix_
    by_column = matrix.format_ == highspy.MatrixFormat.kColwise
    lines = owners(np.diff(matrix.start_[: 1 + (lp.num_col_ if by_column else lp.num_row_)]))
    index, values = np.array(matrix.index_, np.intc)[: len(lines)], np.array(matrix.value_, float)[: len(lines)]
    entries = (index, lines, values) if by_column else (lines, index, values)
    draft.add_rows(lp.row_names_ or [""] * lp.num_row_, lp.row_lower_, lp.row_upper_, entries)


def _added_objectives(model: Any, lp: Any) -> list[Any]:
    if hasattr(model, "getNumLinearObjectives"):
        return [model.getLinearObjective(at) for at in range(model.getNumLinearObjectives())]
    cause = "highspy before 1.12 cannot read back what addLinearObjective added"
    if not np.any(lp.col_cost_):
        raise InputError(f"the model has no costs, and {cause}: give objectives=[...]")
    warn(f"{cause}: if the model has any, give objectives=[...]")
    return []


def _add_own_objectives(draft: Draft, model: Any, lp: Any, maximises: bool) -> None:
    if model.getHessianNumNz():
        raise refusal("the model's objective", "quadratic")
    columns, added = np.arange(lp.num_col_), _added_objectives(model, lp)
    if not added:
        draft.add_objective(
            "", Linear(columns, np.array(lp.col_cost_), lp.offset_), MAXIMISE if maximises else MINIMISE
        )
    for at, objective in enumerate(added):
        if not objective.weight or len(objective.coefficients) != lp.num_col_:
            raise InputError(f"objective {at + 1} needs a weight other than 0, and a coefficient for each column")
        # HiGHS takes the sense of these from the weight alone.
        draft.add_objective("", Linear(columns, objective.coefficients, objective.offset), np.sign(objective.weight))


def translate(model: Any, goals: list[Goal] | None) -> Draft:
    draft, lp = Draft(), model.getLp()

    def linear(expression: Any) -> Linear | None:
        if isinstance(expression, highs_var):
            expression = highs_linear_expression(expression)
        if not isinstance(expression, highs_linear_expression) or expression.bounds is not None:
            return None
        columns = np.array(expression.idxs, np.intp)
        if ((columns < 0) | (columns >= lp.num_col_)).any():
            return None
        return Linear(columns, expression.vals, expression.constant or 0.0)

    def write(solution: np.ndarray, duals: np.ndarray | None = None) -> None:
        given = highspy.HighsSolution()
        given.col_value = solution.tolist()
        if duals is not None:
            given.row_dual = duals.tolist()
        if model.setSolution(given) == highspy.HighsStatus.kError:
            raise InputError("HiGHS refused the plan: has the model changed since it was solved?")

    _add_columns(draft, lp)
    _add_rows(draft, lp)
    maximises = lp.sense_ == highspy.ObjSense.kMaximize
    if goals is None:
        _add_own_objectives(draft, model, lp, maximises)
    else:
        draft.add_goals(goals, linear, maximises)
        if model.getHessianNumNz():
            warn("the model's objective has a Hessian, which no expression holds: it is in none of the objectives")
    draft.write = draft.write_with_duals = write
    return draft
