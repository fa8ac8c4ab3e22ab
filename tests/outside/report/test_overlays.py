"""Several scenarios on one page."""

import subprocess
from pathlib import Path

from playwright.sync_api import Page
from reports import FOUR, SHARES, click, listed, open_report, table


def open_overlay(page: Page, **models: str) -> None:
    for name, text in models.items():
        Path("m.lp").write_text(text)
        subprocess.run(["counterpoint", "solve", "m.lp", "--output", f"{name}.json"], stdout=subprocess.DEVNULL)
    open_report(page, "show", *(f"{name}.json" for name in models))


def test_plans_of_two_scenarios_stand_side_by_side(page: Page) -> None:
    open_overlay(page, **{"base": FOUR, "<b>": FOUR.replace("2 x", "2 v + 2 x").replace("= 3", "+ v = 4")})
    click(page, 0)
    page.click("#pin")
    click(page, 4)
    assert page.inner_text("h2") == "<b> #1: cost 6, risk 1"
    assert table(page, "compared-objectives") == [["cost (min)", "4", "6", "+2"], ["risk (min)", "28", "1", "-27"]]
    assert table(page, "compared-variables") == [["x", "3", "0", "-3"], ["v", "0", "4", "+4"]]


def test_the_page_says_which_scenario_wins_where(page: Page) -> None:
    line = "min\n a: {} + x\n b: {} - {} x\nbounds\n x <= 10\nend"
    open_overlay(page, flat=line.format(0, 20, 1), steep=line.format(2, 24, 2))
    assert table(page, "winning") == [["flat", "0", "8"], ["steep", "8", "any"]]
    assert [row[3].partition("dominated by ")[2] for row in listed(page)] == ["", "steep", "flat", ""]
    assert "flat: another front dominates 1 of its 2 plans." in page.inner_text("#winners")
    click(page, 0, along=0.9)
    assert "Dominated by steep." in page.inner_text("#details")
    click(page, 0, along=0.5)
    assert "Dominated" not in page.inner_text("#details")


def test_a_point_that_scenarios_share_can_be_chosen_for_each(page: Page) -> None:
    open_overlay(page, one=FOUR, two=FOUR)
    assert table(page, "winning") == [["one = two", "4", "any"]]
    for name in ("one", "two", "one"):
        click(page, 2)
        assert page.inner_text("h2").startswith(f"{name} #3")
    page.get_by_role("button", name="two #3").click()
    assert page.inner_text("h2").startswith("two #3")


def test_scenarios_of_three_objectives_are_compared_too(page: Page) -> None:
    open_overlay(page, less=SHARES, more=SHARES.replace("= 4", "= 5"))
    assert "less: another front dominates 0 of its 15" in page.inner_text("#winners")
    assert "more: another front dominates 21 of its 21" in page.inner_text("#winners")
