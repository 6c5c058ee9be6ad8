"""Delta Lake, with nothing to configure."""

import json
import uuid

import pytest
from containers import numbered
from delta.tables import DeltaTable
from fixtures_spark import LINE, QUICK
from livekernel import Notebook
from pyspark.errors import AnalysisException

from cosmos_gestures.deltajars import delta_artifacts
from cosmos_gestures.provided import without_provided

ABFSS = "abfss://tables@lake.dfs.core.windows.net"


def rows(frame):
    return sorted(map(tuple, frame.collect()))


def test_a_table_is_saved_in_overwrite_mode(spark):
    spark.range(2).write.format("delta").mode("overwrite").saveAsTable("overwritten")
    assert rows(DeltaTable.forName(spark, "overwritten").toDF()) == [(0,), (1,)]
    spark.sql("DROP TABLE overwritten")


def test_a_missing_table_says_where_to_put_it(spark, home):
    for load in [spark.read.format("delta").load, lambda path: DeltaTable.forPath(spark, path)]:
        with pytest.raises(AnalysisException) as raised:
            load("/no/table")
        assert str(raised.value).endswith(f"Put it at {home / 'workspace/no/table'}")


@pytest.mark.parametrize(
    ("package", "is_noted"),
    [
        (f"io.delta:{next(iter(delta_artifacts()))}:{LINE.delta}", False),
        ("io.delta:delta-spark_4.0_2.13:4.1.0", True),
        ("io.delta:delta-core_2.12:2.4.0", True),
    ],
)
def test_a_request_for_delta_gets_the_one_that_is_built_in(package, is_noted, capsys):
    other = "io.delta:delta-storage-s3-dynamodb:3.3.3"
    kept = without_provided({"spark.jars.packages": f"{package},{other}"})
    assert kept == {"spark.jars.packages": other}
    assert ("is built in" in capsys.readouterr().err) == is_noted


@pytest.mark.long
def test_sql(spark, home):
    spark.sql(f"CREATE TABLE stock (id INT, n INT) USING DELTA LOCATION '{ABFSS}/stock'")
    spark.sql("INSERT INTO stock VALUES (1, 1), (2, 2)")
    spark.sql("UPDATE stock SET n = 10 WHERE id = 1")
    spark.sql(f"DELETE FROM delta.`{ABFSS}/stock` WHERE id = 2")
    spark.sql(
        "MERGE INTO stock USING (SELECT 3 AS id, 3 AS n) new ON stock.id = new.id "
        "WHEN NOT MATCHED THEN INSERT *"
    )
    assert rows(spark.sql("SELECT * FROM delta.`/tables/stock`")) == [(1, 10), (3, 3)]
    assert rows(spark.sql("SELECT * FROM stock VERSION AS OF 1")) == [(1, 1), (2, 2)]
    history = [row.operation for row in spark.sql("DESCRIBE HISTORY stock").collect()]
    assert history == ["MERGE", "DELETE", "UPDATE", "WRITE", "CREATE TABLE"]
    spark.sql("DROP TABLE stock")
    assert (home / "workspace/tables/stock/_delta_log").is_dir()


@pytest.mark.long
@pytest.mark.parametrize("prefix", ["dbfs:", "Files", "/proc"])
def test_streams_in_and_out(spark, new_container, home, prefix):
    name, source = uuid.uuid4().hex, new_container(numbered(3))
    path = f"{prefix}/{name}"
    changes = spark.readStream.load(format="cosmos.oltp.changeFeed", **source.options())
    writer = changes.writeStream.trigger(availableNow=True)
    writer.start(path, "delta", checkpointLocation=f"{path}/_checkpoint").awaitTermination()
    assert len(list(home.glob(f"workspace/**/{name}/_delta_log/*.json"))) == 1
    reader = spark.readStream.load(path, "delta").writeStream.trigger(availableNow=True)
    reader.start(format="memory", queryName=f"t{name}").awaitTermination()
    assert spark.table(f"t{name}").count() == 3
    DeltaTable.forPath(spark, path).delete("n = 0")
    assert spark.read.load(path, "delta").count() == 2


@pytest.mark.long
def test_the_next_kernel_opens_a_table_though_it_sets_delta_up_by_hand(spark, tmp_path):
    spark.range(4).selectExpr("id", "id % 2 AS odd").write.saveAsTable(
        "lasting_delta", "delta", partitionBy="odd"
    )
    conf = {
        **QUICK,
        "spark.sql.extensions": "io.delta.sql.DeltaSparkSessionExtension",
        "spark.sql.catalog.spark_catalog": "org.apache.spark.sql.delta.catalog.DeltaCatalog",
        "spark.master": "local-cluster[1,1,1024]",
    }
    with Notebook("cosmos-gestures", tmp_path) as notebook:
        started = notebook.run(
            "from delta import *\nfrom pyspark.sql import SparkSession\n"
            f"builder = SparkSession.builder.config(map={json.dumps(conf)})\n"
            "spark = configure_spark_with_delta_pip(builder).getOrCreate()"
        )
        assert started.stderr == ""
        notebook.run(
            '%%spark\nio.delta.tables.DeltaTable.forName("lasting_delta").delete("id = 3")'
        )
    assert rows(spark.table("lasting_delta")) == [(0, 0), (1, 1), (2, 0)]
    spark.sql("DROP TABLE lasting_delta")
