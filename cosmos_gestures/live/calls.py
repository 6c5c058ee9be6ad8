"""Several calls to the service at once, on the caller's thread so that an interrupt ends them."""

from __future__ import annotations

import json
import selectors
from collections.abc import Mapping
from dataclasses import dataclass
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException
from typing import Any

from ..service import Address, Service, ServiceError

_MOST_ATTEMPTS = 3

#: What a call is for: the numbers of a range and of a page in it.
Place = tuple[int, int]


@dataclass
class _Call:
    place: Place
    route: str
    body: str
    attempts: int = 0


class Calls:
    """Only for calls that are safe to repeat: one is sent again if the service ends under it."""

    def __init__(self, service: Service) -> None:
        self._service = service
        self._selector = selectors.DefaultSelector()

    def __len__(self) -> int:
        return len(self._selector.get_map())

    def start(self, place: Place, route: str, request: Mapping[str, object]) -> None:
        self._send(_Call(place, route, json.dumps(request)), self._service.connect())

    def take(self, timeout: float) -> tuple[Place, dict[str, Any]] | None:
        """The place and the reply of a call that has ended, if one does in time.

        Bytes that follow the reply's JSON are its `body`.
        """
        for key, _ in self._selector.select(timeout):
            call, address, connection = key.data
            self._selector.unregister(key.fileobj)
            try:
                response = connection.getresponse()
                content = response.read()
            except (OSError, HTTPException):
                self._send_again(call, address)
                return None
            finally:
                connection.close()
            end = content.find(b"\n")
            reply = json.loads(content if end < 0 else content[:end])
            if end >= 0:
                reply["body"] = memoryview(content)[end + 1 :]
            if response.status != HTTPStatus.OK:
                raise ServiceError(reply["message"])
            return call.place, reply
        return None

    def close(self) -> None:
        """Closing a connection cancels its work in the service."""
        for key in self._selector.get_map().values():
            key.data[2].close()
        self._selector.close()

    def _send(self, call: _Call, address: Address) -> None:
        call.attempts += 1
        connection: HTTPConnection = address.open()
        try:
            connection.request("POST", f"/v1/{call.route}", call.body, address.headers)
        except OSError:
            connection.close()
            self._send_again(call, address)
        else:
            data = call, address, connection
            self._selector.register(connection.sock, selectors.EVENT_READ, data)

    def _send_again(self, call: _Call, failed: Address) -> None:
        if call.attempts == _MOST_ATTEMPTS:
            raise ServiceError("The service keeps ending during this read.") from None
        self._send(call, self._service.reconnect(failed))
