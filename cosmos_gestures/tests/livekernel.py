"""A real kernel, driven as a notebook drives it."""

import contextlib
import re
import time
from dataclasses import dataclass, field
from queue import Empty

from jupyter_client.manager import KernelManager

STREAM = "application/vnd.cosmos-gestures.stream+json"
FRAMES = '__import__("importlib").import_module("cosmos_gestures.frames").describe()'
TIMEOUT = 120


@dataclass
class Cell:
    id: str
    stdout: str = ""
    stderr: str = ""
    result: str | None = None
    error: str | None = None
    idle: bool = False
    displays: list = field(default_factory=list)
    """The latest bundle of each output."""
    history: list = field(default_factory=list)
    """Every bundle, with those that an update has replaced."""
    order: list = field(default_factory=list)

    @property
    def tables(self):
        return [shown for shown in self.displays if "<table" in shown.get("text/html", "")]

    @property
    def streams(self):
        return [shown[STREAM] for shown in self.displays if STREAM in shown]


class Notebook:
    def __init__(self, kernel_name, folder):
        self.folder = folder
        self._manager = KernelManager(kernel_name=kernel_name)
        self._manager.start_kernel(cwd=str(folder))
        self.client = self._manager.client()
        self.client.start_channels()
        self.client.wait_for_ready(TIMEOUT)
        self._cells = {}
        self._displays = {}

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.client.stop_channels()
        self._manager.shutdown_kernel()

    def start(self, source):
        cell = Cell(self.client.execute(source, stop_on_error=False))
        self._cells[cell.id] = cell
        return cell

    def attempt(self, source):
        return self.finish(self.start(source))

    def finish(self, cell):
        self.wait_until(lambda: cell.idle)
        assert (self.reply(cell.id)["status"] == "error") == (cell.error is not None)
        return cell

    def run(self, source):
        cell = self.attempt(source)
        assert cell.error is None, f"{source}\n\n{cell.error}"
        return cell

    def fail(self, source):
        """Run a cell that must fail, and return what it shows of the failure."""
        cell = self.attempt(source)
        assert cell.error is not None, cell
        return cell.error

    def bundle(self, expression):
        """Evaluate Python without running a cell, as JupyterLab does."""
        request = self.client.execute("", silent=True, user_expressions={"it": expression})
        value = self.reply(request)["user_expressions"]["it"]
        assert value["status"] == "ok", value
        return value["data"]

    def value(self, expression):
        wrapped = f"__import__('IPython').display.JSON([{expression}])"
        return self.bundle(wrapped)["application/json"][0]

    def reply(self, request):
        while True:
            message = self.client.get_shell_msg(timeout=TIMEOUT)
            if message["parent_header"]["msg_id"] == request:
                return message["content"]

    def interrupt(self, cell):
        self._manager.interrupt_kernel()
        return self.finish(cell)

    def stop_stream(self, cell, service):
        """Stop the cell's stream as its Stop button does, once the service has heard of it."""
        [stream] = cell.streams
        self.wait_until(lambda: stream["id"] in str(service("streams/list", {})))
        service("streams/stop", {"id": stream["id"]})
        self.wait_until(lambda: cell.streams[0]["state"] == "stopped")

    def wait_until(self, condition):
        """Take in the kernel's outputs until `condition` holds."""
        deadline = time.monotonic() + TIMEOUT
        while not condition():
            assert time.monotonic() < deadline, list(self._cells.values())[-1]
            with contextlib.suppress(Empty):
                self._take(self.client.get_iopub_msg(timeout=0.2))

    def _take(self, message):
        kind, content = message["msg_type"], message["content"]
        if kind == "update_display_data":
            cell, index = self._displays[content["transient"]["display_id"]]
            cell.displays[index] = content["data"]
            cell.history.append(content["data"])
            return
        cell = self._cells.get(message["parent_header"].get("msg_id"))
        if cell is None:
            return
        if kind == "status":
            cell.idle = content["execution_state"] == "idle"
        elif kind == "stream":
            setattr(cell, content["name"], getattr(cell, content["name"]) + content["text"])
            cell.order.append(content["text"])
        elif kind == "execute_result":
            cell.result = content["data"]["text/plain"]
        elif kind == "error":
            cell.error = re.sub(r"\x1b\[[\d;]*m", "", "\n".join(content["traceback"]))
        elif kind == "display_data":
            self._displays[content["transient"].get("display_id")] = cell, len(cell.displays)
            cell.displays.append(content["data"])
            cell.history.append(content["data"])
            cell.order.append(content["data"].get("text/plain"))
