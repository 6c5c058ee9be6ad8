"""Keeps the secrets that cells have asked for out of the notebook's outputs."""

from __future__ import annotations

import html
from typing import Any

from IPython.core.interactiveshell import InteractiveShell

# Hiding a shorter one would garble other text, and so give the secret away.
_LEAST_LENGTH = 6
_SHOWN_FIELDS = {
    "stream": ["text"],
    "display_data": ["data"],
    "update_display_data": ["data"],
    "execute_result": ["data"],
    "error": ["evalue", "traceback"],
    "execute_reply": ["evalue", "traceback"],
}

_secrets: list[str] = []


def hide(secret: str) -> None:
    global _secrets
    if len(secret) >= _LEAST_LENGTH:
        spellings = {secret, repr(secret)[1:-1], html.escape(secret)}
        _secrets = sorted({*_secrets, *spellings}, key=len, reverse=True)


def redact_outputs(shell: InteractiveShell) -> None:
    """Every output of every thread and language passes through the kernel's session."""
    session = getattr(getattr(shell, "kernel", None), "session", None)
    if session is None:
        return
    serialize = session.serialize

    def serialize_redacted(message: dict[str, Any], *args: object, **options: object) -> object:
        content = message.get("content")
        if _secrets and isinstance(content, dict):
            fields = content.keys() & _SHOWN_FIELDS.get(message["header"]["msg_type"], [])
            redacted = {field: _redacted(content[field]) for field in fields}
            message = {**message, "content": {**content, **redacted}}
        return serialize(message, *args, **options)

    session.serialize = serialize_redacted


def _redacted(value: object) -> object:
    if isinstance(value, str):
        for secret in _secrets:
            value = value.replace(secret, "[REDACTED]")
    elif isinstance(value, list):
        return [_redacted(item) for item in value]
    elif isinstance(value, dict):
        return {
            key: item if str(key).startswith("image/") else _redacted(item)
            for key, item in value.items()
        }
    return value
