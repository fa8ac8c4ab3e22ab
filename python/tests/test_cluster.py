import json
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from counterpoint import InputError, solve
from distributed import Client, LocalCluster
from models import ENDLESS, ENERGY_LP, ROOT, K, knapsack

MODEL = knapsack(60, rows=2)


@pytest.fixture(scope="module")
def local():
    return solve(**MODEL)


def assert_same(front, local):
    assert front.status == "complete"
    assert front.values.tolist() == local.values.tolist()
    assert front.supported.tolist() == local.supported.tolist()


class Disturbed(Executor):
    """Passes tasks on to two workers, and acts once, when jobs have come back and others are still to be sent."""

    def __init__(self, executor, action):
        self.executor, self.action, self.jobs, self.num_workers = executor, action, 0, 2

    def submit(self, function, task):
        self.jobs += task.job is not None
        if task.job is not None and self.jobs == 4:
            self.action()
        return self.executor.submit(function, task)


def test_a_run_ends_once_the_merged_front_has_the_gap(local):
    with ThreadPoolExecutor(2) as pool:
        front = solve(**MODEL, executor=pool, front_gap="2%")
    assert front.status == "approximate" and 0 < front.front_gap <= 0.02
    assert all((front.values * (1 + front.front_gap) >= best).all(axis=1).any() for best in local.values)


def test_starts_that_are_not_supported_outlast_the_outline(local):
    with ThreadPoolExecutor(2) as pool:
        front = solve(**MODEL, executor=pool, start=local, front_gap=0.5)
        assert (front.starts.taken, front.values.tolist()) == (len(local), local.values.tolist())
        assert_same(solve(**MODEL, executor=pool, start=local.solutions[:3]), local)


def test_a_job_that_outlasts_its_slice_comes_back_split(local):
    with ThreadPoolExecutor(2) as pool:
        whole, sliced = (solve(**MODEL, executor=pool, time_slice=seconds) for seconds in (1000, 1e-4))
    assert_same(whole, local)
    assert_same(sliced, local)
    assert sliced.statistics["jobs"] > whole.statistics["jobs"] > 1


@pytest.mark.parametrize("seed", range(8))
def test_a_front_of_segments_is_shared_out_too(seed):
    model = knapsack(14, rows=3, seed=seed) | {"integrality": [0, 1] * 7}
    with ThreadPoolExecutor(2) as pool:
        fronts = solve(**model), solve(**model, executor=pool)
    here, shared = (front.to_pandas(solutions=False)[["f1", "f2"]].to_numpy() for front in fronts)
    assert fronts[1].status == "complete" and shared == pytest.approx(here)


def test_limits_and_bad_options(local, tmp_path):
    with ThreadPoolExecutor(2) as pool:
        assert solve(**ENDLESS, executor=pool, time_limit=0.2).status == "time_limit"
        part = solve(**MODEL, executor=pool, node_limit=local.statistics["nodes"] // 4, checkpoint=tmp_path / "run")
        assert part.status == "node_limit"
        assert_same(solve(**MODEL, executor=pool, checkpoint=tmp_path / "run"), local)
        assert solve(**K, bounds=(4, None), executor=pool).status == "infeasible"
        with pytest.raises(InputError, match="whole fronts"):
            solve(**K, executor=pool, max_outcomes=2)


def test_the_callers_own_work_goes_to_the_log_function(capsys):
    lines = []
    with ThreadPoolExecutor(2) as pool:
        solve(**K, executor=pool, log=lines.append)
    assert lines[0].startswith("Model:") and not capsys.readouterr().err


def test_the_closed_share_follows_the_jobs():
    seen = []
    with ThreadPoolExecutor(1) as pool:
        solve(**MODEL, executor=pool, progress=lambda progress: seen.append(progress.closed))
    assert all(0 <= share <= 1 for share in seen) and any(0.1 < share < 0.6 for share in seen)


def test_ctrl_c_keeps_what_was_merged():
    with ThreadPoolExecutor(2) as pool, pytest.warns(RuntimeWarning, match="interrupted"):
        front = solve(**MODEL, executor=Disturbed(pool, lambda: signal.raise_signal(signal.SIGINT)))
    assert front.status == "cancelled" and len(front) > 2


def test_the_run_goes_on_locally_when_the_pool_breaks(local):
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        breaking = Disturbed(pool, lambda: pool.submit(os._exit, 1).exception())
        with pytest.warns(RuntimeWarning, match="executor failed"):
            front = solve(**MODEL, executor=breaking)
    assert_same(front, local)


def test_the_run_goes_on_locally_when_a_shutdown_cancels_its_jobs(local):
    busy = threading.Event()
    with ThreadPoolExecutor(1) as pool:
        pool.submit(busy.wait)

        def shut_down_once_jobs_wait(_):
            if not pool._work_queue.empty():
                pool.shutdown(wait=False, cancel_futures=True)
                busy.set()

        with pytest.warns(RuntimeWarning, match="executor failed"):
            assert_same(solve(**MODEL, executor=pool, progress=shut_down_once_jobs_wait), local)


class Late(Executor):
    """Has no worker until the first task comes, and then eight. Runs nothing until each of them has a task."""

    def __init__(self):
        self.num_workers, self.held, self.started = 1, [], False

    def submit(self, function, task):
        self.num_workers = 8
        self.held.append((future := Future(), task))
        self.started |= len(self.held) == 8
        while self.started and self.held:
            held, its_task = self.held.pop(0)
            held.set_result(function(its_task))
        return future


def test_workers_that_arrive_late_get_jobs(local):
    assert_same(solve(**MODEL, executor=Late(), time_limit=60), local)


def test_dask_with_a_worker_ended_mid_run(local):
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0")
    with cluster, Client(cluster) as client:
        front = solve(**MODEL, executor=client)
        assert_same(front, local)
        assert front.statistics["models_sent"] == 2 < front.statistics["jobs"]

        before = set(client.run(os.getpid).values())
        end_one = Disturbed(client.get_executor(), lambda: os.kill(min(before), signal.SIGKILL))
        assert_same(solve(**MODEL, executor=end_one), local)
        assert min(before) not in client.run(os.getpid, on_error="ignore").values()


def test_the_manuals_script_under_mpirun(tmp_path):
    script = (ROOT / "docs/python.md").read_text().split("```python\n")[1].split("```")[0]
    (tmp_path / "run.py").write_text(script)
    on_this_machine = "--oversubscribe --mca btl self,vader --mca oob_tcp_if_include lo --mca plm isolated".split()
    as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
    program = [sys.executable, "-m", "mpi4py.futures", "run.py", ENERGY_LP]
    subprocess.run(["mpirun", *as_root, *on_this_machine, "-n", "3", *program], cwd=tmp_path, check=True)
    saved = json.loads((tmp_path / "front.json").read_text())
    assert saved["status"] == "complete"
    assert [outcome["values"] for outcome in saved["outcomes"]] == solve(ENERGY_LP).values.tolist()
