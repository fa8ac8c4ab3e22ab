"""The HTML report, in Chromium."""

import csv
import json
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

import pytest
from playwright.sync_api import Browser, Page, sync_playwright

# Has the outcomes (4, 28), (9, 20), (14, 12) and (19, 4), with w = 1 in all.
FOUR = "min\n cost: 2 x + 7 y - 2 w\n risk: 9 x + y + w\nst\n x + y = 3\n w = 1\ngen\n x y w\nend"

# Only a guard against a hang. Playwright's own 30 seconds could fail a test on a loaded machine.
PATIENCE_MILLISECONDS = 600_000


@pytest.fixture(scope="module")
def browser() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        path = shutil.which("chromium")
        yield playwright.chromium.launch(executable_path=path, args=["--disable-quic"], timeout=PATIENCE_MILLISECONDS)


@pytest.fixture
def page(browser: Browser) -> Iterator[Page]:
    """A page with no network, which must neither log an error nor ask for another file."""
    page = browser.new_page(offline=True)
    page.set_default_timeout(PATIENCE_MILLISECONDS)
    faults: list[str] = []
    page.on("pageerror", lambda error: faults.append(error.message))
    page.on("console", lambda message: faults.append(message.text))
    page.on("request", lambda request: None if request.url.endswith("front.html") else faults.append(request.url))
    yield page
    page.close()
    assert not faults


def open_report(page: Page, *arguments: str) -> None:
    subprocess.run(["counterpoint", *arguments, "--report", "front.html"], stdout=subprocess.DEVNULL)
    page.goto(Path("front.html").resolve().as_uri())


def spot(page: Page, place: int, along: float = 0) -> tuple[float, float]:
    """Where a place is drawn, or a share of the way to the next."""
    script = """([place, along]) =>
        new DOMPoint(...pixelOf(pointAt(place, along).values)).matrixTransform(svg.getScreenCTM()).toJSON()"""
    point = page.evaluate(script, [place, along])
    return point["x"], point["y"]


def click(page: Page, place: int, along: float = 0) -> None:
    page.mouse.click(*spot(page, place, along))


def listed(page: Page) -> list[list[str]]:
    return [row.split("\t") for row in page.locator("#list [aria-rowindex]").all_inner_texts()]


def download(page: Page) -> list[list[str]]:
    with page.expect_download() as started:
        page.click("#download")
    with open(started.value.path(), encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def table(page: Page, name: str) -> list[list[str]]:
    return [row.split("\t") for row in page.locator(f"#{name} tr").all_inner_texts()[1:]]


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
    assert download(page)[0] == ["number", "'" + name, "b", "kind", "proven", "open", "'" + name]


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


def test_a_drag_or_a_key_zooms(page: Page) -> None:
    Path("m.lp").write_text(FOUR)
    open_report(page, "solve", "m.lp")
    (left, top), (right, bottom) = spot(page, 1), spot(page, 2)
    page.mouse.move(left - 20, top - 20)
    page.mouse.down()
    page.mouse.move(right + 20, bottom + 20)
    page.mouse.up()
    page.click("#limit-to-view")
    assert [row[0] for row in listed(page)] == ["#2", "#3"] and spot(page, 1)[0] < left - 100
    page.keyboard.press("0")
    assert spot(page, 1) == (left, top)
    page.keyboard.press("+")
    assert spot(page, 2)[0] - spot(page, 1)[0] == pytest.approx(2 * (right - left), rel=0.02)


def test_plans_of_two_scenarios_stand_side_by_side(page: Page) -> None:
    for name, text in [("base", FOUR), ("<b>", FOUR.replace("2 x", "2 v + 2 x").replace("= 3", "+ v = 4"))]:
        Path("m.lp").write_text(text)
        subprocess.run(["counterpoint", "solve", "m.lp", "--output", f"{name}.json"], stdout=subprocess.DEVNULL)
    open_report(page, "show", "base.json", "<b>.json")
    click(page, 0)
    page.click("#pin")
    click(page, 4)
    assert page.inner_text("h2") == "<b> #1: cost 6, risk 1"
    assert table(page, "compared-objectives") == [["cost (min)", "4", "6", "+2"], ["risk (min)", "28", "1", "-27"]]
    assert table(page, "compared-variables") == [["x", "3", "0", "-3"], ["v", "0", "4", "+4"]]


def test_a_stopped_run_shades_the_same_band_as_its_plot(page: Page) -> None:
    open_report(page, "solve", "examples/energy.lp", "--method=supported", "--plot=front.svg")
    shaded_spots = """(picture) => {
        const band = picture ? new DOMParser().parseFromString(picture, "image/svg+xml").querySelector(".open-region")
                             : document.querySelector(".band");
        const corners = band.getAttribute("d").match(/[ML][\\d.]+ [\\d.]+/g).map((at) => at.slice(1).split(" "));
        const path = new Path2D(band.getAttribute("d")), context = new OffscreenCanvas(1, 1).getContext("2d");
        const [xs, ys] = [0, 1].map((k) => corners.map((corner) => Number(corner[k])));
        const at = (all, step) => between(Math.min(...all), Math.max(...all), (step + 0.5) / 100);
        const steps = [...Array(100).keys()];
        return steps.flatMap((i) => steps.filter((j) => context.isPointInPath(path, at(xs, i), at(ys, j)))).length;
    }"""
    drawn, plotted = (page.evaluate(shaded_spots, picture) for picture in ["", Path("front.svg").read_text()])
    assert drawn > 100 and drawn == pytest.approx(plotted, rel=0.05)


def test_twenty_thousand_outcomes_add_no_elements(page: Page) -> None:
    front = json.loads(subprocess.check_output(["counterpoint", "solve", "examples/energy.lp", "--format=json"]))
    front["outcomes"] = [
        {**front["outcomes"][0], "values": [k, (20_000 - k) ** 2], "solution": {f"x{k % 9 + j}": 1 for j in range(20)}}
        for k in range(20_000)
    ]
    Path("front.json").write_text(json.dumps(front))
    open_report(page, "show", "front.json")
    page.locator("#slider").fill("19999")
    assert page.inner_text("h2") == "#20000: cost 19999, emissions 1"
    assert page.inner_text("#list [aria-current] td") == "#20000"
    page.wait_for_selector("#range[aria-busy=false]")
    assert len(table(page, "same")) == 12
    assert page.locator("*").count() < 1000 and len(page.inner_html("svg")) < 200_000


# Has the 15 ways to share 4 units among a, b and c.
SHARES = "min\n a: x\n b: y\n c: z\nst\n x + y + z = 4\ngen\n x y z\nend"


def panel_spot(page: Page, panel: str, pixel: str) -> tuple[float, float]:
    point = page.evaluate(f"new DOMPoint(...{pixel}).matrixTransform({panel}.svg.getScreenCTM()).toJSON()")
    return point["x"], point["y"]


def drag(page: Page, panel: str, start: str, end: str) -> None:
    page.locator(f"#{panel}").scroll_into_view_if_needed()
    page.mouse.move(*panel_spot(page, panel, start))
    page.mouse.down()
    page.mouse.move(*panel_spot(page, panel, end), steps=2)
    page.mouse.up()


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
