"""Delta Lake's jars, which the build fetches."""

from .node import BUILT

#: Empty if the build could not reach a Maven repository.
DELTA_JARS = sorted(BUILT.glob("delta/*.jar"))
DELTA_VERSION = DELTA_JARS[0].stem.rpartition("-")[2] if DELTA_JARS else None
