"""Tools that some tests need, and that a developer's machine may lack."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

JAR_CACHE = Path(sys.prefix, "jars")


def require(tool):
    """The tool's path. Without it the test is skipped, or in CI fails."""
    path = shutil.which(tool)
    if path is None:
        stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        stop(f"{tool} is not on PATH")
    return path


def seed_workspace(home, *coordinates):
    """Put Maven jars where the kernel keeps those it has fetched, so that it fetches none."""
    maven = require("mvn")
    folder = home / "workspace" / "jars"
    folder.mkdir(parents=True, exist_ok=True)
    for artifact in coordinates:
        _, name, version = artifact.split(":")
        jar = JAR_CACHE / f"{name}-{version}.jar"
        if not jar.exists():
            goal = ["dependency:copy", f"-Dartifact={artifact}", f"-DoutputDirectory={JAR_CACHE}"]
            subprocess.run([maven, "--batch-mode", "--quiet", *goal], check=True)
        if not (folder / jar.name).exists():
            shutil.copy(jar, folder)
