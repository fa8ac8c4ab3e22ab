"""What is said of a library that is older than those served."""

import re

import pytest
from checks import FRONT, K, refused, values
from counterpoint import UnsupportedError, solve
from counterpoint._adapters import versions
from libraries import in_pulp
from models import ROOT


def test_an_older_release_is_tried_and_named(monkeypatch):
    model, objectives, _ = in_pulp(K)
    monkeypatch.setattr(versions, "installed", lambda _: "2.8.0")
    advice = "pulp 2.8.0 is older than Counterpoint serves: install pulp 2.9 or later"
    with pytest.warns(UserWarning, match=advice) as caught:
        assert solve(model, objectives=objectives, sense=K.senses).values.tolist() == FRONT
    assert __file__ in [warning.filename for warning in caught]
    refused("is not one linear", model, "x")
    monkeypatch.delattr("pulp.LpAffineExpression")
    with pytest.raises(UnsupportedError, match=advice):
        values(model, *objectives)


def test_the_manual_and_ci_have_the_oldest_releases():
    table = re.findall(r"^\| `(\w+)` \| ([\d.]+)", (ROOT / "docs/python.md").read_text(), re.MULTILINE)
    assert dict(table) == versions.OLDEST
    pins = dict(re.findall(r"^(\w+)==(\S+)", (ROOT / "python/tests/releases/oldest.txt").read_text(), re.MULTILINE))
    # The free licence inside gurobipy 12 has expired.
    for package, oldest in (versions.OLDEST | {"gurobipy": "13.0"}).items():
        assert f"{pins[package]}.".startswith(f"{oldest}.")
