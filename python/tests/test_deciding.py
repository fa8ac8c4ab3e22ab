"""What the program's other commands do: opening, picking, reporting, checking, describing and explaining."""

import base64
import copy
import json
import os
import pickle
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from html.parser import HTMLParser
from xml.etree import ElementTree

import numpy as np
import pytest
from counterpoint import FileError, InputError, UnsupportedError, describe, open_front, solve
from libraries import ENERGY, in_pulp, in_pyomo, values_of
from models import ENDLESS, ENERGY_LP, FREIGHT_LP, K_FRONT, K, knapsack

ODD_NAMES = {"objectives": ['<script>alert("a")</script>', "=1+1"], "names": ["it's <b>", '"&amp;$x$']}


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.texts, self.pictures = [], [], []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        if tag == "img":
            self.pictures.append(ElementTree.fromstring(base64.b64decode(dict(attributes)["src"].split(",")[1])))

    def handle_data(self, text):
        self.texts.append(text)


def test_iterating_gives_each_plan():
    plans = list(solve(**K, names=["x", "y"]))
    assert [plan.values.tolist() for plan in plans] == K_FRONT
    assert (plans[-1].decisions, plans[-1]["x"], plans[-1]["f2"]) == ({"y": 3}, 0, -12)
    assert repr(plans[1]) == "<Plan: f1 -10, f2 -6; x=2 y=2>"
    with pytest.raises(KeyError):
        plans[0]["z"]
    front = solve(FREIGHT_LP)
    assert [plan["cost"] for plan in front] == pytest.approx([1620, 2060, 2710, 3370])
    assert front.pick(-1)["cost"] == pytest.approx(3370)


def test_knee_and_pick():
    front = solve(ENERGY_LP)
    assert (front.knee.values.tolist(), front.knee.decisions) == ([110, 694], {"gas": 6, "solar": 1})
    for plan in (front.pick(cost=150), front.pick("emissions=475"), front.pick(7), front.pick("#8")):
        assert (plan.values.tolist(), plan.decisions) == ([149, 475], {"gas": 4, "wind": 1, "hydro": 2})
    assert solve(**K).pick(f2=-7).values.tolist() == [-7, -7]
    inside = solve(FREIGHT_LP).pick(cost=1500)
    assert inside.values == pytest.approx([1500, 5500])
    assert 20 * inside["truck"] + 60 * inside["barge"] == pytest.approx(5500)
    assert solve([[1], [-1]], integrality=1, bounds=(0, 1)).knee is None
    for limit, cause in [({"cost": 1}, "no point"), ({"price": 1}, "cost, emissions"), ({}, "takes an index")]:
        with pytest.raises(InputError, match=cause):
            front.pick(**limit)
    with pytest.raises(IndexError):
        front.pick(16)


def test_a_plan_loads_back_and_serves_as_a_start():
    model, objectives, read = in_pulp(ENERGY)
    front = solve(model, objectives=objectives)
    front.load(front.knee)
    assert values_of(ENERGY, read()) == [110, 694]
    assert solve(ENERGY_LP, start=[front.knee, front.pick(0)]).starts.taken == 2
    with pytest.raises(InputError, match="other columns"):
        front.load(solve(**K).knee)


@pytest.mark.parametrize("name", ["front.json", "front.json.gz", "front.json.bz2"])
@pytest.mark.parametrize("model", [ENERGY_LP, FREIGHT_LP])
def test_a_saved_front_opens_without_its_model(tmp_path, name, model):
    front = solve(model)
    front.save(tmp_path / name)
    opened = open_front(tmp_path / name)
    assert [(plan.values.tolist(), plan.decisions) for plan in (*opened, opened.knee)] == [
        (plan.values.tolist(), plan.decisions) for plan in (*front, front.knee)
    ]
    opened.save(tmp_path / "again.json")
    assert open_front(tmp_path / "again.json", model).check()
    assert solve(model, resume=opened).statistics["nodes"] <= front.statistics["nodes"]
    with pytest.raises(UnsupportedError, match="without its model"):
        opened.check()


def test_a_saved_front_opens_with_its_model(tmp_path):
    model, objectives, read = in_pulp(ENERGY)
    solve(model, objectives=objectives).save(tmp_path / "front.json")
    open_front(tmp_path / "front.json", model, objectives=objectives).load(2)
    assert values_of(ENERGY, read()) == [110, 694]
    with pytest.raises(InputError, match="model"):
        open_front(tmp_path / "front.json", FREIGHT_LP)
    with pytest.raises(InputError, match="threads does not describe"):
        open_front(tmp_path / "front.json", ENERGY_LP, threads=2)
    with pytest.raises(FileError):
        open_front(tmp_path / "missing.json")
    saved = json.loads((tmp_path / "front.json").read_text())
    del saved["outcomes"][3]
    (tmp_path / "front.json").write_text(json.dumps(saved))
    with pytest.raises(InputError, match="checksum|damaged"):
        open_front(tmp_path / "front.json", model, objectives=objectives)


def test_check():
    front = solve(ENERGY_LP)
    found = front.check(complete=True)
    assert found and "16 solutions exactly feasible" in found.text and "completeness: ok" in found.text
    undecided = front.check(complete=True, time_limit=0)
    assert (bool(undecided), undecided.verdict) == (False, "undecided")
    assert front.check(complete=True)


