"""Reading and writing the live container."""

from __future__ import annotations

import json
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

from .report import Row, in_turns, seconds
from .world import World, consume


def read(world: World) -> Iterator[Row]:
    container, schema = world.filled(200_000), world.orders(200_000).schema

    def with_python() -> None:
        items = list(world.sdk(container).read_all_items(max_item_count=1000))
        consume(world.spark.createDataFrame(items, schema))

    consume(world.load(container))
    ours, python, paging = in_turns(
        world.runs,
        lambda: seconds(lambda: consume(world.load(container))),
        lambda: seconds(with_python),
        lambda: float(world.node("page", container)),
    )
    work = f"`cosmos.oltp` read of {world.size(200_000):,} items"
    yield Row(work, "Python azure-cosmos, then `createDataFrame`", ours, python, 1 / 4)
    yield Row(work, "@azure/cosmos paging alone", ours, paging, 1 / 0.6)


def write(world: World) -> Iterator[Row]:
    rows = world.orders(100_000)
    items = [json.loads(line) for line in rows.toJSON().collect()]

    def with_spark() -> float:
        container = world.new_container()
        return seconds(lambda: world.write(rows, container))

    container = world.sdk(world.new_container())
    with ThreadPoolExecutor(16) as pool:
        # Once, since it takes minutes.
        python = seconds(
            lambda: list(
                pool.map(lambda item: container.upsert_item(item, no_response=True), items)
            )
        )
    [ours] = in_turns(world.runs, with_spark)
    baseline = "Python azure-cosmos on 16 threads"
    yield Row(f"write of {len(items):,} rows", baseline, ours, [python], 1 / 5)


def preview(world: World) -> Iterator[Row]:
    small, large = world.filled(1000), world.filled(1_000_000)
    distant = json.loads(world.node("distant-preview", large))
    note = f"{distant['ourCharge']} RU, and {distant['theirCharge']} RU"
    work = "preview, 20 ms from the account"
    yield Row(work, "one SDK query", distant["ours"], distant["theirs"], 1.3, "ms", note)

    def milliseconds(container: str) -> float:
        return 1000 * seconds(lambda: world.call("items/preview", container))

    of_large, of_small = in_turns(101, lambda: milliseconds(large), lambda: milliseconds(small))
    work = f"preview of {world.size(1_000_000):,} items"
    yield Row(work, f"of {world.size(1000):,}", of_large, of_small, 1.2, "ms")
