"""Rates of exchange, and duals against HiGHS's."""

import json
import pickle
import re

import numpy as np
import pytest
from counterpoint import InputError, Rate, UnsupportedError, open_front, solve
from scipy.optimize import linprog

# Coal, gas and wind meet a demand. The front's corners are (10, 30), (16, 18), (32, 6) and (50, 0).
POWER = {
    "c": [[1, 2, 5], [3, 1, 0]],
    "constraints": ([[1, 1, 1], [0, 1, 0]], [10, -np.inf], [np.inf, 6]),
    "objectives": ["cost", "co2"],
}


def test_a_corner_has_a_rate_and_duals_on_each_side():
    front = solve(**POWER)
    plan = front.pick(cost=16)
    assert plan.rates == {"looser": Rate(0.5, True, True), "tighter": Rate(pytest.approx(4 / 3), True, True)}
    assert [list(front.pick(cost=cost).rates) for cost in (10, 50)] == [["tighter"], ["looser"]]
    looser, tighter = front.duals(plan), front.duals(plan, "tighter")
    assert [looser.rates["co2"], looser["row 0"], looser["row 1"]] == pytest.approx([0.5, 2.5, 0])
    assert [tighter.rates["co2"], *tighter.values] == pytest.approx([4 / 3, 5, -5 / 3])
    assert pickle.loads(pickle.dumps(plan)).rates == plan.rates


def test_an_isolated_point_has_an_average_rate_and_no_tighter_duals():
    front = solve(**POWER, integrality=1)
    plan = front.pick(cost=16)
    assert plan.rates["looser"] == Rate(0.5, marginal=False, proven=True)
    assert front.duals(plan).rates == {"co2": 0}
    with pytest.raises(InputError, match="integer values, no solution was found that is better"):
        front.duals(plan, "tighter")


@pytest.mark.parametrize("count", [1, 2, 3])
@pytest.mark.parametrize("seed", range(8))
def test_duals_are_those_of_highs(seed, count):
    """With the first columns integer, and the objectives in either sense and of unlike sizes."""
    random = np.random.default_rng(seed)
    rows, needs = random.random((6, 14)) * (random.random((6, 14)) < 0.6), 5 + random.random(6)
    signs, integer = random.choice([1, -1], count), np.arange(14) < 2 * (seed % 2)
    costs = (0.1 + random.random((count, 14))) * np.array([[1e3], [1], [1e-2]])[:count]
    sense = ["min" if sign > 0 else "max" for sign in signs]
    model = {"constraints": (rows, needs), "bounds": (0, 20), "integrality": integer, "sense": sense}
    front = solve(costs * signs[:, None], **model, **({"method": "weighted_sum"} if count == 3 else {}))
    plan = front.pick(len(front) - 1 - len(front.segments) // 2)
    duals = front.duals(plan)
    bounds = [(value, value) if fixed else (0, 20) for value, fixed in zip(plan.solution, integer, strict=True)]
    limits = [*-needs, *(1 + 1e-6) * (costs[1:] @ plan.solution)]
    marginals = linprog(costs[0], [*-rows, *costs[1:]], limits, bounds=bounds).ineqlin.marginals
    assert duals.values.any() and duals.excess < 1e-6 * abs(plan.values[0])
    assert [*signs[0] * duals.values, *duals.rates.values()] == pytest.approx(-marginals, rel=1e-6, abs=1e-6)
    if count == 2:
        assert [rate.price for rate in plan.rates.values()] == pytest.approx([*duals.rates.values()] * 2)


def test_what_has_no_duals_is_refused(tmp_path):
    front = solve(**POWER)
    front.save(tmp_path / "front.json")
    opened = open_front(tmp_path / "front.json")
    assert opened.knee.rates == front.knee.rates
    with pytest.raises(UnsupportedError, match="without its model"):
        opened.duals(0)
    with pytest.raises(InputError, match="side must be"):
        front.duals(0, "left")
    with pytest.raises(InputError, match="is it a solution of this model"):
        front.duals(np.zeros(3) - 1)
    with pytest.raises(InputError, match="stopped: time limit"):
        front.duals(0, time_limit=0)
    assert front.duals(0).rates == pytest.approx({"co2": 0.5})


def test_the_report_holds_the_duals_that_are_asked_for(tmp_path):
    front, path = solve(**POWER), tmp_path / "front.html"
    front.report(path, duals=["cost=20", "1"])
    priced = json.loads(re.search(r'type="application/json">(.*?)</script>', path.read_text())[1])["duals"]
    assert [dict(one["rows"]) for one in priced] == [pytest.approx({"row 0": 5, "row 1": -5 / 3}), {"row 0": 1}]
    with pytest.raises(InputError, match="no point of the front is that good"):
        front.report(path, duals="cost=1")
