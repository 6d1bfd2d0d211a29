"""What the tests share: two servers, and a page that fails its test on any script error."""

from collections.abc import Iterator

import pytest
from harness import RULES, Server, chromium
from playwright.sync_api import Browser, Page, expect

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def built_in() -> Iterator[Server]:
    with Server() as server:
        yield server


@pytest.fixture(scope="session")
def server() -> Iterator[Server]:
    with Server("--rules", RULES) as server:
        yield server


@pytest.fixture(scope="session")
def browser() -> Iterator[Browser]:
    with chromium() as browser:
        yield browser


@pytest.fixture
def page(browser: Browser, server: Server) -> Iterator[Page]:
    faults: list[str] = []
    with browser.new_context(viewport={"width": 1400, "height": 900}) as context:
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("dialog", lambda dialog: faults.append(dialog.message))
        page.on("console", lambda line: faults.append(line.text) if "Content Security" in line.text else None)
        page.goto(server.url)
        expect(page.locator("#rule-set")).to_contain_text("test")
        yield page
    assert not faults
