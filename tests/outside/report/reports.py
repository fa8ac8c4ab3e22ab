"""Models, and ways to open and read their reports."""

import csv
import json
import subprocess
from pathlib import Path

from playwright.sync_api import Page

# Has the outcomes (4, 28), (9, 20), (14, 12) and (19, 4), with w = 1 in all.
FOUR = "min\n cost: 2 x + 7 y - 2 w\n risk: 9 x + y + w\nst\n x + y = 3\n w = 1\ngen\n x y w\nend"
# Has the 15 ways to share 4 units among a, b and c.
SHARES = "min\n a: x\n b: y\n c: z\nst\n x + y + z = 4\ngen\n x y z\nend"
# An LP whose front has the corners (10, 30), (16, 18), (32, 6) and (50, 0).
KINKED = """min
 cost: coal + 2 gas + 5 wind
 co2: 3 coal + gas
st
 coal + gas + wind >= 10
bounds
 gas <= 6
end"""


def open_report(page: Page, *arguments: str) -> None:
    subprocess.run(["counterpoint", *arguments, "--report", "front.html"], stdout=subprocess.DEVNULL)
    page.goto(Path("front.html").resolve().as_uri())


def open_model(page: Page, text: str, *arguments: str) -> None:
    Path("m.lp").write_text(text)
    open_report(page, "solve", "m.lp", *arguments)


def open_front(page: Page, plans: list[tuple[list[float], dict[str, float]]]) -> None:
    """Of a made-up front of cost and emissions, from each plan's values and solution."""
    front = json.loads(subprocess.check_output(["counterpoint", "solve", "examples/energy.lp", "--format=json"]))
    front["outcomes"] = [{**front["outcomes"][0], "values": values, "solution": own} for values, own in plans]
    Path("front.json").write_text(json.dumps(front))
    open_report(page, "show", "front.json")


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


def panel_spot(page: Page, panel: str, pixel: str) -> tuple[float, float]:
    point = page.evaluate(f"new DOMPoint(...{pixel}).matrixTransform({panel}.svg.getScreenCTM()).toJSON()")
    return point["x"], point["y"]


def drag(page: Page, panel: str, start: str, end: str) -> None:
    page.locator(f"#{panel}").scroll_into_view_if_needed()
    page.mouse.move(*panel_spot(page, panel, start))
    page.mouse.down()
    page.mouse.move(*panel_spot(page, panel, end), steps=2)
    page.mouse.up()


def is_in_sight(page: Page, selector: str) -> bool:
    box, window = page.locator(selector).first.bounding_box(), page.viewport_size
    assert box and window
    return 0 <= box["y"] and box["y"] + box["height"] <= window["height"]
