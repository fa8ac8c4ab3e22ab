"""What is particular to PuLP."""

import pulp
import pytest
from checks import FRONT, K, check_a_maximising_model, refused, values
from counterpoint import solve
from libraries import (
    in_pulp,
    pulp_variable,
    since,
)


def test_pulp():
    model, (profit, waste), _ = in_pulp(K)
    refused("has 0 objectives", model)
    model.sense = pulp.LpMaximize
    model += profit
    check_a_maximising_model(model, profit, waste)
    assert values(model, pulp_variable(model, "spare", 1.5, 2.5), sense="max") == [[2.5]]


def test_pulp_keeps_one_column_for_a_variable_in_many_rows():
    model, objectives, _ = in_pulp(K)
    assert solve(model, objectives=objectives, sense=K.senses).column_names == ["x", "y"]


@pytest.mark.skipif(not since("pulp", "4"), reason="variables belong to no model")
def test_pulp_variables_that_outlive_their_model():
    model, (profit, waste), _ = in_pulp(K)
    refused("this model's variables", model, in_pulp(K)[1][0])
    assert values(model, profit, waste, sense=K.senses) == FRONT


@pytest.mark.skipif(since("pulp", "4"), reason="it has no such variables or constraints")
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
class TestBeforePulp4:
    def test_an_unknown_category(self):
        model, _, _ = in_pulp(K)
        spare = pulp_variable(model, "spare", 1.5, 2.5)
        spare.cat = "Semi"
        refused("spare is a variable of the category 'Semi'", model, spare, sense="max")

    def test_a_model_built_by_columns(self):
        model = pulp.LpProblem(sense=pulp.LpMaximize)
        profit, room = pulp.LpConstraintVar("profit"), pulp.LpConstraintVar("room", pulp.LpConstraintLE, 4)
        model.setObjective(profit)
        model += room
        x = pulp.LpVariable("x", 0, 5, "Integer", 3 * profit + 2 * room)
        pulp.LpVariable("y", 0, 5, "Integer", 1 * profit + 1 * room)
        assert values(model) == [[6]]
        assert values(model, profit, x, sense=["max", "min"]) == [[6, 2], [5, 1], [4, 0]]
        refused("is not one linear", model, room, sense="max")

    def test_an_elastic_constraint_whose_penalty_is_left_out(self):
        model, x = pulp.LpProblem(), pulp.LpVariable("x", 0, 5, "Integer")
        model += 1 * x
        need = pulp.LpConstraint(1 * x, pulp.LpConstraintGE, "need", 2)
        model.extend(need.makeElasticSubProblem(penalty=100, proportionFreeBound=0))
        assert values(model) == [[2]]
        with pytest.warns(UserWarning, match="elastic_SubProblem is a soft constraint"):
            assert values(model, x) == [[0]]
