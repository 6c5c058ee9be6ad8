"""The mirror's cell, on real Delta, beside a container that Microsoft's SDK changes."""

import re

import pytest
from azure.cosmos.partition_key import NonePartitionKeyValue

pytestmark = pytest.mark.long

ITEMS = [
    {"id": "1", "ship to": {"zip": "a"}, "qty": 2, "note": "goes"},
    {"id": "1", "ship to": {"zip": "b"}, "qty": 3},
    {"id": "2", "ship to": {"zip": "a"}, "qty": 9007199254740993},
    {"id": "3", "price": 4},
]


def without_nulls(value):
    if isinstance(value, dict):
        return {name: without_nulls(inner) for name, inner in value.items() if inner is not None}
    return value


class Mirror:
    def __init__(self, notebook, cli, container, *options):
        self.notebook = notebook
        self.table = f"{container.name}_mirror"
        self.cell = cli("generate", "mirror", "sandbox", container.name, *options)
        # These targets' cells wait for ever, and the test has more to do.
        self.cell = re.sub(r"\w+\.awaitTermination\(\)\s*$", "", self.cell)

    def start(self):
        assert self.notebook.run(self.cell).stderr == ""

    def stop(self):
        self.notebook.run("spark.streams.active[0].stop()")

    def rewrites(self):
        history = f"spark.sql('DESCRIBE HISTORY {self.table}')"
        return self.notebook.value(f"{history}.where(\"operation LIKE '%REPLACE%'\").count()")

    def rows(self):
        self.notebook.run("spark.streams.active[0].processAllAvailable()")
        rows = self.notebook.value(
            f"[row.asDict(True) for row in spark.table({self.table!r}).collect()]"
        )
        assert all(row["_ts"] and row["_rid"] and row["_etag"] for row in rows)
        own = [{name: row[name] for name in row if not name.startswith("_")} for row in rows]
        return in_order(map(without_nulls, own))


def in_order(items):
    return sorted(items, key=lambda item: (item["id"], item.get("ship to", {}).get("zip", "")))


@pytest.mark.parametrize(("language", "target"), [("python", "local"), ("scala", "databricks")])
def test_the_table_ends_equal_to_the_container(notebook, cli, new_container, language, target):
    container = new_container(ITEMS, key='/"ship to"/zip')
    mirror = Mirror(notebook, cli, container, "--language", language, "--target", target)
    mirror.start()
    assert mirror.rows() == in_order(container.items())

    container.upsert([{"id": "1", "ship to": {"zip": "a", "floor": 3}, "tags": ["new"]}])
    container.sdk.delete_item("1", "b")
    assert mirror.rows() == in_order(container.items())
    assert mirror.rewrites() == 0

    # All in one batch: an item comes and goes, another goes and comes, and a type changes.
    mirror.stop()
    container.upsert([{"id": "4", "ship to": {"zip": "c"}}])
    container.sdk.delete_item("4", "c")
    container.sdk.delete_item("1", "a")
    container.sdk.delete_item("3", NonePartitionKeyValue)
    container.upsert([{"id": "1", "ship to": {"zip": "a"}, "price": 4.5}])
    mirror.start()
    assert mirror.rows() == in_order(container.items())
    assert (len(container.items()), mirror.rewrites()) == (2, 1)


@pytest.mark.spark4
def test_without_the_feed_of_all_versions_a_deleted_item_stays(notebook, cli, new_container):
    container = new_container([{"id": "1", "pk": 7, "n": 1}, {"id": "2", "pk": 7, "n": 2}])
    options = ["--target", "fabric", "--option", "spark.cosmos.changeFeed.mode=Incremental"]
    mirror = Mirror(notebook, cli, container, *options)
    assert "Deletes are missed" in mirror.cell
    mirror.start()
    assert mirror.rows() == container.items()

    container.sdk.delete_item("2", 7)
    container.upsert([{"id": "1", "pk": 7, "n": {"is": "text"}}])
    assert mirror.rows() == [
        {"id": "1", "pk": 7, "n": '{"is":"text"}'},
        {"id": "2", "pk": 7, "n": "2"},
    ]


def test_a_table_that_is_no_mirror_keeps_its_rows(notebook, cli, new_container):
    container = new_container([{"id": "1", "pk": "a"}])
    table = f"{container.name}_mirror"
    notebook.run(f"spark.range(2).write.format('delta').saveAsTable({table!r})")
    cell = cli("generate", "mirror", "sandbox", container.name, "--set", "run=once")
    assert "_partitionKey" in notebook.fail(cell)
    assert notebook.value(f"spark.table({table!r}).count()") == 2
