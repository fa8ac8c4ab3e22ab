"""A `highspy.Highs`."""

from typing import Any

import highspy
import numpy as np
from highspy.highs import highs_linear_expression, highs_var

from .._draft import MAXIMISE, MINIMISE, Draft, Goal, Linear, refusal
from .._errors import InputError

# Whether each type is integer, and whether it may be 0 outside its bounds.
KINDS = {
    highspy.HighsVarType.kContinuous: (False, False),
    highspy.HighsVarType.kInteger: (True, False),
    highspy.HighsVarType.kSemiContinuous: (False, True),
    highspy.HighsVarType.kSemiInteger: (True, True),
}


def _rows(lp: Any) -> list[list[tuple[int, float]]]:
    matrix = lp.a_matrix_
    rows: list[list[tuple[int, float]]] = [[] for _ in range(lp.num_row_)]
    by_column = matrix.format_ == highspy.MatrixFormat.kColwise
    start, index, value = matrix.start_, matrix.index_, matrix.value_
    for line in range(lp.num_col_ if by_column else lp.num_row_):
        for at in range(start[line], start[line + 1]):
            row, column = (index[at], line) if by_column else (line, index[at])
            rows[row].append((column, value[at]))
    return rows


def _add_own_objectives(draft: Draft, model: Any, lp: Any, maximises: bool) -> None:
    if model.getHessianNumNz():
        raise refusal("the model's objective", "quadratic")
    if not model.getNumLinearObjectives():
        draft.add_objective("", enumerate(lp.col_cost_), lp.offset_, MAXIMISE if maximises else MINIMISE)
    for at in range(model.getNumLinearObjectives()):
        objective = model.getLinearObjective(at)
        if not objective.weight or len(objective.coefficients) != lp.num_col_:
            raise InputError(f"objective {at + 1} needs a weight other than 0, and a coefficient for each column")
        # HiGHS takes the sense of these from the weight alone.
        draft.add_objective("", enumerate(objective.coefficients), objective.offset, np.sign(objective.weight))


def translate(model: Any, goals: list[Goal] | None) -> Draft:
    draft, lp = Draft(), model.getLp()

    def linear(expression: Any) -> Linear | None:
        if isinstance(expression, highs_var):
            expression = highs_linear_expression(expression)
        if not isinstance(expression, highs_linear_expression) or expression.bounds is not None:
            return None
        if not all(0 <= column < lp.num_col_ for column in expression.idxs):
            return None
        return zip(expression.idxs, expression.vals, strict=True), expression.constant or 0.0

    def write(solution: np.ndarray) -> None:
        given = highspy.HighsSolution()
        given.col_value = solution.tolist()
        if model.setSolution(given) == highspy.HighsStatus.kError:
            raise InputError("HiGHS refused the plan: has the model changed since it was solved?")

    # HiGHS leaves a list empty if no item has been set.
    names = lp.col_names_ or [""] * lp.num_col_
    kinds = lp.integrality_ or [highspy.HighsVarType.kContinuous] * lp.num_col_
    for at, (name, lower, upper, kind) in enumerate(zip(names, lp.col_lower_, lp.col_upper_, kinds, strict=True)):
        if kind not in KINDS:
            raise refusal(name or f"column {at}", f"a variable of the type {kind.name}")
        draft.add_column(name, lower, upper, *KINDS[kind])
    for row in zip(lp.row_names_ or [""] * lp.num_row_, _rows(lp), lp.row_lower_, lp.row_upper_, strict=True):
        draft.add_row(*row)
    maximises = lp.sense_ == highspy.ObjSense.kMaximize
    if goals is None:
        _add_own_objectives(draft, model, lp, maximises)
    else:
        draft.add_goals(goals, linear, maximises)
    draft.write = write
    return draft
