"""A `linopy.Model`. Its arrays are read as the user wrote them, because `Model.matrices` may be scaled."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import compress
from typing import Any

import linopy
import numpy as np

from .._draft import MAXIMISE, MINIMISE, Draft, Goal, Linear, all_sides, owners
from .._errors import InputError
from .names import indexed

# The label of a variable, a term or a constraint that is masked out.
MASKED = -1
TERM, FACTOR = "_term", "_factor"


def vector(objectives: Any) -> Iterator[Any] | None:
    if not isinstance(objectives, linopy.Variable | linopy.LinearExpression):
        return None
    dimensions = [(name, size) for name, size in objectives.sizes.items() if name != TERM]
    if len(dimensions) != 1:
        return None
    name, size = dimensions[0]
    return (objectives.isel({name: at}) for at in range(size))


def _flat(array: Any, labels: Any, *inner: str) -> np.ndarray:
    """An item for each of the labels, in their order. Both come from one dataset, so they need no aligning."""
    lengths = {name: array.sizes[name] for name in inner}
    return array.variable.set_dims({**labels.sizes, **lengths}).values.reshape(labels.size, *lengths.values())


def _set_weights(labels: Any, dimension: str) -> np.ndarray:
    # linopy orders a set by position since 0.9.1, which brought this function, and by coordinate before.
    if hasattr(linopy.common, "sos_weights"):
        return np.arange(labels.sizes[dimension])
    return labels[dimension].values


class _Reader:
    """Puts a model's variables and constraints into a draft, one array at a time."""

    def __init__(self, model: Any) -> None:
        self.draft, self.variables = Draft(), dict(model.variables.items())
        self.rows: dict[str, tuple[int, np.ndarray]] = {}
        """For each constraint, its first row, and which of its items are rows."""
        self._texts: dict[str, tuple[Any, list[str]]] = {}
        most = max((int(x.labels.values.max(initial=0)) for x in self.variables.values()), default=0)
        # The last item stays MASKED, and stands for that label and for all that are out of range.
        self._column_of = np.full(most + 2, MASKED, np.intc)

    def columns(self, labels: np.ndarray) -> np.ndarray:
        """MASKED for each label that is not the model's."""
        return self._column_of[np.minimum(labels, len(self._column_of) - 1).astype(np.intp, copy=False)]

    def known_columns(self, labels: np.ndarray) -> np.ndarray:
        """For labels of which none is MASKED."""
        columns = self._column_of.take(labels.astype(np.intp, copy=False), mode="clip")
        if (columns == MASKED).any():
            raise InputError("a constraint or an objective uses a variable that is not in the model")
        return columns

    def _coordinates(self, labels: Any, dimension: str) -> list[str]:
        """Most arrays share their dimensions, and dates are slow to print, so the last texts of each are kept."""
        index, (last, texts) = labels.get_index(dimension), self._texts.get(dimension, (None, []))
        if last is None or not (last.dtype == index.dtype and last.equals(index)):
            self._texts[dimension] = index, (texts := list(map(str, index.tolist())))
        return texts

    def _names(self, name: str, labels: Any, kept: np.ndarray) -> list[str]:
        names = indexed(name, [self._coordinates(labels, dimension) for dimension in labels.dims])
        return names if kept.all() else list(compress(names, kept.tolist()))

    def add_variable(self, name: str, variable: Any) -> None:
        labels, kind = variable.labels, variable.attrs
        kept = labels.values.ravel() != MASKED
        lower, upper = (_flat(bounds, labels)[kept] for bounds in (variable.lower, variable.upper))
        integer, semi = bool(kind.get("integer") or kind.get("binary")), bool(kind.get("semi_continuous"))
        first = self.draft.add_columns(self._names(name, labels, kept), lower, upper, integer, semi)
        self._column_of[labels.values.ravel()[kept]] = np.arange(first, self.draft.width)
        if "sos_type" in kind and labels.size:
            weights = _set_weights(labels, kind["sos_dim"])
            along = self.columns(labels.transpose(..., kind["sos_dim"]).values).reshape(-1, len(weights))
            for at, members in enumerate(along):
                used = members != MASKED
                self.draft.add_set(f"{name}_sos{at}", kind["sos_type"], members[used].tolist(), weights[used].tolist())

    def _frozen_entries(self, constraint: Any) -> tuple[np.ndarray, Any]:
        """Which rows count, and their entries. A frozen constraint is sparse already."""
        index = constraint.model.variables.label_index
        matrix, kept = constraint.to_matrix(index)[0], constraint.labels.values.ravel() != MASKED
        return kept, (owners(np.diff(matrix.indptr)), self.columns(index.vlabels)[matrix.indices], matrix.data)

    def _entries(self, constraint: Any, keeps_empty_rows: bool) -> tuple[np.ndarray, Any]:
        """Which rows count, and their entries."""
        labels = constraint.labels
        variables, values = (_flat(array, labels, TERM) for array in (constraint.vars, constraint.coeffs))
        kept = labels.values.ravel() != MASKED
        # To linopy, NaN masks a term, and a row with no term left is masked too.
        used = (variables != MASKED) & ~np.isnan(values) & kept[:, None]
        lengths = np.count_nonzero(used, axis=1)
        if not keeps_empty_rows:
            kept &= lengths > 0
        return kept, (owners(lengths[kept]), self.known_columns(variables[used]), values[used])

    def add_constraint(self, name: str, given: Any) -> None:
        is_indicator = getattr(given, "is_indicator", False)
        if hasattr(given, "active_positions") and not is_indicator:
            constraint, (kept, entries) = given, self._frozen_entries(given)
        else:
            # Freezing has already dropped the rows with no term. Those that are empty now had only zeros.
            constraint = given.mutable() if hasattr(given, "mutable") else given
            kept, entries = self._entries(constraint, keeps_empty_rows=constraint is not given)
        labels = constraint.labels
        names = self._names(name, labels, kept)
        bounds = all_sides(*(_flat(array, labels)[kept] for array in (constraint.sign, constraint.rhs)))
        first = self.draft.add_rows(names, *bounds, entries)
        self.rows[name] = first, kept
        if is_indicator:
            switches, values = (_flat(constraint.data[key], labels)[kept] for key in ("binary_var", "binary_val"))
            for at, (column, value) in enumerate(zip(self.columns(switches).tolist(), values.tolist(), strict=True)):
                if column == MASKED:
                    raise InputError(f"the binary variable of {names[at]} is masked, or is not in the model")
                self.draft.add_indicator(first + at, column, value)
        if slack := getattr(given, "slack", None):
            columns = np.concatenate([self.columns(x.labels.values.ravel()) for x in slack if x is not None])
            self.draft.slacks[name] = columns[columns != MASKED].tolist()


