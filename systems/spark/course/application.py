"""The Spark application that the checks share, and its tables. One with other settings reuses the JVM."""

import os
import sys
from collections.abc import Mapping
from pathlib import Path
from uuid import uuid4

from pyspark import SparkContext
from pyspark.sql import SparkSession

LOCAL_DIR = "course/local"
CONF = {
    # Plain local mode does not retry a task.
    "spark.master": "local[2,4]",
    "spark.local.dir": LOCAL_DIR,
    "spark.sql.shuffle.partitions": "4",
    "spark.sql.maxMetadataStringLength": "1000",
}

ACTIONS = 6000
# User 0 has half of the actions, and a tenth have no user.
TABLES = {
    "user_visit_action": f"""
        SELECT id AS seq, date_add(DATE '2024-03-01', int(id % 3)) AS date,
          CASE WHEN id % 2 = 0 THEN 0 WHEN id % 10 > 1 THEN pmod(hash(id), 199) + 1 END + 0L AS user_id,
          string(id DIV 10) AS session_id, id % 7 AS page_id, if(id % 100 = 0, 'tea', NULL) AS search_keyword,
          id % 20 AS click_product_id, id % 5 AS city_id
        FROM range(0, {ACTIONS}, 1, 2)""",
    "user_info": """
        SELECT id AS user_id, concat('user', id) AS name, int(id % 80) AS age, string(id % 4) AS professional
        FROM range(0, 200, 1, 1)""",
    "product_info": "SELECT id AS product_id, concat('product', id) AS product_name FROM range(0, 20, 1, 1)",
}

running: tuple[SparkSession, dict[str, str]] | None = None


def stop() -> None:
    global running
    running = None
    if session := SparkSession._instantiatedSession:
        session.stop()
    if context := SparkContext._active_spark_context:
        context.stop()


def start(settings: Mapping[str, str]) -> SparkSession:
    """Keeps the running application if it has these settings."""
    global running
    if not running or running[1] != settings:
        stop()
        own = {
            "spark.executorEnv.PYTHONPATH": os.pathsep.join(sys.path),
            # Its catalog starts empty, and cannot create a table whose folder an earlier application left.
            "spark.sql.warehouse.dir": f"course/warehouse-{uuid4()}",
        }
        conf = {**CONF, **own, **settings}
        running = SparkSession.builder.config(map=dict(conf)).getOrCreate(), dict(settings)
    return running[0]


def add_tables(spark: SparkSession) -> None:
    for name, query in TABLES.items():
        folder = Path("course", name).absolute()
        if not folder.exists():
            spark.sql(query).write.parquet(str(folder))
        if not spark.catalog.tableExists(name):
            schema = spark.sql(query).schema
            spark.catalog.createTable(name, str(folder), "parquet", schema)
