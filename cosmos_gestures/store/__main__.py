"""The Delta writer, which the service runs. It ends when its standard input does.

A request is a line of JSON, `{table, method, arguments}`, and so is its reply, `{result}` or
`{error}`.
"""

import json
import sys
from datetime import datetime

from .table import StoreTable


def _as_json(value: bytes | datetime) -> str:
    return value.hex() if isinstance(value, bytes) else value.isoformat().replace("+00:00", "Z")


def main() -> None:
    tables: dict[str, StoreTable] = {}
    # A line without its end is from a service that was killed half-way.
    while (line := sys.stdin.buffer.readline()).endswith(b"\n"):
        request = json.loads(line)
        folder, arguments = request["table"], request["arguments"]
        table = tables.pop(folder, None) or StoreTable(folder)
        try:
            reply = {"result": getattr(table, request["method"])(**arguments)}
            tables[folder] = table
        except Exception as error:
            reply = {"error": str(error) or type(error).__name__}
        print(json.dumps(reply, default=_as_json), flush=True)


if __name__ == "__main__":
    main()
