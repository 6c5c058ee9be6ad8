"""The Jupyter server extension: the browser's only way to the service."""

from __future__ import annotations

import asyncio
import json
from http import HTTPStatus
from urllib.parse import urlsplit

from jupyter_server.auth.decorator import authorized
from jupyter_server.base.handlers import APIHandler
from jupyter_server.extension.application import ExtensionApp
from tornado import web

from .service import Address, Service, ServiceError


class ServiceHandler(APIHandler):
    """Forwards a request's body, and none of Jupyter's cookies or tokens."""

    auth_resource = "cosmos-gestures"

    def initialize(self, service: Service) -> None:
        self._service = service
        self._forwarding: asyncio.Task[tuple[int, bytes]] | None = None

    @web.authenticated
    @authorized
    async def post(self, route: str) -> None:
        self._forwarding = asyncio.create_task(self._forward(route))
        try:
            status, body = await self._forwarding
        except asyncio.CancelledError:
            return
        except ServiceError as error:
            status, body = _failure(str(error))
        except OSError:
            status, body = _failure("The service ended during this request. Try again.")
        self.set_status(status)
        self.finish(body)

    def on_connection_close(self) -> None:
        # Closing our own connection in turn makes the service stop spending RU.
        if self._forwarding:
            self._forwarding.cancel()

    async def _forward(self, route: str) -> tuple[int, bytes]:
        address = await asyncio.to_thread(self._service.connect)
        try:
            return await _exchange(address, route, self.request.body)
        except ConnectionRefusedError:
            address = await asyncio.to_thread(self._service.reconnect, address)
            return await _exchange(address, route, self.request.body)


class GesturesApp(ExtensionApp):
    name = "cosmos_gestures"

    def initialize_handlers(self) -> None:
        self._service = Service()
        pattern = r"/cosmos-gestures/v1/([a-z]+(?:/[a-z-]+)*)"
        self.handlers.append((pattern, ServiceHandler, {"service": self._service}))

    async def stop_extension(self) -> None:
        self._service.close()


async def _exchange(address: Address, route: str, body: bytes) -> tuple[int, bytes]:
    """One HTTP/1.0 request. Tornado's own client has no way to cancel one that is under way."""
    url = urlsplit(address.url)
    headers = {
        **address.headers,
        "Host": url.netloc,
        "Content-Length": str(len(body)),
        "X-Cosmos-Gestures-Client": "browser",
    }
    lines = [f"POST /v1/{route} HTTP/1.0", *(f"{k}: {v}" for k, v in headers.items()), "", ""]
    reader, writer = await asyncio.open_connection(url.hostname, url.port)
    try:
        writer.write("\r\n".join(lines).encode() + body)
        head, _, reply = (await reader.read()).partition(b"\r\n\r\n")
    finally:
        writer.close()
    if f"content-length: {len(reply)}".encode() not in head.lower().split(b"\r\n"):
        raise ConnectionResetError
    return int(head.split()[1]), reply


def _failure(message: str) -> tuple[int, bytes]:
    return HTTPStatus.BAD_GATEWAY, json.dumps({"code": "unreachable", "message": message}).encode()
