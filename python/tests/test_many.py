"""Three objectives and more."""

import itertools
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from counterpoint import InputError, UnsupportedError, convert, open_front, solve
from matplotlib.figure import Figure
from models import knapsack
from scipy.optimize import LinearConstraint, milp

SMALL = knapsack(12, objectives=3) | {"objectives": ["profit", "jobs", "safety"]}
LARGER = knapsack(30, rows=2, objectives=3)
FACES = knapsack(8, rows=2, objectives=3) | {"integrality": [0, 1] * 4}


def enumerated(model):
    plans = np.array(list(itertools.product((0, 1), repeat=model["c"].shape[1])))
    weights, _, limits = model["constraints"]
    signs = np.where(np.array(model["sense"]) == "min", 1, -1)
    costs = np.unique(plans[(plans @ weights.T <= limits).all(axis=1)] @ model["c"].T * signs, axis=0)
    return [(cost * signs).tolist() for cost in costs if (costs <= cost).all(axis=1).sum() == 1]


def covers(front, outcomes):
    """Whether the front's gap holds for these outcomes, all maximised."""
    return all((front.values * (1 + front.front_gap + 1e-6) >= best).all(axis=1).any() for best in outcomes)


@pytest.fixture(scope="module")
def small():
    return solve(**SMALL)


@pytest.fixture(scope="module")
def larger():
    return solve(**LARGER)


@pytest.fixture
def pool():
    with ThreadPoolExecutor(2) as pool:
        yield pool


@pytest.mark.parametrize(("count", "items"), [(3, 10), (4, 10), (6, 9), (12, 5)])
def test_arrays_against_enumeration_here_and_on_workers(count, items, pool):
    model = knapsack(items, rows=2, seed=count, objectives=count) | {"sense": (["max", "min", "max"] * 4)[:count]}
    model["c"] //= 100  # for ties
    for front in (solve(**model), solve(**model, executor=pool, time_slice=1e-6)):
        assert (front.status, front.values.tolist()) == ("complete", enumerated(model))
        assert (front.solutions @ model["c"].T == front.values).all() and front.proven.all()
        assert (front.front_gap, front.segments, front.open_regions.shape) == (0, [], (0, 2, count))
        assert np.isnan(front.weight_ranges).all()


@pytest.mark.parametrize("name", ["a.lp", "a.mps", "a.mof.json"])
def test_files(small, tmp_path, name):
    convert(SMALL["c"], tmp_path / name, **{key: value for key, value in SMALL.items() if key != "c"})
    assert solve(tmp_path / name).values.tolist() == small.values.tolist()
    pair = solve(tmp_path / name, objectives=["3", "1"])
    assert pair.values.tolist() == enumerated(SMALL | {"c": SMALL["c"][[2, 0]]})


def test_picking(small):
    jobs, safety = 4040, 2200  # Either alone allows more profit.
    allowed = small.values[(small.values[:, 1:] >= [jobs, safety]).all(axis=1)]
    assert small.pick(jobs=jobs, safety=safety).values.tolist() == allowed[0].tolist()
    assert small.knee.values.tolist() in small.values.tolist()
    with pytest.raises(InputError, match="cannot pick"):
        small.pick(jobs=1e6, safety=0)
    with pytest.raises(InputError, match="colour"):
        small.pick(jobs=0, colour=0)


def test_tables_and_pages(small, tmp_path):
    assert small.to_pandas()[SMALL["objectives"]].to_numpy().tolist() == small.values.tolist()
    assert "<img" in small._repr_html_() and "<th>safety</th>" in small._repr_html_()
    small.report(tmp_path / "front.html")
    assert "safety" in (tmp_path / "front.html").read_text()


def test_the_plot_has_a_line_for_each_outcome_with_the_best_at_the_top():
    front = solve(**SMALL | {"sense": ["max", "min", "max"]})
    ax = front.plot(Figure().subplots())
    heights = np.array([line[:, 1] for lines in ax.collections[1:] for line in lines.get_segments()])
    sizes = (front.values - front.values.min(axis=0)) / np.ptp(front.values, axis=0)
    assert np.array(sorted(heights.tolist())) == pytest.approx(np.array(sorted(abs([0, 1, 0] - sizes).tolist())))
    assert [label.get_text() for label in ax.get_xticklabels()] == SMALL["objectives"]
    assert len(solve(**SMALL, time_limit=0).plot(Figure().subplots()).collections) == 1


def test_saving_opening_and_checking(small, tmp_path):
    small.save(tmp_path / "front.json.gz")
    keywords = {key: value for key, value in SMALL.items() if key != "c"}
    alone, whole = (
        open_front(tmp_path / "front.json.gz"),
        open_front(tmp_path / "front.json.gz", SMALL["c"], **keywords),
    )
    for front in (alone, whole, pickle.loads(pickle.dumps(small))):
        assert (front.status, front.values.tolist()) == ("complete", small.values.tolist())
        assert front.knee.values.tolist() == small.knee.values.tolist()
    assert whole.check(complete=True).verdict == "ok"


