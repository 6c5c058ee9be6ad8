"""Time and memory at ten times the size. Each runs once, in a service that has just started."""

from __future__ import annotations

import subprocess
from collections.abc import Callable, Iterator
from functools import partial

from .report import Row, seconds
from .store import enable
from .world import COMMAND, LINK, Peaks, World, consume

SIZES = (1_000_000, 100_000)


def growth(world: World) -> Iterator[Row]:
    def compare(work: str, job: Callable[[int], object]) -> tuple[list[Row], float]:
        times: list[float] = []
        peaks: list[Peaks] = []
        for items in SIZES:
            with world.peaks() as peak:
                times.append(seconds(partial(job, items)))
            peaks.append(peak)
        large, small = (f"{world.size(items):,}" for items in SIZES)
        rows = [Row(f"{work} of {large}", f"of {small}", times[:1], times[1:], 12)]
        for name, of_large, of_small in [
            ("service", peaks[0].service, peaks[1].service),
            ("Delta writer", peaks[0].writer, peaks[1].writer),
        ]:
            if name == "service" or work == "first sync":
                memory = f"{name}'s peak memory in a {work} of {large}"
                rows.append(Row(memory, f"of {small}", [of_large], [of_small], 1.5, "MB"))
        return rows, times[0]

    def sync(items: int) -> None:
        enable(world, world.filled(items))
        world.call("stores/disable", world.filled(items))

    for items in SIZES:
        world.orders(items)
    consume(world.load(world.filled(10_000)))
    yield from compare("write", world.filled)[0]
    yield from compare("read", lambda items: consume(world.load(world.filled(items))))[0]
    rows, first_sync = compare("first sync", sync)
    yield from rows
    feed = float(world.node("feed", world.filled(SIZES[0])))
    yield Row(rows[0].work, "reading the change feed alone", [first_sync], [feed], 2)


def large_import(world: World) -> Iterator[Row]:
    folder, file = world.folder / "lines", world.folder / "orders.json"
    world.orders(SIZES[0]).write.json(str(folder))
    with file.open("wb") as array:
        separator = b"["
        for part in folder.glob("*.json"):
            with part.open("rb") as lines:
                for line in lines:
                    array.write(separator + line)
                    separator = b","
        array.write(b"]")
    command = [*COMMAND, "import", LINK, world.new_container(), str(file)]
    with world.peaks() as peaks:
        took = seconds(lambda: subprocess.run(command, check=True, capture_output=True))
    work = f"service's peak memory in an import of {file.stat().st_size / 1e9:.2f} GB"
    yield Row(work, "the limit", [peaks.service], [500], 1, "MB", f"{took:.0f} s")
