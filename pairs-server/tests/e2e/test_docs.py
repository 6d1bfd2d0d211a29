"""Runs the calls that docs/api.md shows."""

import json
import re
import subprocess
import sys

import pytest
from harness import ESTER_BANDS, NITRILE_BANDS, ROOT, jcamp

MANUAL = (ROOT / "docs/api.md").read_text()
CALLS = re.findall(r"^```(sh|python)\n(.*?)^```\n(?:\n```json\n(.*?)^```)?", MANUAL, re.DOTALL | re.MULTILINE)
# A refusal that the manual does not show must fail the call.
SHELL = ["bash", "-euc", 'curl() { command curl --silent --show-error --fail-with-body "$@"; }; eval "$0"']


def test_the_manual_shows_both_kinds_of_call():
    assert {language for language, _, _ in CALLS} == {"sh", "python"}


@pytest.mark.parametrize(("language", "code", "refusal"), CALLS, ids=range(len(CALLS)))
def test_a_call_works(built_in, tmp_path, language, code, refusal):
    (tmp_path / "sample.jdx").write_text(jcamp("Sample", ESTER_BANDS))
    (tmp_path / "other.jdx").write_text(jcamp("Other", NITRILE_BANDS))
    (tmp_path / "lab.concise").write_text("EXTEND ESTER\n  MULT ODDS BY 2\nEND\nCOMPLETE\n")
    assert "127.0.0.1:8080" in code
    runner = SHELL if language == "sh" else [sys.executable, "-c"]
    ran = subprocess.run([*runner, code.replace("127.0.0.1:8080", built_in.address)], cwd=tmp_path, capture_output=True)
    if refusal:
        assert json.loads(ran.stdout) == json.loads(refusal)
    else:
        assert ran.returncode == 0 and ran.stdout, ran
