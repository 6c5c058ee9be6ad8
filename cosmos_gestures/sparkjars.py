"""Our jars, which fit one version of Spark only. Where none is prebuilt, they are compiled once.

`npm run setup` runs this module to prebuild them.
"""

from __future__ import annotations

import functools
import hashlib
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path

from .deltajars import bundle_delta
from .lines import installed_line, pyspark_version, untested_note
from .node import BUILT
from .starterror import SparkStartError
from .tooling import cache_folder, run_java, scratch_in

_JAR = "cosmos-gestures.jar"
#: A jar of its own, because it must be loaded beside the connector, which comes later.
_CASSANDRA_JAR = "cosmos-gestures-cassandra.jar"
_PREBUILT = BUILT / "jars"
_LINT = ["-deprecation", "-feature", "-unchecked", "-Xlint", "-Xfatal-warnings"]


@functools.cache
def our_jar() -> Path:
    if jar := present_jar():
        return jar
    _build(cached := cache_folder() / "jars" / _build_name(), ["-nowarn"])
    return cached / _JAR


def present_jar() -> Path | None:
    jars = (root / _build_name() / _JAR for root in (_PREBUILT, cache_folder() / "jars"))
    return next(filter(Path.exists, jars), None)


def _source_root() -> Path:
    in_wheel = BUILT / "spark"
    return in_wheel if in_wheel.is_dir() else Path(__file__).parents[1] / "spark"


def _sources() -> list[Path]:
    line, root = installed_line(), _source_root()
    of_line = [f"lines/{name}" for name in ("all", line.folder, f"scala-{line.scala}")]
    folders = ["src", "cassandra", *of_line, "resources"]
    found = [file for folder in folders for file in sorted((root / folder).rglob("*"))]
    return [file for file in found if file.suffix == ".scala" or file.parent.name == "services"]


def _build_name() -> str:
    digest = hashlib.sha256(b"".join(file.read_bytes() for file in _sources()))
    return f"{pyspark_version()}-{digest.hexdigest()[:12]}"


def _build(folder: Path, options: Sequence[str]) -> None:
    with scratch_in(folder.parent) as scratch:
        main, cassandra, jars = scratch / "main", scratch / "cassandra", scratch / "jars"
        shutil.copytree(_source_root() / "resources", main)
        _compile(main, options)
        # These are declarations of the connector's own classes.
        shutil.rmtree(main / "com" / "datastax")
        (cassandra / "cosmosgestures").mkdir(parents=True)
        (main / "cosmosgestures/cassandra").rename(cassandra / "cosmosgestures/cassandra")
        for classes, name in [(main, _JAR), (cassandra, _CASSANDRA_JAR)]:
            Path(shutil.make_archive(str(jars / name), "zip", classes)).rename(jars / name)
        try:
            jars.rename(folder)
        except OSError:
            if not (folder / _JAR).exists():  # Or else another kernel was quicker.
                raise


def _compile(output: Path, options: Sequence[str]) -> None:
    # In a file, since Windows limits the length of a command line.
    listing = output.with_name("sources.txt")
    sources = [f'"{file.as_posix()}"' for file in _sources() if file.suffix == ".scala"]
    listing.write_text("\n".join(sources), encoding="utf-8")
    compiler = ["-Dfile.encoding=UTF-8", "scala.tools.nsc.Main", "-usejavacp", "-encoding", "UTF-8"]
    succeeded, said = run_java(
        f"Compiling the Cosmos DB formats for Spark {pyspark_version()}, this once",
        [*compiler, *options, "-d", str(output), f"@{listing}"],
    )
    if not succeeded:
        details = untested_note(installed_line()) or said.strip()
        raise SparkStartError(f"The formats do not compile on Spark {pyspark_version()}. {details}")


def _prebuild() -> None:
    folder = _PREBUILT / _build_name()
    if not folder.exists():
        # Scala 2.13 deprecates what the sources share with 2.12.
        _build(folder, _LINT if installed_line().scala == "2.12" else ["-nowarn"])
    for outdated in set(_PREBUILT.glob(f"{installed_line().name}.*")) - {folder}:
        shutil.rmtree(outdated)
    bundle_delta()


if __name__ == "__main__":
    try:
        _prebuild()
    except SparkStartError as error:
        sys.exit(str(error))
