"""Reading the live container."""

from __future__ import annotations

import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from cosmos_gestures import read_pandas

from .report import Row, after_warm_up, in_turns, seconds
from .world import LINK, ROOT, World, consume

ITEMS = 200_000
_SPARK_4_PYTHON = ROOT / ".venv-spark4" / Path(sys.executable).relative_to(sys.prefix)


def read(world: World) -> Iterator[Row]:
    container, schema = world.filled(ITEMS), world.orders(ITEMS).schema
    lines = str(world.folder / "orders.jsonl")
    world.orders(ITEMS).write.json(lines)

    def with_python() -> None:
        items = list(world.sdk(container).read_all_items(max_item_count=1000))
        consume(world.spark.createDataFrame(items, schema))

    ours, file, count = after_warm_up(
        3 * world.runs,
        lambda: consume(world.load(container)),
        lambda: consume(world.spark.read.json(lines, schema)),
        lambda: world.load(container).count(),
    )
    python, paging = in_turns(
        world.runs, lambda: seconds(with_python), lambda: float(world.node("page", container))
    )
    yield Row(_work(world), "Spark reading a JSON Lines file", ours, file, 1.3)
    yield Row(_work(world), "Python azure-cosmos, then `createDataFrame`", ours, python, 1 / 4)
    yield Row(_work(world), "@azure/cosmos paging alone", ours, paging, 1 / 0.6)
    yield Row("`count()` of them", "that read", count, ours, 0.1, as_time=True)


def datasource(world: World) -> Iterator[Row]:
    """Both run in a Spark 4, which the other needs."""
    request = [world.filled(ITEMS), world.orders(ITEMS).schema.json(), str(world.runs)]
    command = [str(_SPARK_4_PYTHON), "-m", "benchmarks.spark4", *request]
    printed = subprocess.check_output(command, env=world.environment, cwd=ROOT)
    ours, theirs = json.loads(printed.splitlines()[-1])
    yield Row(f"{_work(world)}, on Spark 4", "`cosmosdb-spark-datasource`", ours, theirs, 1 / 3)


def latency(world: World) -> Iterator[Row]:
    # Each 10,000 RU/s make a range.
    container = world.new_container(throughput=80_000)
    world.write(world.orders(ITEMS), container)
    ranges = len(list(world.sdk(container).read_feed_ranges()))
    with world.distant_link(100) as far, world.distant_link(0) as near:
        delayed, direct = after_warm_up(
            world.runs,
            lambda: consume(world.load(container, link=far)),
            lambda: consume(world.load(container, link=near)),
        )
    work = f"{_work(world)} from {ranges} ranges, 100 ms away"
    yield Row(work, "with nothing added", delayed, direct, 1.5)


def pandas(world: World) -> Iterator[Row]:
    container = world.filled(ITEMS)

    def with_python() -> pd.DataFrame:
        return pd.DataFrame(list(world.sdk(container).read_all_items(max_item_count=1000)))

    ours, theirs = in_turns(
        world.runs,
        lambda: seconds(lambda: read_pandas(LINK, container, live=True)),
        lambda: seconds(with_python),
    )
    work = f"`read_pandas` of {world.size(ITEMS):,} items"
    yield Row(work, "Python azure-cosmos, then `pandas.DataFrame`", ours, theirs, 1 / 2.5)


def _work(world: World) -> str:
    return f"read of {world.size(ITEMS):,} items"
