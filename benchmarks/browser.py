"""What is timed in a browser. The measuring is in `lab/`, on a JupyterLab of its own."""

from __future__ import annotations

import os
import subprocess
from collections import defaultdict
from collections.abc import Iterator

from cosmos_gestures.node import node_command

from .report import Row
from .world import ROOT, World

PLAYWRIGHT = ROOT / "node_modules" / "@playwright" / "test" / "cli.js"


def browser(world: World) -> Iterator[Row]:
    file = world.folder / "browser.tsv"
    run = subprocess.run(
        [node_command()[0], str(PLAYWRIGHT), "test", "--config", str(ROOT / "benchmarks" / "lab")],
        env={**os.environ, "BENCH_FIGURES": str(file)},
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    if run.returncode:
        raise RuntimeError(f"The browser's benchmarks failed.\n{run.stdout}{run.stderr}")
    figures: dict[str, list[float]] = defaultdict(list)
    for line in file.read_text(encoding="utf-8").splitlines():
        name, milliseconds = line.split("\t")
        figures[name].append(float(milliseconds))

    work = "checking after one keystroke in 500 cells"
    yield Row(work, "in 5 cells", figures["check 500"], figures["check 5"], 2, "ms")
    for name, note in {"few": "one matches", "many": "all match"}.items():
        ours, theirs = figures[f"{name} 5000"], figures[f"{name} 50"]
        yield Row("filtering 5,000 containers", "50 containers", ours, theirs, 2, "ms", note)
