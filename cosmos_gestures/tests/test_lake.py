"""The workspace as the data lake."""

import os
import subprocess
import sys
import uuid
import zipfile
from pathlib import Path

import pytest
from fixtures_spark import QUICK
from pyspark.errors import AnalysisException

ABFSS = "abfss://files@lake.dfs.core.windows.net"
linux = pytest.mark.skipif(sys.platform != "linux", reason="not even root may write under /proc")


@pytest.fixture
def workspace(spark, home):
    return home / "workspace"


@pytest.fixture
def name():
    return f"lake é {uuid.uuid4().hex}"


def put(file, text):
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(text)


def twin(workspace, path):
    return workspace / path.relative_to(path.anchor)


def lines(frame):
    return sorted(row[0] for row in frame.collect())


def hadoop(spark, text):
    path = spark._jvm.org.apache.hadoop.fs.Path(text)
    return path.getFileSystem(spark._jsc.hadoopConfiguration()), path


@pytest.mark.parametrize(
    ("prefix", "folder"),
    [
        pytest.param("/proc", "proc", marks=linux),
        (ABFSS, "files"),
        ("wasbs://blobs@lake.blob.core.windows.net/../..", "blobs"),
        ("dbfs:", ""),
        ("Files", "Files"),
    ],
)
def test_each_form_is_read_and_written_in_the_workspace(spark, workspace, name, prefix, folder):
    path, place = f"{prefix}/{name}", workspace / folder / name
    put(place / "in/a.txt", "a")
    read = spark.read.text(f"{path}/in/*.txt")
    read.selectExpr("value", "1 AS part").write.partitionBy("part").text(f"{path}/out")
    assert [file.read_text() for file in place.glob("out/part=1/*")] == ["a\n"]
    assert spark.read.text(f"{path}/out").first().asDict() == {"value": "a", "part": 1}
    assert list(spark._jsc.textFile(f"{path}/in/a.txt").collect()) == ["a"]


def test_the_machine_comes_first(spark, workspace, tmp_path):
    put(tmp_path / "both.txt", "machine")
    for file in ["both.txt", "only.csv"]:
        put(twin(workspace, tmp_path) / file, "workspace")
    assert lines(spark.read.text(f"{tmp_path}/both.txt")) == ["machine"]
    assert lines(spark.read.text(f"{tmp_path}/only.csv")) == ["workspace"]
    assert lines(spark.read.text(f"{tmp_path}/*.csv")) == ["workspace"]
    spark.range(1).write.json(str(tmp_path / "new"))
    assert (tmp_path / "new/_SUCCESS").is_file()


def test_an_append_joins_the_files_in_the_workspace(spark, workspace, tmp_path):
    put(twin(workspace, tmp_path) / "table/a.txt", "a")
    spark.sql("SELECT 'b'").write.mode("append").text(str(tmp_path / "table"))
    assert lines(spark.read.text(str(tmp_path / "table"))) == ["a", "b"]
    assert list(tmp_path.iterdir()) == []


def test_a_checkpoint_does_not_draw_its_neighbours_into_the_workspace(spark, workspace, tmp_path):
    offset = twin(workspace, tmp_path) / "out/state/offsets/0"
    put(offset, "")
    put(offset.parents[1] / "commits/0", "")
    spark.range(1).write.mode("overwrite").json(str(tmp_path / "out"))
    assert (tmp_path / "out/_SUCCESS").is_file() and offset.is_file()


@linux
def test_an_append_to_a_folder_that_refuses_it_fails(spark, workspace):
    with pytest.raises(Exception, match="Mkdirs failed"):
        spark.range(1).write.mode("append").json("/proc/fs")
    assert not (workspace / "proc/fs").exists()


@linux
def test_sql_and_streams(spark, workspace, name):
    put(workspace / "files" / name / "a.txt", "a")
    stream = spark.readStream.text(f"{ABFSS}/{name}").writeStream.trigger(availableNow=True)
    stream.start(f"/proc/{name}", "text", checkpointLocation=f"dbfs:/{name}").awaitTermination()
    assert (workspace / name / "offsets/0").is_file()
    assert lines(spark.sql(f"SELECT * FROM text.`/proc/{name}`")) == ["a"]
    spark.sql(f"CREATE TABLE in_lake USING text LOCATION '{ABFSS}/{name}'")
    spark.sql("INSERT INTO in_lake VALUES ('b')")
    assert lines(spark.table("in_lake")) == ["a", "b"]
    spark.sql("DROP TABLE in_lake")


