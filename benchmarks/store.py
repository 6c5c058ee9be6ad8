"""The analytical store."""

from __future__ import annotations

import itertools
import random
import time
from collections.abc import Iterator
from typing import cast

from pyspark.sql import DataFrame

from cosmos_gestures.session import service

from .report import Row, in_turns, seconds
from .world import World

MILLION = 1_000_000


def enable(world: World, container: str) -> None:
    """The sandbox does not throttle, so the budget is lifted, as the baseline has none."""
    world.call("stores/enable", container, settings={"requestUnitBudget": 1e9})
    world.call("stores/sync", container)


def aggregate(world: World) -> Iterator[Row]:
    container = world.filled(MILLION)
    enable(world, container)

    def total(rows: DataFrame) -> float:
        return seconds(rows.groupBy("region").sum("total").collect)

    def spent() -> float:
        request = {"application": world.spark.sparkContext.applicationId}
        return cast(dict[str, float], service().call("spark/spending", request))["requestCharge"]

    stored, plain, live = (
        world.load(container, "cosmos.olap"),
        world.orders(MILLION),
        world.load(container),
    )
    spent()
    in_turns(5, lambda: total(stored), lambda: total(plain))
    ours, parquet = in_turns(15, lambda: total(stored), lambda: total(plain))
    work, note = f"aggregate on `cosmos.olap`, {world.size(MILLION):,} items", f"{spent():g} RU"
    [oltp] = in_turns(world.runs, lambda: total(live))
    yield Row(work, "on `cosmos.oltp`", ours, oltp, 1 / 25, note=note)
    yield Row(work, "on plain Parquet", ours, parquet, 1.2)


def change(world: World) -> Iterator[Row]:
    numbers, rng = itertools.count(1), random.Random(1)

    def prepare(items: int) -> None:
        container = world.filled(items)
        enable(world, container)
        options = ", ".join(f"{name} '{value}'" for name, value in world.options(container).items())
        world.spark.sql(f"CREATE TABLE {container} USING cosmos.olap OPTIONS ({options})")

    def until_seen(items: int) -> float:
        """An update from another program, which the service learns of only from the feed."""
        container, mark, n = world.filled(items), -next(numbers), rng.randrange(world.size(items))
        sdk = world.sdk(container)
        item = sdk.read_item(f"order-{n}", f"customer-{n % 5000}")
        # So that changes fall anywhere between two polls.
        time.sleep(rng.random())
        started = time.perf_counter()
        sdk.upsert_item({**item, "number": mark})
        while not world.spark.sql(f"SELECT id FROM {container} WHERE number = {mark}").collect():
            time.sleep(0.05)
        return time.perf_counter() - started

    prepare(MILLION)
    prepare(10_000)
    large, small = in_turns(9, lambda: until_seen(MILLION), lambda: until_seen(10_000))
    work = f"one change until a table query sees it, in {world.size(MILLION):,} rows"
    yield Row(work, f"in {world.size(10_000):,}", large, small, 2)
