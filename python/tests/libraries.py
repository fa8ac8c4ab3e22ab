"""One description of a model, written in each modelling library.

A writer returns the model, its objectives, and a function that reads the plan that the model holds.
"""

import itertools
import math
import operator
from dataclasses import dataclass, field
from importlib.metadata import PackageNotFoundError, version

import numpy as np
from packaging.version import Version

# The first release that gives a solver the bounds of a variable as such, and not as rows.
CVXPY_BOUNDS = "1.8.2"
RELATIONS = {"<=": operator.le, ">=": operator.ge, "==": operator.eq}


def since(package, release):
    """Whether the installed release is this one or later. Tests ask only where the library itself differs."""
    try:
        return Version(version(package)) >= Version(release)
    except PackageNotFoundError:
        return False


@dataclass
class Spec:
    columns: list  # name, lower, upper; all are integer
    rows: list  # name, coefficients, relation, side
    objectives: list  # coefficients, constant
    senses: list
    semi: list = field(default_factory=list)  # columns
    indicators: list = field(default_factory=list)  # column, value, row
    sets: list = field(default_factory=list)  # kind, columns in their order


ENERGY = Spec(
    [("coal", 0, 4), ("gas", 0, None), ("wind", 0, None), ("solar", 0, None), ("hydro", 0, 2), ("battery", 0, None)],
    [
        ("demand", [350, 240, 130, 70, 210, 0], ">=", 1500),
        ("peak", [55, 45, 6, 0, 40, 15], ">=", 240),
        ("land", [0, 0, 4, 2, 9, 0], "<=", 52),
    ],
    [([21, 17, 13, 8, 34, 6], 0), ([310, 115, 3, 4, 6, 2], 0)],
    ["min", "min"],
)


def seeded(seed, features=(), objectives=2):
    random = np.random.default_rng(seed)

    def row(name, relation):
        return name, random.choice([-3, -2, -1, 1, 2, 4], 5).tolist(), relation, int(random.integers(-2, 5))

    return Spec(
        [("a", 0, 1), ("b", -2, 2), ("c", 2, 4), ("d", 0, 3), ("e", -1, 3)],
        [row("first", "<="), row("second", ["<=", ">=", "=="][seed % 3])],
        [(random.integers(-9, 10, 5).tolist(), int(random.integers(-20, 20))) for _ in range(objectives)],
        random.choice(["min", "max"], objectives).tolist(),
        semi=[2] * ("semi" in features),
        indicators=[(0, seed % 2, row("if", [">=", "==", "<="][seed % 3]))] * ("indicator" in features),
        sets=[(1 + seed % 2, [4, 1, 3])] * ("sos" in features),
    )


def dot(coefficients, variables):
    return sum(value * variable for value, variable in zip(coefficients, variables, strict=True))


def holds(row, variables):
    """A truth value for numbers, and a constraint for a library's variables."""
    return RELATIONS[row[2]](dot(row[1], variables), row[3])


def values_of(spec, variables):
    return [dot(coefficients, variables) + constant for coefficients, constant in spec.objectives]


def enumerated(spec):
    def is_feasible(plan):
        rows = spec.rows + [row for column, value, row in spec.indicators if plan[column] == value]
        used = [(kind, [at for at, column in enumerate(members) if plan[column]]) for kind, members in spec.sets]
        return all(holds(row, plan) for row in rows) and all(x[-1] - x[0] < kind for kind, x in used if x)

    ranges = [{*range(low, high + 1), *[0] * (at in spec.semi)} for at, (_, low, high) in enumerate(spec.columns)]
    signs = np.where(np.array(spec.senses) == "min", 1, -1)
    front = []
    for outcome in sorted(tuple(signs * values_of(spec, x)) for x in itertools.product(*ranges) if is_feasible(x)):
        if not any(all(map(operator.le, better, outcome)) for better in front):
            front.append(outcome)
    return [(signs * outcome).tolist() for outcome in front]


def finite(upper, infinity=math.inf):
    return infinity if upper is None else upper


def in_pyomo(spec):
    import pyomo.environ as pyo

    model = pyo.ConcreteModel()
    for name, lower, upper in spec.columns:
        model.add_component(name, pyo.Var(domain=pyo.Integers, bounds=(lower, upper)))
    x = [model.component(name) for name, _, _ in spec.columns]
    for row in spec.rows:
        model.add_component(row[0], pyo.Constraint(expr=holds(row, x)))
    for kind, members in spec.sets:
        # Listed out of order, so that only the weights can give it.
        listed = [x[members[at]] for at in (1, 0, 2)], [2, 1, 3]
        model.ordered = pyo.SOSConstraint(rule=lambda _, listed=listed: listed, sos=kind)
    return model, values_of(spec, x), lambda: [variable.value for variable in x]


def pulp_variable(model, *arguments, **keywords):
    import pulp

    return getattr(model, "add_variable", pulp.LpVariable)(*arguments, **keywords)


def in_pulp(spec):
    import pulp

    model = pulp.LpProblem()
    x = [pulp_variable(model, *column, cat="Integer") for column in spec.columns]
    for row in spec.rows:
        model += holds(row, x), row[0]
    for kind, members in spec.sets:
        weights = {x[members[at]]: at for at in (1, 0, 2)}
        if since("pulp", "4"):
            model.add_sos_group(getattr(pulp._rustcore.SosKind, f"Sos{kind}"), "ordered", weights)
        else:
            getattr(model, f"sos{kind}")["ordered"] = weights
    return model, values_of(spec, x), lambda: [variable.value() for variable in x]


