"""What holds for every modelling library."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from counterpoint import InputError, UnsupportedError, solve
from libraries import (
    CVXPY_BOUNDS,
    ENERGY,
    WRITERS,
    enumerated,
    in_cvxpy,
    in_gurobipy,
    in_highspy,
    in_pulp,
    in_pyomo,
    seeded,
    since,
    values_of,
)
from models import ENERGY_LP


@pytest.fixture(params=WRITERS, ids=lambda writer: writer.__name__)
def write(request):
    return request.param


def test_the_planning_model_gives_one_front_and_loads_back(write):
    model, (cost, emissions), read = write(ENERGY)
    front = solve(model, objectives={"cost": cost, "emissions": emissions})
    assert (front.status, len(front)) == ("complete", 16)
    assert front.values.tolist() == solve(ENERGY_LP).values.tolist()
    assert front.objective_names == ["cost", "emissions"]
    assert sorted(front.column_names) == sorted(name for name, _, _ in ENERGY.columns)
    if read is None:
        with pytest.raises(UnsupportedError, match="no place for a solution"):
            front.load(0)
        return
    for at, values in enumerate(front.values.tolist()):
        front.load(at)
        assert values_of(ENERGY, read()) == values


def test_seeded_models_against_enumeration(write):
    for features in [[], *([feature] for feature in WRITERS.get(write, []))]:
        mattered = 0
        for seed in range(6):
            spec = seeded(seed, features)
            model, objectives, _ = write(spec)
            expected = enumerated(spec)
            assert solve(model, objectives=objectives, sense=spec.senses).values.tolist() == expected, (features, seed)
            mattered += expected != (enumerated(seeded(seed)) if features else [])
        assert mattered >= 2, features


@pytest.mark.parametrize("count", [3, 5])
def test_more_objectives_against_enumeration(write, count):
    spec = seeded(count + 1, WRITERS.get(write, []), count)
    model, objectives, read = write(spec)
    front = solve(model, objectives=objectives, sense=spec.senses)
    assert len(front) > 2 and front.values.tolist() == enumerated(spec)
    if read:
        front.load(1)
        assert values_of(spec, read()) == front.values[1].tolist()


def test_bad_objectives_are_refused(write):
    model, (cost, emissions), _ = write(ENERGY)
    with pytest.raises(InputError, match="at least one"):
        solve(model, objectives=[])
    with pytest.raises(InputError, match="at most 12 objectives"):
        solve(model, objectives=[cost] * 13)
    with pytest.raises(InputError, match="neither an objective|objective 2 .* is not one"):
        solve(model, objectives=[cost, object()])
    with pytest.raises(InputError, match="neither an objective|objective 2 .* is not one"):
        solve(model, objectives=[cost, emissions <= 5])
    with pytest.raises(InputError, match="sense must"):
        solve(model, objectives=[cost, emissions], sense=["min"])
    with pytest.raises(InputError, match="bounds goes with arrays"):
        solve(model, objectives=[cost, emissions], bounds=(0, 1))


# Their variables belong to no model, or their expressions do not tell to which.
OPEN = [in_pyomo, in_highspy, in_cvxpy, *[in_pulp] * (not since("pulp", "4"))]


@pytest.mark.parametrize("write", [x for x in WRITERS if x not in OPEN])
def test_another_models_variables_are_refused(write):
    (model, own, _), (_other, foreign, _) = write(ENERGY), write(ENERGY)
    with pytest.raises(InputError, match="objective 2 .* this model's variables"):
        solve(model, objectives=[own[0], foreign[1]])


def test_a_conflict_has_the_librarys_names(write):
    rows = [*ENERGY.rows, ("fossil", [1, 0, 0, 0, 1, 0], ">=", 7)]
    model, objectives, _ = write(replace(ENERGY, rows=rows))
    conflict = solve(model, objectives=objectives).conflict
    expected = ["fossil"], [], ["coal", "hydro"]
    if write is in_cvxpy and not since("cvxpy", CVXPY_BOUNDS):
        expected = ["fossil", "coal", "hydro"], [], []
    assert (conflict.rows, conflict.lower, sorted(conflict.upper)) == expected


@pytest.mark.parametrize("seed", range(3))
def test_sets_indicators_and_semi_continuous_columns_reach_workers(seed):
    spec = seeded(seed, ["sos", "indicator", "semi"])
    model, objectives, _ = in_gurobipy(spec)
    with ThreadPoolExecutor(2) as pool:
        front = solve(model, objectives=objectives, sense=spec.senses, executor=pool)
    assert front.values.tolist() == enumerated(spec)
    assert pickle.loads(pickle.dumps(front)).check()
