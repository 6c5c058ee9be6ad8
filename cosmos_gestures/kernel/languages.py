"""The language of a cell, from its magic or metadata. It follows src/core/notebooks/metadata.ts."""

from __future__ import annotations

import re
from collections.abc import Callable

#: The magic that runs each language, or says that it cannot run.
MAGICS = {
    "python": "%%pyspark",
    "scala": "%%spark",
    "sql": "%%sql",
    "csharp": "%%csharp",
    "r": "%%sparkr",
}
_NAMES = {
    "python": r"python|pyspark|^cosmos-gestures$",
    "sql": r"sql",
    "scala": r"scala|^(synapse_)?spark(kernel)?$",
    "csharp": r"csharp|c#|dotnet",
    "r": r"^i?r$|sparkr",
}
_ALIASES = {
    "%python": "%%pyspark",
    "%scala": "%%spark",
    "%%scala": "%%spark",
    "%sql": "%%sql",
    "%%sparksql": "%%sql",
    "%r": "%%sparkr",
    "%md": "%%databricks_md",
    "%md-sandbox": "%%databricks_md",
    "%sh": "%%databricks_sh",
    "%fs": "%%databricks_fs",
}


def cell_language(metadata: object) -> str | None:
    return _language_at(metadata, ("microsoft", "language"), ("vscode", "languageId"))


def notebook_language(metadata: object) -> str:
    paths = [
        ("application/vnd.databricks.v1+notebook", "language"),
        ("language_info", "name"),
        ("kernelspec", "language"),
        ("kernelspec", "name"),
    ]
    return _language_at(metadata, *paths) or "python"


def _language_at(metadata: object, *paths: tuple[str, str]) -> str | None:
    for outer, inner in paths:
        section = metadata.get(outer) if isinstance(metadata, dict) else None
        name = section.get(inner) if isinstance(section, dict) else None
        for language, pattern in _NAMES.items():
            if isinstance(name, str) and re.search(pattern, name, re.IGNORECASE):
                return language
    return None


def language_of(source: str, default: str) -> str:
    word = next(iter(source.split(maxsplit=1)), "")
    magic = _ALIASES.get(word, word)
    return next((language for language in MAGICS if MAGICS[language] == magic), default)


def with_our_magic(code: str, is_taken: Callable[[str], bool]) -> str:
    """Turn a platform's first-line magic into ours, unless another extension has its name."""
    magic = re.match(r"%%?[a-z-]+(?=\s|$)", code)
    if not magic or magic[0] not in _ALIASES or is_taken(magic[0]):
        return code
    return _with_body(_ALIASES[magic[0]] + code[magic.end() :])


def _with_body(code: str) -> str:
    """IPython refuses a cell magic with nothing below it, as in `%sql SELECT 1`."""
    return code if code.partition("\n")[2] else f"{code.rstrip()}\n\n"
