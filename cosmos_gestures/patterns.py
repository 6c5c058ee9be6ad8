"""Regular expressions that the build copies from src/core, where each is kept."""

import json

from .node import BUILT

_PATTERNS = json.loads((BUILT / "patterns.json").read_text(encoding="utf-8"))

#: Matches a secret's name, or a value that holds one.
SECRETS: str = _PATTERNS["secrets"]
#: Matches each cell that may need a connector, and so spares the others a question to the service.
CONNECTOR_MENTION = f"(?i){_PATTERNS['connectors']}"
#: The libraries that only the platforms have, each with a `pattern` and some `advice`.
LACKING_LIBRARIES: list[dict[str, str]] = _PATTERNS["libraries"]
