import numpy as np
import pytest
from counterpoint import FileError, InputError, solve
from models import K_FRONT, K, knapsack

NAMED = K | {"names": ["x", "y"]}


def counts(front):
    return front.starts.taken, front.starts.repaired, front.starts.rejected


def test_every_form_of_an_earlier_front_is_taken(tmp_path):
    whole = solve(**NAMED)
    assert whole.starts is None
    whole.save(tmp_path / "front.json")
    whole.to_pandas().to_csv(tmp_path / "front.csv")
    mappings = [{"x": x, "y": y} for x, y in whole.solutions]
    for start in (whole, whole.solutions, whole.to_pandas(), mappings, *tmp_path.iterdir()):
        front = solve(**NAMED, start=start, node_limit=0)
        assert (counts(front), front.values.tolist()) == ((4, 0, 0), K_FRONT)


def test_a_plan_that_breaks_a_row_is_repaired_and_one_without_repair_is_warned_of():
    front = solve(**NAMED, start=[[4, 1], [np.nan, 2]])
    assert (counts(front), front.values.tolist()) == ((1, 1, 0), K_FRONT)
    assert "row 0 is 9, over its limit of 7" in front.starts.text
    with pytest.warns(UserWarning, match="the model has no feasible plan"):
        assert counts(solve(**NAMED, bounds=(5, 9), start=[5, 5])) == (0, 0, 1)


def test_a_column_that_has_gone_is_warned_of(tmp_path):
    (tmp_path / "plan.sol").write_text("x 1\nz 2\n")
    for start in ({"x": 1, "z": 2}, tmp_path / "plan.sol"):
        with pytest.warns(UserWarning, match="no such column: '?z"):
            assert counts(solve(**NAMED, start=start)) == (1, 0, 0)


@pytest.mark.parametrize(
    ("start", "cause"),
    [
        ([1, 2, 3], "2 values"),
        ({"z": 1}, "none of"),
        (7, "must be a Front"),
        ({"x": "a"}, "numbers"),
        ([np.inf, 0], "finite"),
    ],
)
def test_a_bad_start_is_refused(start, cause):
    with pytest.raises(InputError, match=cause):
        solve(**NAMED, start=start)


def test_a_missing_file_is_named():
    with pytest.raises(FileError, match="absent"):
        solve(**NAMED, start="absent.sol")


def test_a_front_of_a_changed_model_is_repaired():
    model = knapsack(30)
    earlier = solve(**model)
    weights, _, limits = model["constraints"]
    model["constraints"] = (weights, None, limits * 0.9)
    front = solve(**model, start=earlier)
    assert counts(front) == (0, len(earlier), 0)
    assert front.values.tolist() == solve(**model).values.tolist()
