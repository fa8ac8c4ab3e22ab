"""One plan, two side by side, and the search among their variables."""

from pathlib import Path

import pytest
from playwright.sync_api import Page
from reports import FOUR, KINKED, click, download, listed, open_model, open_report, spot, table


def test_a_click_shows_the_plan_what_changes_and_the_rate_of_exchange(page: Page) -> None:
    Path("m.lp").write_text("min\n cost: 2 x + 7 y\n risk: 9 x + y\nst\n x + y = 2\ngen\n x y\nend")
    open_report(page, "solve", "m.lp")
    click(page, 1)
    assert page.inner_text("h2") == "#2: cost 9, risk 10"
    assert table(page, "solution") == [["x", "1"], ["y", "1"]]
    assert table(page, "next-changes") == [["x", "1", "0", "-1"], ["y", "1", "2", "+1"]]
    rate = "Better in risk by 8, worse in cost by 5: 0.625 cost for each unit of risk."
    assert page.inner_text("#next-rate") == rate
    page.keyboard.press("ArrowLeft")
    assert table(page, "solution") == [["x", "2"]]


def test_a_click_inside_a_segment_shows_the_plan_there(page: Page) -> None:
    Path("m.lp").write_text("min\n a: x\n b: -x\nbounds\n x <= 100\nend")
    open_report(page, "solve", "m.lp")
    click(page, 0, along=0.25)
    assert float(table(page, "solution")[0][1]) == pytest.approx(25, abs=0.5)


def test_names_stay_text(page: Page) -> None:
    name = '="</script><b>&amp;<!--'
    text = f"NAME {name}\nROWS\n N {name}\n N b\nCOLUMNS\n {name} {name} -1 b 1\nBOUNDS\n BV B {name}\nENDATA"
    Path("m.mps").write_text(text)
    open_report(page, "solve", "m.mps")
    assert table(page, "solution") == [[name, "1"]]
    page.keyboard.press("p")
    page.keyboard.press("ArrowRight")
    assert table(page, "compared-variables")[0][0] == table(page, "varying")[0][0] == name
    assert page.title().endswith(name) and page.locator("b").count() == 0
    assert download(page)[0] == ["number", "'" + name, "b", "kind", "proven", "open", f"'{name} (variable)"]


def test_an_empty_front_says_so(page: Page) -> None:
    Path("m.lp").write_text("min\n a: x\n b: -x\nst\n x <= -1\nend")
    open_report(page, "solve", "m.lp")
    assert "no outcomes" in page.inner_text("#details")


def test_the_table_sorts_and_follows_the_plot_by_mouse_and_keys(page: Page) -> None:
    Path("m.lp").write_text(FOUR)
    open_report(page, "solve", "m.lp")
    page.get_by_role("button", name="risk (min)").press("Enter")
    assert [row[0] for row in listed(page)] == ["#4", "#3", "#2", "#1"]
    click(page, 2)
    assert page.inner_text("#list [aria-current] td") == "#3"
    page.locator("#list").press("ArrowDown")
    assert page.inner_text("h2") == "#2: cost 9, risk 20"
    page.click("#list td:text('#4')")
    marker = page.locator("#marker").bounding_box()
    assert marker and (marker["x"] + marker["width"] / 2) == pytest.approx(spot(page, 3)[0], abs=1)


def test_a_search_finds_what_is_0_and_says_when_it_finds_nothing(page: Page) -> None:
    open_model(page, FOUR)
    click(page, 0)
    page.fill("#find", " Y ")
    assert table(page, "solution") == [["y", "0"]]
    assert "None of these has “Y” in its name" in page.inner_text("#range")
    page.fill("#find", "nuclear")
    assert "No plan uses a variable with “nuclear” in its name" in page.inner_text("#details")


def test_what_is_equal_includes_what_is_0_in_both_plans(page: Page) -> None:
    open_model(page, KINKED)
    click(page, 0)
    page.click("#pin")
    page.click("#next")
    assert [row[0] for row in table(page, "compared-variables")] == ["coal", "gas"]
    page.check("#show-equal")
    assert table(page, "compared-variables")[2] == ["wind", "0", "0", ""]


def test_a_plan_in_a_dent_is_not_called_unsupported(page: Page) -> None:
    open_report(page, "solve", "examples/energy.lp")
    page.locator("#list td:text('in a dent')").first.click()
    assert "As valid as any other plan" in page.inner_text("#details")
    assert "unsupported" not in page.inner_text("body").lower()


def test_no_heading_of_the_csv_comes_twice(page: Page) -> None:
    open_model(page, "min\n number: open\n b: kind\nst\n open + kind = 1\nbin\n open kind\nend")
    assert ",".join(download(page)[0]) == "number,number (objective),b,kind,proven,open,open (variable),kind (variable)"
