"""The rules view, in Chromium."""

import json
import subprocess

from driving import paste, press, saved, shows
from harness import PAIRS, RULES, Server
from playwright.sync_api import expect

BANDS = "1740s, 1240s"
OVERLAY = "EXTEND ESTER\n  IF ESTER-CO THEN DIV ODDS BY 6\nEND\nCOMPLETE\n"


def test_evidence_leads_to_its_rule(page):
    paste(page, BANDS)
    press(page, "rules.concise:8")
    expect(page.locator("#source .marked")).to_have_text("IF ESTER-CO THEN MULT ODDS BY 18")
    page.locator("#tree").select_option("NITRILE")
    expect(page.locator("#source .marked")).to_contain_text("NITRILE C 1 N 1")


def test_an_overlay_is_corrected_compared_used_and_saved(page, tmp_path):
    paste(page, BANDS)
    page.get_by_role("link", name="Rules").click()
    page.locator("#overlay").fill(OVERLAY.replace("THEN", "THNE"))
    expect(page.locator("#mirror .error")).to_have_attribute("data-line", "2")
    expect(page.locator("#faults")).to_contain_text("THEN")
    page.locator("#overlay").fill(OVERLAY)
    expect(page.locator("#changes tbody td")).to_have_text(["90%", "60%", "−30.0"])
    page.get_by_label("Use it in the Spectrum view").check()
    (tmp_path / "overlay.concise").write_text(saved(page, "Download"))
    page.get_by_role("link", name="Spectrum").click()
    shows(page, "ESTER", "60%")

    command = [PAIRS, "interpret", "--bands", BANDS, "--rules", str(RULES), "--overlay", "overlay.concise"]
    printed = json.loads(subprocess.check_output([*command, "--format", "json"], cwd=tmp_path))
    exported = json.loads(saved(page, "JSON"))
    assert (exported["rules"], exported["groups"]) == (printed["rules"], printed["groups"])


def test_a_built_in_tree_compiles_when_it_is_copied_or_extended(page, built_in):
    page.goto(f"{built_in.url}/#rules")
    page.locator("#tree").select_option("ESTER")
    for button, text in [("Copy the tree to the overlay", "SET"), ("Add evidence in the overlay", "EXTEND ESTER")]:
        with page.expect_response("**/v1/rules/check") as checked:
            press(page, button)
        assert checked.value.json()["ok"], checked.value.json()
        assert text in page.locator("#overlay").input_value()


def test_a_long_file_is_shown_a_part_at_a_time(page, tmp_path):
    (tmp_path / "long.concise").write_text("$ filler\n" * 30_000 + RULES.read_text())
    with Server("--rules", tmp_path) as server:
        page.goto(f"{server.url}/#rules")
        expect(page.locator("#source .marked")).to_have_attribute("data-line", "30006")
        assert page.locator("#source .line").count() < 2_000