def in_mip(spec, solver="CBC"):
    import mip

    model = mip.Model(solver_name=solver)
    x = [model.add_var(name, lower, finite(upper), var_type=mip.INTEGER) for name, lower, upper in spec.columns]
    for row in spec.rows:
        model += holds(row, x), row[0]
    return model, values_of(spec, x), lambda: [value for _, value in model.start]


def in_linopy(spec):
    import linopy

    model = linopy.Model()
    x = []
    for name, lower, upper in spec.columns:
        kind = (
            {"binary": True} if (lower, upper) == (0, 1) else {"lower": lower, "upper": finite(upper), "integer": True}
        )
        x.append(model.add_variables(name=name, **kind))
    for row in spec.rows:
        model.add_constraints(holds(row, x), name=row[0])
    for column, value, row in spec.indicators:
        model.add_indicator_constraints(x[column], value, holds(row, x), name=row[0])
    return model, values_of(spec, x), lambda: [variable.solution.item() for variable in x]


def labelled(constraint, label):
    # This is all that set_label does, which came with CVXPY 1.8.
    constraint.label = label
    return constraint


def in_cvxpy(spec):
    import cvxpy as cp

    x, rows = [], []
    for name, lower, upper in spec.columns:
        if since("cvxpy", CVXPY_BOUNDS):
            x.append(cp.Variable(name=name, integer=True, bounds=[lower, upper]))
        else:
            x.append(cp.Variable(name=name, integer=True))
            rows += [x[-1] >= lower] + ([] if upper is None else [labelled(x[-1] <= upper, name)])
    model = cp.Problem(cp.Minimize(0), [labelled(holds(row, x), row[0]) for row in spec.rows] + rows)
    return model, values_of(spec, x), lambda: [float(variable.value) for variable in x]


def in_pywraplp(spec):
    from ortools.linear_solver import pywraplp

    model = pywraplp.Solver.CreateSolver("SCIP")
    x = [model.IntVar(lower, finite(upper), name) for name, lower, upper in spec.columns]
    for row in spec.rows:
        model.Add(holds(row, x), row[0])
    return model, values_of(spec, x), lambda: [variable.solution_value() for variable in x]


def in_model_builder(spec):
    from ortools.linear_solver.python import model_builder

    model = model_builder.Model()
    x = [model.new_int_var(lower, finite(upper), name) for name, lower, upper in spec.columns]
    for row in spec.rows:
        model.add(holds(row, x), row[0])
    for column, value, row in spec.indicators:
        model.add_enforced(holds(row, x), x[column], bool(value), row[0])
    return model, values_of(spec, x), lambda: list(model.export_to_proto().solution_hint.var_value)


def in_math_opt(spec):
    from ortools.math_opt.python import mathopt

    model = mathopt.Model()
    x = [model.add_integer_variable(name=name, lb=lower, ub=finite(upper)) for name, lower, upper in spec.columns]
    for row in spec.rows:
        model.add_linear_constraint(holds(row, x), name=row[0])
    for column, value, row in spec.indicators:
        model.add_indicator_constraint(
            indicator=x[column], activate_on_zero=not value, implied_constraint=holds(row, x)
        )
    return model, values_of(spec, x), None


def in_cp_sat(spec):
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    x = [model.new_int_var(lower, finite(upper, 100), name) for name, lower, upper in spec.columns]
    for row in spec.rows:
        model.add(holds(row, x)).with_name(row[0])
    for column, value, row in spec.indicators:
        model.add(holds(row, x)).only_enforce_if(x[column] if value else ~x[column])
    return model, values_of(spec, x), lambda: list(model.proto.solution_hint.values)


def in_highspy(spec):
    import highspy

    model, types = highspy.Highs(), highspy.HighsVarType
    model.silent()
    x = [
        model.addVariable(
            lower, finite(upper), name=name, type=types.kSemiInteger if at in spec.semi else types.kInteger
        )
        for at, (name, lower, upper) in enumerate(spec.columns)
    ]
    for row in spec.rows:
        model.addConstr(holds(row, x), row[0])
    return model, values_of(spec, x), lambda: model.vals(x).tolist()


def in_gurobipy(spec):
    import gurobipy

    model = gurobipy.Model()
    x = [
        model.addVar(lower, finite(upper), name=name, vtype="N" if at in spec.semi else "I")
        for at, (name, lower, upper) in enumerate(spec.columns)
    ]
    for row in spec.rows:
        model.addConstr(holds(row, x), row[0])
    for column, value, row in spec.indicators:
        model.addConstr((x[column] == value) >> holds(row, x))
    for kind, members in spec.sets:
        model.addSOS(kind, [x[members[at]] for at in (1, 0, 2)], [2, 1, 3])
    return model, values_of(spec, x), lambda: [variable.Start for variable in x]


# Each writer, and what it writes beyond rows. python-mip is tested apart.
WRITERS = {
    in_pyomo: ["sos"],
    in_pulp: ["sos"],
    in_linopy: ["indicator"] * since("linopy", "0.8"),
    in_cvxpy: [],
    in_pywraplp: [],
    in_model_builder: ["indicator"],
    in_math_opt: ["indicator"] * since("ortools", "9.13"),
    in_cp_sat: ["indicator"],
    in_highspy: ["semi"],
    in_gurobipy: ["sos", "indicator", "semi"],
}
