from __future__ import annotations

import argparse
import tempfile
from pathlib import Path

from . import browser, growth, live, reads, start, store
from .report import HEADER
from .world import open_world

# Growth comes first, since it times the writes that fill the containers for the rest.
BENCHMARKS = {
    "growth": growth.growth,
    "start": start.start,
    "read": reads.read,
    "datasource": reads.datasource,
    "latency": reads.latency,
    "pandas": reads.pandas,
    "write": live.write,
    "upsert": live.upsert,
    "preview": live.preview,
    "aggregate": store.aggregate,
    "change": store.change,
    "import": growth.large_import,
    "browser": browser.browser,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="npm run bench --")
    parser.add_argument("names", nargs="*", help=f"some of: {', '.join(BENCHMARKS)}")
    parser.add_argument("--scale", type=float, default=1, help="a factor for every size")
    parser.add_argument("--runs", type=int, default=3, help="runs of work that takes seconds")
    arguments = parser.parse_args()
    for name in set(arguments.names) - set(BENCHMARKS):
        parser.error(f"no benchmark is named {name}")

    print(HEADER, flush=True)
    with (
        tempfile.TemporaryDirectory(
            prefix="cosmos-gestures-", ignore_cleanup_errors=True
        ) as folder,
        open_world(Path(folder), arguments.scale, arguments.runs) as world,
    ):
        for name, benchmark in BENCHMARKS.items():
            for row in benchmark(world) if name in (arguments.names or BENCHMARKS) else []:
                print(row, flush=True)


main()
