"""One large seeded model in each modelling library, with the library's own export of it.

It has as many integer columns as rows, ten entries a row, a name for each column and row, and one dense objective.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

ROW_LENGTH, MOST, LIMIT = 10, 10, 100

Built = tuple[Any, Callable[[], object]]


def arrays(size: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The costs, and for each row its distinct columns and their coefficients."""
    random, count = np.random.default_rng(0), size // ROW_LENGTH
    steps = random.integers(1, count // ROW_LENGTH, (count, ROW_LENGTH))
    columns = (np.arange(count)[:, None] + steps.cumsum(axis=1)) % count
    return -random.integers(1, 100, count), columns, random.integers(1, 10, columns.shape)


def by_expressions(size: int, variable: Callable[[str], Any], total: Any, add: Callable[[Any, str], object]) -> Any:
    """Adds the columns and the rows, and returns the objective."""
    costs, columns, values = (array.tolist() for array in arrays(size))
    x = [variable(f"x{at}") for at in range(len(costs))]
    for at, row in enumerate(zip(columns, values, strict=True)):
        add(total([value * x[column] for column, value in zip(*row, strict=True)]) <= LIMIT, f"r{at}")
    return total([cost * each for cost, each in zip(costs, x, strict=True)])


def in_pyomo(size: int) -> Built:
    import pyomo.environ as pyo

    model = pyo.ConcreteModel()
    model.x, model.r = pyo.VarList(domain=pyo.Integers, bounds=(0, MOST)), pyo.ConstraintList()
    objective = by_expressions(size, lambda _: model.x.add(), sum, lambda row, _: model.r.add(row))
    model.cost = pyo.Objective(expr=objective)
    return model, lambda: model.write("model.lp", io_options={"symbolic_solver_labels": True})


def in_pulp(size: int) -> Built:
    import pulp

    model = pulp.LpProblem()
    variable = partial(getattr(model, "add_variable", pulp.LpVariable), lowBound=0, upBound=MOST, cat="Integer")
    model.setObjective(by_expressions(size, variable, pulp.lpSum, model.addConstraint))
    return model, lambda: model.writeMPS("model.mps")


def in_mip(solver: str, size: int) -> Built:
    import mip

    if not hasattr(mip, solver):
        raise ImportError(f"this python-mip has no {solver}")
    model = mip.Model(solver_name=getattr(mip, solver))
    model.objective = by_expressions(size, partial(model.add_var, ub=MOST, var_type="I"), mip.xsum, model.add_constr)
    return model, lambda: model.write("model.lp")


def to_highs(model: Any, named: bool) -> Built:
    """The adapter always passes on names. Newer releases of linopy do so only if asked, and then only short ones."""
    if named and not hasattr(model, "set_names_in_solver_io"):
        raise ImportError("this linopy always exports names")
    return model, partial(model.to_highspy, set_names=True) if named else model.to_highspy


def in_linopy(named: bool, size: int) -> Built:
    import linopy
    import pandas
    import xarray

    (costs, columns, values), model = arrays(size), linopy.Model()
    x = model.add_variables(0, MOST, coords=[pandas.RangeIndex(len(costs), name="column")], name="x", integer=True)
    terms = {"coeffs": (("row", "_term"), values.astype(float)), "vars": (("row", "_term"), columns)}
    rows = linopy.LinearExpression(xarray.Dataset(terms, {"row": np.arange(len(costs))}), model)
    model.add_constraints(rows <= LIMIT, name="r")
    model.add_objective((x * xarray.DataArray(costs, x.coords)).sum())
    return to_highs(model, named)


def in_pypsa(named: bool, size: int) -> Built:
    """Another model: a ring of buses with generators and batteries to size, over as many hours as give that size."""
    import pandas
    import pypsa

    random, network = np.random.default_rng(0), pypsa.Network()
    hours, buses = size // 310, [f"bus{at}" for at in range(10)]
    network.set_snapshots(pandas.date_range("2030-01-01", periods=hours, freq="h"))

    def series(suffix: str) -> Any:
        return pandas.DataFrame(random.random((hours, len(buses))), network.snapshots, [x + suffix for x in buses])

    sized = {"bus": buses, "p_nom_extendable": True, "capital_cost": 100}
    network.add("Bus", buses)
    network.add("Load", buses, suffix=" load", bus=buses, p_set=series(" load"))
    network.add("Generator", buses, suffix=" wind", p_max_pu=series(" wind"), **sized)
    network.add("Generator", buses, suffix=" gas", bus=buses, p_nom=1, marginal_cost=50)
    network.add("StorageUnit", buses, suffix=" battery", max_hours=4, **sized)
    network.add("Line", buses, suffix=" line", bus0=buses, bus1=buses[1:] + buses[:1], x=0.1, s_nom=1)
    model = network.optimize.create_model()
    return to_highs(model, named)


def sparse(size: int) -> tuple[np.ndarray, Any]:
    from scipy.sparse import csr_matrix

    costs, columns, values = arrays(size)
    starts = np.arange(0, columns.size + 1, ROW_LENGTH)
    return costs, csr_matrix((values.ravel().astype(float), columns.ravel(), starts), (len(costs), len(costs)))


def in_cvxpy(size: int) -> Built:
    import cvxpy

    costs, matrix = sparse(size)
    x = cvxpy.Variable(len(costs), integer=True, name="x")
    model = cvxpy.Problem(cvxpy.Minimize(costs @ x), [matrix @ x <= LIMIT, x >= 0, x <= MOST])
    # A problem keeps its reduction, so each turn takes a new one.
    return model, lambda: cvxpy.Problem(model.objective, model.constraints).get_problem_data(cvxpy.SCIPY)


def in_pywraplp(size: int) -> Built:
    from ortools.linear_solver import pywraplp

    model = pywraplp.Solver.CreateSolver("SCIP")
    model.Minimize(by_expressions(size, partial(model.IntVar, 0, MOST), model.Sum, model.Add))
    return model, lambda: model.ExportModelAsMpsFormat(False, False)


def in_model_builder(size: int) -> Built:
    from ortools.linear_solver.python import model_builder

    model = model_builder.Model()
    model.minimize(by_expressions(size, partial(model.new_int_var, 0, MOST), model_builder.LinearExpr.sum, model.add))
    return model, model.export_to_mps_string


def in_math_opt(size: int) -> Built:
    from ortools.math_opt.python import mathopt

    model = mathopt.Model()
    objective = by_expressions(
        size,
        lambda name: model.add_integer_variable(lb=0, ub=MOST, name=name),
        mathopt.fast_sum,
        lambda row, name: model.add_linear_constraint(row, name=name),
    )
    model.minimize(objective)
    return model, model.export_model


def in_cp_sat(size: int) -> Built:
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    variable, total = partial(model.new_int_var, 0, MOST), cp_model.LinearExpr.sum
    model.minimize(by_expressions(size, variable, total, lambda row, name: model.add(row).with_name(name)))
    return model, lambda: model.export_to_file("model.pb.txt")


def in_highspy(size: int) -> Built:
    import highspy

    (costs, matrix), model = sparse(size), highspy.Highs()
    model.silent()
    count, ones = len(costs), np.ones(len(costs))
    model.addVariables(count, ub=MOST, obj=costs.tolist(), type=highspy.HighsVarType.kInteger, name_prefix="x")
    model.addRows(count, -np.inf * ones, LIMIT * ones, matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data)
    for at in range(count):
        model.passRowName(at, f"r{at}")
    return model, lambda: model.writeModel("model.mps")


def in_gurobipy(size: int) -> Built:
    import gurobipy

    (costs, matrix), model = sparse(size), gurobipy.Model()
    x = model.addMVar(len(costs), ub=MOST, obj=costs, vtype="I", name="x")
    model.addConstr(matrix @ x <= LIMIT, name="r")
    model.update()
    return model, lambda: model.write("model.mps")


BUILDERS: dict[str, Callable[[int], Built]] = {
    "pyomo": in_pyomo,
    "pulp": in_pulp,
    "mip-cbc": partial(in_mip, "CBC"),
    "mip-highs": partial(in_mip, "HIGHS"),
    "linopy": partial(in_linopy, False),
    "linopy-named": partial(in_linopy, True),
    "pypsa": partial(in_pypsa, False),
    "pypsa-named": partial(in_pypsa, True),
    "cvxpy": in_cvxpy,
    "pywraplp": in_pywraplp,
    "model_builder": in_model_builder,
    "mathopt": in_math_opt,
    "cp-sat": in_cp_sat,
    "highspy": in_highspy,
    "gurobipy": in_gurobipy,
}