def test_a_stopped_run_bounds_what_it_lacks_and_goes_on(larger, tmp_path):
    part = solve(**LARGER, node_limit=larger.statistics["nodes"] // 2, checkpoint=tmp_path / "run.json")
    assert part.status == "node_limit" and covers(part, larger.values)
    regions = pickle.loads(pickle.dumps(part)).open_regions
    assert len(regions) == len(part.open_regions) == len(part.floors) > 0
    for outcome in larger.values:
        assert outcome.tolist() in part.values.tolist() or (outcome > regions[:, 1]).all(axis=1).any()
    for front in (solve(**LARGER, resume=part), solve(**LARGER, checkpoint=tmp_path / "run.json")):
        assert (front.status, front.values.tolist()) == ("complete", larger.values.tolist())


def test_progress_outcomes_and_starts(small):
    reports, plans = [], []
    front = solve(**SMALL, progress=reports.append, on_outcome=plans.append, start=small)
    assert (reports[-1].outcomes, reports[-1].closed, front.starts.taken) == (len(small), 1, len(small))
    assert sorted(plan.values.tolist() for plan in plans) == sorted(small.values.tolist())


def test_a_cluster_run_equals_the_local_one(larger, pool):
    reports, plans = [], []
    front = solve(
        **LARGER,
        executor=pool,
        time_slice=0.005,
        start=larger.pick(0),
        progress=reports.append,
        on_outcome=plans.append,
    )
    assert (front.status, front.values.tolist()) == ("complete", larger.values.tolist())
    assert front.supported.tolist() == larger.supported.tolist()
    assert front.statistics["jobs"] > 1 and front.starts.taken == 1 and len(plans) == len(larger)
    assert reports and all(0 <= report.closed <= 1 for report in reports)


def test_a_cluster_obeys_limits(larger, pool):
    near = solve(**LARGER, executor=pool, time_slice=0.001, front_gap="5%")
    assert near.status == "approximate" and near.front_gap <= 0.05 and covers(near, larger.values)
    part = solve(**knapsack(200, rows=5, objectives=4), executor=pool, time_slice=0.1, time_limit=0.2)
    assert part.status == "time_limit"
    with pytest.raises(InputError, match="only the default method"):
        solve(**SMALL, executor=pool, method="chebyshev")


def test_a_front_with_faces_is_never_complete(pool):
    rest = {"integrality": FACES["integrality"], "bounds": (0, 1)}
    rest["constraints"] = LinearConstraint(FACES["constraints"][0], ub=FACES["constraints"][2])
    weights = np.random.default_rng(0).dirichlet([0.5] * 3, 10)
    corners = [FACES["c"] @ milp(-weight @ FACES["c"], **rest).x for weight in weights]
    for front in (solve(**FACES, front_gap=0.05), solve(**FACES, front_gap=0.05, executor=pool, time_slice=1e-6)):
        assert front.status == "approximate" and 0 < front.front_gap <= 0.05 and covers(front, corners)
    assert solve(**FACES, executor=pool, time_slice=1e-6).status == "approximate"


def test_a_method_for_two_says_so():
    with pytest.raises(UnsupportedError, match="only for two objectives"):
        solve(**SMALL, method="epsilon")


def test_a_linear_program_gives_its_faces(tmp_path):
    model = {"c": np.eye(3), "constraints": LinearConstraint([[1, 1, 1]], 4), "bounds": (1, 2), "faces": True}
    front = solve(**model)
    assert repr(front) == "<Front: complete, 3 outcomes, 1 faces>"
    assert front.values == pytest.approx(np.array([[1, 1, 2], [1, 2, 1], [2, 1, 1]]))
    front.save(tmp_path / "front.json")
    for same in (front, open_front(tmp_path / "front.json"), pickle.loads(pickle.dumps(front))):
        assert [face.tolist() for face in same.faces] == [[0, 1, 2]]
        assert same.pick(f1=1.25, f2=1.5).solution == pytest.approx([1.25, 1.5, 1.25])
    assert front.check(complete=True)
    with pytest.raises(UnsupportedError, match="integer columns"):
        solve(**model, integrality=[1, 0, 0])


@pytest.mark.parametrize(("objectives", "front_gap"), [(2, None), (2, 1e-4), (3, None), (3, 1e-4)])
def test_a_linear_program_is_shared_out(pool, objectives, front_gap):
    model = knapsack(500 if objectives == 2 else 22, rows=6, objectives=objectives) | {"integrality": 0}
    alone = solve(**model, faces=True, front_gap=front_gap)
    front = solve(**model, faces=True, front_gap=front_gap, executor=pool, time_slice=0.01)
    assert front.status == alone.status and front.statistics["jobs"] > 0
    assert front.front_gap <= (front_gap or 0)
    assert front.check()
    if not front_gap:
        assert (len(front.faces), len(front.segments)) == (len(alone.faces), len(alone.segments))
