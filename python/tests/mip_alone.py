"""python-mip's tests, which test_mip.py runs in a process of their own."""

from functools import partial

import mip
import pytest
import test_libraries
from checks import FRONT, K, check_a_maximising_model, refused, values
from counterpoint import convert, solve
from libraries import in_mip, since

pytestmark = pytest.mark.filterwarnings("ignore:python-mip cannot read back")


@pytest.fixture(params=["CBC", *["HIGHS"] * since("mip", "1.16")])
def solver(request):
    return request.param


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
def test_what_holds_for_every_library(test, solver):
    test(partial(in_mip, solver=solver))


@pytest.mark.parametrize("kind", [mip.INTEGER, mip.CONTINUOUS])
def test_an_empty_row_and_variables_without_names(solver, kind, capfd):
    model = mip.Model(sense=mip.MAXIMIZE, solver_name=solver)
    x, y = model.add_var(ub=3, var_type=kind), model.add_var(ub=9)
    model += mip.xsum([]) <= 1
    model += x + y <= 4
    model.objective = 2 * x + y
    capfd.readouterr()
    assert values(model) == [[7]] and capfd.readouterr() == ("", "")
    model += mip.xsum([]) >= 1
    if model.solver.num_rows() == len(model.constrs):
        assert solve(model).status == "infeasible"
    else:
        with pytest.warns(UserWarning, match="dropped 2 of the constraints"):
            assert values(model) == [[7]]


def test_any_other_solver_is_read_through_the_getters(monkeypatch):
    monkeypatch.setattr("counterpoint._adapters.mip.READERS", {})
    test_libraries.test_seeded_models_against_enumeration(in_mip)
    model, (profit, waste), _ = in_mip(K)
    model.objective = mip.maximize(profit.copy())
    check_a_maximising_model(model, profit, waste)


def test_a_ranged_row_from_a_file(solver, tmp_path):
    file = tmp_path / "model.mps"
    convert([1], file, integrality=1, constraints=([[1]], 2, 4))
    model = mip.Model(solver_name=solver)
    model.read(str(file))
    if solver == "CBC":
        refused("is a ranged or free row", model)
    else:
        assert values(model, model.vars[0], -model.vars[0]) == [[2, -2], [3, -3], [4, -4]]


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
