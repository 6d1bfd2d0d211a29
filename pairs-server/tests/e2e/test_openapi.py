"""The OpenAPI document against the running server, with schemathesis."""

import subprocess
import sys
from pathlib import Path

from harness import Server


def test_the_server_keeps_to_its_document(tmp_path):
    tool, settings = Path(sys.executable).with_name("schemathesis"), Path(__file__).with_name("schemathesis.toml")
    with Server(token="s3cret") as server:
        command = [str(tool), "--config-file", str(settings), "run", f"{server.url}/openapi.json"]
        subprocess.run(command, cwd=tmp_path, check=True)
