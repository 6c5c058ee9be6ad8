"""home.v1 holds version 1 of each format in a home folder. Every release must open it as it is."""

import contextlib
import json
import os
import shutil
import sqlite3
import subprocess
import sys
from pathlib import Path

import pytest
from containers import numbered

SCRIPT = """
import json
from cosmos_gestures import spark_session
from cosmos_gestures.session import service

people = {"link": "sandbox", "container": "people"}
options = {"spark.synapse.linkedService": "sandbox", "spark.cosmos.container": "people"}
spark = spark_session({"spark.ui.enabled": "false"})
seen = {"live": service().call("items/preview", people)["items"], "streamed": []}
seen["stored"] = sorted(row.id for row in spark.table("people").collect())

service().call("items/upsert", {**people, "items": [{"id": "new", "pk": "p", "n": 9}]})
seen["store"] = service().call("stores/sync", people)
changes = spark.readStream.load(format="cosmos.oltp.changeFeed", **options)
changes.writeStream.foreachBatch(
    lambda batch, _: seen["streamed"].extend(row.id for row in batch.collect())
).option("checkpointLocation", "/checkpoint").trigger(availableNow=True).start().awaitTermination()
print(json.dumps(seen))
"""


@pytest.mark.spark4
def test_a_home_of_version_1_opens_whole_and_goes_on(tmp_path):
    home = shutil.copytree(Path(__file__).parent / "home.v1", tmp_path / "home")
    with contextlib.closing(sqlite3.connect(home / "sandbox/sandbox.db")) as database:
        database.executescript((home / "sandbox/sandbox.sql").read_text(encoding="utf-8"))
    environment = {**os.environ, "COSMOS_GESTURES_HOME": str(home)}
    seen = json.loads(subprocess.check_output([sys.executable, "-c", SCRIPT], env=environment))

    items = [*numbered(5), {"id": "odd", "pk": None, "n": "text", "big": 9007199254740993}]
    live = [{name: item[name] for name in item if name[0] != "_"} for item in seen["live"]]
    assert sorted(live, key=lambda item: item["id"]) == items
    assert seen["stored"] == [item["id"] for item in items]
    assert seen["store"].items() >= {"state": "current", "rows": 7, "lostValues": 1}.items()
    assert seen["streamed"] == ["new"]
