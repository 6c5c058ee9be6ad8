import functools
import http.server
import json
import os
import subprocess
import sys
import threading

import pytest
from azure.cosmos import CosmosClient
from tools import MIRROR

pytest_plugins = ["fixtures_containers", "fixtures_spark", "fixtures_kernel", "fixtures_generator"]

COMMAND = [sys.executable, "-m", "cosmos_gestures"]


@pytest.fixture(scope="session", autouse=True)
def home(tmp_path_factory):
    """A new home folder for the whole run, with a space and an accent in its path."""
    folder = tmp_path_factory.mktemp("home") / "Cosmos é"
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("COSMOS_GESTURES_HOME", str(folder))
        yield folder


@pytest.fixture(scope="session", autouse=True)
def maven_mirror():
    """Stands in for Maven Central, so that no kernel leaves this machine for a connector."""
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=MIRROR)
    with (
        http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server,
        pytest.MonkeyPatch.context() as patch,
    ):
        threading.Thread(target=server.serve_forever, daemon=True).start()
        patch.setenv("DEFAULT_ARTIFACT_REPOSITORY", f"http://127.0.0.1:{server.server_port}/")
        yield
        server.shutdown()


@pytest.fixture(scope="session")
def sandbox_connection_string(home):
    """Keeps the home's service and sandbox up for the whole run."""
    with subprocess.Popen([*COMMAND, "sandbox"], stdout=subprocess.PIPE, text=True) as sandbox:
        yield sandbox.stdout.readline().strip()
        sandbox.terminate()


@pytest.fixture(scope="session")
def cli(sandbox_connection_string):
    """Runs the command, and returns what it prints: parsed, if `--json` is among the arguments."""

    def run(*args, env=None):
        result = subprocess.run(
            [*COMMAND, *map(str, args)],
            capture_output=True,
            encoding="utf-8",
            env={**os.environ, **(env or {})},
            check=False,
        )
        assert result.returncode == 0, result.stderr
        return json.loads(result.stdout) if "--json" in args else result.stdout

    return run


@pytest.fixture(scope="session")
def cosmos_database(sandbox_connection_string):
    """The database of the linked service `sandbox`, through Microsoft's Python SDK."""
    with CosmosClient.from_connection_string(sandbox_connection_string) as client:
        yield client.get_database_client("samples")
