"""The model K in x and y, and what the tests of single libraries ask of it."""

import pytest
from counterpoint import InputError, solve
from libraries import Spec

K = Spec(
    [("x", 0, 10), ("y", 0, 10)],
    [("labour", [2, 1], "<=", 7), ("material", [1, 3], "<=", 9)],
    [([3, 2], 100), ([1, -4], 0)],
    ["max", "min"],
)
FRONT = [[111, -1], [110, -6], [107, -7], [106, -12]]


def values(model, *objectives, **more):
    return solve(model, objectives=objectives or None, **more).values.tolist()


def refused(cause, model, *objectives, **more):
    with pytest.raises(InputError, match=cause):
        values(model, *objectives, **more)


def check_a_maximising_model(model, profit, waste):
    assert values(model) == [[111]]
    refused("the model maximises", model, profit, waste)
    assert values(model, profit, waste, sense=K.senses) == FRONT
