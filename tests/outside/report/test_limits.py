"""Limits on the objectives, and keeping them."""

from pathlib import Path

from playwright.sync_api import Page
from reports import FOUR, download, listed, open_front, open_model, open_report, table


def test_limits_narrow_the_table_the_common_decisions_and_the_download(page: Page) -> None:
    Path("m.lp").write_text(FOUR)
    open_report(page, "solve", "m.lp")
    assert table(page, "same") == [["w", "1"]]
    page.get_by_label("cost at most").fill("14")
    page.get_by_label("risk at most").fill("20")
    assert table(page, "varying") == [["x", "1", "2", "2 of 2"], ["y", "1", "2", "2 of 2"]]
    assert [",".join(row[:3] + row[6:]) for row in download(page)] == [
        "number,cost,risk,x,y,w",
        "2,9,20,2,1,1",
        "3,14,12,1,2,1",
    ]
    page.get_by_label("cost at least").fill("15")
    assert listed(page) == [] and "No plan" in page.inner_text("#details")
    page.click("#clear-limits")
    assert len(listed(page)) == 4


def test_a_limit_cuts_a_segment(page: Page) -> None:
    Path("m.lp").write_text("min\n a: x\n b: -x\nbounds\n x <= 100\nend")
    open_report(page, "solve", "m.lp")
    page.get_by_label("a at least").fill("25")
    page.get_by_label("b at least").fill("-50")
    assert listed(page) == [["#1", "25", "-25", "inside"], ["#1", "50", "-50", "inside"]]
    assert table(page, "varying") == [["x", "25", "50", "2 of 2"]]


def test_coming_back_or_reloading_keeps_the_limits_and_the_choice(page: Page) -> None:
    open_report(page, "solve", "examples/energy.lp")
    everything = len(download(page))
    page.get_by_label("cost at most").fill("150")
    page.click("#pin")
    page.click("#next")

    def seen() -> list[object]:
        limit = page.get_by_label("cost at most").input_value()
        return [limit, page.inner_text("#choice"), listed(page), download(page)]

    before = seen()
    assert len(download(page)) < everything
    page.goto("about:blank")
    page.go_back()
    assert seen() == before
    page.reload()
    assert seen() == before


def test_an_address_that_does_not_fit_is_ignored(page: Page) -> None:
    open_model(page, FOUR)
    page.goto(page.url + "#wanted=1.5&pinned=99&to1=much&only-whole=")
    page.reload()
    assert len(listed(page)) == 4 and page.inner_text("h2").startswith("#1:") and page.is_hidden("#comparison")


def test_a_limit_typed_as_a_plan_is_shown_keeps_that_plan(page: Page) -> None:
    open_front(page, [([1, 9], {}), ([32509.100000000002, 0.7999999999999999], {}), ([4e4, 0], {})])
    page.get_by_label("cost at most").fill("32509.1")
    page.get_by_label("emissions at least").fill("0.8")
    assert [row[:3] for row in listed(page)] == [["#1", "1", "9"], ["#2", "32509.1", "0.8"]]


def test_typing_a_limit_keeps_the_chosen_plan(page: Page) -> None:
    open_report(page, "solve", "examples/energy.lp")
    page.click("#next")
    chosen = page.inner_text("h2")
    page.get_by_label("cost at most").press_sequentially("150")
    assert page.inner_text("h2") == chosen
