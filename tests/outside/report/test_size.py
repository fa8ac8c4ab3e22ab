"""Large fronts: the page stays small, and says what it leaves out."""

from pathlib import Path

import pytest
from playwright.sync_api import Page
from reports import download, open_front, table

MOST_BYTES = 20_000_000


def test_twenty_thousand_outcomes_add_no_elements(page: Page) -> None:
    open_front(page, [([k, (20_000 - k) ** 2], {f"x{k % 9 + j}": 1 for j in range(20)}) for k in range(20_000)])
    page.locator("#slider").fill("19999")
    assert page.inner_text("h2") == "#20000: cost 19999, emissions 1"
    assert page.inner_text("#list [aria-current] td") == "#20000"
    assert len(table(page, "same")) == 12 and page.is_hidden("#left-out")
    assert page.locator("*").count() < 1000 and len(page.inner_html("svg")) < 200_000


def test_every_plan_keeps_its_sizes_where_only_some_can_keep_their_time_steps(page: Page) -> None:
    def plan(k: int) -> dict[str, float]:
        return {f"flow[gas,{t}]": (k + 1) / 7 for t in range(4000)} | {"size[gas]": k + 0.5, "size[wind]": 1}

    open_front(page, [([k, (400 - k) ** 2], plan(k)) for k in range(400)])
    assert Path("front.html").stat().st_size < MOST_BYTES
    whole = page.evaluate("places.filter((place) => place.isWhole).map((place) => place.index)")
    assert f"all 4002 variables for {len(whole)} of its 400 plans" in page.inner_text("#left-out")
    assert {0, 399} < set(whole) and max(b - a for a, b in zip(whole, whole[1:], strict=False)) < 10
    partial = min(set(range(400)) - set(whole))
    page.locator("#slider").fill(str(partial))
    assert table(page, "solution") == [["size[gas]", f"{partial}.5"], ["size[wind]", "1"]]
    assert "only 2 of the 4002 variables" in page.inner_text("#details")
    assert table(page, "varying") == [["size[gas]", "0.5", "399.5", "400 of 400"]]
    assert download(page)[0][6:] == ["size[gas]", "size[wind]"]
    page.select_option("#group", label="flow")
    total = float(table(page, "totals")[0][1])
    assert total == pytest.approx(4000 * (partial + 1) / 7, rel=1e-5) and page.evaluate("drawn.points.length") == 400
    page.get_by_role("button", name="The nearest with all").click()
    assert "Nonzero variables (4002)" in page.inner_text("#details")
    page.check("#only-whole")
    page.get_by_label("cost at least").fill("390")
    rows = download(page)
    assert [row[1] for row in rows[1:]] == [str(k) for k in whole if k >= 390]
    assert {name: float(cell) for name, cell in zip(rows[0][6:], rows[-1][6:], strict=True)} == plan(399)


def test_too_many_plans_are_sampled(page: Page) -> None:
    open_front(page, [([k, (90_000 - k) ** 2], {"x": k}) for k in range(90_000)])
    kept = page.evaluate("places.length")
    assert Path("front.html").stat().st_size < MOST_BYTES and kept > 50_000
    assert f"without {90_000 - kept} of the outcomes" in page.inner_text("#left-out")
    page.locator("#slider").fill(str(kept - 1))
    assert page.inner_text("h2") == "#90000: cost 89999, emissions 1"
