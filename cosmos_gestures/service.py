"""A client's hold on the service, which runs for as long as any client has one."""

from __future__ import annotations

import contextlib
import json
import socket
import subprocess
import threading
from collections.abc import Mapping
from dataclasses import dataclass, field
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException
from importlib import metadata
from urllib.parse import urlsplit

from .home import home_folder, service_folder
from .node import node_command, node_environment

_TIMEOUT_SECONDS = 60
_LONGEST_BACKOFF_SECONDS = 30


class ServiceError(RuntimeError):
    """The service could not start, or it refused a request. The message is for the user."""

    def _render_traceback_(self) -> list[str]:
        """IPython shows this in place of our own frames, which say nothing about the cause."""
        return [f"{type(self).__name__}: {self}"]


@dataclass(frozen=True)
class Address:
    url: str
    token: str = field(repr=False)

    @property
    def headers(self) -> dict[str, str]:
        return {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json"}

    def open(self, timeout: float | None = _TIMEOUT_SECONDS) -> HTTPConnection:
        # Not urllib, which would send loopback requests through the user's proxy.
        return HTTPConnection(urlsplit(self.url).netloc, timeout=timeout)


class Service:
    """Starts the service when it is first needed, and again whenever it dies."""

    def __init__(self) -> None:
        self._home = service_folder()
        self._may_start = self._home == home_folder()
        self._lock = threading.Lock()
        self._closed = threading.Event()
        self._lease: tuple[Address, socket.socket] | None = None

    def connect(self) -> Address:
        """Return the address of a running service, and keep it running until `close`."""
        with self._lock:
            self._closed.clear()
            return self._ensure_lease()

    def reconnect(self, failed: Address) -> Address:
        """Like `connect`, for a caller who has just found the service at `failed` gone."""
        with self._lock:
            if self._lease and self._lease[0] == failed:
                self._drop_lease()
            return self._ensure_lease()

    def call(self, route: str, request: Mapping[str, object], patient: bool = False) -> object:
        """A patient call waits for its reply however long that takes."""
        address, timeout = self.connect(), None if patient else _TIMEOUT_SECONDS
        try:
            return _post(address.open(timeout), address, route, request)
        except ConnectionRefusedError:
            address = self.reconnect(address)
            return _post(address.open(timeout), address, route, request)

    def close(self) -> None:
        with self._lock:
            self._closed.set()
            self._drop_lease()

    def _ensure_lease(self) -> Address:
        if self._lease is None:
            self._lease = self._take_lease(_installed_version()) or self._start_and_take_lease()
            threading.Thread(
                target=self._watch, args=[self._lease], name="cosmos-gestures-lease", daemon=True
            ).start()
        return self._lease[0]

    def _drop_lease(self) -> None:
        if self._lease:
            with contextlib.suppress(OSError):
                self._lease[1].shutdown(socket.SHUT_RDWR)
        self._lease = None

    def _take_lease(self, version: str | None = None) -> tuple[Address, socket.socket] | None:
        try:
            record = json.loads((self._home / "service.json").read_text(encoding="utf-8"))
            if version is not None and record["version"] != version:
                return None  # `service start` tells an old service from a newer one.
            address = Address(record["url"], record["token"])
            with contextlib.closing(address.open()) as connection:
                connection.request("GET", "/v1/lease", headers=address.headers)
                line = connection.sock.dup()
                if connection.getresponse().status == HTTPStatus.OK:
                    line.settimeout(None)
                    return address, line
                line.close()
        except (OSError, HTTPException, ValueError, KeyError, TypeError):
            pass  # The file is absent, or left by a service that has ended.
        return None

    def _start_and_take_lease(self) -> tuple[Address, socket.socket]:
        if not self._may_start:
            # Another service would not lead to the sandbox.
            raise ServiceError("The run that this kernel belongs to has ended.")
        started = subprocess.run(
            node_command("service", "start"),
            env=node_environment(self._home),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            check=False,
        )
        lease = self._take_lease()
        if lease is None:
            raise ServiceError(started.stderr.strip() or "The service ended as it started.")
        return lease

    def _watch(self, lease: tuple[Address, socket.socket]) -> None:
        """Start the service again once the lease breaks: Spark's tasks cannot do that."""
        with contextlib.suppress(OSError), lease[1] as line:
            while line.recv(1024):
                pass
        with self._lock:
            if self._lease is not lease:
                return
            self._lease = None
        backoff = 0.2
        while not self._closed.wait(backoff):
            with contextlib.suppress(ServiceError), self._lock:
                if not self._closed.is_set():
                    self._ensure_lease()
                return
            backoff = min(backoff * 2, _LONGEST_BACKOFF_SECONDS)


def _installed_version() -> str:
    """Read each time, since an upgrade can come while this process runs."""
    return metadata.version("cosmos-gestures")


def _post(
    connection: HTTPConnection, address: Address, route: str, request: Mapping[str, object]
) -> object:
    with contextlib.closing(connection):
        connection.request("POST", f"/v1/{route}", json.dumps(request), address.headers)
        response = connection.getresponse()
        reply = json.load(response)
    if response.status != HTTPStatus.OK:
        raise ServiceError(reply["message"])
    return reply
