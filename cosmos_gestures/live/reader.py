"""What Spark's driver and tasks do in a read of `cosmos.oltp`, without Spark."""

from __future__ import annotations

import uuid
from collections import deque
from collections.abc import Callable
from contextlib import closing
from typing import Any

import pyarrow as pa

from ..service import Service
from .calls import Calls, Place
from .columns import Columns
from .progress import TICK_SECONDS, Progress

_CALLS_AT_ONCE = 8
_WHOLE_ITEMS: dict[str, object] = {"pruned": False, "filters": [], "bulk": True}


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
        cursors = self._call("plan")["cursors"]
        waiting = deque(((number, 0), cursor) for number, cursor in enumerate(cursors))
        columns = Columns(schema)
        pages: dict[Place, list[pa.RecordBatch]] = {}
        covered = {"whole": schema}
        returned = done = 0

        def start(place: Place, route: str, **fields: object) -> None:
            self._start(place, route, schema={**schema, **covered}, asLines=True, **fields)

        def fetch() -> None:
            # Where most pages go back to the service, it may as well parse them first.
            unparsed = columns.takes_items and returned <= len(pages) / 2 + 1
            while waiting and len(self._calls) < _CALLS_AT_ONCE:
                place, cursor = waiting.popleft()
                start(place, "page", **_WHOLE_ITEMS, cursor=cursor, unparsed=unparsed)

        fetch()
        while self._calls:
            place, page = self._wait(done, len(cursors))
            if page.get("skipsAny"):
                covered.clear()
            if "cursor" in page:
                waiting.appendleft(((place[0], place[1] + 1), page["cursor"]))
            elif place not in pages:
                done += 1
            # The service works on the next page while this one is parsed.
            fetch()
            if "lines" in page:
                pages[place] = columns.of_lines(page["lines"])
            elif (rows := columns.of_items(page["body"], page.get("skippable"))) is not None:
                pages[place] = [rows]
            else:
                pages[place] = []
                returned += 1
                start(place, "rows", page=str(page["body"], errors="replace"))
        batches = [batch for place in sorted(pages) for batch in pages[place]]
        return pa.Table.from_batches(batches, columns.schema)

    def _call(self, route: str) -> dict[str, Any]:
        self._start((0, 0), route)
        return self._wait(0, 0)[1]

    def _start(self, place: Place, route: str, **fields: object) -> None:
        self._calls.start(place, f"spark/{route}", {**self._request, **fields})

    def _wait(self, done: int, total: int) -> tuple[Place, dict[str, Any]]:
        ended = None
        while ended is None:
            self._progress.update(done, total)
            ended = self._calls.take(TICK_SECONDS)
        for warning in ended[1].get("warnings", []):
            if warning["topic"] not in self._topics:
                self._topics.add(warning["topic"])
                self._warn(warning["message"])
        return ended
