import bz2
import doctest
import gzip
import itertools
import os
import pickle
import signal
import subprocess
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import counterpoint
import numpy as np
import pytest
from counterpoint import FileError, InputError, solve
from counterpoint._problem import compress
from models import ENDLESS, K_FRONT, ROOT, K, knapsack
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint

A = np.array([[2, 1], [1, 3]])


def test_the_front_is_that_of_enumeration():
    model = knapsack(12, rows=2)
    weights, _, limits = model["constraints"]
    choices = np.array(list(itertools.product((0, 1), repeat=12)))
    points = np.unique(choices[(choices @ weights.T <= limits).all(axis=1)] @ model["c"].T, axis=0)[::-1]
    front = solve(**model)
    assert front.values.tolist() == [point.tolist() for point in points if (points >= point).all(axis=1).sum() == 1]
    assert (front.solutions @ model["c"].T == front.values).all()
    assert front.status == "complete" and front.proven.all()


@pytest.mark.parametrize(
    "constraints",
    [
        LinearConstraint(A, ub=[7, 9]),
        LinearConstraint(sparse.csr_array(A), -np.inf, [7, 9]),
        (sparse.coo_matrix(([1, 1, 1, 1, 3], ([0, 0, 0, 1, 1], [0, 0, 1, 0, 1]))), -np.inf, [7, 9]),
        [LinearConstraint(A[0], ub=7), ([1, 3], None, 9)],
        [([2, 1], 0, 7), ([1, 3], 0, 9), ([1, 1], 0, 99)],
        ([[2, 1], [1, 3], [1, 1]], [0, 0, 0], [7, 9, 99]),
        (-A, [-7, -9]),
        ([[-2, -1], [-1, -3]], [-7, -9]),
        [([-2, -1], -7), (-A[1], -9)],
        (np.asfortranarray(A.astype(np.float32)), None, [7, 9]),
    ],
)
def test_constraints_in_each_form(constraints):
    front = solve(K["c"], integrality=[True, True], bounds=Bounds(0, 10), constraints=constraints)
    assert front.values.tolist() == K_FRONT
    assert front.supported.tolist() == [True, True, False, True]


def test_scipys_other_spellings():
    assert solve(**K, bounds=(1,), options={"presolve": False, "disp": False}).values.tolist() == K_FRONT[:3]


def test_options_senses_and_statuses():
    assert len(solve(**K, method="supported")) == 3
    assert solve(**K, options={"method": "weighted-sum", "node_limit": 1e6}, weights=[3, 1]).values[0, 0] == -10
    assert solve(**K | {"c": [[3, 2], [1, -4]]}, sense=("max", "min")).values[0].tolist() == [11, -1]
    assert solve(**K | {"c": [-3, -2]}).values.tolist() == [[-11]]
    assert solve(**K, bounds=(4, None)).status == "infeasible"
    assert solve(K["c"], integrality=1).status == "unbounded"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"c": [[1, np.nan], [1, 1]]}, "finite"),
        ({"c": np.ones((13, 2))}, "at most 12 objectives"),
        ({"c": np.ones((3, 2, 2))}, "a row of costs for each objective"),
        ({"integrality": [1, 1, 1]}, "integrality must be one number or 2"),
        ({"integrality": 4}, "integrality must hold"),
        ({"constraints": (np.ones((2, 3)), 0, 1)}, "A must have 2 columns"),
        ({"constraints": A}, "LinearConstraint"),
        ({"sense": "up"}, "sense must be"),
        ({"checkpoint": True}, "checkpoint must be a file's name"),
        ({"resume": True}, "resume must be a Front"),
        ({"time_limt": 1}, "no setting 'time_limt'"),
    ],
)
def test_bad_input_names_its_cause(change, cause):
    with pytest.raises(InputError, match=cause):
        solve(**K | change)


def test_files(tmp_path):
    path = tmp_path / "k.lp"
    path.write_text(
        "Minimize\n a: -3 x - 2 y\n b: x - 4 y\nSubject To\n 2 x + y <= 7\n x + 3 y <= 9\nGenerals\n x y\nEnd"
    )
    table = solve(path).to_pandas()
    assert list(table) == ["a", "b", "supported", "proven", "x", "y"] and table[["a", "b"]].values.tolist() == K_FRONT
    assert solve(str(path), objectives=["b", "a"]).values[0].tolist() == [-12, -6]
    with pytest.raises(FileError, match="none.lp"):
        solve(tmp_path / "none.lp")


