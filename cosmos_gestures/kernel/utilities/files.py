"""The platforms' Python signatures for `Files.scala`, and the magic `%fs`."""

from __future__ import annotations

import json
import shlex
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from py4j.java_gateway import JavaObject

from ...internals import in_java, scala
from ...session import launcher
from ..errors import CellError, UnsupportedError
from ..tables import Listing


class FileInfo(NamedTuple):
    """Databricks ends a folder's name with a slash."""

    path: str
    name: str
    size: int
    modificationTime: int

    def isDir(self) -> bool:
        return self.name.endswith("/")

    def isFile(self) -> bool:
        return not self.isDir()


@dataclass(frozen=True)
class MSFileInfo:
    path: str
    name: str
    size: int
    modifyTime: int
    isDir: bool
    isFile: bool


def _files() -> JavaObject:
    spark = launcher().session()
    return scala().utilities.Files(in_java(spark))


def _list_databricks(path: str) -> Listing:
    found = json.loads(_files().listJson(path))
    return Listing(FileInfo(*entry) for entry in found)


def _list_synapse(dir: str) -> Listing:
    return Listing(
        MSFileInfo(path.removesuffix("/"), name.removesuffix("/"), size, time, is_dir, not is_dir)
        for path, name, size, time in _list_databricks(dir)
        for is_dir in [name.endswith("/")]
    )


DATABRICKS: dict[str, Callable[..., Any]] = {
    "ls": _list_databricks,
    "mkdirs": lambda dir: _files().mkdirs(dir),
    "cp": lambda source, dest, recurse=False: _files().copy(source, dest, bool(recurse)),
    "mv": lambda source, dest, recurse=False: _files().move(source, dest, bool(recurse)),
    "rm": lambda dir, recurse=False: _files().remove(dir, bool(recurse)),
    "put": lambda file, contents, overwrite=False: _files().put(file, contents, bool(overwrite)),
    "head": lambda file, max_bytes=65536: _files().head(file, int(max_bytes)),
}
SYNAPSE: dict[str, Callable[..., Any]] = {
    "ls": _list_synapse,
    "mkdirs": DATABRICKS["mkdirs"],
    "cp": lambda src, dest, recurse=False: _files().copy(src, dest, bool(recurse)),
    "fastcp": lambda src, dest, recurse=True: _files().copy(src, dest, bool(recurse)),
    "mv": lambda src, dest, create_path=False, overwrite=False: _files().moveInto(
        src, dest, bool(overwrite)
    ),
    "rm": DATABRICKS["rm"],
    "put": lambda file, content, overwrite=False: _files().put(file, content, bool(overwrite)),
    "append": lambda file, content, createFileIfNotExists=False: _files().append(
        file, content, bool(createFileIfNotExists)
    ),
    "head": lambda file, max_bytes=102400: _files().head(file, int(max_bytes)),
    "exists": lambda file: _files().exists(file),
}

_FLAGS = {"-r": "recurse", "--recurse": "recurse", "-f": "overwrite", "--overwrite": "overwrite"}


def run_fs(text: str) -> object:
    """Run a command such as `rm -r /old`."""
    try:
        command, *words = shlex.split(text)
        if command not in DATABRICKS:
            raise UnsupportedError(f"%fs {command}", f"%fs has {', '.join(DATABRICKS)}.")
        flags = {_FLAGS[word.removesuffix("=true")]: True for word in words if word[:1] == "-"}
        paths = [word for word in words if word[:1] != "-"]
        if command == "ls" and not paths:
            paths = ["dbfs:/"]
        if len(paths) != (2 if command in ("cp", "mv", "put") else 1):
            raise ValueError
        return DATABRICKS[command](*paths, **flags)
    except (KeyError, TypeError, ValueError):
        usage = "Write a command and its paths, as in: %fs cp -r /from /to"
        raise CellError("UsageError", usage) from None
