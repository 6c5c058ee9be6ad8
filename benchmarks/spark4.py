"""Prints the times of our read and of `cosmosdb-spark-datasource`'s. It runs in `.venv-spark4`."""

import importlib
import json
import os
import sys
from pathlib import Path

from pyspark.sql.types import StructType

from .report import after_warm_up
from .world import ACCOUNT_VARIABLE, World, consume

os.environ["PYSPARK_PYTHON"] = sys.executable
container, columns, runs = sys.argv[1:]
world = World(Path(), os.environ[ACCOUNT_VARIABLE], scale=1, runs=int(runs))
account = dict(part.split("=", 1) for part in world.account.split(";") if part)
source = importlib.import_module("cosmosdb_datasource").CosmosDBDataSource
world.spark.dataSource.register(source)  # type: ignore[attr-defined]
theirs = (
    world.spark.read.format("cosmosdb")
    .schema(StructType.fromJson(json.loads(columns)))
    .options(endpoint=account["AccountEndpoint"], database="samples", container=container)
    .options(auth_type="key", account_key=account["AccountKey"])
)
times = after_warm_up(
    world.runs, lambda: consume(world.load(container)), lambda: consume(theirs.load())
)
print(json.dumps(times))
