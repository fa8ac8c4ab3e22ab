"""What counts as a plan on a front of segments, and its rates of exchange."""

import pytest
from playwright.sync_api import Page
from reports import KINKED, click, download, listed, open_model, table

# The segment from (0, 10) to (4, 6), and then one from (6, 6), which is dominated, to (10, 2).
GAP = "min\n a: x + 6 y\n b: 10 - x - 4 y\nbounds\n x <= 4\nbin\n y\nend"


def walk(page: Page) -> list[str]:
    page.locator("#slider").fill("0")
    seen = [page.inner_text("h2")]
    while page.click("#next") or page.inner_text("h2") != seen[-1]:
        seen.append(page.inner_text("h2"))
    return [heading.partition(": ")[2] for heading in seen]


def test_an_end_that_two_segments_share_is_one_plan(page: Page) -> None:
    open_model(page, KINKED)
    corners = [["10", "30"], ["16", "18"], ["32", "6"], ["50", "0"]]
    assert [row[1:3] for row in listed(page)] == [row[1:3] for row in download(page)[1:]] == corners
    assert walk(page) == [f"cost {cost}, co2 {co2}" for cost, co2 in corners]
    assert table(page, "varying")[0] == ["coal", "0", "10", "2 of 4"]


def test_an_open_end_is_no_plan(page: Page) -> None:
    open_model(page, GAP)
    assert [row[1] for row in listed(page)] == [row[1] for row in download(page)[1:]] == ["0", "4", "10"]
    assert walk(page) == ["a 0, b 10", "a 4, b 6", "a 10, b 2"]
    click(page, 2)
    assert page.inner_text("h2") != "#2: a 6, b 6"


def test_a_point_chosen_inside_a_segment_is_in_the_table_and_the_csv(page: Page) -> None:
    open_model(page, KINKED)
    click(page, 0, along=0.5)
    row = page.inner_text("#list [aria-current]").split("\t")
    assert row == listed(page)[1] and row[3] == "inside" and float(row[1]) == pytest.approx(13, abs=0.1)
    line = download(page)[2]
    assert line[3] == "inside" and [float(cell) for cell in line[6:]] == pytest.approx([7, 3, 0], abs=0.1)
    chosen = page.inner_text("h2")
    page.reload()
    page.get_by_label("cost at most").fill(row[1])
    assert page.inner_text("h2") == chosen and listed(page)[1:] == [row]


def prices(page: Page) -> list[str]:
    return [page.inner_text(f"#{side}-price") for side in ("tighter", "looser")]


def test_a_corner_has_a_price_on_each_side(page: Page) -> None:
    open_model(page, KINKED)
    click(page, 2)
    assert prices(page) == [
        "Each unit less costs 1.3333 in cost, as far as co2 6.",
        "Each unit more saves 0.5 in cost, as far as co2 30.",
    ]
    assert "corner" in page.inner_text("#details")
    click(page, 4, along=0.5)
    assert all(" 3 in cost" in price for price in prices(page)) and "corner" not in page.inner_text("#details")


def test_a_price_across_a_gap_is_called_an_average(page: Page) -> None:
    open_model(page, GAP)
    click(page, 1)
    assert prices(page)[0] == "Each unit less costs 1.5 in a on average, over the jump to #2."
    click(page, 0)
    assert prices(page)[1] == "The plans found end here: none has more b."
