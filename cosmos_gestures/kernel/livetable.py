"""The table of a displayed stream, as `LiveTables.scala` keeps it."""

from __future__ import annotations

import json

from IPython.core.interactiveshell import InteractiveShell

from .outputs import LiveOutput, can_update
from .tables import Table, TableView


class LiveTable:
    def __init__(self, shell: InteractiveShell, cell_id: str | None) -> None:
        self.cell_id = cell_id
        self._output = LiveOutput(shell)
        self._can_update = can_update(shell)

    def update(self, news_json: str) -> None:
        news = json.loads(news_json)
        table: Table = news["table"]
        table["latest"] = news["latest"]
        # A terminal gets the first rows alone, or it would scroll for as long as the stream runs.
        if self._can_update or (table["rows"] and self._output.shown is None):
            self._output.show(TableView(table)._repr_mimebundle_())
