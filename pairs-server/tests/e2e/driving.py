"""The steps that a user takes on the page."""

from pathlib import Path

from playwright.sync_api import FilePayload, Locator, Page, expect


def open_files(page: Page, files: dict[str, str]) -> None:
    payloads = [FilePayload(name=name, mimeType="text/plain", buffer=text.encode()) for name, text in files.items()]
    with page.expect_file_chooser() as chooser:
        press(page, "Open files…")
    chooser.value.set_files(payloads)


def paste(page: Page, bands: str) -> None:
    page.get_by_label("Band list").fill(bands)
    press(page, "Read bands")


def press(page: Page, name: str) -> None:
    page.get_by_role("button", name=name, exact=True).click()


def group(page: Page, name: str) -> Locator:
    return page.locator(f'#groups [data-key="group {name}"]')


def shows(page: Page, name: str, share: str) -> None:
    expect(group(page, name).locator(".share")).to_have_text(share)


def saved(page: Page, button: str) -> str:
    with page.expect_download() as download:
        press(page, button)
    return Path(download.value.path()).read_text(encoding="utf-8-sig")
