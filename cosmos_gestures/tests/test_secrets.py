"""A known key is planted, used in every way, and then looked for wherever others could see it."""

import json
import re
import subprocess
import sys
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest
from containers import numbered
from fixtures_spark import QUICK
from livekernel import Notebook

from cosmos_gestures.service import ServiceError

WRONG_KEY = "UGxhbnRlZFdyb25nS2V5UGxhbnRlZFdyb25nS2V5"
WITH_UI = {**QUICK, "spark.ui.enabled": "true", "spark.ui.port": "0"}
GESTURES = [("load", "python"), ("table", "sql"), ("write", "python")]


def spark_ui(url, application):
    def get(path):
        connection = HTTPConnection("127.0.0.1", urlsplit(url).port)
        connection.request("GET", path)
        response = connection.getresponse()
        assert response.status == 200, path
        text = response.read().decode()
        connection.close()
        return text

    api = f"/api/v1/applications/{application}"
    pages = [get(f"{api}/{part}") for part in ["environment", "jobs", "stages", "sql?length=999"]]
    pages += [get(f"/SQL/execution/?id={query['id']}") for query in json.loads(pages[-1])]
    return "\n".join([*pages, get("/environment/"), get("/jobs/"), get("/SQL/")])


def replies(service, container):
    for link in ["sandbox", "mistyped"]:
        request = {"name": link, "link": link, "container": container}
        for route in ["links/list", "links/test", "links/edit", "databases/list", "items/schema"]:
            try:
                yield service(route, request)
            except ServiceError as error:
                yield error


def test_a_planted_key_shows_nowhere(cli, service, home, new_container, tmp_path, request):
    container = new_container(numbered(3))
    mistyped = f"AccountEndpoint={container.endpoint};AccountKey={WRONG_KEY};Database=samples"
    service("links/add", {"name": "mistyped", "connectionString": mistyped})
    request.addfinalizer(lambda: service("links/remove", {"name": "mistyped"}))

    def generate(gesture, link, *more):
        return cli("generate", gesture, link, container.name, *more)

    sources = [generate(gesture, "sandbox", "--language", how) for gesture, how in GESTURES]
    sources += [generate("load", "sandbox", "--target", "spark")]
    sources += [f"%%sql\nDESCRIBE EXTENDED {container.name}; SHOW CREATE TABLE {container.name}"]
    failing = [generate("load", "mistyped"), generate("write", "mistyped")]
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("COSMOS_SANDBOX_KEY", container.key)
        started = Notebook("cosmos-gestures", tmp_path)
    with started as notebook:
        notebook.run(f"%%configure\n{json.dumps({'conf': WITH_UI})}")
        cells = [notebook.run(source) for source in sources]
        notebook.run("spark.conf.set('spark.cosmos.accountKey', os.environ['COSMOS_SANDBOX_KEY'])")
        cells += [notebook.run("df.count()"), notebook.run("%%sql\nSET")]
        errors = [notebook.attempt(source) for source in failing]
        url, application = notebook.value("[sc.uiWebUrl, sc.applicationId]")
        ui = spark_ui(url, application)
        tables = (home / "workspace" / "catalog.json").read_text("utf-8")
        notebook.run(f"%%sql\nDROP TABLE {container.name}")

    pasted = [sys.executable, "-m", "cosmos_gestures", "link", "add", "x", f"--string={mistyped}"]
    logs = [*home.glob("logs/*"), home / "service.log"]
    # What each place must hold shows that the search is in the right one.
    places = {
        "notebook": (repr([sources, failing, cells]), "i0002"),
        "errors": (repr(errors), "refused the key"),
        "replies": (repr(list(replies(service, container.name))), "refused the key"),
        "usage": (
            subprocess.run(pasted, capture_output=True, text=True, check=False).stderr,
            "error",
        ),
        "logs": ("".join(log.read_text("utf-8") for log in logs), "WARN|INFO"),
        "Spark's UI": (ui, r"spark\.cosmos\.accountKey"),
        "saved tables": (tables, container.name),
    }
    for name, (text, expected) in places.items():
        assert re.search(expected, text), name
        # A key's punctuation may be escaped, so its longest plain run is looked for.
        for key in [max(re.findall(r"\w+", container.key), key=len), WRONG_KEY]:
            assert key not in text, name
