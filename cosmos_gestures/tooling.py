"""Runs the tools that Spark ships, and keeps what they make where every environment finds it."""

from __future__ import annotations

import contextlib
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from platformdirs import user_cache_path

from .internals import spark_home
from .java import find_java
from .starterror import SparkStartError


def cache_folder() -> Path:
    return user_cache_path("cosmos-gestures", appauthor=False)


@contextlib.contextmanager
def scratch_in(folder: Path) -> Iterator[Path]:
    """A temporary folder from which a result can be renamed into place, so nobody sees a part."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        scratch = tempfile.TemporaryDirectory(prefix=".", dir=folder, ignore_cleanup_errors=True)
    except OSError as error:
        raise SparkStartError(
            f"{folder} cannot be written: {error.strerror}. Set XDG_CACHE_HOME to another folder."
        ) from None
    with scratch as name:
        yield Path(name)


def run_java(doing: str, arguments: Sequence[str]) -> tuple[bool, str]:
    """Run a class of Spark's jars, with a dot each second. Return its success and its output."""
    class_path = str(spark_home() / "jars" / "*")
    command = [str(find_java()), "-XX:TieredStopAtLevel=1", "-Xss4m", "-cp", class_path, *arguments]
    print(doing, end=" ", file=sys.stderr, flush=True)
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as process:
        try:
            while True:
                with contextlib.suppress(subprocess.TimeoutExpired):
                    output, _ = process.communicate(timeout=1)
                    return process.returncode == 0, output.decode(errors="replace")
                print(end=".", file=sys.stderr, flush=True)
        finally:
            process.kill()
            print(file=sys.stderr)
