"""Takes the README's picture of the page, with the built-in rules."""

import sys

from driving import group
from harness import Server, chromium
from playwright.sync_api import expect

with Server() as server, chromium() as browser:
    page = browser.new_page(viewport={"width": 1360, "height": 880}, device_scale_factor=1.5)
    page.goto(server.url)
    page.get_by_role("button", name="Ethyl acetate").click()
    group(page, "ESTER").click()
    expect(page.locator("#evidence h2")).to_have_text("ESTER")
    page.mouse.move(0, 0)
    # The picture ends between two rows of evidence.
    last_row = page.locator("#evidence tr:nth-child(-n+6)").last
    bottom = last_row.evaluate("row => row.getBoundingClientRect().bottom")
    page.screenshot(path=sys.argv[1], full_page=True, clip={"x": 0, "y": 0, "width": 1360, "height": bottom})
