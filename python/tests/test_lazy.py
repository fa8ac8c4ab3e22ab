"""Lazy rows, cuts, and limits on the objectives."""

import doctest
import itertools
import pickle
import runpy
import time
from concurrent.futures import ThreadPoolExecutor

import counterpoint
import numpy as np
import pytest
from models import ROOT
from scipy.optimize import LinearConstraint
from scipy.sparse import coo_array

Tour = runpy.run_path(str(ROOT / "examples/tour.py"))["Tour"]
K = {"c": [[-3, -2], [1, -4]], "integrality": 1, "constraints": ([[2, 1]], None, 7)}
FRONT_OF_K = [[-11, -1], [-10, -6], [-7, -7], [-6, -12]]


def stock(x):
    return ([1, 3], None, 9) if x[0] + 3 * x[1] > 9 else None


def all_tours(tour):
    edge = {pair: at for at, pair in enumerate(zip(tour.first, tour.second, strict=True))}
    for order in itertools.permutations(range(1, tour.cities)):
        legs = [edge[min(pair), max(pair)] for pair in itertools.pairwise((0, *order, 0))]
        yield tour.costs[:, legs].sum(axis=1).tolist()


@pytest.mark.parametrize("seed", range(5))
def test_the_tour_has_every_pareto_outcome(seed):
    tour, front = Tour(8, seed), []
    for outcome in sorted(all_tours(tour)):
        if not front or outcome[1] < front[-1][1]:
            front.append(outcome)
    assert tour.solve(threads=1 + seed % 2).values.tolist() == front


def test_the_example_runs(capsys, monkeypatch):
    monkeypatch.setattr("sys.argv", ["tour.py", "12"])
    runpy.run_path(str(ROOT / "examples/tour.py"), run_name="__main__")
    assert capsys.readouterr().out.startswith("complete: ")


def test_the_manual_is_right():
    failed, tried = doctest.testfile(str(ROOT / "docs/lazy-rows.md"), module_relative=False)
    assert tried and not failed


@pytest.mark.parametrize(
    "rows",
    [
        LinearConstraint([[1, 3]], -np.inf, 9),
        [([[-1, -3]], -9), (np.array([[2, 6]]), 0, 18)],
        (coo_array(([1, 1, 2], ([0, 0, 0], [0, 1, 1])), shape=(1, 2)), None, [9]),
    ],
)
def test_rows_have_the_form_of_constraints(rows):
    front = counterpoint.solve(**K, lazy=lambda x: rows if stock(x) else [])
    assert front.values.tolist() == FRONT_OF_K


def test_cuts_see_fractional_points():
    seen = []
    front = counterpoint.solve(**K, lazy=stock, cuts=lambda x: seen.append(x) or ([1, 3], None, 9))
    assert front.values.tolist() == FRONT_OF_K
    assert seen and all((x != np.rint(x)).any() for x in seen)


def test_a_stopped_run_has_only_tours_and_goes_on_from_its_checkpoint(tmp_path):
    tour, checkpoint = Tour(25), tmp_path / "tour.json"
    part = tour.solve(node_limit=300, checkpoint=checkpoint)
    assert part.status == "node_limit" and len(part) > 0
    assert not any(tour.broken_rows(plan.solution) for plan in part)
    assert tour.solve(checkpoint=checkpoint).values.tolist() == tour.solve().values.tolist()
    with pytest.raises(counterpoint.InputError, match="found with lazy rows"):
        counterpoint.solve(tour.costs, integrality=1, bounds=(0, 1), constraints=tour.two_neighbours_each, resume=part)


def test_a_slow_function_is_not_called_once_the_time_is_up():
    tour, calls = Tour(25), []

    def slow(x):
        calls.append(time.sleep(0.1))
        return Tour.broken_rows(tour, x)

    tour.broken_rows = slow
    assert tour.solve(time_limit=0.5).status == "time_limit"
    assert len(calls) <= 6


def test_an_exception_ends_the_run_and_keeps_the_front():
    calls = itertools.count()

    def failing(x):
        return stock(x) if next(calls) < 4 else 1 / 0

    with pytest.raises(counterpoint.CallbackError, match="the function for lazy failed: ZeroDivisionError") as raised:
        counterpoint.solve(**K, lazy=failing)
    part = pickle.loads(pickle.dumps(raised.value.front))
    assert isinstance(raised.value.__cause__, ZeroDivisionError) and part.status == "callback_failed" and len(part)
    assert counterpoint.solve(**K, lazy=stock, resume=part).values.tolist() == FRONT_OF_K
    with pytest.raises(counterpoint.CallbackError, match="ZeroDivisionError"):
        counterpoint.solve(**K, lazy=failing, resume=part)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (([1, 3], None, 99), "a row that the candidate does not break"),
        (([1, 3, 5], None, -1), "A must have 2 columns"),
        (([1, np.inf], None, -1), "must be a finite number"),
        (True, "constraints must be"),
    ],
)
def test_a_wrong_answer_is_named(answer, cause):
    with pytest.raises(counterpoint.CallbackError, match=cause) as raised:
        counterpoint.solve(**K, lazy=lambda x: answer)
    assert len(raised.value.front) == 0


def test_what_needs_all_rows_is_refused():
    with ThreadPoolExecutor(1) as pool, pytest.raises(counterpoint.UnsupportedError, match="a cluster"):
        counterpoint.solve(**K, lazy=stock, executor=pool)
    with pytest.raises(counterpoint.UnsupportedError, match="a certificate needs all rows"):
        counterpoint.solve(**K, lazy=stock).certify()
    with pytest.raises(counterpoint.UnsupportedError, match="the duals needs all rows"):
        counterpoint.solve(**K, lazy=stock).duals(0)
    with pytest.raises(counterpoint.InputError, match="lazy must be a function"):
        counterpoint.solve(**K, lazy=[1])


@pytest.mark.parametrize("limit", ["cost=+40%,waste=-6", {"cost": "+40%", "waste": -6}])
def test_a_limit_keeps_a_part_of_the_front(limit):
    whole = {**K, "constraints": ([[2, 1], [1, 3]], None, [7, 9]), "objectives": ["cost", "waste"], "limit": limit}
    front = counterpoint.solve(**whole)
    assert (front.status, front.values.tolist()) == ("complete", FRONT_OF_K[1:3])
    assert repr(front) == "<Front: complete, cost to -6.6, waste to -6, 2 outcomes>" and front.limits["waste"] == -6
    assert front.check(complete=True)
    with ThreadPoolExecutor(2) as pool:
        assert counterpoint.solve(**whole, executor=pool).values.tolist() == FRONT_OF_K[1:3]
