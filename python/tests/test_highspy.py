"""What is particular to highspy."""

import highspy
import numpy as np
import pytest
from checks import FRONT, K, check_a_maximising_model, refused, values
from counterpoint import solve
from libraries import (
    in_highspy,
    since,
)
from models import K_FRONT


def test_highspy():
    model, (profit, waste), _ = in_highspy(K)
    model.maximize(profit)
    check_a_maximising_model(model, profit, waste)
    for weight, (coefficients, constant) in zip((-1, 1), K.objectives, strict=True):
        objective = highspy.HighsLinearObjective()
        objective.weight, objective.coefficients, objective.offset = weight, coefficients, constant
        model.addLinearObjective(objective)
    if since("highspy", "1.12"):
        assert values(model) == FRONT
    else:
        with pytest.warns(UserWarning, match="cannot read back what addLinearObjective"):
            assert values(model) == [[111]]
        refused("has no costs", in_highspy(K)[0])
    model.run()
    assert model.vals([profit, waste]).tolist() == FRONT[-1]
    model.passHessian(2, 2, highspy.HessianFormat.kTriangular, np.array([0, 1, 2]), np.array([0, 1]), np.ones(2))
    refused("quadratic", model)
    with pytest.warns(UserWarning, match="Hessian"):
        assert values(model, profit, waste, sense=K.senses) == FRONT


def test_highspy_matrices_by_row_and_by_column():
    model, objectives, _ = in_highspy(K)
    formats = set()
    for _ in range(2):
        formats.add(model.getLp().a_matrix_.format_)
        assert values(model, *objectives, sense=K.senses) == FRONT
        model.run()
        x = model.getVariables()[0]
        model.addConstr(x <= 9)
    assert highspy.MatrixFormat.kColwise in formats


def test_highspy_takes_a_vector_and_leaves_no_stale_value():
    model = highspy.Highs()
    model.silent()
    x = model.addIntegrals(2, ub=10)
    model.addConstrs(np.array([[2, 1], [1, 3]]) @ x <= np.array([7, 9]))
    objectives = np.array([[-3, -2], [1, -4]]) @ x
    model.minimize(objectives[0])
    front = solve(model, objectives=objectives)
    assert front.values.tolist() == K_FRONT
    front.load(-1)
    assert model.val(objectives[0]) == -6
    assert not model.getInfo().valid and model.getObjectiveValue() != -11
