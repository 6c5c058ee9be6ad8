"""A read, a write, a stream and a store on the rough sandbox, each against a simple model.

The variable ROUGH_SEEDS chooses other seeds, such as `1-50`.
"""

import contextlib
import functools
import os
import random
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from azure.core.exceptions import AzureError
from containers import numbered, rows

FIRST, _, LAST = os.environ.get("ROUGH_SEEDS", "1-3").partition("-")
SEEDS = range(int(FIRST), int(LAST or FIRST) + 1)
SCHEMA = "id string, pk string, n long"
SMALL_PAGES = {"read.maxItemCount": "25"}
ROUNDS = 2
LONGEST_LAG_SECONDS = 1


@contextlib.contextmanager
def rough(seed):
    """The sandbox is rough within. The set gets its hardships once that has ended."""
    command = [sys.executable, "-m", "cosmos_gestures", "sandbox", "--rough", str(seed)]
    met = set()
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as sandbox:
        try:
            assert sandbox.stdout.readline().startswith("AccountEndpoint=")
            assert f"rough, with the seed {seed}" in sandbox.stderr.readline()
            yield met
        finally:
            sandbox.terminate()
        met.update(line.strip().partition(": ")[2] for line in sandbox.stderr)


def upsert_insistently(container, item):
    """Another program's write, through Microsoft's SDK, which gives up on most failures."""
    for _ in range(20):
        with contextlib.suppress(AzureError):
            return container.sdk.upsert_item(item)
    raise AssertionError("The sandbox never took the write.")


class Model:
    """What the source must hold, and the newest version of everything that it has ever held."""

    def __init__(self, items, seed):
        self.live = {item["id"]: item for item in items}
        self.newest = dict(self.live)
        self._random = random.Random(seed)
        self._version = len(items)

    def change(self, count):
        """New versions of some items, old and new."""
        changed = []
        for number in self._random.sample(range(300), count):
            self._version += 1
            changed.append({**numbered(1, start=number)[0], "n": self._version})
        for held in (self.live, self.newest):
            held.update((item["id"], item) for item in changed)
        return changed

    def delete(self, count):
        return [self.live.pop(name) for name in self._random.sample(sorted(self.live), count)]


def in_order(items):
    return sorted(items, key=repr)


@pytest.mark.parametrize(
    "seed", [SEEDS[0], *(pytest.param(seed, marks=pytest.mark.long) for seed in SEEDS[1:])]
)
def test_every_job_ends_equal_to_a_model(spark, new_container, cli, tmp_path, seed):
    model = Model(numbered(150), seed)
    source = new_container(model.live.values(), offer_throughput=1000)
    sink = new_container(offer_throughput=400)

    def read(container, options=SMALL_PAGES, format="cosmos.oltp"):
        return rows(container.load(spark, options, SCHEMA, format))

    with rough(seed) as met:
        cli("store", "enable", "sandbox", source.name)
        # Odd seeds plan each batch from the feed's head, and even ones by reading ahead.
        hint = {} if seed % 2 else {"changeFeed.itemCountPerTriggerHint": "60"}
        stream = spark.readStream.load(
            format="cosmos.oltp.changeFeed", schema=SCHEMA, **source.options(SMALL_PAGES | hint)
        )
        copying = stream.writeStream.start(
            format="cosmos.oltp", checkpointLocation=tmp_path.as_uri(), **sink.options()
        )
        for _ in range(ROUNDS):
            with ThreadPoolExecutor(4) as program:
                list(program.map(functools.partial(upsert_insistently, source), model.change(40)))
            # No token covers another program's writes, so they must have reached every replica.
            time.sleep(LONGEST_LAG_SECONDS)
            source.save(spark.createDataFrame(model.change(80), SCHEMA))
            assert read(source) == in_order(model.live.values())

            # The stream sees no deletes, so it must first have the versions that are to go.
            copying.processAllAvailable()
            assert read(sink) == in_order(model.newest.values())
            gone = spark.createDataFrame(model.delete(15), SCHEMA)
            source.save(gone, {"write.strategy": "ItemDelete"})
            cli("store", "sync", "sandbox", source.name)
            stored = source.load(spark, format="cosmos.olap").select("id", "pk", "n")
            assert rows(stored) == in_order(model.live.values())

        assert read(source, format="cosmos.oltp.changeFeed") == in_order(model.live.values())
        copying.stop()
        cli("store", "disable", "sandbox", source.name)

    assert {"lagging replica", "split", "short page", "RU/s exceeded"} <= met
