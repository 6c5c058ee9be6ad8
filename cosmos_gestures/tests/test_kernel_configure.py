"""`%%configure`, in the Scala kernel, which these tests are free to restart."""

import json
import zipfile

import pytest
from fixtures_spark import QUICK
from livekernel import FRAMES, Notebook

from cosmos_gestures.kernel.configure import settings_of
from cosmos_gestures.kernel.errors import CellError

JAR = "abfss://files@lake.dfs.core.windows.net/libs/my%20lib.jar"


def test_synapse_keys_become_settings(tmp_path):
    jar = tmp_path / "a.jar"
    jar.touch()
    request = {
        "driverMemory": "2g",
        "executorCores": 2,
        "numExecutors": 3,
        "jars": [str(jar)],
        "conf": {"spark.jars": "local:/b.jar", "spark.sql.ansi.enabled": True},
    }
    assert settings_of(json.dumps(request)) == {
        "spark.driver.memory": "2g",
        "spark.executor.cores": "2",
        "spark.executor.instances": "3",
        "spark.jars": f"local:/b.jar,{jar.as_uri()}",
        "spark.sql.ansi.enabled": "true",
    }


def test_what_only_a_platform_has_is_left_out_with_a_note(capsys):
    memory = {"parameterName": "memory", "defaultValue": "2g"}
    text = json.dumps({"defaultLakehouse": {"name": "sales"}, "driverMemory": memory})
    assert settings_of(text) == {"spark.driver.memory": "2g"}
    assert capsys.readouterr().err == "Note: defaultLakehouse has no effect on this machine.\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('\n{\n"jars": [}', "Line 3, column 10 is not JSON"),
        ("[]", "must be a JSON object"),
        ('{"drivermemory": "1g"}', "Did you mean driverMemory"),
        ('{"driverMemory": 4}', '"4" is no size'),
        ('{"conf": []}', "conf must be an object"),
        ('{"conf": {"a": null}}', "a must be a string"),
        ('{"jars": "a.jar"}', "jars must be a list"),
        ('{"jars": ["absent.jar"]}', "There is no file at .*absent.jar"),
        ('{"jars": ["abfss://files@lake/none.jar"]}', "Put .* at .*workspace.files.none.jar"),
        ('{"jars": ["abfss://files@lake/../../links.json"]}', "is not of the form"),
        ('{"jars": ["abfss://lake/a.jar"]}', "is not of the form"),
    ],
)
def test_a_wrong_request_is_explained(text, expected):
    with pytest.raises(CellError, match=expected):
        settings_of(text)


def test_without_force_a_running_spark_is_left_as_it_is(notebook):
    cell = notebook.run('%%configure\n{"conf": {"spark.marker": "set"}}')
    assert cell.stderr.startswith("Warning: Nothing changed, because Spark is running")
    assert notebook.value("spark.conf.get('spark.marker', None)") is None


@pytest.mark.long
def test_the_scala_kernel_restarts_spark_with_new_settings(tmp_path, home, notebook):
    source = tmp_path / "source" / "Greeting.scala"
    source.parent.mkdir()
    source.write_text('package mylib\nobject Greeting { def text = "from the jar" }')
    arguments = ", ".join(json.dumps(str(a)) for a in ["-usejavacp", "-d", source.parent, source])
    assert (
        notebook.run(f"%%spark\nscala.tools.nsc.Main.process(Array({arguments}))").result == "true"
    )
    jar = home / "workspace" / "files" / "libs" / "my lib.jar"
    jar.parent.mkdir(parents=True)
    zipfile.main(["--create", str(jar), str(source.parent / "mylib")])

    def configure(**request):
        conf = {**QUICK, "spark.my.password": "hidden"}
        return f"%%configure -f\n{json.dumps({'conf': conf, **request})}"

    with Notebook("cosmos-gestures-scala", tmp_path) as scala:
        assert scala.reply(scala.client.kernel_info())["language_info"]["name"] == "scala"
        assert scala.run("%load_ext cosmos_gestures").order == []
        assert scala.run(configure()).order == []
        scala.run("%%sql\nCREATE VIEW lasting AS SELECT 7 AS n")
        stream = scala.run(
            "%%pyspark\nspark.readStream.format('rate').load().writeStream.format('noop').start()"
        )

        refusal = scala.fail(configure(conf={**QUICK, "spark.sql.shuffle.partitions": "many"}))
        assert refusal.startswith("SparkStartError: ") and "many" in refusal
        assert stream.streams[0]["state"] == "stopped"
        scala.run(configure(jars=[JAR], driverMemory="700m"))

        cell = scala.run(
            """val kept = spark.table("lasting")
println(kept.map(row => s"${row.getInt(0)} ${mylib.Greeting.text}").head)
println(Runtime.getRuntime.maxMemory / 1e6 < 750, spark.conf.get("spark.my.password"))
sys.props("sun.java.command").contains("hidden")"""
        )
        assert (cell.stdout, cell.result) == ("7 from the jar\n(true,hidden)\n", "false")
        assert "\nline 2: kept.nope\n" in scala.fail("1\nkept.nope")
        assert "printSchema" in scala.reply(scala.client.complete("kept.printS"))["matches"]
        frames = scala.bundle(FRAMES)["application/json"]["frames"]
        assert [(frame["name"], frame["language"]) for frame in frames] == [("kept", "scala")]

        assert "Spark's JVM has ended" in scala.fail("sys.exit(1)")
        assert scala.run("%%pyspark\nspark.sql('DROP VIEW lasting').count()").result == "0"
    assert list(tmp_path.iterdir()) == [source.parent]
