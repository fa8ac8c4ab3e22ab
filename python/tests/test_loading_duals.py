"""`load` puts duals where each library's own solve would, with that library's signs.

Each model has coal, gas and 2 whole units of wind. The plan has 3 of coal and 5 of gas.
Only coal and gas can move, so a unit of co2 is worth 0.5, one more of demand costs 2.5, and the limit on gas is slack.
"""

import numpy as np
import pytest
from counterpoint import UnsupportedError, solve
from libraries import ENERGY, in_gurobipy, pulp_variable


def load(model, coal, gas, wind, sign):
    """With a sign of -1 the cost is negated and maximised."""
    goals = {"cost": sign * (1 * coal + 2 * gas + 5 * wind), "co2": 3 * coal + 1 * gas}
    front = solve(model, objectives=goals, sense=["min" if sign > 0 else "max", "min"])
    plan = front.pick(co2=14)
    assert plan["cost"] == pytest.approx(sign * 23)
    front.load(plan, duals=True)


def with_pyomo(sign):
    import pyomo.environ as pyo

    model = pyo.ConcreteModel()
    model.coal, model.gas, model.wind = (
        pyo.Var(bounds=(0, 9)),
        pyo.Var(bounds=(0, 9)),
        pyo.Var(domain=pyo.Integers, bounds=(2, 2)),
    )
    model.pipe = pyo.Constraint(expr=model.gas <= 6)
    model.demand = pyo.Constraint(expr=model.coal + model.gas + model.wind >= 10)
    load(model, model.coal, model.gas, model.wind, sign)
    return model.dual[model.demand], model.dual[model.pipe]


def with_pulp(sign):
    import pulp

    model = pulp.LpProblem()
    x = [pulp_variable(model, *given) for given in (("coal", 0, 9), ("gas", 0, 9), ("wind", 2, 2, "Integer"))]
    model += x[1] <= 6, "pipe"
    model += sum(x) >= 10, "demand"
    load(model, *x, sign)
    named = getattr(model, "get_constraint_by_name", None) or model.constraints.get
    return named("demand").pi, named("pipe").pi


def with_linopy(sign):
    import linopy
    import pandas

    model = linopy.Model()
    coal, gas = (model.add_variables(0, 9, name=name) for name in ("coal", "gas"))
    wind = model.add_variables(2, 2, name="wind", integer=True)
    cases = pandas.Series([7, 5, 6], pandas.Index(["a", "masked", "b"], name="case"))
    spare = model.add_variables(0, 0, coords=[cases.index], name="spare")
    model.add_constraints(spare + gas <= cases, name="pipe", mask=cases > 5)
    model.add_constraints(coal + gas + wind >= 10, name="demand")
    load(model, coal, gas, wind, sign)
    pipe = model.constraints["pipe"].dual
    assert np.isnan(pipe.sel(case="masked"))
    return model.constraints["demand"].dual.item(), pipe.sel(case="b").item()


def with_cvxpy(sign):
    import cvxpy as cp

    coal, gas, wind = cp.Variable(nonneg=True), cp.Variable(nonneg=True), cp.Variable(integer=True)
    rows = [gas <= 6, wind == 2, coal + gas + wind >= 10]
    load(cp.Problem(cp.Minimize(0), rows), coal, gas, wind, sign)
    # CVXPY's dual of an inequality is never negative, whatever the senses.
    return sign * float(rows[2].dual_value), -sign * float(rows[0].dual_value)


def with_highspy(sign):
    import highspy

    model = highspy.Highs()
    model.silent()
    x = [model.addVariable(0, 9), model.addVariable(0, 9), model.addVariable(2, 2, type=highspy.HighsVarType.kInteger)]
    model.addConstr(x[0] + x[1] + x[2] >= 10)
    model.addConstr(x[1] <= 6)
    load(model, *x, sign)
    return model.getSolution().row_dual


def with_pywraplp(sign):
    from ortools.linear_solver import pywraplp

    # It gives duals only with an LP solver.
    model = pywraplp.Solver.CreateSolver("GLOP")
    x = [model.NumVar(0, 9, "coal"), model.NumVar(0, 9, "gas"), model.NumVar(2, 2, "wind")]
    rows = [model.Add(sum(x) >= 10), model.Add(x[1] <= 6)]
    load(model, *x, sign)
    return [row.dual_value() for row in rows]


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("duals_of", [with_pyomo, with_pulp, with_linopy, with_cvxpy, with_highspy, with_pywraplp])
def test_the_library_has_the_duals(duals_of, sign):
    assert list(duals_of(sign)) == pytest.approx([2.5 * sign, 0])


def test_a_library_with_no_place_for_duals_says_so():
    model, objectives, _ = in_gurobipy(ENERGY)
    with pytest.raises(UnsupportedError, match="no place for duals"):
        solve(model, objectives=objectives).load(0, duals=True)


def test_cvxpy_gets_the_duals_of_its_own_solve():
    import cvxpy as cp

    x, random = cp.Variable((2, 3)), np.random.default_rng(0)
    rows = [x <= 4 + random.random((2, 3)), cp.sum(x, axis=0) == [5, 6, 7], x >= 0]
    profit = cp.sum(cp.multiply(random.random((2, 3)), x))
    problem = cp.Problem(cp.Maximize(profit), rows)
    solve(problem).load(0, duals=True)
    ours = np.concatenate([np.ravel(row.dual_value) for row in rows])
    problem.solve(cp.SCIPY, scipy_options={"method": "highs"})
    assert ours.any() and ours == pytest.approx(np.concatenate([np.ravel(row.dual_value) for row in rows]))
