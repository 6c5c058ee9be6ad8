"""Tools that some tests need, and that a developer's machine may lack."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

MIRROR = Path(sys.prefix, "maven")


def require(tool):
    """The tool's path. Without it the test is skipped, or in CI fails."""
    path = shutil.which(tool)
    if path is None:
        stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        stop(f"{tool} is not on PATH")
    return path


def stock_mirror(*coordinates):
    """Put Maven jars where the tests' own repository serves them, for the kernel to fetch."""
    maven = require("mvn")
    for artifact in coordinates:
        group, name, version = artifact.split(":")
        folder = MIRROR.joinpath(*group.split("."), name, version)
        if not (folder / f"{name}-{version}.jar").exists():
            goal = ["dependency:copy", f"-Dartifact={artifact}", f"-DoutputDirectory={folder}"]
            subprocess.run([maven, "--batch-mode", "--quiet", *goal], check=True)
