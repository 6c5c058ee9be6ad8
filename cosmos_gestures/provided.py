"""Packages that a notebook asks for, and that this runtime has something in the place of."""

from __future__ import annotations

import re
import sys
from collections.abc import Mapping

# Databricks writes an uploaded jar's name with underscores.
_NOTES = {
    r"azure[-_]cosmos[-_]spark_|fabric[-_]cosmos[-_]spark[-_]auth": (
        "Microsoft's Cosmos DB connector was not loaded. Cosmos Gestures has its own formats of "
        "the same names, and uses them in its place."
    ),
}
_LISTS = ("spark.jars.packages", "spark.jars", "--packages", "--jars")


def without_provided(settings: Mapping[str, str]) -> dict[str, str]:
    """Settings, or options of `spark-submit`, less those packages. It says what it left out."""
    kept = dict(settings)
    notes: set[str] = set()
    for name in settings.keys() & _LISTS:
        entries = {entry.strip(): _note(entry) for entry in str(kept.pop(name)).split(",")}
        notes.update(filter(None, entries.values()))
        if others := [entry for entry, note in entries.items() if entry and not note]:
            kept[name] = ",".join(others)
    for note in sorted(notes):
        print(f"Note: {note}", file=sys.stderr)
    return kept


def _note(entry: str) -> str | None:
    """What to say of a Maven coordinate, a path or a URL, if it is one to leave out."""
    name = re.split(r"[/\\]", entry.partition("?")[0])[-1]
    return next((note for pattern, note in _NOTES.items() if re.search(pattern, name)), None)
