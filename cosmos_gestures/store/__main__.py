"""The Delta writer, which the service runs. It ends when its standard input does.

A request is a line of JSON, `{table, method, arguments, bytes}`, followed by that many bytes of
payload. The reply is a line of JSON, `{result}` or `{error}`.
"""

import json
import sys
from datetime import datetime

from .table import StoreTable


def _as_json(value: bytes | datetime) -> str:
    return value.hex() if isinstance(value, bytes) else value.isoformat().replace("+00:00", "Z")


def main() -> None:
    tables: dict[str, StoreTable] = {}
    while line := sys.stdin.buffer.readline():
        request = json.loads(line)
        payload = sys.stdin.buffer.read(request["bytes"])
        if len(payload) < request["bytes"]:
            return  # The service was killed half-way, and half a batch must not be committed.
        folder, arguments = request["table"], request["arguments"]
        if request["method"] == "commit":
            arguments["payload"] = payload
        table = tables.pop(folder, None) or StoreTable(folder)
        try:
            reply = {"result": getattr(table, request["method"])(**arguments)}
            tables[folder] = table
        except Exception as error:
            reply = {"error": str(error) or type(error).__name__}
        print(json.dumps(reply, default=_as_json), flush=True)


if __name__ == "__main__":
    main()
