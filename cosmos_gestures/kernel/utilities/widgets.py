"""`dbutils.widgets`. They draw nothing: each has the value that it was given, or its default."""

from __future__ import annotations

from collections.abc import Callable

from ..errors import CellError
from ..notebooks import WidgetValues


class Widgets:
    def __init__(self, current: Callable[[], WidgetValues]) -> None:
        self._current = current
        self.calls: dict[str, object] = {
            "text": self._text,
            "dropdown": self._choice,
            "combobox": self._choice,
            "multiselect": self._choice,
            "get": self._get,
            "getArgument": self.get_argument,
            "getAll": lambda: current().all,
            "remove": self._remove,
            "removeAll": lambda: current().defaults.clear(),
        }

    def get_argument(self, name: str, defaultValue: str | None = None) -> str:
        values = self._current().all
        return self._get(name) if defaultValue is None else values.get(name, defaultValue)

    def _text(self, name: str, defaultValue: str = "", label: str | None = None) -> None:
        self._current().defaults[name] = str(defaultValue)

    def _choice(
        self, name: str, defaultValue: str, choices: object, label: str | None = None
    ) -> None:
        self._text(name, defaultValue)

    def _get(self, name: str) -> str:
        values = self._current().all
        if name not in values:
            raise CellError(
                "InputWidgetNotDefined",
                f'There is no widget "{name}". Define it with dbutils.widgets.text, or give the '
                f"command run --param {name}=VALUE.",
            )
        return values[name]

    def _remove(self, name: str) -> None:
        self._current().defaults.pop(name, None)
