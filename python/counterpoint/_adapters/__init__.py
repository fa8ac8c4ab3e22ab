"""Models from modelling libraries. Each adapter has a `translate`, and is imported only when its model is given."""

from collections.abc import Mapping, Sequence
from importlib import import_module
from itertools import islice
from typing import Any

import numpy as np

from .._draft import Draft, Goal
from .._errors import InputError
from .._library import MOST_OBJECTIVES
from .versions import checked_version

# By package and class, so that no library has to be imported to tell. Pyomo renamed its block between releases.
ADAPTERS = {
    ("cvxpy.", "Problem"): "cvxpy",
    ("gurobipy", "Model"): "gurobipy",
    ("highspy.", "Highs"): "highspy",
    ("linopy.", "Model"): "linopy",
    ("mip.", "Model"): "mip",
    ("ortools.linear_solver.", "Model"): "ortools_linear",
    ("ortools.linear_solver.", "Solver"): "ortools_linear",
    ("ortools.math_opt.", "Model"): "ortools_math_opt",
    ("ortools.sat.", "CpModel"): "ortools_sat",
    ("pulp.", "LpProblem"): "pulp",
    ("pyomo.core.base.block", ""): "pyomo",
    ("pyomo.core.kernel.block", ""): "pyomo",
}


def adapter_for(model: Any) -> str | None:
    for kind in type(model).__mro__:
        for (package, name), adapter in ADAPTERS.items():
            if kind.__module__.startswith(package) and name in ("", kind.__name__):
                return adapter
    return None


def _members(module: Any, objectives: Any) -> Sequence[Any]:
    """The items of a list or of a vector. An adapter's `vector` gives those of its library's own vectors."""
    if isinstance(objectives, list | tuple):
        return objectives
    items = module.vector(objectives) if hasattr(module, "vector") else None
    if isinstance(objectives, np.ndarray) and objectives.ndim:
        items = iter(objectives)
    if items is None:
        return [objectives]
    members = list(islice(items, MOST_OBJECTIVES + 1))
    if len(members) > MOST_OBJECTIVES:
        raise InputError(
            f"a vector gives an objective for each item, and a front has at most {MOST_OBJECTIVES} objectives"
        )
    return members


def _goals(module: Any, objectives: Any, senses: float | Sequence[float] | None) -> list[Goal]:
    # PuLP's expressions are mappings too, but from variables.
    if isinstance(objectives, Mapping) and objectives and all(isinstance(name, str) for name in objectives):
        named = list(objectives.items())
    else:
        named = [("", expression) for expression in _members(module, objectives)]
    each = senses if isinstance(senses, Sequence) else [senses] * len(named)
    if len(each) != len(named):
        raise InputError(f"sense must have an item for each of the {len(named)} objectives, not {len(each)}")
    return [Goal(name, expression, sense) for (name, expression), sense in zip(named, each, strict=True)]


def translate(adapter: str, model: Any, objectives: Any, senses: float | Sequence[float] | None) -> Draft:
    """Without `objectives`, the adapter takes the model's own."""
    if objectives is None and adapter == "cvxpy":
        objectives = model.objective  # Its reduction depends on the sense, which may be overridden.
    with checked_version(adapter.partition("_")[0]):
        module = import_module(f"{__name__}.{adapter}")
        # One of Pyomo's components may stand for several objectives, so its senses are set once they are counted.
        goals = None if objectives is None else _goals(module, objectives, None if adapter == "pyomo" else senses)
        if goals == []:
            raise InputError("objectives must hold at least one")
        draft: Draft = module.translate(model, goals)
    return draft
