"""SQL cells."""

from __future__ import annotations

import re
from collections.abc import Mapping

from py4j.protocol import Py4JJavaError

from ..internals import CapturedException, scala
from ..session import launcher
from .errors import CellError, explaining_lost_jvm
from .tables import display
from .tracebacks import describe, java_trace


@explaining_lost_jvm()
def run_sql(script: str, widgets: Mapping[str, str]) -> None:
    """Run each statement and show its result, up to the first that fails."""
    spark = launcher().session()
    # Spark fills in any other ${name} from its settings.
    script = re.sub(r"\$\{(\w+)\}", lambda found: widgets.get(found[1], found[0]), script)
    for statement in scala().kernel.SqlScript.statements(script):
        try:
            marked = widgets.keys() & re.findall(r"(?<![\w:]):(\w+)", statement)
            result = spark.sql(statement, {name: widgets[name] for name in marked})
            if result.columns:
                display(result)
        except (CapturedException, Py4JJavaError) as error:
            raise CellError(*describe(error), java_trace(error)) from None
