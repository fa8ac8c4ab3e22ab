"""What is particular to CVXPY."""

import cvxpy as cp
import numpy as np
import pytest
from checks import FRONT, check_a_maximising_model, refused, values
from counterpoint import solve
from libraries import (
    labelled,
    since,
)
from models import K_FRONT


def test_cvxpy_senses_and_parameters():
    x, stock = cp.Variable(2, integer=True, name="x"), cp.Parameter(value=9)
    profit, waste = np.array([3, 2]) @ x + 100, x[0] - 4 * x[1]
    model = cp.Problem(cp.Maximize(profit), [x >= 0, 2 * x[0] + x[1] <= 7, x[0] + 3 * x[1] <= stock])
    check_a_maximising_model(model, profit, waste)
    assert values(model, cp.Maximize(profit), cp.Minimize(waste)) == FRONT
    assert values(model, sense="min") == [[100]]
    refused("is not one real expression", model, x, sense="min")
    stock.value = None
    refused("[Pp]arameter", model)


def test_cvxpy_matrices_and_convex_atoms():
    x = cp.Variable((2, 3), boolean=True, name="x")
    costs, loads = np.array([[1, 2, 4], [3, 7, 5]]), x @ np.array([1, 2, 4])
    cost, imbalance = cp.sum(cp.multiply(costs, x)), cp.abs(loads[0] - loads[1])
    model = cp.Problem(cp.Minimize(0), [cp.sum(x, axis=0) == 1])
    front = solve(model, objectives=[cost, imbalance])
    assert front.values == pytest.approx(np.array([[7, 7], [8, 1]]))
    front.load(1)
    assert x.value.tolist() == [[1, 1, 0], [0, 0, 1]]
    plan = dict(zip(front.column_names, front.solution(1), strict=True))
    assert [plan["x[0,1]"], plan["x[1,0]"], plan["x[1,2]"]] == [1, 0, 1]
    refused("objective 2 is neither linear", model, cost, imbalance, sense="max")
    refused("objective 2 is neither linear", model, cost, cp.sum_squares(x))
    refused(r"constraints\[1\] is neither", cp.Problem(cp.Minimize(cost), [x >= 0, cp.norm(loads) <= 5]))
    refused("curve is neither", cp.Problem(cp.Minimize(cost), [labelled(cp.exp(loads) <= 5, "curve")]))
    refused("square is a semidefinite", model, cp.trace(cp.Variable((2, 2), PSD=True, name="square")))


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize(
    "attributes",
    [
        {"nonneg": True, "integer": since("cvxpy", "1.7")},
        {"integer": True},
        {"boolean": [(0, 1), (2, 0)]},
        {"symmetric": True},
        {"bounds": [-1, 2]},
    ],
)
def test_cvxpy_attributes_against_its_own_solve(attributes):
    x = cp.Variable((3, 3), **attributes)
    costs = np.random.default_rng(0).integers(-5, 6, (3, 3))
    rows = [x >= -2.5, x <= 3.5, cp.FiniteSet(x[2, 2], [0, 1.5])]
    model = cp.Problem(cp.Maximize(cp.sum(cp.multiply(costs, x)) - cp.max(x)), rows)
    front = solve(model)
    front.load(0)
    assert [front.values.item(), model.objective.value] == pytest.approx([model.solve(cp.SCIPY)] * 2)


def test_cvxpy_takes_a_vector_and_leaves_no_stale_value():
    x = cp.Variable(2, integer=True)
    objectives = np.array([[-3, -2], [1, -4]]) @ x
    model = cp.Problem(cp.Minimize(objectives[0]), [np.array([[2, 1], [1, 3]]) @ x <= [7, 9], x >= 0])
    assert model.solve(cp.SCIPY) == -11
    front = solve(model, objectives=objectives)
    assert front.values.tolist() == K_FRONT
    front.load(-1)
    assert model.value == -6
