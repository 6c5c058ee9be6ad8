"""Gives Spark its settings in private files, since anyone can read a command line.

No setting can safely be left until the JVM is up: `spark-submit` needs even a storage key, to
fetch a jar from the data lake.
"""

from __future__ import annotations

import contextlib
import os
import re
import shlex
import tempfile
import warnings
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from .environment import with_variable
from .patterns import SECRETS
from .provided import without_provided
from .starterror import SparkStartError

_ARGUMENTS = "PYSPARK_SUBMIT_ARGS"
_PROPERTIES_FILE = "--properties-file"
# The launcher copies these from the properties file to Java's command line.
_JAVA_OPTIONS = ("spark.driver.defaultJavaOptions", "spark.driver.extraJavaOptions")
# A cluster's worker copies these to the command line of each executor.
_EXECUTOR_OPTIONS = ("spark.executor.defaultJavaOptions", "spark.executor.extraJavaOptions")


@contextlib.contextmanager
def launching_with(settings: Mapping[str, str], spark_home: Path) -> Iterator[None]:
    """Make a JVM that PySpark launches meanwhile read the settings. The files go afterwards."""
    defaults, arguments = _without_properties_file(os.environ.get(_ARGUMENTS) or "pyspark-shell")
    with tempfile.TemporaryDirectory(prefix="cosmos-gestures-") as folder:
        properties = dict(settings)
        for name in settings.keys() & _JAVA_OPTIONS:
            properties[name] = shlex.join(
                _in_argument_file(_words(name, settings[name]), Path(folder, name))
            )
        lines = [f"{_escaped(name)}={_escaped(value)}" for name, value in properties.items()]
        file = Path(folder, "spark.properties")
        # Spark reads one file only, so ours starts with the one that it replaces.
        file.write_bytes(
            b"\n".join([_read_defaults(defaults, spark_home), b"", *map(str.encode, lines)])
        )
        with with_variable(_ARGUMENTS, shlex.join([_PROPERTIES_FILE, str(file), *arguments])):
            yield


def conf_folder(spark_home: Path) -> Path:
    return Path(os.environ.get("SPARK_CONF_DIR") or spark_home / "conf")


def altered_by_launch(settings: Mapping[str, str]) -> dict[str, str]:
    """The settings to give again once the JVM is up, since the launch drops or changes them."""
    return {
        name: value
        for name, value in settings.items()
        if not name.startswith("spark.")
        or name in _JAVA_OPTIONS
        or re.search(r"^[\0- ]|[\0- ]$", value)
    }


def for_executors(settings: Mapping[str, str], folder: Path | None) -> dict[str, str]:
    """The executors' Java options, with their secrets moved to a folder that they can read.

    It warns of each secret that must stay on their command lines.
    """
    if re.fullmatch(r"local(\[.*\])?", settings["spark.master"]):
        return {}
    changed = {}
    for name in settings.keys() & _EXECUTOR_OPTIONS:
        words = _words(name, settings[name])
        secrets = [word for word in words if re.search(SECRETS, word)]
        # Spark fills in placeholders such as {{APP_ID}}, but not in a file.
        moved = [word for word in secrets if word.startswith("-D") and "{{" not in word]
        if folder and moved:
            kept = [word for word in words if word not in moved]
            changed[name] = shlex.join([*kept, *_in_argument_file(moved, folder / name)])
        if secrets != (moved if folder else []):
            warnings.warn(
                f"{name} seems to hold a secret. Spark puts it on each executor's command line, "
                "where any user of that machine can read it.",
                stacklevel=1,
            )
    return changed


def _without_properties_file(text: str) -> tuple[str | None, list[str]]:
    """The properties file that the user's arguments name, and the other arguments that apply."""
    file = None
    others: list[str] = []
    arguments = iter(_words(_ARGUMENTS, text))
    for argument in arguments:
        option, _, value = argument.partition("=")
        if option == _PROPERTIES_FILE:
            file = value or next(arguments, None)
        elif option in ("--packages", "--jars"):
            for pair in without_provided({option: value or next(arguments, "")}).items():
                others.extend(pair)
        else:
            others.append(argument)
    return file, others


def _read_defaults(named: str | None, spark_home: Path) -> bytes:
    file = Path(named or conf_folder(spark_home) / "spark-defaults.conf")
    try:
        return file.read_bytes() if named or file.is_file() else b""
    except OSError as error:
        raise SparkStartError(f"Spark could not read {file}: {error.strerror}.") from None


def _words(name: str, text: str) -> list[str]:
    try:
        return shlex.split(text)
    except ValueError as error:
        raise SparkStartError(f"Spark could not read {name}: {error}.") from None


def _escaped(text: str) -> str:
    """As in a Java properties file."""
    return re.sub(r"[\0- \\=:#!]", lambda found: f"\\u{ord(found[0]):04x}", text)


def _in_argument_file(words: Sequence[str], file: Path) -> list[str]:
    """Write Java's options to an argument file, and return the options that read it."""
    # One argument file cannot name another.
    files = [word for word in words if word.startswith("@")]
    quoted = [re.sub(r'[\\"]', r"\\\g<0>", word) for word in words if word not in files]
    file.write_bytes(
        os.fsencode("".join('"' + word.replace("\n", r"\n") + '"\n' for word in quoted))
    )
    return [*files, f"@{file}"]
