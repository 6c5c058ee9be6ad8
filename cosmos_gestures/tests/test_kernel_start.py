"""Spark starts quickly: from a class-data archive, and ahead of the cell that needs it."""

import os
import shlex
import socket
import subprocess
import sys
import time

import psutil
import pytest
from livekernel import Notebook

from cosmos_gestures import classarchive
from cosmos_gestures.java import find_java

EXTENSION = '__import__("importlib").import_module("cosmos_gestures.kernel.extension").Extension'
JVMS = "[it.pid for it in __import__('psutil').Process().children() if it.name() == 'java']"
IS_SPARE = "bool(__import__('cosmos_gestures.session').session.launcher()._spare)"


@pytest.fixture
def new_notebook(tmp_path, sandbox_connection_string):
    with Notebook("cosmos-gestures", tmp_path) as started:
        yield started


def start_ahead(notebook, language="python"):
    """Returns the JVM's process id."""
    notebook.bundle(f"{EXTENSION}.current.head_start.begin({language!r})")
    notebook.wait_until(lambda: notebook.value(IS_SPARE))
    [jvm] = notebook.value(JVMS)
    return jvm


@pytest.mark.long
@pytest.mark.spark4
def test_a_cell_takes_the_spark_that_was_started_for_it(tmp_path, cli, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as account:
        # Even a read with no options would reach the account that Spark's settings name.
        settings = {
            "accountEndpoint": f"http://127.0.0.1:{account.getsockname()[1]}/",
            **{"accountKey": "AAAA", "database": "d", "container": "c"},
        }
        lines = [f"spark.cosmos.{name} {value}" for name, value in settings.items()]
        (tmp_path / "spark-defaults.conf").write_text("\n".join(lines))
        monkeypatch.setenv("SPARK_CONF_DIR", str(tmp_path))
        with Notebook("cosmos-gestures", tmp_path) as notebook:
            jvm = start_ahead(notebook, "scala")
            account.setblocking(False)
            with pytest.raises(BlockingIOError):
                account.accept()

            active = "from pyspark.sql import SparkSession; print(SparkSession.getActiveSession())"
            assert notebook.run(active).stdout == "None\n"
            for language in ("python", "scala"):
                cell = cli("generate", "load", "sandbox", "products", "--language", language)
                assert len(notebook.run(cell).tables) == 1
            assert notebook.run("SparkSession.getActiveSession() is spark").result == "True"
            assert notebook.value(JVMS) == [jvm]


@pytest.mark.long
@pytest.mark.parametrize(
    "cell",
    [
        '%%configure\n{"driverMemory": "700m"}',
        "from pyspark.sql import SparkSession\n"
        "SparkSession.builder.config('spark.driver.memory', '700m').getOrCreate()",
        "import os; os.environ['PYSPARK_SUBMIT_ARGS'] = '--driver-memory 700m pyspark-shell'",
    ],
    ids=["configure", "builder", "environment"],
)
def test_later_settings_apply_as_if_spark_had_not_started(new_notebook, cell):
    new_notebook.bundle(f"{EXTENSION}.current.head_start.begin('python')")
    assert new_notebook.run(cell).stderr == ""
    heap = new_notebook.value("spark._jvm.Runtime.getRuntime().maxMemory() >> 20")
    assert 600 < heap <= 700
    assert len(new_notebook.value(JVMS)) == 1


@pytest.mark.skipif(sys.platform == "darwin", reason="macOS does not list mapped files")
def test_spark_runs_from_the_archive(spark):
    if not classarchive.archive_path().exists():
        pytest.skip("`npm run test:python` makes the archive first")
    mapped = psutil.Process(spark.sparkContext._gateway.proc.pid).memory_maps()
    assert str(classarchive.archive_path()) in [file.path for file in mapped]


@pytest.fixture
def archive(tmp_path, monkeypatch):
    monkeypatch.setattr(classarchive, "cache_folder", lambda: tmp_path / 'a "cache" é')
    monkeypatch.delenv(classarchive.SWITCH, raising=False)
    path = classarchive.archive_path()
    path.parent.mkdir(parents=True)
    return path


def test_java_goes_without_an_archive_that_is_damaged(archive):
    archive.write_bytes(b"not an archive")
    with classarchive.using_archive():
        options = shlex.split(os.environ[classarchive.JAVA_OPTIONS])
    assert f"-XX:SharedArchiveFile={archive}" in options
    java = subprocess.run([find_java(), *options, "-version"], capture_output=True, text=True)
    assert (java.returncode, java.stdout) == (0, "")


def test_the_archive_is_made_once_a_day_at_most_and_never_when_switched_off(archive, monkeypatch):
    started = []
    monkeypatch.setattr(subprocess, "run", lambda command, **_: started.append(command))
    classarchive.make_in_background()
    classarchive.make_in_background()
    assert len(started) == 1
    make_old(archive.with_suffix(".attempt"), days=2)
    monkeypatch.setenv(classarchive.SWITCH, "off")
    classarchive.make_in_background()
    assert len(started) == 1
    monkeypatch.delenv(classarchive.SWITCH)
    classarchive.make_in_background()
    assert len(started) == 2


def test_only_archives_in_use_are_kept(archive):
    earlier = archive.with_name(f"{archive.name.split('-')[0]}-earlier.jsa")
    used, unused = archive.with_name("other-used.jsa"), archive.with_name("other-unused.jsa")
    for file in (archive, earlier, used, unused):
        file.touch()
    make_old(unused, days=31)
    classarchive.remove_outdated(archive)
    assert set(archive.parent.iterdir()) == {archive, used}


def make_old(file, days):
    then = time.time() - days * 24 * 60 * 60
    os.utime(file, (then, then))