def test_a_guessed_sense_gets_a_warning_and_a_given_one_does_not(tmp_path):
    path = tmp_path / "k.mps"
    path.write_text("* Format: Free MPS\nROWS\n N a\n L cap\nCOLUMNS\n x a 1 cap 1\nRHS\n R cap 4\nENDATA")
    with pytest.warns(UserWarning, match="sense") as caught:
        solve(path, objectives=["cap"])
    assert len(caught) == 2
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert solve(path, objectives=["cap"], sense="max").values.tolist() == [[4]]


def test_a_saved_file_holds_what_its_name_says(tmp_path):
    front = solve(**K)
    for name in ("run.json", "run.json.gz", "run.bz2"):
        front.save(tmp_path / name)
        assert solve(**K, resume=tmp_path / name, node_limit=0).values.tolist() == K_FRONT
    plain = (tmp_path / "run.json").read_bytes()
    assert gzip.decompress((tmp_path / "run.json.gz").read_bytes()) == plain
    assert bz2.decompress((tmp_path / "run.bz2").read_bytes()) == plain
    for name in ("run.csv", "run.CSV.gz", "run.xlsx", "run.json.xz"):
        with pytest.raises(FileError, match="end the name in .json"):
            front.save(tmp_path / name)
        with pytest.raises(FileError, match="end the name in .json"):
            solve(**ENDLESS, checkpoint=tmp_path / name)
    assert len(list(tmp_path.iterdir())) == 3


def test_segments():
    front = solve(**K | {"integrality": 0})
    (segment,) = front.segments
    assert front and len(front) == 1 and front.solutions.shape == (0, 2)
    assert front.solution(0) == pytest.approx([1.2, 2.6]) == front.solution(-1)
    assert segment.values == pytest.approx(np.array([[-11.6, -6.4], [-6, -12]]))
    assert segment.solution(0.5) == pytest.approx([1.2, 2.6])
    assert front.to_pandas()["segment"].tolist() == [0, 0]
    assert front.plot().get_legend_handles_labels()[1] == ["segment"]


def test_the_front_gap_holds_and_the_band_covers_what_is_missing():
    model, reports = knapsack(40), []
    whole, part = solve(**model), solve(**model, method="supported", progress=reports.append)
    assert (whole.front_gap, solve(**model, node_limit=0).front_gap) == (0, None)
    assert reports[-1].front_gap == part.front_gap and f"front gap {part.front_gap:.2%}" in repr(part)
    needed = max((best / part.values - 1).max(axis=1).min() for best in whole.values)
    assert 0 < needed <= part.front_gap < 0.1 and part.floors.shape == (len(part.open_regions), 3)
    (band,) = part.plot().collections
    assert all(band.get_paths()[0].contains_point(best) for best in whole.values[~whole.supported])
    assert solve(**model, front_gap="1%").front_gap <= 0.01
    with pytest.raises(InputError, match="front_gap"):
        solve(**model, front_gap=5)


