"""Models from modelling libraries. Each adapter has a `translate`, and is imported only when its model is given."""

from collections.abc import Mapping, Sequence
from importlib import import_module
from typing import Any

import numpy as np

from .._draft import Draft, Goal
from .._errors import InputError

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


def _goals(objectives: Any, senses: float | Sequence[float] | None) -> list[Goal]:
    # PuLP's expressions are mappings too, but from variables.
    if isinstance(objectives, Mapping) and objectives and all(isinstance(name, str) for name in objectives):
        named = list(objectives.items())
    elif isinstance(objectives, list | tuple) or type(objectives) is np.ndarray:
        named = [("", expression) for expression in objectives]
    else:
        named = [("", objectives)]
    each = senses if isinstance(senses, Sequence) else [senses] * len(named)
    if len(each) != len(named):
        raise InputError(f"sense must have an item for each of the {len(named)} objectives, not {len(each)}")
    return [Goal(name, expression, sense) for (name, expression), sense in zip(named, each, strict=True)]


def translate(adapter: str, model: Any, objectives: Any, senses: float | Sequence[float] | None) -> Draft:
    """Without `objectives`, the adapter takes the model's own."""
    if objectives is None and adapter == "cvxpy":
        objectives = model.objective  # Its reduction depends on the sense, which may be overridden.
    # One of Pyomo's components may stand for several objectives, so its senses are set once they are counted.
    goals = None if objectives is None else _goals(objectives, None if adapter == "pyomo" else senses)
    if goals == []:
        raise InputError("objectives must hold at least one")
    draft: Draft = import_module(f"{__name__}.{adapter}").translate(model, goals)
    return draft
