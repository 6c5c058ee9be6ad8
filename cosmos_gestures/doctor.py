"""The checks of `cosmos-gestures doctor` that only Python can make. It prints them as JSON."""

import json
from collections.abc import Callable
from pathlib import Path

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_core.paths import jupyter_path

from .java import find_java
from .lines import installed_line, pyspark_version, untested_note
from .starterror import SparkStartError

_REINSTALL = "Install cosmos-gestures again; in a checkout, run `npm run setup`."


def _pyspark() -> str:
    line = installed_line()
    found = f"{pyspark_version()}, of the line {line.name} with Scala {line.scala}"
    return ". ".join(filter(None, [found, untested_note(line)]))


def _formats() -> str:
    installed_line()
    from .sparkjars import our_jar

    return str(our_jar())


def _delta() -> str:
    line = installed_line()
    from .deltajars import find_or_fetch

    return str(line.delta) if find_or_fetch() else f"none for Spark {line.name}"


def _first_present(*paths: Path) -> str:
    for path in paths:
        if path.exists():
            return str(path)
    raise RuntimeError(_REINSTALL)


def _frontend() -> str:
    folders = jupyter_path("labextensions", "jupyterlab-cosmos-gestures")
    return _first_present(*(Path(folder, "static") for folder in folders))


def _kernel() -> str:
    folder = KernelSpecManager().find_kernel_specs().get("cosmos-gestures")
    if folder is None:
        raise RuntimeError(_REINSTALL)
    return folder


_CHECKS: dict[str, Callable[[], str]] = {
    "JupyterLab extension": _frontend,
    "Kernel": _kernel,
    "PySpark": _pyspark,
    "Java": lambda: str(find_java()),
    "Spark formats": _formats,
    "Delta Lake": _delta,
}


def _run(name: str) -> dict[str, object]:
    try:
        return {"name": name, "ok": True, "detail": _CHECKS[name]()}
    except RuntimeError as error:
        return {"name": name, "ok": False, "detail": str(error)}


def _line() -> str | None:
    try:
        return installed_line().name
    except SparkStartError:
        return None


if __name__ == "__main__":
    print(json.dumps({"checks": [_run(name) for name in _CHECKS], "spark": _line()}))