def test_a_partial_front_is_drawn_saved_and_resumed(tmp_path):
    model, path = knapsack(40), tmp_path / "run.json"
    whole = solve(**model)
    part = solve(**model, node_limit=whole.statistics["nodes"] // 2, checkpoint=path)
    assert part.status == "node_limit" and 0 < part.gap < 1
    assert "still open" in part.plot().get_legend_handles_labels()[1]
    part.save(tmp_path / "copy.json")
    for start in (
        {"resume": pickle.loads(pickle.dumps(part))},
        {"resume": tmp_path / "copy.json"},
        {"checkpoint": path},
    ):
        assert solve(**model, **start).values.tolist() == whole.values.tolist()
    saved = path.read_bytes()
    with pytest.raises(InputError, match="model"):
        solve(**K, checkpoint=path)
    assert path.read_bytes() == saved
    with pytest.raises(FileError):
        solve(**ENDLESS, checkpoint=tmp_path / "no" / "folder.json")


def test_a_checkpoint_may_start_empty_and_never_shrinks(tmp_path):
    path = tmp_path / "run.json"
    path.touch()
    assert solve(**K, checkpoint=path).values.tolist() == K_FRONT
    assert len(solve(**K, checkpoint=path, method="supported")) == 3
    assert solve(**K, resume=path, node_limit=0).status == "complete"


def test_workers_may_be_a_numpy_integer():
    with ThreadPoolExecutor(2) as pool:
        assert solve(**K, executor=pool, workers=np.int64(2)).values.tolist() == K_FRONT


def test_ctrl_c_keeps_the_partial_front():
    def interrupt(progress):
        if progress.outcomes:
            os.kill(os.getpid(), signal.SIGINT)

    with pytest.warns(RuntimeWarning, match="interrupted"):
        front = solve(**ENDLESS, progress=interrupt)
    assert front.status == "cancelled" and len(front) > 0


def test_python_runs_during_a_solve():
    solving, ran = threading.Event(), threading.Event()
    other = threading.Thread(target=lambda: solving.wait() and ran.set())
    other.start()
    assert solve(**ENDLESS, progress=lambda _: solving.set() or ran.is_set()).status == "cancelled"
    other.join()


def test_numpys_true_stops_the_run_and_a_number_does_not():
    assert solve(**ENDLESS, progress=lambda _: np.True_).status == "cancelled"
    assert solve(**ENDLESS, progress=lambda _: 12, time_limit=0.3).status == "time_limit"


def test_progress(capsys):
    solve(**K, progress=True)
    assert "100% closed, 4 found" in capsys.readouterr().err
    with pytest.raises(ZeroDivisionError):
        solve(**ENDLESS, progress=lambda _: 1 / 0)


def test_semi_continuous_columns_as_in_scipy():
    front = solve([[1], [-1]], integrality=3, bounds=(2, 3))
    assert front.values[:, 0].tolist() == [0, 2, 3]
    front = solve([[1], [-1]], integrality=2, bounds=(2, 3))
    assert (front.values[:, 0].tolist(), front.segments[0].values[:, 0].tolist()) == ([0], [2, 3])
    assert solve([[1], [-1]], integrality=2, bounds=(2, None)).status == "unbounded"


def test_only_numpy_is_needed():
    blocked = "import sys; sys.modules.update(dict.fromkeys(['scipy', 'pandas', 'matplotlib', 'pyomo']))"
    subprocess.run(
        [sys.executable, "-c", f"{blocked}; import counterpoint; assert counterpoint.solve(**{K})"], check=True
    )


def test_the_docstring_example():
    assert doctest.testmod(counterpoint) == (0, 3)


def test_the_manual(tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    failed, tried = doctest.testfile(str(ROOT / "docs/python.md"), module_relative=False)
    assert tried and not failed


def test_the_log_goes_to_a_function_or_to_stderr(capsys):
    lines = []
    solve(**K, log=lines.append, statistics=True, disable=["tableau", "cuts"], seed=3)
    assert lines[0].startswith("Model:") and any(line.startswith("node-lp") for line in lines)
    assert not any(line.startswith("tableau") for line in lines) and not capsys.readouterr().err
    solve(**K, verbose=True)
    assert "Presolved:" in capsys.readouterr().err
    with pytest.raises(InputError, match="no part 'cut'"):
        solve(**K, disable="cut")


@pytest.mark.parametrize("order", ["any", "rows", "columns"])
def test_entries_in_any_order_are_compressed_and_summed(order):
    random = np.random.default_rng(0)
    rows, columns, values = random.integers(0, [[7], [9], [5]], (3, 80))
    keys = {"any": np.arange(80), "rows": rows, "columns": columns * 7 + rows}[order]
    start, index, value = compress(*(x[np.argsort(keys)] for x in (rows, columns, values.astype(float))), 10)
    found, expected = np.zeros((2, 7, 10))
    np.add.at(expected, (rows, columns), values)
    found[index, np.repeat(np.arange(10), np.diff(start))] = value
    assert (found == expected).all() and len(index) == len(set(zip(rows, columns, strict=True)))
