"""Leads Azure's own Python SDK to the sandbox, whatever account a cell gives it."""

from __future__ import annotations

import contextlib
import importlib
from typing import Any, cast

from ..service import Service


def lead_sdk_to_sandbox() -> None:
    for module in ["azure.cosmos", "azure.cosmos.aio"]:
        with contextlib.suppress(ImportError):
            _redirect(importlib.import_module(module).CosmosClient)


def _redirect(client_class: Any) -> None:
    connect = client_class.__init__

    def connect_to_sandbox(
        self: object, url: object = None, credential: object = None, *args: object, **kwargs: object
    ) -> None:
        with contextlib.closing(Service()) as service:
            reply = cast("dict[str, str]", service.call("sandbox/connection", {}))
        parts = dict(part.split("=", 1) for part in reply["connectionString"].split(";") if part)
        connect(self, parts["AccountEndpoint"], parts["AccountKey"], *args, **kwargs)

    client_class.__init__ = connect_to_sandbox
