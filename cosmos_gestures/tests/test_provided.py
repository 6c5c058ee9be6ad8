"""A notebook that asks for Microsoft's connector gets our formats."""

import json
import os
import shlex

import pytest

import cosmos_gestures
from cosmos_gestures.kernel.configure import settings_of
from cosmos_gestures.launchfiles import launching_with

PACKAGE = "com.azure.cosmos.spark:azure-cosmos-spark_3-5_2-12:4.45.0"
NOTE = "Note: Microsoft's Cosmos DB connector was not loaded."


@pytest.mark.parametrize(
    "jar",
    [
        "abfss://files@lake/jars/azure-cosmos-spark_3-5_2-12-4.45.0.jar",
        "https://lake.invalid/fabric-cosmos-spark-auth_3-1.1.0.jar?sig=a/hunter2",
        "dbfs:/FileStore/jars/0a-azure_cosmos_spark_3_1_2_12_4_0_0.jar",
    ],
)
def test_only_the_connector_is_left_out(jar, capsys):
    other = "local:/azure-cosmos-spark_3/other.jar"
    request = {"jars": [jar, other], "conf": {"spark.jars.packages": f"a:b:1, {PACKAGE}"}}
    assert settings_of(json.dumps(request)) == {"spark.jars": other, "spark.jars.packages": "a:b:1"}
    [note] = capsys.readouterr().err.splitlines()
    assert note.startswith(NOTE) and "hunter2" not in note


def test_the_arguments_of_spark_submit(tmp_path, monkeypatch):
    monkeypatch.setenv("PYSPARK_SUBMIT_ARGS", f"--packages {PACKAGE} --jars=a.jar pyspark-shell")
    with launching_with({}, tmp_path):
        arguments = shlex.split(os.environ["PYSPARK_SUBMIT_ARGS"])
    assert arguments[2:] == ["--jars", "a.jar", "pyspark-shell"]


def test_a_script_whose_spark_is_running(spark, capsys):
    assert cosmos_gestures.spark_session({"spark.jars.packages": PACKAGE}) is spark
    assert capsys.readouterr().err.startswith(NOTE)


def test_a_kernel_whose_spark_is_running(notebook):
    for source in [
        f"%%configure\n{json.dumps({'conf': {'spark.jars.packages': PACKAGE}})}",
        f"spark.builder.config('spark.jars.packages', {PACKAGE!r}).getOrCreate()",
    ]:
        [note] = notebook.run(source).stderr.splitlines()
        assert note.startswith(NOTE)
