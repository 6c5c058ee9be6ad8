"""SQL cells."""

from __future__ import annotations

import re

from py4j.protocol import Py4JJavaError
from pyspark.errors.exceptions.captured import CapturedException

from ..session import launcher
from .errors import CellError, explaining_lost_jvm
from .tables import display


@explaining_lost_jvm()
def run_sql(script: str) -> None:
    """Run each statement and show its result, up to the first that fails."""
    spark = launcher().session()
    assert spark._jvm
    helpers = spark._jvm.cosmosgestures.kernel
    for statement in helpers.SqlScript.statements(script):
        try:
            result = spark.sql(statement)
            if result.columns:
                display(result)
        except CapturedException as error:
            # Spark appends its query plan, and quotes the blank lines that place the statement.
            message = re.sub(r";\n'?[A-Z].*", "", error.desc, flags=re.DOTALL)
            message = re.sub(r"(?<=== SQL ==)\n+", "\n", message).strip()
            raise CellError(type(error).__name__, message) from None
        except Py4JJavaError as error:
            failure = helpers.Failures.describe(error.java_exception)
            raise CellError(failure.name(), failure.message()) from None
