"""Settings reach the JVM and take effect, and no command line shows them."""

import json
import os
import shlex
import sys
import warnings
import zipfile
from pathlib import Path

import psutil
import pytest
from fixtures_spark import QUICK
from livekernel import Notebook

from cosmos_gestures.launchfiles import for_executors, launching_with
from cosmos_gestures.starterror import SparkStartError

PLANTED = "hunter2"
STORAGE_KEY = "fs.azure.account.key.lake.dfs.core.windows.net"
SECRETS = {
    f"spark.hadoop.{STORAGE_KEY}": f"{PLANTED}+/==",
    "spark.hadoop.fs.azure.sas.files.lake.blob.core.windows.net": f"sv=2024&sig={PLANTED}",
    "spark.mongodb.input.uri": f"mongodb://me:{PLANTED}@127.0.0.1/shop",
    STORAGE_KEY: PLANTED,
}
AWKWARD = {
    "spark.my.text": "a\\b\n#c = é😀 'd' \"e\"",
    "spark.my.odd name:=": "x",
    "spark.my.blank": " ",
    "spark.my.empty": "",
    "spark.my.unlisted": "of-no-known-name",
}
REDACTION = "spark.redaction.regex"


def configure(conf, **request):
    return f"%%configure -f\n{json.dumps({'conf': {**QUICK, **conf}, **request})}"


def command_lines(notebook):
    """Of the kernel's JVM, and of each process that it has started."""
    jvm = psutil.Process(notebook.value("sc._gateway.proc.pid"))
    processes = [jvm, *jvm.children(recursive=True)]
    return [" ".join(it.cmdline()) for it in processes if it.status() != psutil.STATUS_ZOMBIE]


def shown_by_set(notebook):
    return notebook.value("dict(spark.sql('SET').collect())")


def make_artifact(repository):
    folder = repository / "example" / "greeting" / "1"
    folder.mkdir(parents=True)
    (folder / "greeting-1.pom").write_text(
        "<project><modelVersion>4.0.0</modelVersion><groupId>example</groupId>"
        "<artifactId>greeting</artifactId><version>1</version></project>"
    )
    with zipfile.ZipFile(folder / "greeting-1.jar", "w") as jar:
        jar.writestr("greeting.txt", "hello")


def test_settings_take_effect_and_stay_off_the_command_line(tmp_path, home, monkeypatch):
    (tmp_path / "spark-defaults.conf").write_text("spark.my.default 1\nspark.my.unlisted below")
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib" / "shipped.py").write_text("VALUE = 7")
    make_artifact(tmp_path / "maven")
    monkeypatch.setenv("SPARK_CONF_DIR", str(tmp_path))
    monkeypatch.setenv("PYSPARK_SUBMIT_ARGS", "--name Submitted pyspark-shell")
    mirror = os.environ["DEFAULT_ARTIFACT_REPOSITORY"].replace("//", f"//me:{PLANTED}@")
    conf = {
        **SECRETS,
        **AWKWARD,
        "spark.jars.repositories": f"{mirror},{(tmp_path / 'maven').as_uri()}",
        "spark.driver.extraJavaOptions": f"""-Dmy.password={PLANTED} '-Dmy.text=a "b" #c\\d'""",
        "spark.jars.ivy": str(tmp_path / "ivy"),
        "spark.jars.packages": "example:greeting:1",
    }
    with Notebook("cosmos-gestures", tmp_path) as notebook:
        notebook.run(configure(conf, driverMemory="700m", pyFiles=["lib/shipped.py"]))
        [line] = command_lines(notebook)
        assert "-Xmx700m" in line
        assert PLANTED not in line and "of-no-known-name" not in line
        assert not Path(line.split("--properties-file ")[1].split()[0]).parent.exists()

        assert notebook.value(f"{{name: spark.conf.get(name) for name in {list(conf)}}}") == conf
        hadoop = f"sc._jsc.hadoopConfiguration().get({STORAGE_KEY!r})"
        assert notebook.value(hadoop) == f"{PLANTED}+/=="
        java = "[sc._jvm.System.getProperty(name) for name in ['my.password', 'my.text']]"
        assert notebook.value(java) == [PLANTED, 'a "b" #c\\d']
        assert notebook.value("[spark.conf.get('spark.my.default'), sc.appName]") == [
            "1",
            "Submitted",
        ]
        assert notebook.value("__import__('shipped').VALUE") == 7
        loader = "sc._jvm.Thread.currentThread().getContextClassLoader()"
        assert "greeting-1.jar" in notebook.value(
            f"{loader}.getResource('greeting.txt').toString()"
        )

        shown = shown_by_set(notebook)
        assert shown.keys() >= SECRETS.keys() and PLANTED not in str(shown)

        refusal = notebook.fail(configure({**conf, "spark.jars.packages": "example:absent:1"}))
        assert "example#absent" in refusal and PLANTED not in refusal
    logs = "".join(log.read_text("utf-8") for log in home.glob("logs/spark-*.log"))
    assert "http://***@127.0.0.1" in logs and PLANTED not in logs


