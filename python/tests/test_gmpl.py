"""The keywords that only a file takes: GMPL's data, and rows as objectives."""

from pathlib import Path

import pytest
from counterpoint import InputError, describe, solve
from models import ENERGY_LP, ROOT, K

MODEL, DATA = ROOT / "examples/bakery.mod", ROOT / "examples/bakery.dat"


def test_a_model_is_read_with_its_data() -> None:
    front = solve(MODEL, data=DATA)
    assert front.values[[0, -1]].tolist() == [[140, 38.5], [25, 14.5]]
    assert "energy" in describe(str(MODEL), data=[str(DATA)])


def test_a_row_can_be_an_objective_only(tmp_path: Path) -> None:
    path = tmp_path / "rows.lp"
    path.write_text("max\n a: x\nst\n b: y = 0\n c: x + y <= 1\nbinaries\n x y\nend")
    assert solve(path, objectives=["a", "b"], sense="max").values.tolist() == [[1, 0]]
    assert solve(path, objectives=["a", "b"], sense="max", drop_objective_rows=True).values.tolist() == [[1, 0], [0, 1]]


def test_misplaced_keywords_are_refused() -> None:
    with pytest.raises(InputError, match="go with a file"):
        solve(**K, data=DATA)
    with pytest.raises(InputError, match="only with a GMPL model"):
        solve(ENERGY_LP, data=DATA)
    with pytest.raises(InputError, match="data must be a file's name"):
        solve(MODEL, data={"rent": 1})
    with pytest.raises(InputError, match="no objectives were picked"):
        solve(ENERGY_LP, drop_objective_rows=True)
