import pytest

import cosmos_gestures
from cosmos_gestures.lines import installed_line

LINE = installed_line()
QUICK = {
    "spark.master": "local[2]",
    "spark.sql.shuffle.partitions": "2",
    "spark.sql.session.timeZone": "UTC",
    "spark.ui.enabled": "false",
}


@pytest.fixture(scope="session")
def spark_started(sandbox_connection_string):
    yield
    cosmos_gestures.spark_session(QUICK).stop()


@pytest.fixture
def spark(spark_started):
    """The run's one Spark session, with no stream left running afterwards."""
    session = cosmos_gestures.spark_session(QUICK)
    yield session
    for query in session.streams.active:
        query.stop()
