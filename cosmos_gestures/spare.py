"""A Spark that was started before anything asked for it. Until then it leaves no trace."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path

from pyspark.sql import SparkSession

from .environment import restore_environment
from .internals import activate, hide_jvm


class Spare:
    def __init__(self, session: SparkSession, environment: Mapping[str, str]) -> None:
        """Hide the session, which was started when the process had this `environment`."""
        self._session = session
        self._origin = Path.cwd(), dict(environment)
        self._environment = dict(os.environ)
        self.show_to_pyspark = hide_jvm()
        restore_environment(environment)

    @property
    def is_as_new(self) -> bool:
        """Whether a Spark that started now would be the same. A cell may have set JAVA_HOME."""
        return self._origin == (Path.cwd(), dict(os.environ))

    def take(self) -> SparkSession:
        restore_environment(self._environment)
        self.show_to_pyspark()
        activate(self._session)
        return self._session
