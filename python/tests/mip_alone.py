"""python-mip's tests, which test_adapters.py runs in a process of their own."""

import mip
import pytest
import test_libraries
from checks import FRONT, K, check_a_maximising_model, refused, values
from counterpoint import solve
from libraries import in_mip

pytestmark = pytest.mark.filterwarnings("ignore:python-mip cannot read back")


@pytest.mark.parametrize(
    "test",
    [
        test_libraries.test_the_planning_model_gives_one_front_and_loads_back,
        test_libraries.test_seeded_models_against_enumeration,
        test_libraries.test_bad_objectives_are_refused,
        test_libraries.test_another_models_variables_are_refused,
        test_libraries.test_a_conflict_has_the_librarys_names,
    ],
)
def test_what_holds_for_every_library(test):
    test(in_mip)


def test_own_objective_and_hidden_constraints():
    model, (profit, waste), _ = in_mip(K)
    model.objective = mip.maximize(profit.copy())
    check_a_maximising_model(model, profit, waste)
    assert values(model, mip.maximize(profit), mip.minimize(waste)) == FRONT
    with pytest.warns(UserWarning, match="add_lazy_constr") as caught:
        assert solve(model, objectives=model.vars["y"], sense="max").values.tolist() == [[3]]
    assert caught[0].filename == __file__
    model.lazy_constrs_generator = mip.ConstrsGenerator()
    refused("lazy_constrs_generator is a callback", model)
    model.lazy_constrs_generator = None
    model.add_sos([(model.vars["x"], 1), (model.vars["y"], 2)], 1)
    refused("add_sos", model)
