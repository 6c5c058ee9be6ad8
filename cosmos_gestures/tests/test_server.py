"""The server extension, in a real Jupyter server with its login and XSRF check on."""

import contextlib
import json
import os
import re
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest
import requests

from cosmos_gestures.service import Service, ServiceError

TOKEN = "jupyter-token"


def wait_for(find):
    deadline = time.monotonic() + 120
    while not (found := find()):
        assert time.monotonic() < deadline, "it did not happen in time"
        time.sleep(0.1)
    return found


@pytest.fixture(scope="module")
def own_home(tmp_path_factory):
    return tmp_path_factory.mktemp("server") / "home"


@pytest.fixture(scope="module")
def base_url(own_home):
    with jupyterlab(own_home) as (url, _):
        yield url


@contextlib.contextmanager
def jupyterlab(own_home):
    runtime = own_home.parent / "runtime"
    environment = {
        **os.environ,
        "COSMOS_GESTURES_HOME": str(own_home),
        "JUPYTER_RUNTIME_DIR": str(runtime),
        "JUPYTER_CONFIG_DIR": str(own_home.parent / "config"),
        "JUPYTER_TOKEN": TOKEN,
    }
    command = [sys.executable, "-m", "cosmos_gestures", "lab", "--no-browser", "--allow-root"]
    command += ["--ip=127.0.0.1", "--port=0", "--ServerApp.base_url=/user/a/"]
    with subprocess.Popen(command, env=environment, cwd=own_home.parent) as server:
        record = wait_for(lambda: next((p.read_text() for p in runtime.glob("jpserver*.json")), ""))
        try:
            yield json.loads(record)["url"], server
        finally:
            server.terminate()


def post(base_url, route, body=None):
    return requests.post(
        f"{base_url}cosmos-gestures/v1/{route}",
        json=body or {},
        headers={"Authorization": f"token {TOKEN}"},
    )


def is_running(process):
    """An orphan stays a zombie where nothing reaps it. Its sockets close with its last thread."""
    try:
        return process.status() != psutil.STATUS_ZOMBIE or process.num_threads() > 1
    except psutil.NoSuchProcess:
        return False


def service_pid(home):
    try:
        return json.loads((home / "service.json").read_text())["pid"]
    except FileNotFoundError:
        return None


def test_needs_a_login_and_xsrf_and_starts_nothing_without_them(base_url, own_home):
    url = f"{base_url}cosmos-gestures/v1/links/list"
    browser = requests.Session()
    assert browser.post(url).status_code == 403
    browser.get(f"{base_url}lab?token={TOKEN}")
    assert browser.post(url).status_code == 403
    assert service_pid(own_home) is None
    reply = browser.post(url, headers={"X-XSRFToken": browser.cookies["_xsrf"]})
    assert [link["name"] for link in reply.json()] == ["sandbox"]


def test_every_route_needs_a_login_and_xsrf(base_url):
    core = Path(__file__).parents[2] / "src" / "core"
    contract = "".join(file.read_text("utf-8") for file in core.glob("**/*.ts"))
    routes = re.findall(r"^  '?([a-z/-]+)'?: \{\s+request:", contract, re.MULTILINE)
    assert {"about", "links/import", "stores/list"} < set(routes)
    signed_in = requests.Session()
    signed_in.get(f"{base_url}lab?token={TOKEN}")
    for route in [*routes, "lease", "spark/page"]:
        url = f"{base_url}cosmos-gestures/v1/{route}"
        forged = {"headers": {"X-XSRFToken": "x"}, "cookies": {"_xsrf": "x"}}
        for reply in [requests.post(url, **forged), signed_in.post(url)]:
            # Jupyter's own refusal has none of our codes.
            assert (reply.status_code, "code" in reply.json()) == (403, False), route
        assert signed_in.get(url).status_code in {403, 405}, route
        assert post(base_url.removesuffix("user/a/"), route).status_code in {403, 404}, route


def test_a_request_that_is_too_large_says_so(base_url):
    reply = post(base_url, "about", {"text": "x" * 2**26})
    assert (reply.status_code, reply.json()["message"]) == (
        413,
        "The request is larger than 64 MB.",
    )


def test_passes_on_errors_and_no_secret(base_url):
    missing = post(base_url, "containers/list", {"link": "é"})
    assert (missing.status_code, missing.json()["code"]) == (404, "not-found")
    assert '"é"' in missing.json()["message"]
    assert post(base_url, "sandbox/connection").status_code == 403
    assert "key" not in post(base_url, "links/list").text.lower()


def test_a_preview_goes_on_from_its_cursor(base_url):
    first = post(base_url, "items/preview", {"link": "sandbox", "container": "products"}).json()
    rest = post(base_url, "items/more", {"cursor": first["cursor"], "limit": 500}).json()
    assert len({item["id"] for item in first["items"] + rest["items"]}) == 200
    assert not rest["more"]


def test_plays_and_stops_the_live_feed(base_url):
    telemetry = {"link": "sandbox", "container": "telemetry"}

    def count():
        request = {**telemetry, "query": "SELECT VALUE COUNT(1) FROM c"}
        return post(base_url, "items/preview", request).json()["items"][0]

    before = count()
    for playing in [True, False]:
        post(base_url, "sandbox/play", {**telemetry, "playing": playing}).raise_for_status()
        feeds = post(base_url, "sandbox/feeds", {"link": "sandbox"}).json()
        assert feeds == [{"container": "telemetry", "playing": playing}]
        wait_for(lambda: count() > before)


def test_the_next_request_works_after_the_service_is_killed(base_url, own_home):
    post(base_url, "about")
    killed = psutil.Process(service_pid(own_home))
    killed.kill()
    wait_for(lambda: not is_running(killed))
    reply = post(base_url, "items/preview", {"link": "sandbox", "container": "orders", "limit": 2})
    assert len(reply.json()["items"]) == 2


def test_an_old_service_is_replaced_before_it_is_used(base_url, own_home, monkeypatch):
    post(base_url, "about")
    file = own_home / "service.json"
    old = json.loads(file.read_text())
    file.write_text(json.dumps({**old, "version": "0.0.1"}))
    monkeypatch.setenv("COSMOS_GESTURES_HOME", str(own_home))
    with contextlib.closing(Service()) as upgraded:
        assert upgraded.connect().token != old["token"]
    assert post(base_url, "links/list").ok


@pytest.mark.long
@pytest.mark.parametrize("ending", ["terminate", "kill"])
def test_nothing_is_left_running_after_jupyterlab_ends(tmp_path, ending):
    with jupyterlab(tmp_path / "home") as (url, server):
        post(url, "stores/sync", {"link": "sandbox", "container": "orders"}).raise_for_status()
        service = psutil.Process(service_pid(tmp_path / "home"))
        started = [service, *service.children(recursive=True)]
        getattr(server, ending)()
    wait_for(lambda: not any(map(is_running, started)))
    assert service_pid(tmp_path / "home") is None


def test_a_service_that_cannot_start_says_why(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("COSMOS_GESTURES_HOME", str(tmp_path / "file" / "home"))
    with pytest.raises(ServiceError, match=r"not a directory|no such file"):
        Service().connect()
