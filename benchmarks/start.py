"""The first rows in a new kernel."""

from __future__ import annotations

import subprocess
import time
from collections.abc import Iterator
from functools import partial

from jupyter_client.manager import start_new_kernel

from .report import Row, in_turns, seconds
from .world import COMMAND, LINK, World

_READING_SECONDS = 10
#: What JupyterLab evaluates when it inserts a cell.
_HEAD_START = (
    '__import__("importlib").import_module("cosmos_gestures.kernel.extension")'
    ".Extension.current.head_start.begin({!r})"
)
_PLAIN = """
from pyspark.sql import SparkSession
SparkSession.builder.getOrCreate().read.json({!r}).show(10)
"""


def start(world: World) -> Iterator[Row]:
    container, file = world.filled(1000), world.folder / "first.jsonl"
    file.write_text("\n".join(world.orders(1000).toJSON().collect()), encoding="utf-8")

    python, scala = (
        subprocess.check_output(
            [*COMMAND, "generate", "load", LINK, container, "--language", language], text=True
        )
        for language in ("python", "scala")
    )
    works = {
        "run at once": partial(_first_rows, world, "cosmos-gestures", python),
        "10 s after the gesture": partial(_first_rows, world, "cosmos-gestures", python, "python"),
        "10 s after the gesture, in Scala": partial(
            _first_rows, world, "cosmos-gestures", scala, "scala"
        ),
    }
    plain, *ours = in_turns(
        world.runs,
        partial(_first_rows, world, "python3", _PLAIN.format(str(file))),
        *works.values(),
    )
    for name, times, most in zip(works, ours, [0.7, 0.2, 0.2], strict=True):
        baseline = "plain PySpark and a JSON file"
        yield Row(f"first rows in a new kernel, {name}", baseline, times, plain, most, as_time=True)


def _first_rows(world: World, kernel: str, source: str, ahead: str | None = None) -> float:
    """With `ahead`, the cell's language, a gesture has inserted the cell some seconds before."""
    manager, client = start_new_kernel(
        kernel_name=kernel, cwd=str(world.folder), stderr=subprocess.DEVNULL
    )

    def run() -> None:
        reply = client.execute_interactive(source, output_hook=lambda _: None)["content"]
        if reply["status"] != "ok":
            raise RuntimeError(reply["evalue"])

    try:
        if ahead:
            client.execute("", silent=True, user_expressions={"start": _HEAD_START.format(ahead)})
            time.sleep(_READING_SECONDS)
        return seconds(run)
    finally:
        client.stop_channels()
        manager.shutdown_kernel()
