"""The HTML report, in Chromium."""

import shutil
from collections.abc import Iterator
from typing import Any

import pytest
from playwright.sync_api import Browser, Page, sync_playwright

# Only a guard against a hang. Playwright's own 30 seconds could fail a test on a loaded machine.
PATIENCE_MILLISECONDS = 600_000


@pytest.fixture(scope="session")
def browser() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        path = shutil.which("chromium")
        yield playwright.chromium.launch(executable_path=path, args=["--disable-quic"], timeout=PATIENCE_MILLISECONDS)


def watched_page(browser: Browser, **device: Any) -> Iterator[Page]:
    """A page with no network, which must neither log an error nor ask for another file."""
    page = browser.new_page(offline=True, **device)
    page.set_default_timeout(PATIENCE_MILLISECONDS)
    faults: list[str] = []
    page.on("pageerror", lambda error: faults.append(error.message))
    page.on("console", lambda message: faults.append(message.text))
    page.on(
        "request",
        lambda request: None if "/front.html" in request.url else faults.append(request.url),
    )
    yield page
    page.close()
    assert not faults


@pytest.fixture
def page(browser: Browser) -> Iterator[Page]:
    yield from watched_page(browser)


@pytest.fixture
def phone(browser: Browser) -> Iterator[Page]:
    yield from watched_page(browser, viewport={"width": 390, "height": 844}, is_mobile=True, has_touch=True)
