"""A block of `pyomo.environ` or `pyomo.kernel`."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from pyomo.core import Constraint, Objective, SOSConstraint, Suffix, Var, value
from pyomo.core.kernel.suffix import suffix as kernel_suffix
from pyomo.repn import generate_standard_repn

from .._draft import MAXIMISE, MINIMISE, Draft, Goal, Linear
from .._errors import InputError

# The kinds of component that are translated, or that restrict nothing by themselves. pyomo.kernel's begin with an I.
UNDERSTOOD = {
    *("Block", "Constraint", "Objective", "Var", "Expression", "Param", "Suffix", "SOSConstraint"),
    *("IBlock", "IConstraint", "IObjective", "IVariable", "IExpression", "IParameter", "ISuffix", "ISOS"),
    *("Set", "SetOf", "RangeSet", "ContinuousSet", "BooleanVar", "Port", "Connector"),
    *("BuildAction", "BuildCheck", "ExternalFunction"),
}


def _default_objectives(model: Any) -> list[Any]:
    blocks = model.block_data_objects(active=True)
    found = {id(x): x for block in blocks for x in block.component_data_objects(Objective, descend_into=False)}
    # Other solvers need all but one objective deactivated, so a model with two counts both regardless.
    active = [objective for objective in found.values() if objective.active or len(found) == 2]
    if not active:
        listed = ", ".join(objective.name for objective in found.values()) or "none"
        raise InputError(
            f"no objective is active, so choose with objectives=[...]; the model's objectives are: {listed}"
        )
    return active


def _goals(model: Any, chosen: Any) -> Iterator[Goal]:
    """`chosen` is an objective, an expression, the name of either, or any collection of those."""
    every = {objective.name: objective for objective in model.component_data_objects(Objective)}
    if isinstance(chosen, str) or hasattr(chosen, "is_minimizing"):
        name = chosen if isinstance(chosen, str) else chosen.name
        if name in every:
            yield Goal(name, every[name].expr, MINIMISE if every[name].is_minimizing() else MAXIMISE)
            return
        chosen = model.find_component(name) if hasattr(model, "find_component") else getattr(model, name, None)
        if chosen is None:
            raise InputError(f"the model has no objective '{name}'; it has: {', '.join(every) or 'none'}")
    if (members := _members(chosen)) is not None:
        for member in members:
            yield from _goals(model, member)
    elif hasattr(chosen, "is_numeric_type") and chosen.is_numeric_type():
        yield Goal(chosen.name if chosen.is_component_type() else "", chosen, MINIMISE)
    else:
        raise InputError(f"{chosen} is neither an objective nor an expression")


def _members(given: Any) -> list[Any] | None:
    """What an indexed component or a list holds. A scalar component can be iterated over too, but is no collection."""
    if hasattr(given, "is_indexed"):
        return list(given.values()) if given.is_indexed() else None
    if isinstance(given, Mapping):
        return list(given.values())
    return list(given) if isinstance(given, Iterable) else None


def _refuse_what_is_not_translated(model: Any) -> None:
    if hasattr(model, "is_constructed") and not model.is_constructed():
        raise InputError("the Pyomo model is abstract: call create_instance() first")
    for kind in sorted(model.collect_ctypes(active=True), key=lambda kind: kind.__name__):
        if kind.__name__ not in UNDERSTOOD:
            for component in model.component_data_objects(kind, active=True):
                cause = f"{component.name} is an active {kind.__name__}"
                raise InputError(f"{cause}: transform it into linear constraints first, or deactivate it")
    for suffix in model.component_objects(Suffix, active=True):
        if suffix.local_name == "sosno" and len(suffix):
            raise InputError(f"the suffix {suffix.name} declares sets: write each as an SOSConstraint")


def _chosen_goals(model: Any, given: list[Goal] | None) -> list[Goal]:
    if given is None:
        return list(_goals(model, _default_objectives(model)))
    goals = []
    for part in given:
        found = list(_goals(model, part.expression))
        # The caller's name goes before the component's own, unless it stands for several.
        goals += [replace(x, name=part.name or x.name if len(found) == 1 else x.name or part.name) for x in found]
    if not goals:
        raise InputError("objectives must hold at least one")
    return goals


def _write(variables: list[Any], solution: np.ndarray) -> None:
    for variable, number in zip(variables, solution.tolist(), strict=True):
        variable.set_value(round(number) if variable.is_integer() else number, skip_validation=True)


def _write_with_duals(
    model: Any, variables: list[Any], rows: list[Any], solution: np.ndarray, duals: np.ndarray
) -> None:
    _write(variables, solution)
    if getattr(model, "dual", None) is None:
        # oemof.solph keeps None there, which Pyomo would warn of replacing.
        vars(model).pop("dual", None)
        kind = Suffix if hasattr(model, "is_constructed") else kernel_suffix
        model.dual = kind(direction=kind.IMPORT)
    elif not isinstance(model.dual, Suffix | kernel_suffix):
        raise InputError("the duals go in the suffix named dual, but the model has another component of that name")
    for row, dual in zip(rows, duals.tolist(), strict=True):
        model.dual[row] = dual


def translate(model: Any, goals: list[Goal] | None) -> Draft:
    _refuse_what_is_not_translated(model)
    draft = Draft()
    variables: list[Any] = []
    column_of: dict[int, int] = {}

    def column(variable: Any) -> int:
        if id(variable) not in column_of:
            if not (variable.is_integer() or variable.is_continuous()):
                raise InputError(f"the domain of {variable.name} is neither an interval nor a range of whole numbers")
            # A fixed variable gets here only as the member of a set.
            bounds = (variable.value, variable.value) if variable.fixed else (variable.lb, variable.ub)
            column_of[id(variable)] = draft.add_column(variable.name, *bounds, variable.is_integer())
            variables.append(variable)
        return column_of[id(variable)]

    def linear(expression: Any, owner: str) -> Linear:
        form = generate_standard_repn(expression, quadratic=False)
        if not form.is_linear():
            raise InputError(f"{owner or expression} is not linear")
        return Linear(list(map(column, form.linear_vars)), list(form.linear_coefs), value(form.constant))

    for goal in _chosen_goals(model, goals):
        draft.add_objective(goal.name, linear(goal.expression, goal.name), goal.sense or MINIMISE)
    rows = list(model.component_data_objects(Constraint, active=True))
    for row in rows:
        name = row.name
        columns, values, constant = linear(row.body, name)
        lower, upper = (None if side is None else float(side) - constant for side in (row.lb, row.ub))
        draft.add_row(name, columns, values, lower, upper)
    for ordered in model.component_data_objects(SOSConstraint, active=True):
        members = list(ordered.get_items() if hasattr(ordered, "get_items") else ordered.items())
        draft.add_set(ordered.name, ordered.level, [column(x) for x, _ in members], [value(x) for _, x in members])
    fixed = (x for x in model.component_data_objects(Var) if x.fixed and id(x) not in column_of)
    draft.fixed = {variable.name: float(variable.value) for variable in fixed if variable.value is not None}
    draft.write = partial(_write, variables)
    draft.write_with_duals = partial(_write_with_duals, model, variables, rows)
    return draft
