"""The page on a phone and on a desktop."""

from pathlib import Path

import pytest
from playwright.sync_api import Page
from reports import FOUR, SHARES, click, is_in_sight, open_front, open_model, open_report, panel_spot

LONG = "InvestmentFlowBlock.invest_of_the_northern_offshore_wind_park_in_the_first_period"
LARGE_NUMBERS = [
    ([1234567890.123 * (k + 1), 987654321.123 / (k + 1)], {LONG: 12345.678901 * (k + 1)}) for k in range(4)
]
# The texts of the table cells that are cut off, or whose number takes more than one line.
BROKEN_CELLS = """[...document.querySelectorAll("td")].filter((cell) => {
    const text = document.createRange();
    text.selectNodeContents(cell);
    const room = cell.closest("#list, .scroll").getBoundingClientRect();
    const isCut = cell.scrollWidth > cell.clientWidth || text.getBoundingClientRect().right > room.right;
    return isCut || (Number(cell.textContent) && text.getClientRects().length > 1);
}).map((cell) => cell.textContent)"""


@pytest.mark.parametrize("device", ["page", "phone"])
def test_long_names_and_numbers_are_neither_cut_nor_broken(device: str, request: pytest.FixtureRequest) -> None:
    page = request.getfixturevalue(device)
    open_front(page, LARGE_NUMBERS)
    Path("front.json").write_text(Path("front.json").read_text().replace('"proven": true', '"proven": false'))
    page.goto("about:blank")
    open_report(page, "show", "front.json")
    assert "unproven, knee" in page.inner_text("#list") and page.evaluate(BROKEN_CELLS) == []
    assert page.evaluate("document.documentElement.scrollWidth") == page.viewport_size["width"]


@pytest.mark.parametrize("model", [FOUR, SHARES])
def test_a_phone_has_legible_axes_and_the_chosen_plan_under_the_plot(phone: Page, model: str) -> None:
    open_model(phone, model)
    sizes = "(all) => all.map((text) => text.getScreenCTM().a * parseFloat(getComputedStyle(text).fontSize))"
    assert min(phone.locator("svg text:not([transform])").evaluate_all(sizes)) >= 11.5
    assert is_in_sight(phone, "#plot") and is_in_sight(phone, "h2") and is_in_sight(phone, "#find")
    phone.locator("#list").scroll_into_view_if_needed()
    assert is_in_sight(phone, "h2")


def test_the_pictures_follow_the_width_of_the_window(page: Page) -> None:
    open_model(page, FOUR)
    page.set_viewport_size({"width": 390, "height": 844})
    page.wait_for_function("[svg, chart].every((picture) => picture.viewBox.baseVal.width < 390)")
    click(page, 2)
    assert page.inner_text("h2").startswith("#3")


def test_a_swipe_over_the_matrix_scrolls_and_a_tap_chooses(phone: Page) -> None:
    open_model(phone, SHARES)
    phone.locator("#matrix").scroll_into_view_if_needed()
    touch, chosen = phone.context.new_cdp_session(phone), phone.inner_text("h2")
    for across, down in ((60, 0), (0, 90)):
        scrolled = phone.evaluate("scrollY")
        x, y = panel_spot(phone, "matrix", "dotOf(cells[1], {values: [1, 0, 3]})")
        for kind, share in (("touchStart", 0), ("touchMove", 0.5), ("touchMove", 1)):
            points = [{"x": x + share * across, "y": y + share * down}]
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        touch.send("Input.dispatchTouchEvent", {"type": "touchCancel" if down else "touchEnd", "touchPoints": []})
        assert phone.inner_text("#count") == "15 plans within the limits" and phone.inner_text("h2") == chosen
    phone.wait_for_function(f"scrollY < {scrolled}")
    phone.locator("#matrix").scroll_into_view_if_needed()
    phone.touchscreen.tap(*panel_spot(phone, "matrix", "dotOf(cells[0], {values: [3, 1]})"))
    assert phone.inner_text("h2").endswith("a 3, b 1, c 0")


def test_with_three_objectives_the_chosen_plan_stays_in_sight(page: Page) -> None:
    open_model(page, SHARES)
    for part in ("#matrix", "#list"):
        page.locator(part).scroll_into_view_if_needed()
        assert is_in_sight(page, "h2") and is_in_sight(page, "#solution")
