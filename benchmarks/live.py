"""Writing to the live container, and previewing it."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from pyspark.sql import DataFrame

from .report import Row, in_turns, seconds
from .world import World

Item = dict[str, Any]

#: The most operations that Cosmos DB takes in one transactional batch.
_BATCH_LIMIT = 100


def write(world: World) -> Iterator[Row]:
    """Against transactional batches, which is how Python's SDK writes many items in one request."""
    rows = world.orders(100_000)
    items = _items(rows)

    def with_python() -> float:
        container = world.sdk(world.new_container())

        def send(batch: Sequence[Item]) -> None:
            container.execute_item_batch([("upsert", (item,)) for item in batch], batch[0]["pk"])

        with ThreadPoolExecutor(8) as pool:
            return seconds(lambda: list(pool.map(send, _batches(items))))

    ours, python = in_turns(world.runs, lambda: _spark_write(world, rows), with_python)
    baseline = "Python azure-cosmos, batches on 8 threads"
    yield Row(f"write of {len(items):,} rows", baseline, ours, python, 1 / 3)


def upsert(world: World) -> Iterator[Row]:
    """Against one request for each item."""
    rows = world.orders(100_000)
    items = _items(rows)
    container = world.sdk(world.new_container())
    with ThreadPoolExecutor(16) as pool:
        # Once, since it takes minutes.
        python = seconds(
            lambda: list(
                pool.map(lambda item: container.upsert_item(item, no_response=True), items)
            )
        )
    [ours] = in_turns(world.runs, lambda: _spark_write(world, rows))
    baseline = "Python azure-cosmos, single upserts on 16 threads"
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


def _items(rows: DataFrame) -> list[Item]:
    return [json.loads(line) for line in rows.toJSON().collect()]


def _spark_write(world: World, rows: DataFrame) -> float:
    container = world.new_container()
    return seconds(lambda: world.write(rows, container))


def _batches(items: Sequence[Item]) -> Iterator[Sequence[Item]]:
    """The items of a batch must share a partition key."""
    by_key = defaultdict(list)
    for item in items:
        by_key[item["pk"]].append(item)
    for group in by_key.values():
        for start in range(0, len(group), _BATCH_LIMIT):
            yield group[start : start + _BATCH_LIMIT]