def _value(expression: Any, values_of: Any) -> float:
    """Of a linear or quadratic objective. `values_of` gives the values of labelled variables."""
    labels = expression.vars if FACTOR in expression.vars.dims else expression.vars.expand_dims(FACTOR)
    factors = labels.transpose(FACTOR, ...).values.reshape(labels.sizes[FACTOR], expression.coeffs.size)
    products = np.where(factors == MASKED, 1.0, values_of(factors)).prod(axis=0)
    used = (factors != MASKED).any(axis=0)
    return float(products[used] @ expression.coeffs.values.ravel()[used] + np.nansum(expression.const.values))


def translate(model: Any, goals: list[Goal] | None) -> Draft:
    reader = _Reader(model)

    def linear(expression: Any) -> Linear | None:
        if isinstance(expression, linopy.Variable | linopy.variables.ScalarVariable):
            expression = 1 * expression
        if isinstance(expression, linopy.expressions.ScalarLinearExpression):
            expression = expression.to_linexpr()
        if type(expression) is not linopy.LinearExpression or expression.model is not model:
            return None
        if expression.const.size != 1:
            return None
        labels, values = (array.values.ravel() for array in (expression.vars, expression.coeffs))
        used = labels != MASKED
        return Linear(reader.known_columns(labels[used]), values[used], np.nan_to_num(expression.const.item()))

    def write(solution: np.ndarray) -> None:
        def values_of(labels: np.ndarray) -> np.ndarray:
            return padded[reader.columns(labels)]

        padded = np.append(solution, np.nan)
        model.constraints.reset_dual()
        for variable in reader.variables.values():
            variable.solution = variable.labels.copy(data=values_of(variable.labels.values))
        model.objective.set_value(_value(model.objective.expression, values_of))
        # linopy shows solutions only under this status. The plan need not be the best for its own objective.
        model.status, model.termination_condition = "ok", "suboptimal"

    def write_with_duals(solution: np.ndarray, duals: np.ndarray) -> None:
        write(solution)
        for name, (first, kept) in reader.rows.items():
            constraint, values = model.constraints[name], np.full(len(kept), np.nan)
            values[kept] = duals[first : first + np.count_nonzero(kept)]
            constraint.dual = constraint.labels.copy(data=values.reshape(constraint.labels.shape))

    def unwrapped(goal: Goal) -> Goal:
        if not isinstance(own := goal.expression, linopy.objective.Objective):
            return goal
        sense = goal.sense or (MAXIMISE if own.sense == "max" else MINIMISE)
        return replace(goal, expression=own.expression, sense=sense)

    for name, variable in reader.variables.items():
        reader.add_variable(name, variable)
    for name, constraint in model.constraints.items():
        reader.add_constraint(name, constraint)
    if goals is None:
        goals = [Goal("", model.objective, None)] if model.objective.expression.nterm else []
    reader.draft.add_goals([unwrapped(goal) for goal in goals], linear, model.sense == "max")
    reader.draft.write, reader.draft.write_with_duals = write, write_with_duals
    return reader.draft
