import json
from contextlib import closing

import pytest
from fixtures_spark import QUICK
from livekernel import Notebook

from cosmos_gestures.service import Service

CONFIGURE = f"%%configure\n{json.dumps({'conf': QUICK})}"


@pytest.fixture(scope="session")
def account_key(sandbox_connection_string):
    return sandbox_connection_string.partition("AccountKey=")[2].partition(";")[0]


def configured_notebook(folder, account_key):
    with pytest.MonkeyPatch.context() as patch:
        # Where cells for the target `spark` look for the key, and the secret `sandbox-key` too.
        patch.setenv("COSMOS_SANDBOX_KEY", account_key)
        started = Notebook("cosmos-gestures", folder)
    with started:
        started.run(CONFIGURE)
        yield started


@pytest.fixture(scope="session")
def shared_notebook(tmp_path_factory, account_key):
    yield from configured_notebook(tmp_path_factory.mktemp("notebook"), account_key)


@pytest.fixture
def notebook(shared_notebook):
    """The run's one Python kernel, with Spark started and no stream left running afterwards."""
    yield shared_notebook
    shared_notebook.run("for _query in spark.streams.active: _query.stop()")


@pytest.fixture(scope="session")
def service(sandbox_connection_string):
    """Calls the service's routes, as JupyterLab does."""
    with closing(Service()) as held:
        yield held.call