@pytest.mark.parametrize(
    ("path", "place"),
    [("/no/a.csv", "no/a.csv"), (f"{ABFSS}/a.csv", "files/a.csv"), ("Files/*.x", "Files/*.x")],
)
def test_a_missing_file_says_where_to_put_it(spark, workspace, path, place):
    for read in [spark.read.csv, lambda path: spark.sparkContext.textFile(path).count()]:
        with pytest.raises(AnalysisException) as raised:
            read(path)
        assert str(raised.value).endswith(f"Put it at {workspace / place}")


@linux
def test_hadoops_own_calls(spark, workspace, name):
    files, first = hadoop(spark, f"/proc/{name}.txt")
    _, second = hadoop(spark, f"/proc/{name}/b.txt")
    files.create(first).close()
    assert files.rename(first, second)
    files.create(first).close()
    assert not files.rename(first, second)
    [listed] = files.listStatus(second.getParent())
    assert listed.getPath().toString() == f"file:/proc/{name}/b.txt"
    assert files.delete(second.getParent(), True)
    assert [file.name for file in (workspace / "proc").glob(f"{name}*")] == [f"{name}.txt"]


def test_nothing_leaves_the_workspace_or_deletes_it(spark, workspace):
    for path in ["dbfs:/../links.json", "/../../links.json", f"{ABFSS}/../../links.json"]:
        files, escaping = hadoop(spark, path)
        assert (workspace.parent / "links.json").exists() and not files.exists(escaping)
    for path in ["abfss://..@lake/links.json", "abfss://lake/links.json"]:
        with pytest.raises(Exception, match="FILESYSTEM@ACCOUNT"):
            hadoop(spark, path)
    files, root = hadoop(spark, "dbfs:/..")
    with pytest.raises(Exception, match="whole workspace"):
        files.delete(root, True)


@linux
@pytest.mark.long
def test_files_need_no_native_helper_and_a_real_file_system_is_kept(tmp_path):
    tools = tmp_path / "bin"
    tools.mkdir()
    for folder in filter(Path.is_dir, map(Path, os.get_exec_path())):
        for tool in folder.iterdir():
            if tool.name not in {"chmod", "ls", "stat"} and not (tools / tool.name).is_symlink():
                (tools / tool.name).symlink_to(tool)
    with zipfile.ZipFile(tmp_path / "azure.jar", "w") as jar:
        jar.writestr("org/apache/hadoop/fs/azure/NativeAzureFileSystem.class", "")
    script = f"""
from cosmos_gestures import spark_session
own = {{"spark.hadoop.fs.abfss.impl": "my.Own", "spark.driver.extraClassPath": "azure.jar"}}
spark = spark_session({{**{QUICK}, **own}})
spark.range(3).write.parquet("plain")
spark.range(3).write.save("in delta", "delta")
spark.read.parquet("plain").write.saveAsTable("saved")
stream = spark.readStream.schema("id long").parquet("plain").groupBy().count().writeStream
stream.trigger(availableNow=True).start(
    format="memory", queryName="n", outputMode="complete", checkpointLocation="/{tmp_path.name}"
).awaitTermination()
print(spark.table("saved").count(), spark.read.load("in delta", "delta").count())
print(spark.table("n").first()[0])
for scheme in ["abfss", "wasb", "abfs"]:
    print(spark._jsc.hadoopConfiguration().get(f"fs.{{scheme}}.impl").split(".")[-1])
"""
    environment = {**os.environ, "PATH": str(tools), "COSMOS_GESTURES_HOME": str(tmp_path / "home")}
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, env=environment)
    assert printed.split() == [
        b"3",
        b"3",
        b"3",
        b"Own",
        b"NativeAzureFileSystem",
        b"LakeFileSystem",
    ]
    assert (tmp_path / "plain/_SUCCESS").is_file()