def test_certify(tmp_path):
    front, proof = solve(ENERGY_LP), tmp_path / "front.proof.gz"
    made = front.certify(proof, vipr=tmp_path / "vipr")
    assert made and "17 gaps proven" in made.text and len(list((tmp_path / "vipr").iterdir())) == 17
    assert front.check(certificate=proof)
    assert solve(**K).check(certificate=proof).verdict == "wrong"
    assert front.certify(time_limit=0).verdict == "undecided"
    with pytest.raises(FileError):
        front.check(certificate=tmp_path / "absent.proof")
    with pytest.raises(InputError, match="either"):
        front.check(complete=True, certificate=proof)


def test_ctrl_c_ends_a_check():
    front = solve(**knapsack(100))
    timer = threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT))
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        front.check(complete=True)
        timer.cancel()
    assert front.check()


def test_a_front_survives_pickling(tmp_path):
    front = solve(FREIGHT_LP)
    front.save(tmp_path / "front.json")
    for original in (front, open_front(tmp_path / "front.json")):
        assert pickle.loads(pickle.dumps(original)).knee.decisions == front.knee.decisions
    assert copy.deepcopy(front).check()
    model, objectives, _ = in_pyomo(ENERGY)
    model, front = pickle.loads(pickle.dumps((model, solve(model, objectives=objectives))))
    front.load(2)
    assert model.gas.value == 6
    model, objectives, _ = in_pulp(ENERGY)
    with pytest.raises(UnsupportedError, match="pickling"):
        pickle.loads(pickle.dumps(solve(model, objectives=objectives))).load(0)


@pytest.mark.parametrize("shared", [False, True])
def test_each_outcome_is_announced_once_on_the_callers_thread(shared):
    model, told, threads = knapsack(30), [], set()

    def note(plan):
        told.append(plan)
        threads.add(threading.current_thread())

    with ThreadPoolExecutor(2) as pool:
        part = solve(**model, node_limit=30)
        front = solve(**model, on_outcome=note, resume=part, executor=pool if shared else None)
    assert sorted(plan.values.tolist() for plan in told) == sorted(front.values.tolist())
    assert all(np.array_equal(model["c"] @ plan.solution, plan.values) for plan in told)
    assert threads == {threading.current_thread()}


def test_the_outcome_callback_stops_the_run():
    told, model = [], knapsack(2000)
    front = solve(**model, on_outcome=lambda plan: told.append(plan) or True)
    assert (front.status, len(told)) == ("cancelled", 1)
    with pytest.raises(ZeroDivisionError):
        solve(**model, on_outcome=lambda _: 1 / 0)
    with pytest.raises(InputError, match="on_outcome"):
        solve(**ENDLESS, on_outcome=True)


def test_names_stay_text_in_a_notebook_and_in_a_report(tmp_path):
    front = solve(**K, **ODD_NAMES)
    page = Page(front._repr_html_())
    assert set(page.tags) == {"div", "p", "b", "img", "table", "tr", "th", "td"} and page.tags.count("b") == 1
    assert {*ODD_NAMES["objectives"], "it's <b>=2 \"&amp;$x$=2"} <= set(page.texts)
    assert all(name in "".join(page.pictures[0].itertext()) for name in ODD_NAMES["objectives"])
    assert front.pick(**{"=1+1": -7}).values.tolist() == [-7, -7]
    front.report(tmp_path / "odd.html")
    solve(**K).report(tmp_path / "plain.html")
    assert Page((tmp_path / "odd.html").read_text()).tags == Page((tmp_path / "plain.html").read_text()).tags
    with pytest.raises((InputError, FileError), match="html"):
        front.report(tmp_path / "front.pdf")


def test_the_notebook_view_of_long_single_and_empty_fronts():
    page = Page(solve([[1], [-1]], integrality=1, bounds=(0, 99))._repr_html_())
    assert page.tags.count("tr") == 21 and {"20 of 100 plans", "x0=99"} <= set(page.texts)
    page = Page(solve([1], bounds=(2, 3))._repr_html_())
    assert page.tags.count("tr") == 2 and not page.pictures
    page = Page(solve([[1], [1]], bounds=(0, 1), constraints=([[1]], 2), names=["<i>"])._repr_html_())
    assert set(page.tags) == {"div", "p", "b", "pre"} and "<i>" in page.texts[-1]


def test_an_infeasible_model_has_a_conflict():
    rows = ([[1, 0, 0], [1, 1, 0], [0, 0, 1]], [-5, 5, -9], [9, 9, -1])
    model = {"c": np.eye(2, 3), "constraints": rows, "names": ["x", "y", "z"]}
    front = solve(**model, bounds=([0, 0, -2], [2, 2, 0]))
    assert (front.conflict.rows, front.conflict.lower, front.conflict.upper) == ([1], [], ["x", "y"])
    assert front.conflict.minimal and front.ray is None
    assert solve(**model).conflict.lower == ["z"]
    semi = solve([1], integrality=2, bounds=(3, 5), constraints=([[1]], 1, 2), names=["batch"])
    assert semi.conflict.semi_continuous == ["batch"]
    assert solve(**K).conflict is None


def test_an_unbounded_model_has_a_ray():
    front = solve([[1, 0], [0, -1]], constraints=([[2, -1]], 0, 0), names=["x", "y"], objectives=["cost", "loss"])
    assert (front.status, front.ray.objective, front.conflict) == ("unbounded", "loss", None)
    assert front.ray.direction["y"] == pytest.approx(2 * front.ray.direction["x"]) and front.ray.direction["x"] > 0
    assert "loss" in front.ray.text


def test_describe():
    model, (cost, emissions), _ = in_pulp(ENERGY)
    text = describe(model, objectives={"cost": cost, "emissions": emissions})
    assert "emissions" in text and text.splitlines()[-3:] == describe(ENERGY_LP).splitlines()[-3:]
