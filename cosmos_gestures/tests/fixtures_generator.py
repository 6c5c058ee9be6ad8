"""Makes the cells that JupyterLab makes in the browser, and the command line has no flags for."""

import json
import subprocess
from pathlib import Path

import pytest

from cosmos_gestures.node import node_command

ROOT = Path(__file__).parents[2]

SCRIPT = """
import { readFileSync } from 'node:fs';
import { parseJson } from './src/core/common/json';
import { generateCell } from './src/core/generate/generate';
console.log(JSON.stringify(parseJson(readFileSync(0, 'utf8')).map(r => generateCell(r).source)));
"""


@pytest.fixture(scope="session")
def generate(service, tmp_path_factory):
    """Returns the cell of each request for a container. By default it is a load in Python."""
    script = tmp_path_factory.mktemp("generator") / "generate.cjs"
    bundle = [ROOT / "node_modules/.bin/esbuild", "--bundle", "--platform=node"]
    subprocess.run([*bundle, f"--outfile={script}"], input=SCRIPT, text=True, cwd=ROOT, check=True)

    def cells(link, container, *requests):
        address = {"link": link, "container": container}
        shared = {
            "gesture": "load",
            "language": "python",
            "target": "local",
            "link": service("links/describe", {"name": link}),
            "container": service("containers/describe", {**address, "withSample": True}),
        }
        given = json.dumps([{**shared, **request} for request in requests])
        # The package's own Node, since one before 22 would round large integers.
        node = node_command()[0]
        return json.loads(subprocess.check_output([node, script], input=given.encode()))

    return cells
