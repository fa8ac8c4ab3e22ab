"""The pictures of three objectives or more."""

from pathlib import Path

from playwright.sync_api import Page
from reports import SHARES, download, drag, listed, open_model, open_report, table


def test_dragging_along_axes_filters_the_plans_of_three_objectives(page: Page) -> None:
    def on_axis(k: int, value: float) -> str:
        return f"[axes[{k}].x, pixelOn(axes[{k}], {value})]"

    Path("m.lp").write_text(SHARES)
    open_report(page, "solve", "m.lp")
    assert len(listed(page)) == 15
    drag(page, "parallel", on_axis(0, 0.5), on_axis(0, 2.5))
    drag(page, "parallel", on_axis(2, 3.5), on_axis(2, 1.5))
    assert [row[1:4] for row in listed(page)] == [["1", "0", "3"], ["1", "1", "2"], ["2", "0", "2"]]
    assert [row[1:4] for row in download(page)] == [["a", "b", "c"], *(row[1:4] for row in listed(page))]
    drag(page, "parallel", on_axis(0, 4), on_axis(0, 4))
    assert page.inner_text("#count") == "5 plans within the limits"


def test_the_scatter_matrix_filters_and_chooses(page: Page) -> None:
    def in_cell(a: float, b: float) -> str:
        return f"dotOf(cells[0], {{values: [{a}, {b}]}})"

    Path("m.lp").write_text(SHARES)
    open_report(page, "solve", "m.lp")
    drag(page, "matrix", in_cell(0.5, 0.5), in_cell(2.5, 1.5))
    assert [row[1:4] for row in listed(page)] == [["1", "1", "2"], ["2", "1", "1"]]
    drag(page, "matrix", in_cell(2, 1), in_cell(2, 1))
    assert page.inner_text("h2") == "#11: a 2, b 1, c 1"
    assert page.inner_text("#better-0-rate") == "Better in a by 1. Worse in c by 1."
    page.click("#pin")
    page.keyboard.press("ArrowLeft")
    assert table(page, "compared-variables") == [["x", "2", "1", "-1"], ["z", "1", "2", "+1"]]


def test_a_neighbour_that_is_better_in_two_objectives_is_shown_once(page: Page) -> None:
    open_model(page, "min\n a: x\n b: 2 x\n c: y\nst\n x + y = 1\nbin\n x y\nend")
    page.locator("#list [aria-rowindex]").last.click()
    headings = page.locator("#details h3").all_inner_texts()
    assert headings == ["Nonzero variables (1)", "Moving to #1 for better a and b"]
