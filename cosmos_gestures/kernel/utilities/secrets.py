"""Secrets, which come from the environment in place of a key vault or a secret scope."""

from __future__ import annotations

import os
import re

from ..errors import CellError
from ..redaction import hide

_SANDBOX_RUN = "COSMOS_GESTURES_SANDBOX_RUN"
_NOWHERE = "https://placeholder.invalid:443/"


def _secret(store: str, name: str) -> str:
    """The plain variable is the one that our cells for the target `spark` read."""
    store = re.sub(r"^https://([^.]*).*", r"\1", store)
    variable = f"COSMOS_{_spelt(name)}"
    value = os.environ.get(f"COSMOS_{_spelt(store)}__{_spelt(name)}") or os.environ.get(variable)
    if value:
        hide(value)
        return value
    if os.environ.get(_SANDBOX_RUN) == "1":
        return _placeholder(name)
    raise CellError(
        "SecretError",
        f"Secrets come from the environment here. Set the variable {variable} to the secret "
        f'"{name}" before you start Jupyter or the run.',
    )


def _spelt(name: str) -> str:
    return re.sub(r"\W+", "_", name).strip("_").upper()


def _placeholder(name: str) -> str:
    """Has the form that the name suggests, since cells take secrets apart and decode keys."""
    word = "placeholder" + re.sub(r"[^A-Za-z0-9]", "", name)
    key = word + "0" * (-len(word) % 4)
    if re.search(r"(?i)conn(ection)?[-_]?(str|$)", name):
        return f"AccountEndpoint={_NOWHERE};AccountKey={key};Database={key}"
    return _NOWHERE if re.search(r"(?i)(endpoint|ur[il]|host)$", name) else key


def _connection_string(linkedService: str) -> str:
    return _secret("", f"{linkedService}-connection-string")


DATABRICKS: dict[str, object] = {
    "get": lambda scope, key: _secret(scope, key),
    "getBytes": lambda scope, key: _secret(scope, key).encode(),
}
SYNAPSE: dict[str, object] = {
    "getSecret": lambda akvName, secret, linkedService="": _secret(akvName, secret),
    "getSecretWithLS": lambda linkedService, secret: _secret(linkedService, secret),
    "getConnectionStringOrCreds": _connection_string,
    "getFullConnectionString": _connection_string,
    "getToken": lambda audience, name="": _secret("", f"{audience}-token"),
}
