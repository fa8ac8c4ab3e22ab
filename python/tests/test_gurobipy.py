"""What is particular to gurobipy."""

import sys

import gurobipy as gp
import numpy as np
import pytest
from checks import FRONT, K, check_a_maximising_model, refused, values
from counterpoint import solve
from libraries import (
    in_gurobipy,
    since,
)
from models import K_FRONT


def test_gurobipy_own_objectives():
    model, (profit, waste), _ = in_gurobipy(K)
    model.setObjective(profit, gp.GRB.MAXIMIZE)
    check_a_maximising_model(model, profit, waste)
    model.setObjectiveN(profit, 0, name="profit")
    model.setObjectiveN(waste, 1, weight=-2, name="waste")
    front = solve(model)
    assert (front.values.tolist(), front.objective_names) == (FRONT, ["profit", "waste"])
    model.setObjectiveN(waste, 2)
    front = solve(model)
    assert front.values[:, 1].tolist() == front.values[:, 2].tolist() and front.values[:, 1].max() == 3


def test_gurobipy_matrices_and_ranges():
    model = gp.Model()
    x = model.addMVar(2, vtype="I", name="x")
    model.addConstr(np.array([[2, 1], [1, 3]]) @ x <= np.array([7, 9]))
    objectives = np.array([-3, -2]) @ x, np.array([1, -4]) @ x
    assert values(model, *objectives) == K_FRONT
    assert solve(model, objectives=np.array([[-3, -2], [1, -4]]) @ x).values.tolist() == K_FRONT
    refused("MVar.* is not one linear", model, x)
    model.addRange(x[0].item() + 0, 1, 2)
    assert values(model, *objectives) == K_FRONT[1:3]


@pytest.mark.parametrize(
    ("cause", "spoil"),
    [
        ("curve is a quadratic", lambda model, x, y: model.addConstr(x * y <= 3, "curve")),
        ("size is a general constraint .GENCONSTR_NORM", lambda model, x, y: model.addGenConstrNorm(x, [y], 2, "size")),
        ("objective is not linear", lambda model, x, y: model.setObjective(x * y)),
        ("objective is not linear", lambda model, x, y: model.setPWLObj(x, [0, 1, 2], [0, 3, 4])),
        ("scenarios", lambda model, x, y: model.setAttr("NumScenarios", 2)),
        ("GENCONSTR_NL", lambda model, x, y: model.addGenConstrNL(y, gp.nlfunc.exp(x))),
        *[
            ("nonlinear", lambda model, x, y: model.addNLConstr(gp.nlfunc.exp(x), "<", 3.0)),
            ("objective is not linear", lambda model, x, y: model.setNLObj(gp.nlfunc.exp(x))),
        ]
        * since("gurobipy", "14"),
    ],
)
def test_gurobipy_refusals(cause, spoil):
    model, _, _ = in_gurobipy(K)
    model.update()
    spoil(model, *model.getVars())
    refused(cause, model)


def test_gurobipy_piecewise_costs_never_vanish_unsaid():
    model, (profit, waste), _ = in_gurobipy(K)
    model.update()
    x, y = model.getVars()
    model.setPWLObj(x, [0, 1, 2], [4, 7, 8])
    model.update()
    refused("piecewise-linear", model, model.getObjective(), y)
    with pytest.warns(UserWarning, match="piecewise-linear") as caught:
        assert solve(model, objectives=[profit, waste], sense=K.senses).values.tolist() == FRONT
    assert caught[0].filename == __file__


@pytest.mark.filterwarnings("error::UserWarning")
def test_gurobipy_takes_other_objectives_beside_a_quadratic_one():
    model, (profit, waste), _ = in_gurobipy(K)
    model.setObjective(profit + waste * waste)
    assert values(model, profit, waste, sense=K.senses) == FRONT
    refused("QuadExpr.* is not one linear", model, model.getObjective())


def test_gurobipy_lazy_constraints_and_user_cuts():
    model, objectives, _ = in_gurobipy(K)
    model.update()
    model.getConstrs()[0].Lazy = 1
    model.addConstr(model.getVars()[0] <= 0).Lazy = -1
    assert values(model, *objectives, sense=K.senses) == FRONT
    model.Params.LazyConstraints = 1
    refused("LazyConstraints", model, *objectives)


def test_gurobipy_without_scipy(monkeypatch):
    model, objectives, _ = in_gurobipy(K)
    model.update()
    model.addConstr(model.getVars()[0] <= 0).Lazy = -1
    monkeypatch.setitem(sys.modules, "scipy", None)
    assert values(model, *objectives, sense=K.senses) == FRONT


@pytest.mark.parametrize("kind", "CI")
def test_gurobipy_makes_the_variable_of_an_indicator_binary(kind):
    model = gp.Model()
    switch, x = model.addVar(-3, 3, vtype=kind), model.addVar(0, 10, vtype="I")
    model.addGenConstrIndicator(switch, True, x <= 5)
    assert values(model, switch, x, sense="max") == [[1, 5], [0, 10]]


@pytest.mark.parametrize(
    ("theirs", "ours"),
    [
        (lambda x, y: gp.abs_(x), lambda x, y: abs(x)),
        (gp.max_, max),
        (gp.min_, min),
        (lambda x, y: gp.max_(x, y, constant=1), lambda x, y: max(x, y, 1)),
        (lambda x, y: gp.min_(x, y, constant=-1), lambda x, y: min(x, y, -1)),
    ],
)
def test_gurobipy_abs_max_and_min_against_enumeration(theirs, ours):
    model = gp.Model()
    x, y, result = model.addVar(-3, 2, vtype="I"), model.addVar(-2, 3, vtype="I"), model.addVar(-np.inf)
    model.addConstr(result == theirs(x, y))
    # Each plan has its own value, and the objectives are opposed, so the front holds every plan.
    codes = sorted(100 * a + 10 * b + ours(a, b) for a in range(-3, 3) for b in range(-2, 4))
    code = 100 * x + 10 * y + result
    front = solve(model, objectives=[code, -code])
    assert front.values[:, 0] == pytest.approx(codes) and not front.segments
    front.load(0)
    assert [x.Start, y.Start, result.Start] == pytest.approx([-3, -2, ours(-3, -2)])
