"""Starts `pairs serve` and a browser, and makes spectra for them."""

import json
import os
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, sync_playwright

ROOT = Path(__file__).resolve().parents[3]
PAIRS = str(Path(os.environ.get("PAIRS", ROOT / "target/release/pairs")).resolve())
# With these rules ESTER is 0.9 for ESTER_BANDS, whatever the built-in ones become.
RULES = Path(__file__).with_name("rules.concise")
ESTER_BANDS = [(2985, 0.1), (1740, 1.0), (1240, 0.8)]
NITRILE_BANDS = [(2950, 0.4), (2244, 1.0)]


def until(holds: Callable[[], object]) -> None:
    deadline = time.monotonic() + 60
    while not holds():
        assert time.monotonic() < deadline, "it never came about"
        time.sleep(0.02)


class Server:
    """A server on a free port of loopback, for a `with` block."""

    def __init__(self, *arguments: str | Path, token: str | None = None) -> None:
        self.folder = tempfile.TemporaryDirectory()
        self.log_file = Path(self.folder.name, "log")
        environment = {name: value for name, value in os.environ.items() if name != "PAIRS_TOKEN"}
        if token:
            environment["PAIRS_TOKEN"] = token
        with self.log_file.open("w") as log:
            command = [PAIRS, "serve", "--listen", "127.0.0.1:0", *map(str, arguments)]
            self.process = subprocess.Popen(command, stderr=log, env=environment)
        until(lambda: self.process.poll() is not None or self.log("address"))
        assert self.process.poll() is None, self.log_file.read_text()
        self.address: str = self.log("address")[0]["address"]
        self.url = f"http://{self.address}"

    def log(self, key: str) -> list[dict[str, Any]]:
        """The whole lines of the log that have this key."""
        lines = map(json.loads, self.log_file.read_text().split("\n")[:-1])
        return [line for line in lines if key in line]

    def __enter__(self) -> "Server":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.wait()
        self.folder.cleanup()


@contextmanager
def chromium() -> Iterator[Browser]:
    path = os.environ.get("CHROMIUM") or shutil.which("chromium")
    assert path, "install Chromium, or name it in CHROMIUM"
    with sync_playwright() as playwright:
        # Playwright itself turns off background networking, updates and the first-run dialogue.
        yield playwright.chromium.launch(executable_path=path, args=["--disable-gpu", "--disable-quic"])


def absorbance(position: int, bands: list[tuple[int, float]]) -> float:
    return round(0.01 + sum(height / (1 + ((position - centre) / 12) ** 2) for centre, height in bands), 5)


def columns(*spectra: list[tuple[int, float]]) -> str:
    """CSV with a column of absorbances for each spectrum."""
    rows = [["wavenumber", *(f"scan {chr(65 + at)}" for at in range(len(spectra)))]]
    rows += [[str(x), *(str(absorbance(x, bands)) for bands in spectra)] for x in range(4000, 598, -2)]
    return "".join(",".join(row) + "\n" for row in rows)


def jcamp(title: str, bands: list[tuple[int, float]], header: str = "") -> str:
    points = "".join(f"{x} {absorbance(x, bands)}\n" for x in range(600, 4002, 2))
    return (
        f"##TITLE={title}\n##JCAMP-DX=4.24\n##DATA TYPE=INFRARED SPECTRUM\n{header}##XUNITS=1/CM\n##YUNITS=ABSORBANCE\n"
        f"##XFACTOR=1\n##YFACTOR=1\n##FIRSTX=600\n##LASTX=4000\n##NPOINTS=1701\n##XYDATA=(X++(Y..Y))\n{points}##END=\n"
    )
