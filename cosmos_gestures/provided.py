"""Packages that a notebook asks for, and that this runtime has something in the place of."""

from __future__ import annotations

import re
import sys
from collections.abc import Mapping

from .deltajars import delta_artifacts, delta_jars
from .lines import installed_line

# Databricks writes an uploaded jar's name with underscores.
_CONNECTOR = r"azure[-_]cosmos[-_]spark_|fabric[-_]cosmos[-_]spark[-_]auth"
_DELTA = r"(?:io\.delta:)?(delta-(?:(?:spark|core)(?:_\d\.\d+)+|storage))[-:](\d.*?)(?:\.jar)?"
_LISTS = ("spark.jars.packages", "spark.jars", "--packages", "--jars")


def without_provided(settings: Mapping[str, str]) -> dict[str, str]:
    """Settings, or options of `spark-submit`, less those packages. It says what it left out."""
    kept = dict(settings)
    notes: set[str] = set()
    for name in settings.keys() & _LISTS:
        entries = {it: _note(it) for it in map(str.strip, str(kept.pop(name)).split(","))}
        notes.update(filter(None, entries.values()))
        if others := [entry for entry, note in entries.items() if entry and note is None]:
            kept[name] = ",".join(others)
    for note in sorted(notes):
        print(f"Note: {note}", file=sys.stderr)
    return kept


def _note(entry: str) -> str | None:
    """What to say of a Maven coordinate, a path or a URL, or None if it is to be loaded."""
    name = re.split(r"[/\\]", entry.partition("?")[0])[-1]
    if re.search(_CONNECTOR, name):
        return (
            "Microsoft's Cosmos DB connector was not loaded. Cosmos Gestures has its own formats "
            "of the same names, and uses them in its place."
        )
    if (asked := re.fullmatch(_DELTA, name)) and delta_jars():
        version = installed_line().delta
        if asked[1] in delta_artifacts() and asked[2] == version:
            return ""
        return f"Delta Lake {version} is built in, and is used in place of the one asked for."
    return None
