"""What is particular to linopy."""

import warnings

import linopy
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from checks import K, refused, values
from counterpoint import InputError, solve
from libraries import (
    in_linopy,
    since,
)
from models import K_FRONT


@pytest.mark.filterwarnings("ignore:.*has absent slots")
@pytest.mark.parametrize("frozen", [{}, *[{"freeze": True}] * since("linopy", "0.8")])
def test_linopy_arrays_masks_and_scaling_against_its_own_solve(frozen):
    model = linopy.Model()
    sites, years = pd.Index(["north", "south"], name="site"), pd.Index([2030, 2040, 2050], name="year")
    upper = pd.DataFrame([[1, 2, 3], [4, 5, 6]], sites, years)
    build = model.add_variables(0, upper, name="build", integer=True, mask=upper != 5)
    buy = model.add_variables(0, 9, coords=[years], name="buy", **({"scaling": 10} if since("linopy", "0.10") else {}))
    need = pd.Series([3, 4.5, 99], years)
    model.add_constraints(build.sum("site") + buy >= need, name="need", mask=need < 99, **frozen)
    model.add_constraints(2 * build - buy <= upper + 1, name="pace", **frozen)
    cost, imports = (upper * build).sum() + 0.5 * buy.sum(), buy.sum()
    front = solve(model, objectives=[cost, imports])
    assert front.column_names[3:6] == ["build[south,2030]", "build[south,2050]", "buy[2030]"]
    for at, objective in enumerate((cost, imports)):
        model.add_objective(objective, overwrite=True)
        model.solve("highs", io_api="direct", output_flag=False)
        points = [*front.values, *(end for segment in front.segments for end in segment.values)]
        assert min(point[at] for point in points) == pytest.approx(model.objective.value)
        assert values(model) == [[pytest.approx(model.objective.value)]]
    front.load(0)
    assert [cost.solution.item(), imports.solution.item()] == pytest.approx(front.values[0])
    assert build.solution.isnull().sum() == 1
    refused("objective 1 .* is not one linear", model, buy)
    refused("QuadraticExpression.* is not one linear", model, (buy * buy).sum())


@pytest.mark.skipif(not since("linopy", "0.7"), reason="it has no semi-continuous variables")
def test_linopy_sets_and_semi_continuous_variables():
    model = linopy.Model()
    places, copies = pd.RangeIndex(3, name="place"), pd.RangeIndex(2, name="copy")
    x = model.add_variables(0, 1, coords=[places, copies], name="x")
    model.add_sos_constraints(x, 2, "place")
    assert values(model, (pd.Series([3, 1, 2], places) * x).sum(), sense="max") == [[8]]
    batch = model.add_variables(2, 5, name="batch", semi_continuous=True)
    assert values(model, batch) == [[0]]
    model.add_constraints(batch >= 0.5)
    assert values(model, batch) == [[2]]


def test_linopy_maximises():
    model, (profit, waste), _ = in_linopy(K)
    refused("has 0 objectives", model)
    model.add_objective(profit - 100, sense="max")
    assert values(model) == [[11]]
    refused("the model maximises", model, profit, waste)


@pytest.mark.skipif(not since("linopy", "0.6"), reason="it has no sets")
@pytest.mark.filterwarnings("ignore:.*neither ascend")
def test_linopy_orders_a_set_as_its_own_solve_does():
    model, places = linopy.Model(), pd.Index([0, 20, 10], name="place")
    x = model.add_variables(0, 1, coords=[places], name="x")
    model.add_sos_constraints(x, 2, "place")
    model.add_constraints(x.sum() <= 3)
    model.add_objective((pd.Series([3, 2, 1], places) * x).sum(), sense="max")
    model.solve("gurobi")
    assert values(model) == [[model.objective.value]] == [[5 if since("linopy", "0.9.1") else 4]]


@pytest.mark.skipif(not since("linopy", "0.10"), reason="it has no soft constraints")
@pytest.mark.parametrize("frozen", [False, True])
@pytest.mark.parametrize("sign", [">=", "=="])
def test_linopy_soft_constraints(sign, frozen):
    model = linopy.Model()
    x = model.add_variables(0, 3, coords=[pd.RangeIndex(2, name="at")], name="x", integer=True)
    model.add_objective(x.sum())
    model.add_constraints(x.sum(), sign, 2, name="need", freeze=frozen).soften(100)
    with warnings.catch_warnings():
        warnings.filterwarnings("error", ".*soft constraint")
        assert values(model) == [[2]]
        assert values(model, model.objective, x.isel(at=0)) == [[2, 0]]
    with pytest.warns(UserWarning, match="need is a soft constraint"):
        assert solve(model, objectives=x).values.tolist() == [[0, 0]]


def test_linopy_takes_nan_for_a_missing_term():
    model, places = linopy.Model(), pd.RangeIndex(3, name="place")
    x = model.add_variables(0, 5, coords=[places], name="x", integer=True)
    model.add_constraints((pd.Series([1, np.nan, 2], places) * x).sum() >= 5)
    model.add_objective(x.sum())
    assert values(model) == [[3]]
    model.add_constraints(0 * x.sum() >= 2, name="never")
    assert solve(model).conflict.rows == ["never"]


def test_linopy_own_objective_and_its_value_after_load():
    model, (profit, waste), _ = in_linopy(K)
    model.add_objective(profit - 100, sense="max")
    model.solve("highs", output_flag=False)
    assert values(model, model.objective) == [[11]]
    front = solve(model, objectives=[model.objective, waste], sense=K.senses)
    for at, expected in enumerate([11, 10, 7, 6]):
        front.load(at)
        assert (model.objective.value, model.termination_condition) == (expected, "suboptimal")
    x, y = model.variables["x"], model.variables["y"]
    model.add_objective(x * y + 5 * y, overwrite=True)
    front.load(1)
    assert model.objective.value == 14


def test_linopy_refuses_a_row_with_another_models_variable():
    model, (profit, _), _ = in_linopy(K)
    stranger = linopy.Model().add_variables(coords=[pd.RangeIndex(9, name="at")]).isel(at=8, drop=True)
    model.add_constraints(linopy.LinearExpression((1 * stranger).data, model) <= 1)
    refused("a variable that is not in the model", model, profit)


def test_linopy_takes_a_vector():
    model, places, goals = linopy.Model(), pd.RangeIndex(2, name="place"), pd.RangeIndex(2, name="goal")
    x = model.add_variables(0, 10, coords=[places], name="x", integer=True)
    rows = (x * xr.DataArray([[2, 1], [1, 3]], [goals, places])).sum("place")
    model.add_constraints(rows <= xr.DataArray([7, 9], [goals]))
    objectives = (x * xr.DataArray([[-3, -2], [1, -4]], [goals, places])).sum("place")
    assert solve(model, objectives=objectives).values.tolist() == K_FRONT
    with pytest.raises(InputError, match="at most 12 objectives"):
        solve(model, objectives=model.add_variables(coords=[pd.RangeIndex(10_000, name="long")]))


def test_linopy_names_follow_each_array_own_coordinates():
    model, days = linopy.Model(), pd.date_range("2030-01-01", periods=2, name="day")
    x = model.add_variables(0, 1, coords=[days], name="x")
    model.add_variables(0, 1, coords=[days[1:], pd.Index(["a", "b"], name="site")], name="y")
    first, second = "2030-01-01 00:00:00", "2030-01-02 00:00:00"
    expected = [f"x[{first}]", f"x[{second}]", f"y[{second},a]", f"y[{second},b]"]
    assert solve(model, objectives=x.sum()).column_names == expected
