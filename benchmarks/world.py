"""The sandbox, the service and Spark that the benchmarks share."""

from __future__ import annotations

import contextlib
import json
import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import cast

import psutil
from azure.cosmos import ContainerProxy, CosmosClient
from pyspark.sql import DataFrame, SparkSession

import cosmos_gestures
from cosmos_gestures.home import HOME_VARIABLE
from cosmos_gestures.node import node_command
from cosmos_gestures.session import service

LINK = "bench"
COMMAND = [sys.executable, "-m", "cosmos_gestures"]
ROOT = Path(__file__).parent.parent
ACCOUNT_VARIABLE = "BENCH_ACCOUNT"
SCRIPT = ROOT / "build" / "benchmarks" / "main.mjs"

#: An order of about 1 KB as JSON, made from the number `n`.
_ORDER = [
    "concat('order-', n) AS id",
    "concat('customer-', n % 5000) AS pk",
    "element_at(array('north', 'south', 'east', 'west'), int(n % 4) + 1) AS region",
    "n AS number",
    "double(round(pmod(hash(n), 100000) / 100, 2) + 0.001) AS total",
    "n % 3 = 0 AS paid",
    "string(timestamp_seconds(1700000000 + n * 7)) AS placed",
    """named_struct('name', concat('Customer ', n % 5000), 'email', concat(md5(string(n % 5000)),
       '@example.com'), 'address', named_struct('street', concat(n % 900, ' Harbour Road'),
       'city', concat('City ', n % 70), 'zip', string(10000 + n % 80000))) AS customer""",
    """transform(sequence(1L, 5L), line -> named_struct('sku', concat('sku-', (n * line) % 9000),
       'name', concat('Product ', md5(string((n * line) % 9000))), 'quantity', line,
       'price', double(pmod(hash(n, line), 9000) / 100 + 0.001))) AS lines""",
    "array('web', concat('campaign-', n % 12)) AS tags",
    "concat(sha2(string(n), 256), ' Leave it at the door if nobody is in.') AS note",
]


@dataclass
class Peaks:
    """The most resident memory seen, in MB."""

    service: float = 0
    writer: float = 0


class World:
    def __init__(self, folder: Path, account: str, scale: float, runs: int) -> None:
        self.folder, self.account, self.scale, self.runs = folder, account, scale, runs
        self._filled: set[str] = set()
        self._made = 0

    @cached_property
    def spark(self) -> SparkSession:
        settings = {"spark.driver.memory": "4g", "spark.ui.enabled": "false"}
        session = cosmos_gestures.spark_session(settings)
        session.sparkContext.setLogLevel("ERROR")
        return session

    def size(self, items: int) -> int:
        return max(round(items * self.scale), 1)

    def call(self, route: str, container: str, **fields: object) -> dict[str, object]:
        request = {"link": LINK, "container": container, **fields}
        return cast(dict[str, object], service().call(route, request, patient=True))

    def orders(self, items: int) -> DataFrame:
        """Read from Parquet, so that making the rows is not part of any timing."""
        path = self.folder / f"orders-{items}"
        if not path.exists():
            numbers = self.spark.range(0, self.size(items), numPartitions=2).toDF("n")
            numbers.selectExpr(*_ORDER).write.parquet(str(path))
        return self.spark.read.parquet(str(path))

    def new_container(self, name: str | None = None, **settings: object) -> str:
        self._made += 1
        name = name or f"scratch{self._made}"
        self.call("containers/create", name, partitionKey=["/pk"], **settings)
        self._filled.add(name)
        return name

    def filled(self, items: int) -> str:
        """The container that holds this many orders."""
        name = f"orders{items}"
        if name not in self._filled:
            self.write(self.orders(items), self.new_container(name))
        return name

    def options(self, container: str, link: str = LINK) -> dict[str, str]:
        return {"spark.synapse.linkedService": link, "spark.cosmos.container": container}

    def load(self, container: str, format: str = "cosmos.oltp", link: str = LINK) -> DataFrame:
        return self.spark.read.format(format).options(**self.options(container, link)).load()

    def write(self, rows: DataFrame, container: str) -> None:
        rows.write.format("cosmos.oltp").options(**self.options(container)).mode("append").save()

    def sdk(self, container: str) -> ContainerProxy:
        client = CosmosClient.from_connection_string(self.account)
        return client.get_database_client("samples").get_container_client(container)

    def node(self, *args: object) -> str:
        """Run one of the benchmarks that are in TypeScript, and return what it prints."""
        command = [node_command()[0], str(SCRIPT), *map(str, args)]
        return subprocess.check_output(command, env=self.environment, text=True)

    @property
    def environment(self) -> dict[str, str]:
        return {**os.environ, ACCOUNT_VARIABLE: self.account}

    @contextlib.contextmanager
    def distant_link(self, milliseconds: int) -> Iterator[str]:
        """A linked service that leads through a proxy, which holds each request back."""
        command = [node_command()[0], str(SCRIPT), "proxy", str(milliseconds)]
        pipe, name = subprocess.PIPE, f"distant{milliseconds}"
        with subprocess.Popen(command, env=self.environment, stdin=pipe, stdout=pipe) as proxy:
            assert proxy.stdout
            account = proxy.stdout.readline().decode().strip()
            service().call("links/add", {"name": name, "connectionString": account})
            yield name

    @contextlib.contextmanager
    def peaks(self) -> Iterator[Peaks]:
        """Start a new service, and follow its memory and its Delta writer's."""
        self._service_process().kill()
        service().reconnect(service().connect())
        process, peaks, done = self._service_process(), Peaks(), threading.Event()

        def follow() -> None:
            while not done.wait(0.1):
                with contextlib.suppress(psutil.Error):
                    peaks.service = max(peaks.service, process.memory_info().rss / 1e6)
                    for child in process.children():
                        peaks.writer = max(peaks.writer, child.memory_info().rss / 1e6)

        threading.Thread(target=follow, daemon=True).start()
        try:
            yield peaks
        finally:
            done.set()

    def _service_process(self) -> psutil.Process:
        service().connect()
        record = Path(os.environ[HOME_VARIABLE], "service.json").read_text(encoding="utf-8")
        return psutil.Process(json.loads(record)["pid"])


@contextlib.contextmanager
def open_world(folder: Path, scale: float, runs: int) -> Iterator[World]:
    """The sandbox gets a home of its own, so that it is another process, as an account is."""
    far = {**os.environ, HOME_VARIABLE: str(folder / "account")}
    os.environ[HOME_VARIABLE] = str(folder / "home")
    with subprocess.Popen(
        [*COMMAND, "sandbox"], env=far, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as sandbox:
        try:
            assert sandbox.stdout
            account = sandbox.stdout.readline().strip()
            service().call("links/add", {"name": LINK, "connectionString": account})
            service().call("stores/disable", {"link": "sandbox", "container": "orders"})
            yield World(folder, account, scale, runs)
        finally:
            service().close()
            sandbox.terminate()


def consume(rows: DataFrame) -> None:
    """Make Spark produce every column of every row."""
    rows.write.format("noop").mode("overwrite").save()
