"""Recognises the errors that come from a library or a format that only a platform has."""

from __future__ import annotations

import re

from ..patterns import LACKING_LIBRARIES
from .errors import UnsupportedError

_NOT_FOUND = re.compile(
    r"^(ModuleNotFound|Import)Error|ClassNotFound|DATA_SOURCE_NOT_FOUND|Can ?not load class"
    r"|has no attribute|is not a member of|not found: |'JavaPackage' object"
)


def explain(kind: str, message: str, line: str) -> UnsupportedError | None:
    """Python names only the first missing part of an import, so its line is searched too."""
    if _NOT_FOUND.search(f"{kind}: {message}"):
        for text in [message, line]:
            for entry in LACKING_LIBRARIES:
                if found := re.search(entry["pattern"], text):
                    return UnsupportedError(found[0], entry["advice"])
    return None
