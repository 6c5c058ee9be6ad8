"""`%%configure`, which takes the JSON that Synapse and Livy take."""

from __future__ import annotations

import difflib
import json
import re
import sys
from collections.abc import Callable
from pathlib import Path
from urllib.parse import unquote, urlsplit

from ..home import workspace_folder
from ..provided import without_provided
from ..session import launcher
from .errors import CellError

_VALUES = {
    "name": "spark.app.name",
    "driverMemory": "spark.driver.memory",
    "driverCores": "spark.driver.cores",
    "executorMemory": "spark.executor.memory",
    "executorCores": "spark.executor.cores",
    "numExecutors": "spark.executor.instances",
}
_FILE_LISTS = {
    "jars": "spark.jars",
    "pyFiles": "spark.submit.pyFiles",
    "files": "spark.files",
    "archives": "spark.archives",
}
_KEYS = ["conf", *_FILE_LISTS, *_VALUES]
#: Keys of Fabric, Synapse and Livy that choose things which only a cluster has.
_PLATFORM_KEYS = {
    "defaultLakehouse",
    "environment",
    "mountPoints",
    "sessionTimeoutInSeconds",
    "useStarterPool",
    "useWorkspacePool",
    "vCores",
    "queue",
    "proxyUser",
    "heartbeatTimeoutInSecond",
}


def configure(text: str, before_restart: Callable[[], None]) -> None:
    flag = re.match(r"[ \t]*(-f|--force)(?=\s)", text)
    settings = settings_of(text[flag.end() :] if flag else text)
    if not flag and launcher().running and not settings:
        return
    if not flag and (launcher().running or launcher().has_rival):
        print(
            "Warning: Nothing changed, because Spark is running and reads these settings when it "
            "starts. %%configure -f restarts it, which ends its DataFrames, temporary views and "
            "streams.",
            file=sys.stderr,
        )
        return
    before_restart()
    launcher().stop()
    launcher().session(settings)
    # Only now, so that settings that Spark refuses do not spoil every later start.
    launcher().settings = settings


def settings_of(text: str) -> dict[str, str]:
    """Turn the cell's JSON into Spark's settings."""
    try:
        request = json.loads(text)
    except json.JSONDecodeError as error:
        raise _error(
            f"Line {error.lineno}, column {error.colno} is not JSON: {error.msg}."
        ) from None
    if not isinstance(request, dict):
        raise _error('The cell must be a JSON object, such as {"driverMemory": "4g"}.')
    for key in sorted(request.keys() & _PLATFORM_KEYS):
        print(f"Note: {key} has no effect on this machine.", file=sys.stderr)
    for key in request.keys() - _KEYS - _PLATFORM_KEYS:
        near = difflib.get_close_matches(key, _KEYS, n=1)
        advice = f"Did you mean {near[0]}?" if near else f"The keys are {', '.join(_KEYS)}."
        raise _error(f'There is no key "{key}". {advice} Spark\'s own settings go under conf.')
    conf = request.get("conf", {})
    if not isinstance(conf, dict):
        raise _error("conf must be an object of Spark's settings.")

    settings = {name: _text(name, value) for name, value in conf.items()}
    settings |= {name: _text(key, request[key]) for key, name in _VALUES.items() if key in request}
    for name in ("spark.driver.memory", "spark.executor.memory"):
        if not re.fullmatch(r"(?i)\d+[kmgt]b?", settings.get(name, "1g")):
            raise _error(f'"{settings[name]}" is no size for {name}. Write it like "4g" or "512m".')
    for key, name in _FILE_LISTS.items():
        listed = request.get(key, [])
        if not isinstance(listed, list) or not all(isinstance(entry, str) for entry in listed):
            raise _error(f"{key} must be a list of paths.")
        if entries := [*filter(None, settings.get(name, "").split(",")), *listed]:
            settings[name] = ",".join(entries)
    settings = without_provided(settings)
    for name in settings.keys() & _FILE_LISTS.values():
        entries = [*filter(None, settings[name].split(","))]
        settings[name] = ",".join(_locate(entry.strip()) for entry in entries)
    return settings


def _text(name: str, value: object) -> str:
    if isinstance(value, dict) and "defaultValue" in value:
        # It is a pipeline's parameter, and there is no pipeline here.
        value = value["defaultValue"]
    if not isinstance(value, str | int | float):
        raise _error(f"{name} must be a string, a number or a boolean.")
    return value if isinstance(value, str) else json.dumps(value)


def _locate(entry: str) -> str:
    """The address that Spark can fetch a file from. The workspace stands for the data lake."""
    url = urlsplit(entry)
    if url.scheme in ("abfs", "abfss"):
        file_system, at, _ = url.netloc.partition("@")
        path = Path(file_system, unquote(url.path).lstrip("/"))
        if not (file_system and at) or ".." in path.parts or path.anchor:
            raise _error(f"{entry} is not of the form abfss://FILESYSTEM@ACCOUNT/PATH.")
        path = workspace_folder() / path
        problem = f"The workspace stands for the data lake here. Put {entry} at {path}"
    elif len(url.scheme) > 1 or "*" in entry:  # One letter is a Windows drive.
        return entry
    else:
        path = Path(entry.partition("#")[0]).expanduser().resolve()
        problem = f"There is no file at {path}"
    if not path.is_file():
        raise _error(problem)
    return path.as_uri() + (f"#{url.fragment}" if url.fragment else "")


def _error(message: str) -> CellError:
    return CellError("ConfigureError", message)
