"""Regular expressions that the build copies from src/core, where each is kept."""

import json

from .node import BUILT

_PATTERNS: dict[str, str] = json.loads((BUILT / "patterns.json").read_text(encoding="utf-8"))

#: Matches a secret's name, or a value that holds one.
SECRETS = _PATTERNS["secrets"]
#: Matches each cell that may need a connector, and so spares the others a question to the service.
CONNECTOR_MENTION = f"(?i){_PATTERNS['connectors']}"
