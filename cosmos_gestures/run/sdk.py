"""Keeps Python's own clients of Cosmos DB from reaching an account in a sandbox run."""

from __future__ import annotations

import contextlib
import importlib
from typing import Any, NoReturn, cast

from ..service import Service, ServiceError


def lead_sdk_to_sandbox() -> None:
    for module in ["azure.cosmos", "azure.cosmos.aio"]:
        with contextlib.suppress(ImportError):
            _redirect(importlib.import_module(module).CosmosClient)
    for module, name in [("pymongo", "MongoClient"), ("cassandra.cluster", "Cluster")]:
        # Cassandra's driver has errors of its own for a part that it lacks.
        with contextlib.suppress(Exception):
            getattr(importlib.import_module(module), name).__init__ = _refuse


def _refuse(client: object, *_args: object, **_kwargs: object) -> NoReturn:
    raise ServiceError(
        f"With --sandbox no other account can be reached, and the sandbox cannot serve a "
        f"{type(client).__name__}."
    )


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
