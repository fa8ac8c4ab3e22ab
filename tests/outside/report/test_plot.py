"""The plot of two objectives."""

from pathlib import Path

import pytest
from playwright.sync_api import Page
from reports import FOUR, listed, open_report, spot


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


def test_a_lexicographic_optimum_has_no_open_region(page: Page) -> None:
    open_report(page, "solve", "examples/energy.lp", "--method=lexicographic", "--plot=front.svg")
    assert page.locator(".band").count() == 0 and "open-region" not in Path("front.svg").read_text()
    assert "not the whole front" in page.inner_text("header")
