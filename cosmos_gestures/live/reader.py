"""What Spark's driver and tasks do in a read of `cosmos.oltp`, without Spark."""

from __future__ import annotations

import uuid
from collections import deque
from collections.abc import Callable
from contextlib import closing
from typing import Any

import pyarrow as pa

from ..service import Service
from .calls import Calls
from .columns import Columns
from .progress import TICK_SECONDS, Progress

_RANGES_AT_ONCE = 8


def read_live(
    link: str, container: str, query: str | None, warn: Callable[[str], None]
) -> pa.Table:
    options = {"spark.synapse.linkedService": link, "spark.cosmos.container": container}
    if query is not None:
        options["spark.cosmos.read.customQuery"] = query
    application = uuid.uuid4().hex
    request = {
        "format": "cosmos.oltp",
        "streaming": False,
        "application": application,
        "options": options,
        "sparkConf": {},
    }
    with (
        closing(Service()) as service,
        closing(Progress(service, application)) as progress,
        closing(Calls(service)) as calls,
    ):
        return _Read(request, calls, progress, warn).run()


class _Read:
    def __init__(
        self,
        request: dict[str, object],
        calls: Calls,
        progress: Progress,
        warn: Callable[[str], None],
    ) -> None:
        self._request = request
        self._calls = calls
        self._progress = progress
        self._warn = warn
        self._topics: set[str] = set()

    def run(self) -> pa.Table:
        schema = self._call("describe")["schema"]
        waiting = deque(enumerate(self._call("plan")["cursors"]))
        scan = {"schema": {**schema, "whole": schema}, "pruned": False, "filters": []}
        columns = Columns(schema)
        ranges: list[list[pa.RecordBatch]] = [[] for _ in waiting]

        def fetch() -> None:
            while waiting and len(self._calls) < _RANGES_AT_ONCE:
                task, cursor = waiting.popleft()
                self._start(task, "page", **scan, cursor=cursor, asLines=True)

        fetch()
        while self._calls:
            task, page = self._wait(len(ranges) - len(waiting) - len(self._calls), len(ranges))
            if "cursor" in page:
                waiting.appendleft((task, page["cursor"]))
            # The service works on the next page while this one is parsed.
            fetch()
            ranges[task] += columns.parse(page["lines"])
        return pa.Table.from_batches([batch for part in ranges for batch in part], columns.schema)

    def _call(self, route: str) -> dict[str, Any]:
        self._start(0, route)
        return self._wait(0, 0)[1]

    def _start(self, task: int, route: str, **fields: object) -> None:
        self._calls.start(task, f"spark/{route}", {**self._request, **fields})

    def _wait(self, done: int, total: int) -> tuple[int, dict[str, Any]]:
        ended = None
        while ended is None:
            self._progress.update(done, total)
            ended = self._calls.take(TICK_SECONDS)
        for warning in ended[1].get("warnings", []):
            if warning["topic"] not in self._topics:
                self._topics.add(warning["topic"])
                self._warn(warning["message"])
        return ended
