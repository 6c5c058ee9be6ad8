"""Runs cells for the command line: a cell's source comes as a line of JSON, and so does its reply.

The end of the input ends the kernel, even in the middle of a cell.
"""

from __future__ import annotations

import asyncio
import contextlib
import json
import os
import re
import subprocess
import sys
from typing import Any

from nbclient import NotebookClient
from nbclient.exceptions import DeadKernelError
from nbformat import NotebookNode, v4

from . import CUT_NOTE, STREAM_SECONDS_VARIABLE


async def serve(kernel: str, folder: str, stream_seconds: str) -> None:
    client = NotebookClient(
        v4.new_notebook(),  # type: ignore[no-untyped-call]
        kernel_name=kernel,
        allow_errors=True,
        timeout=None,
        startup_timeout=300,
        extra_arguments=[f"--ext={__package__}.inkernel"],
    )
    environment = {**os.environ, STREAM_SECONDS_VARIABLE: stream_seconds}
    # The kernel repeats there what it sends us as outputs.
    unheard = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    async with client.async_setup_kernel(cwd=folder, env=environment, **unheard):
        line = _next_line()
        while source := await line:
            line, reply = _next_line(), asyncio.ensure_future(_execute(client, json.loads(source)))
            either: list[asyncio.Future[Any]] = [line, reply]
            await asyncio.wait(either, return_when=asyncio.FIRST_COMPLETED)
            if not reply.done():
                reply.cancel()
                return
            print(json.dumps(reply.result()), flush=True)


def _next_line() -> asyncio.Future[bytes]:
    return asyncio.ensure_future(asyncio.to_thread(sys.stdin.buffer.readline))


async def _execute(client: NotebookClient, source: str) -> dict[str, object]:
    cell: NotebookNode = v4.new_code_cell(source)  # type: ignore[no-untyped-call]
    client.nb.cells.append(cell)
    await client.async_execute_cell(cell, len(client.nb.cells) - 1)
    was_cut = any(CUT_NOTE in output.get("text", "") for output in cell.outputs)
    outputs = [output for output in cell.outputs if not (was_cut and "ename" in output)]
    errors = [_describe(output) for output in outputs if "ename" in output]
    return {
        # A reply is JSON, which has no NaN.
        "outputs": json.loads(json.dumps(outputs), parse_constant=lambda _: None),
        "count": cell.execution_count,
        "error": errors[0] if errors else None,
        "wasCut": was_cut,
    }


def _describe(error: NotebookNode) -> str:
    """Our kernel's errors start with the name of their cause, which says more than their class."""
    is_named = re.match(r"\w+(Error|Exception): ", error.evalue)
    return str(error.evalue) if is_named else f"{error.ename}: {error.evalue}"


if __name__ == "__main__":
    loop = asyncio.new_event_loop()
    with contextlib.suppress(DeadKernelError):
        loop.run_until_complete(serve(*sys.argv[1:]))
    # A thread may still wait for input.
    os._exit(0)
