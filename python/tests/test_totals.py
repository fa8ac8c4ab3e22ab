"""What changes along a front, as a tidy table."""

import numpy as np
import pytest
from counterpoint import InputError, solve

NAMES = [
    "k",
    "size[gas]",
    "size[wind]",
    "size[hydro]",
    "flow(gas,t1)",
    "flow(gas,t2)",
    "flow(wind,t1)",
    "flow(wind,t2)",
]
# Each of the others is a constant and a multiple of k, as in the report's test of the same table.
CONSTANTS, SLOPES = [10, 0, 2, 8, 8, 0, 0], [-1, 5, 0, -2, -1, 2, 1]


@pytest.fixture(scope="module")
def front():
    rows, costs = np.column_stack([np.negative(SLOPES), np.eye(7)]), np.outer([1, -1], np.eye(8)[0])
    limits = {"constraints": (rows, CONSTANTS, CONSTANTS), "bounds": (0, [3, *[np.inf] * 7])}
    return solve(costs, **limits, integrality=1, names=NAMES, objectives=["cost", "total"])


def test_what_changes_most_comes_first(front):
    table = front.totals()
    assert list(table) == ["plan", "cost", "total (objective)", "group", "name", "total", "change"]
    changes = table.groupby("name", sort=False).change.first().round(4)
    assert list(changes.items()) == [
        ("k", 1),
        ("size[wind]", 0.625),
        ("flow(gas,*)", 0.5625),
        ("flow(wind,*)", 0.5625),
        ("size[gas]", 0.125),
        ("size[hydro]", 0),
    ]
    assert table[table.name == "flow(gas,*)"][["cost", "total"]].values.tolist() == [[0, 16], [1, 13], [2, 10], [3, 7]]


def test_a_group_or_a_series_opens(front):
    assert set(front.totals("flow").name) == {"flow(gas,*)", "flow(wind,*)"}
    members = front.totals("flow(gas,*)").pivot(index="plan", columns="name", values="total")
    assert members.to_dict("list") == {"flow(gas,t1)": [8, 6, 4, 2], "flow(gas,t2)": [8, 7, 6, 5]}
    with pytest.raises(InputError, match="named 'sizes'; there is 'size'"):
        front.totals("sizes")


def test_shared_ends_count_once_and_open_ends_not_at_all():
    kinked = solve([[1, 2, 5], [3, 1, 0]], constraints=([[1, 1, 1]], 10), bounds=(0, [np.inf, 6, np.inf]))
    assert kinked.totals().f1.tolist() == pytest.approx([10, 16, 32, 50])
    with_gap = solve([[1, 6], [-1, -4]], integrality=[0, 1], bounds=(0, [4, 1]))
    assert with_gap.totals().f1.tolist() == pytest.approx([0, 4, 10])


def test_an_empty_front_has_an_empty_table():
    assert solve([[1], [-1]], constraints=([[1]], None, -1)).totals().empty
