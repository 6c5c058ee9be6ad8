"""Containers of the sandbox, for tests that reach them through Spark."""

import json
import uuid
from http.client import HTTPConnection
from urllib.parse import quote, urlsplit

from azure.cosmos import PartitionKey


class Container:
    """A new container. Its items are written and read with Microsoft's SDK, not our code."""

    def __init__(self, database, connection_string, items=(), key="/pk", name=None, **settings):
        self.name = name or f"c{uuid.uuid4().hex[:12]}"
        kind = "MultiHash" if isinstance(key, list) else "Hash"
        self.sdk = database.create_container(self.name, PartitionKey(key, kind=kind), **settings)
        account = dict(part.split("=", 1) for part in connection_string.split(";") if part)
        self.endpoint, self.key = account["AccountEndpoint"], account["AccountKey"]
        self.upsert(items)

    def upsert(self, items):
        for item in items:
            self.sdk.upsert_item(item)

    def items(self):
        """What it holds, by id, without the system properties."""
        stored = [
            {name: value for name, value in item.items() if not name.startswith("_")}
            for item in self.sdk.read_all_items()
        ]
        return sorted(stored, key=lambda item: (item["id"], json.dumps(item, sort_keys=True)))

    def options(self, more=None):
        """Options that name it. The names in `more` get the prefix `spark.cosmos.`."""
        return {
            "spark.synapse.linkedService": "sandbox",
            "spark.cosmos.container": self.name,
            **{f"spark.cosmos.{name}": value for name, value in (more or {}).items()},
        }

    def load(self, spark, options=None, schema=None, format="cosmos.oltp"):
        return spark.read.load(format=format, schema=schema, **self.options(options))

    def save(self, frame, options=None, mode="append"):
        frame.write.save(format="cosmos.oltp", mode=mode, **self.options(options))

    def split(self):
        connection = HTTPConnection(urlsplit(self.endpoint).netloc)
        path = f"/_sandbox/dbs/samples/colls/{quote(self.name)}/split"
        connection.request("POST", path, headers={"x-sandbox-key": self.key})
        assert connection.getresponse().status == 200
        connection.close()


def numbered(count, start=0):
    return [{"id": f"i{n:04}", "pk": f"k{n % 17}", "n": n} for n in range(start, start + count)]


def rows(frame):
    return sorted((row.asDict(recursive=True) for row in frame.collect()), key=repr)