@pytest.mark.long
def test_each_redaction_pattern_adds_to_the_earlier_ones(tmp_path):
    def build(pattern):
        notebook.run(f"spark = spark.builder.config({REDACTION!r}, {pattern!r}).getOrCreate()")
        return notebook.value(f"spark.conf.get({REDACTION!r})")

    def hidden():
        shown = shown_by_set(notebook)
        return [name for name in names if "redacted" in shown[f"spark.my.{name}"]]

    names = ["password", "first", "second", "third"]
    conf = {f"spark.my.{name}": "x" for name in names}
    with Notebook("cosmos-gestures", tmp_path) as notebook:
        notebook.run(configure({**conf, REDACTION: "first"}))
        assert build("second") == build("second")
        assert hidden() == ["password", "first", "second"]
        notebook.run("spark.stop()")
        build("third")
        assert hidden() == ["password", "first", "third"]


@pytest.mark.long
def test_executors_get_a_secret_option_in_a_file(tmp_path):
    conf = {
        **SECRETS,
        "spark.master": "local-cluster[1,1,1024]",
        "spark.authenticate.secret": PLANTED,
        "spark.ssl.keyPassword": PLANTED,
        "spark.executor.extraJavaOptions": f"-Dmy.password={PLANTED} -Dmy.id={{{{EXECUTOR_ID}}}}",
    }
    with Notebook("cosmos-gestures", tmp_path) as notebook:
        assert notebook.run(configure(conf)).stderr == ""
        read = "reflect('java.lang.System', 'getProperty', 'my.password')"
        assert notebook.value(f"spark.range(1).selectExpr({read!r}).first()[0]") == PLANTED
        lines = command_lines(notebook)
    assert any("ExecutorBackend" in line and "-Dmy.id=0" in line for line in lines)
    assert PLANTED not in str(lines)


@pytest.mark.parametrize(
    ("master", "name", "value", "warns"),
    [
        ("spark://far.test:7077", "spark.executor.extraJavaOptions", "-Dpassword=hunter2", True),
        ("spark://far.test:7077", "spark.executor.extraJavaOptions", "-Xss4m", False),
        ("local[2]", "spark.executor.extraJavaOptions", "-Dpassword=hunter2", False),
    ],
)
def test_a_secret_that_executors_will_show_is_warned_of(master, name, value, warns):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert for_executors({"spark.master": master, name: value}, None) == {}
    assert [str(warning.message).split()[0] for warning in caught] == [name] * warns
    assert all(PLANTED not in str(warning.message) for warning in caught)


@pytest.mark.parametrize("separator", [" ", "="])
def test_a_properties_file_of_the_user_is_kept_below_the_settings(separator, tmp_path, monkeypatch):
    own = tmp_path / "own.conf"
    own.write_text("spark.a 1")
    given = f"--properties-file{separator}'{own}' pyspark-shell"
    monkeypatch.setenv("PYSPARK_SUBMIT_ARGS", given)
    with launching_with({"spark.a": "2"}, tmp_path):
        option, file, rest = shlex.split(os.environ["PYSPARK_SUBMIT_ARGS"])
        assert (option, rest) == ("--properties-file", "pyspark-shell")
        assert Path(file).read_text().split() == ["spark.a", "1", "spark.a=2"]
        assert sys.platform == "win32" or Path(file).parent.stat().st_mode & 0o077 == 0
    assert os.environ["PYSPARK_SUBMIT_ARGS"] == given


def test_java_options_that_cannot_be_read_are_explained_and_not_repeated(tmp_path):
    settings = {"spark.driver.extraJavaOptions": f"-Dpassword='{PLANTED}"}
    with pytest.raises(SparkStartError) as raised, launching_with(settings, tmp_path):
        pass
    assert (
        str(raised.value)
        == "Spark could not read spark.driver.extraJavaOptions: No closing quotation."
    )
