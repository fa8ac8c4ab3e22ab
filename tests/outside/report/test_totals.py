"""What changes along the front."""

import pytest
from playwright.sync_api import Page
from reports import open_front, table


def plan(k: int) -> tuple[list[float], dict[str, float]]:
    sizes = {"size[gas]": 10 - k, "size[wind]": 5 * k, "size[hydro]": 2}
    flows = {"flow(gas,t1)": 8 - 2 * k, "flow(gas,t2)": 8 - k, "flow(wind,t1)": 2 * k, "flow(wind,t2)": k}
    return [k, (3 - k) ** 2], sizes | flows


def heights(page: Page) -> list[float]:
    """Of each curve, as a share of the first."""
    all_heights = page.locator("#chart .curve").evaluate_all("(all) => all.map((path) => path.getBBox().height)")
    return [height / all_heights[0] for height in all_heights]


def test_what_changes_most_comes_first_and_follows_the_limits(page: Page) -> None:
    open_front(page, [plan(k) for k in range(4)])
    assert table(page, "changing-most") == [
        ["size[wind]", "0", "15", "63%"],
        ["size[gas]", "7", "10", "13%"],
        ["flow(gas,*)", "7", "16", "56%"],
        ["flow(wind,*)", "0", "9", "56%"],
    ]
    page.get_by_label("cost at most").fill("1")
    assert table(page, "changing-most")[0] == ["size[wind]", "0", "5", "31%"]


def test_a_group_is_drawn_as_lines_or_stacked(page: Page) -> None:
    open_front(page, [plan(k) for k in range(4)])
    assert [row[0][1:] for row in table(page, "totals")] == ["size[wind]", "size[gas]", "size[hydro]"]
    assert heights(page) == pytest.approx([1, 3 / 15, 0], abs=0.01)
    page.check("#stacked")
    assert heights(page) == pytest.approx([1, 22 / 15, 14 / 15], abs=0.01)
    page.locator("#chart").click(position={"x": page.evaluate("chart.clientWidth") - 20, "y": 50})
    assert page.inner_text("h2").startswith("#4") and table(page, "totals")[0][1] == "15"


def test_a_series_opens_to_its_members(page: Page) -> None:
    open_front(page, [plan(k) for k in range(4)])
    page.select_option("#group", label="flow")
    page.locator("#totals").get_by_role("button", name="flow(gas,*)").click()
    assert [[row[0][1:], *row[2:]] for row in table(page, "totals")] == [
        ["flow(gas,t1)", "2", "8"],
        ["flow(gas,t2)", "5", "8"],
    ]
    page.click("#close-series")
    assert [row[0][1:] for row in table(page, "totals")] == ["flow(gas,*)", "flow(wind,*)"]


def test_a_total_that_cancels_is_no_change(page: Page) -> None:
    open_front(page, [([k, 9 - k], {"store[1]": 1e6, "store[2]": 1e-7 * k - 1e6, "size": k}) for k in range(3)])
    assert [row[0] for row in table(page, "changing-most")] == ["size"]


def test_a_single_variable_that_hardly_changes_does_not_come_first(page: Page) -> None:
    flows = [{"p[coal,1]": 50 * k, "p[coal,2]": 50 * k, "p[solar,1]": k / 1000} for k in range(3)]
    open_front(page, [([k, 9 - k], own) for k, own in enumerate(flows)])
    assert [row[0] for row in table(page, "changing-most")] == ["p[coal,*]", "p[solar,1]"]
