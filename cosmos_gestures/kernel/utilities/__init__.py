"""`mssparkutils`, `notebookutils` and `dbutils`. Scala's calls come here too, except for files."""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import NoReturn

from ..errors import UnsupportedError
from ..notebooks import Notebooks, exit_notebook
from . import files, secrets
from .widgets import Widgets


class _Group(ModuleType):
    """A group of calls, such as `dbutils.fs`. Any call that it lacks fails by name."""

    def __init__(self, name: str, members: Mapping[str, object]) -> None:
        super().__init__(name)
        self.__spec__ = ModuleSpec(name, None, is_package=True)
        self.__path__ = []
        vars(self).update(members)

    def __getattr__(self, member: str) -> object:
        if member.startswith("_"):
            raise AttributeError(member)
        name = f"{self.__name__}.{member}"
        if "." not in self.__name__:
            # An empty group, so that the error can name the whole call.
            return _Group(name, {})
        calls = ", ".join(call for call in vars(self) if not call.startswith("_"))
        raise UnsupportedError(name, f"{self.__name__} has {calls}." if calls else "")

    def __call__(self, *_args: object, **_options: object) -> NoReturn:
        raise UnsupportedError(self.__name__)

    def __str__(self) -> str:
        # What is used as text, such as `notebookutils.nbResPath`, was no group after all.
        if all(member.startswith("_") for member in vars(self)):
            raise UnsupportedError(self.__name__)
        return repr(self)


class Utilities:
    def __init__(self, notebooks: Notebooks) -> None:
        def run_synapse(
            path: str,
            timeout_seconds: int = 90,
            arguments: Mapping[str, object] | None = None,
            workspace: str = "",
        ) -> str:
            return notebooks.run(path, arguments or {}, as_variables=True) or ""

        def run_databricks(
            path: str, timeout_seconds: int = 0, arguments: Mapping[str, object] | None = None
        ) -> str | None:
            return notebooks.run(path, arguments or {}, as_variables=False)

        widgets = Widgets(lambda: notebooks.current.widgets)
        synapse: dict[str, Mapping[str, object]] = {
            "fs": files.SYNAPSE,
            "credentials": secrets.SYNAPSE,
            "notebook": {"run": run_synapse, "exit": exit_notebook},
        }
        databricks: dict[str, Mapping[str, object]] = {
            "fs": files.DATABRICKS,
            "secrets": secrets.DATABRICKS,
            "widgets": widgets.calls,
            "notebook": {"run": run_databricks, "exit": exit_notebook},
        }
        self._roots = {
            root: _Group(root, {name: _Group(f"{root}.{name}", groups[name]) for name in groups})
            for root, groups in [
                ("mssparkutils", synapse),
                ("notebookutils", synapse),
                ("dbutils", databricks),
            ]
        }
        vars(self._roots["notebookutils"])["mssparkutils"] = self._roots["mssparkutils"]
        self.names: dict[str, object] = {
            **self._roots,
            "getArgument": widgets.get_argument,
            "TokenLibrary": _Group("TokenLibrary", {}),
        }

    def find(self, name: str) -> Callable[..., object]:
        """The function of a name such as `dbutils.secrets.get`."""
        root, *members = name.split(".")
        found = self.names[root]
        for member in members:
            found = getattr(found, member)
        assert callable(found)
        return found

    def make_importable(self) -> None:
        """A module of the same name that the user has installed or written stays theirs."""
        modules = {
            "notebookutils": self._roots["notebookutils"],
            "mssparkutils": self._roots["mssparkutils"],
            "pyspark.dbutils": _Group(
                "pyspark.dbutils", {"DBUtils": lambda spark=None: self._roots["dbutils"]}
            ),
        }
        for name, module in modules.items():
            known = sys.modules.get(name)
            if isinstance(known, _Group) or (known is None and find_spec(name) is None):
                _register(name, module)


def _register(name: str, group: _Group) -> None:
    sys.modules[name] = group
    for member, value in vars(group).items():
        if isinstance(value, _Group):
            _register(f"{name}.{member}", value)
