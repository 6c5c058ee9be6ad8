"""Databricks' `%sh`."""

from __future__ import annotations

import re
import shutil
import subprocess
import sys

from .errors import CellError, UnsupportedError


def run_shell(text: str) -> None:
    """As on Databricks, a command that fails ends the cell only with `-e`."""
    shell = shutil.which("bash") or shutil.which("sh")
    if shell is None:
        raise UnsupportedError("%sh", "It needs bash on the PATH.")
    flag = re.match(r"[ \t]*-e\s", text)
    with subprocess.Popen(
        [shell, "-c", text[flag.end() :] if flag else text],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    ) as process:
        try:
            for line in process.stdout or []:
                sys.stdout.write(line)
        except KeyboardInterrupt:
            process.kill()
            raise
    if flag and process.returncode:
        raise CellError("ShellError", f"The commands ended with status {process.returncode}.")
