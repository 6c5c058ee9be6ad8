"""Java starts Spark much faster from a class-data archive, which is made once in the background."""

from __future__ import annotations

import contextlib
import hashlib
import os
import subprocess
import sys
import time
from pathlib import Path

from .deltajars import delta_jars
from .environment import with_variable
from .internals import spark_home
from .java import find_java
from .launchfiles import conf_folder
from .sparkjars import our_jar
from .tooling import cache_folder

SWITCH = "COSMOS_GESTURES_CLASS_ARCHIVE"
JAVA_OPTIONS = "SPARK_SUBMIT_OPTS"
_RETRY_SECONDS = 24 * 60 * 60
_UNUSED_SECONDS = 30 * _RETRY_SECONDS
#: The maker is no child of the kernel, which would end it on a restart.
_DETACH = "import subprocess, sys; subprocess.Popen(sys.argv[1:], start_new_session=True)"


def archive_path() -> Path:
    """Named after the installation, and then after all that Java checks before it uses one."""
    java, jars = find_java(), spark_home() / "jars"
    files = [java, jars, our_jar(), *delta_jars()]
    state = [(str(file), file.stat().st_mtime_ns) for file in files]
    return cache_folder() / "classes" / f"{_digest((java, jars))}-{_digest(state)}.jsa"


def using_archive() -> contextlib.AbstractContextManager[None]:
    """Offer it to a JVM that is launched meanwhile. One that it does not fit goes without."""
    archive = archive_path()
    if not (_is_wanted() and archive.exists()):
        return contextlib.nullcontext()
    with contextlib.suppress(OSError):
        archive.touch()
    # Java would report a misfit on standard output. The user's own options come last, and win.
    ours = f"-Xlog:cds*=off,class+path=off {quoted_option('SharedArchiveFile', archive)}"
    return with_variable(JAVA_OPTIONS, f"{ours} {os.environ.get(JAVA_OPTIONS, '')}")


def make_in_background() -> None:
    """Unless that is done or under way, or has failed within a day. Nothing depends on it."""
    with contextlib.suppress(OSError):
        archive = archive_path()
        if not _is_wanted() or archive.exists():
            return
        archive.parent.mkdir(parents=True, exist_ok=True)
        attempt = archive.with_suffix(".attempt")
        if _is_older(attempt, _RETRY_SECONDS):
            attempt.unlink()
        attempt.touch(exist_ok=False)
        maker = [sys.executable, "-m", "cosmos_gestures.rehearsal", "--in-background"]
        quiet = subprocess.DEVNULL
        subprocess.run(
            [sys.executable, "-I", "-c", _DETACH, *maker],
            cwd=archive.parent,
            stdin=quiet,
            stdout=quiet,
            stderr=quiet,
            check=False,
        )


def remove_outdated(current: Path) -> None:
    """This installation's earlier archives, and those that nothing has used for a month."""
    for file in set(current.parent.glob("*-*.*")) - {current}:
        is_ours = file.name.split("-")[0] == current.name.split("-")[0]
        if is_ours or _is_older(file, _UNUSED_SECONDS):
            with contextlib.suppress(OSError):
                file.unlink()


def quoted_option(name: str, file: Path) -> str:
    """As Spark's launcher splits `SPARK_SUBMIT_OPTS`."""
    escaped = str(file).replace("\\", "\\\\").replace('"', '\\"')
    return f'"-XX:{name}={escaped}"'


def _is_wanted() -> bool:
    # Spark puts this folder first on the class path, where an archive allows only empty ones.
    return os.environ.get(SWITCH) != "off" and not any(conf_folder(spark_home()).glob("*"))


def _is_older(file: Path, seconds: float) -> bool:
    return file.exists() and file.stat().st_mtime < time.time() - seconds


def _digest(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:12]
