"""What Spark's driver and tasks do in a read of `cosmos.oltp`, without Spark."""

from __future__ import annotations

import uuid
from collections import deque
from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import closing
from typing import Any, TypeVar

import pyarrow as pa

from ..service import Service
from .calls import Calls, Place
from .columns import Columns
from .progress import TICK_SECONDS, Progress

Part = TypeVar("Part")

_CALLS_AT_ONCE = 8
_WHOLE_ITEMS: dict[str, object] = {"pruned": False, "filters": [], "bulk": True}


def read_live(
    link: str,
    container: str,
    query: str | None,
    warn: Callable[[str], None],
    convert: Callable[[pa.Table], Part],
) -> list[Part]:
    """The pages in order, each converted as it arrives. There is always at least one."""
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
        ThreadPoolExecutor(1) as parser,
    ):
        return _Read(request, calls, progress, warn).run(parser, convert)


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

    def run(self, parser: Executor, convert: Callable[[pa.Table], Part]) -> list[Part]:
        schema = self._call("describe")["schema"]
        cursors = self._call("plan")["cursors"]
        waiting = deque(((number, 0), cursor) for number, cursor in enumerate(cursors))
        columns = Columns(schema)
        arrived: set[Place] = set()
        parsed: dict[Place, pa.Table] = {}
        parts: dict[Place, Part] = {}
        covered = {"whole": schema}
        returned = done = 0

        def start(place: Place, route: str, **fields: object) -> None:
            self._start(place, route, schema={**schema, **covered}, asLines=True, **fields)

        def fetch() -> None:
            # Where most pages go back to the service, it may as well parse them first.
            unparsed = columns.takes_items and returned <= len(arrived) / 2 + 1
            while waiting and len(self._calls) < _CALLS_AT_ONCE:
                place, cursor = waiting.popleft()
                start(place, "page", **_WHOLE_ITEMS, cursor=cursor, unparsed=unparsed)

        def convert_parsed() -> None:
            parts.update({place: convert(rows) for place, rows in parsed.items() if len(rows)})
            parsed.clear()

        fetch()
        while self._calls:
            place, page = self._wait(done, len(cursors))
            if page.get("skipsAny"):
                covered.clear()
            if "cursor" in page:
                waiting.appendleft(((place[0], place[1] + 1), page["cursor"]))
            elif place not in arrived:
                done += 1
            arrived.add(place)
            # At once, the service fetches a page, Arrow parses one and Python converts another.
            fetch()
            parsing = parser.submit(_rows_of, page, columns)
            convert_parsed()
            if (rows := parsing.result()) is not None:
                parsed[place] = rows
            else:
                returned += 1
                start(place, "rows", page=str(page["body"], errors="replace"))
        convert_parsed()
        return [parts[place] for place in sorted(parts)] or [convert(columns.schema.empty_table())]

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


def _rows_of(page: dict[str, Any], columns: Columns) -> pa.Table | None:
    """None if only the service can make them."""
    if "lines" in page:
        return pa.Table.from_batches(columns.of_lines(page["lines"]), columns.schema)
    rows = columns.of_items(page["body"], page.get("skippable"))
    return None if rows is None else pa.Table.from_batches([rows])
