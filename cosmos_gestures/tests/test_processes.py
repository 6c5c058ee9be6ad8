"""Spark in processes of its own: executors apart from the driver, and everything being killed."""

import json
import subprocess
import sys
import textwrap
import time

import psutil
import pytest
from azure.core.exceptions import AzureError
from azure.cosmos import CosmosClient
from containers import Container, numbered
from jupyter_client.manager import start_new_kernel

from cosmos_gestures.service import Service


def eventually(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it did not happen in time"
        time.sleep(0.2)


@pytest.mark.long
def test_a_script_reads_writes_and_streams_on_two_executors(new_container, tmp_path):
    source, copy, streamed = new_container(numbered(40)), new_container(), new_container()
    script = f"""
        from cosmos_gestures import spark_session

        spark = spark_session({{
            "spark.master": "local-cluster[2,1,1024]",
            "spark.scheduler.minRegisteredResourcesRatio": "1",
            "spark.cores.max": "2",
            "spark.ui.enabled": "false",
        }})
        frame = spark.read.load(format="cosmos.oltp", **{source.options()})
        frame.write.save(format="cosmos.oltp", mode="append", **{copy.options()})
        process = "reflect('org.apache.spark.util.Utils', 'getProcessName')"
        print(len(set(frame.selectExpr(process).collect())))

        stream = spark.readStream.load(format="cosmos.oltp.changeFeed", **{source.options()})
        stream.writeStream.trigger(availableNow=True).start(
            format="cosmos.oltp", checkpointLocation="/executors", **{streamed.options()}
        ).awaitTermination()
    """
    command = [sys.executable, "-c", textwrap.dedent(script)]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (result.returncode, result.stdout.strip()) == (0, "2"), result.stderr
    assert copy.items() == streamed.items() == numbered(40)
    assert list(tmp_path.iterdir()) == []


def test_the_next_cell_works_after_the_service_is_killed(notebook, cli, new_container, home):
    notebook.run(cli("generate", "load", "sandbox", new_container(numbered(3)).name))
    psutil.Process(json.loads((home / "service.json").read_text())["pid"]).kill()
    assert notebook.run("df.count()").result == "3"


@pytest.mark.long
def test_a_stream_loses_nothing_to_kills_and_a_split(tmp_path, monkeypatch, request):
    home = tmp_path / "home"
    monkeypatch.setenv("COSMOS_GESTURES_HOME", str(home))
    service = Service()
    request.addfinalizer(service.close)
    account = service.call("sandbox/connection", {})["connectionString"]
    database = CosmosClient.from_connection_string(account).get_database_client("samples")
    source, sink = Container(database, account, numbered(60)), Container(database, account)
    slowly = {"changeFeed.itemCountPerTriggerHint": "20"}
    cell = f"""
        changes = spark.readStream.load(format="cosmos.oltp.changeFeed", **{source.options(slowly)})
        changes.writeStream.start(
            format="cosmos.oltp", checkpointLocation="/copy", **{sink.options()}
        )
    """

    def start_stream():
        manager, client = start_new_kernel(kernel_name="cosmos-gestures", cwd=tmp_path)
        request.addfinalizer(lambda: manager.shutdown_kernel(now=True))
        request.addfinalizer(client.stop_channels)
        reply = client.execute_interactive(textwrap.dedent(cell), timeout=120)
        assert reply["content"]["status"] == "ok"
        return psutil.Process(manager.provisioner.pid)

    def has_arrived(count):
        try:
            return len(sink.items()) >= count
        except AzureError:
            return False  # The sandbox is starting again.

    kernel = start_stream()
    eventually(lambda: has_arrived(1))
    for process in [*kernel.children(recursive=True), kernel]:
        process.kill()

    source.upsert(numbered(60, start=60))
    source.split()
    source.upsert({**item, "n": -1} for item in numbered(30))
    start_stream()
    eventually(lambda: has_arrived(61))
    pid = json.loads((home / "service.json").read_text())["pid"]
    psutil.Process(pid).kill()

    eventually(lambda: has_arrived(100))
    source.split()
    source.upsert(numbered(20, start=120))
    eventually(lambda: sink.items() == source.items())
    assert len(sink.items()) == 140
