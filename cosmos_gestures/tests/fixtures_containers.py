import functools

import pytest
from containers import Container


@pytest.fixture(scope="session")
def new_container(cosmos_database, sandbox_connection_string):
    return functools.partial(Container, cosmos_database, sandbox_connection_string)


@pytest.fixture
def notices(spark):
    """Returns the warnings that Spark's formats have given since it was last called."""
    queue = spark._jvm.cosmosgestures.Notices
    queue.collect()
    queue.drain()
    return lambda: list(queue.drain())
