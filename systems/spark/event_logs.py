"""Has Spark write event logs: of jobs with known faults, of a very large job, and the two that the site ships.

`python event_logs.py samples static-data/event-logs` records the shipped ones anew.
"""

import gzip
import json
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from py4j.protocol import Py4JJavaError
from pyspark.errors import PySparkException
from pyspark.sql import SparkSession

Job = Callable[[SparkSession], object]

LOCAL = {
    "spark.master": "local[2,2]",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.eventLog.enabled": "true",
    "spark.eventLog.rolling.enabled": "false",
    "spark.eventLog.compress": "false",
}
NO_BROADCAST = {"spark.sql.autoBroadcastJoinThreshold": "-1"}
BROADCAST = {"spark.sql.autoBroadcastJoinThreshold": "10m"}
NO_AQE = {"spark.sql.adaptive.enabled": "false"}
CLICKS = "SELECT if(id % 10 < 9, 0, id % 100000) AS user_id, xxhash64(id) AS device FROM range(0, {rows}, 1, 8)"


def record(folder: Path, name: str, conf: dict[str, str], job: Job) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    builder = SparkSession.Builder().appName(name)
    for key, value in {**LOCAL, "spark.eventLog.dir": folder.resolve().as_uri(), **conf}.items():
        builder = builder.config(key, value)
    spark = builder.getOrCreate()
    spark.sparkContext.setLogLevel("OFF")
    application = spark.sparkContext.applicationId
    try:
        job(spark)
    finally:
        spark.stop()
    return next(path for path in folder.iterdir() if application in path.name and not path.name.startswith("."))


def fraud_check(rows: int) -> Job:
    def job(spark: SparkSession) -> object:
        spark.sparkContext.setJobDescription("Compare each click's device with its user's")
        spark.sql(CLICKS.format(rows=rows)).createOrReplaceTempView("clicks")
        spark.sql("SELECT id AS user_id, md5(string(id)) AS known FROM range(100000)").createOrReplaceTempView("users")
        distance = "levenshtein(hex(device), known)"
        return spark.sql(f"SELECT sum({distance}) FROM clicks LEFT JOIN users USING (user_id)").collect()

    return job


def spilling(spark: SparkSession) -> object:
    rows = spark.sql("SELECT id, md5(string(id)) AS text FROM range(0, 1500000, 1, 2)")
    rows.sortWithinPartitions("text").write.format("noop").mode("overwrite").save()
    return None


def fragmented(tasks: int) -> Job:
    return lambda spark: spark.range(0, tasks, 1, tasks).write.format("noop").mode("overwrite").save()


def failing(spark: SparkSession) -> object:
    try:
        return spark.sql("SELECT sum(if(id = 70, raise_error('row 70 is bad'), id)) FROM range(0, 80, 1, 4)").collect()
    except (PySparkException, Py4JJavaError) as error:
        return error


def healthy(spark: SparkSession) -> object:
    return spark.sql("SELECT id % 1000, count(*) FROM range(0, 4000000, 1, 4) GROUP BY 1").collect()


def codec(name: str) -> dict[str, str]:
    return {"spark.eventLog.compress": "true", "spark.eventLog.compression.codec": name}


def faults(folder: Path) -> dict[str, Path]:
    few = {"spark.sql.shuffle.partitions": "8"}
    rolling = {"spark.eventLog.rolling.enabled": "true", "spark.eventLog.rolling.maxFileSize": "2m"}
    jobs: dict[str, tuple[dict[str, str], Job]] = {
        "healthy": ({"spark.my.password": "hunter2"}, healthy),
        "skewed": ({**codec("lz4"), **NO_AQE, **NO_BROADCAST, **few}, fraud_check(800_000)),
        "spilling": ({**codec("snappy"), "spark.memory.fraction": "0.05", "spark.buffer.pageSize": "1m"}, spilling),
        "fragmented": ({**codec("zstd"), **rolling}, fragmented(1000)),
        "rolled": (rolling, fragmented(1000)),
        "failing": (codec("lzf"), failing),
    }
    return {name: record(folder, name, conf, job) for name, (conf, job) in jobs.items()}


def large(folder: Path) -> dict[str, Path]:
    def job(spark: SparkSession) -> None:
        for _ in range(40):
            fragmented(5000)(spark)

    # By default Spark drops events when its listener falls behind.
    conf = {**codec("zstd"), "spark.scheduler.listenerbus.eventqueue.capacity": "500000", "spark.driver.memory": "3g"}
    return {"large": record(folder, "large", conf, job)}


def without_machine(event: dict[str, Any]) -> dict[str, Any]:
    """Leaves out the paths, the user's name and what else describes the machine."""

    def portable(settings: dict[str, str]) -> dict[str, str]:
        return {key: value for key, value in settings.items() if "/" not in value and "JavaOptions" not in key}

    if event["Event"] == "SparkListenerEnvironmentUpdate":
        empty: dict[str, object] = {section: {} for section in event if section != "Event"}
        return {**event, **empty, "Spark Properties": portable(event["Spark Properties"])}
    for field in ("Properties", "modifiedConfigs"):
        if field in event:
            event[field] = portable(event[field])
    return {**event, "User": "spark"} if "User" in event else event


def samples(folder: Path) -> dict[str, Path]:
    shared = {"spark.sql.shuffle.partitions": "16", "spark.sql.adaptive.advisoryPartitionSizeInBytes": "1m"}
    folder.mkdir(parents=True, exist_ok=True)
    saved = {}
    with tempfile.TemporaryDirectory() as scratch:
        # So that neither log pays for the JVM's warming up. The first session's settings also stay for the others.
        record(Path(scratch), "Warm-up", {}, fraud_check(500_000))
        for name, conf in {"before": {**shared, **NO_BROADCAST}, "after": {**shared, **BROADCAST}}.items():
            log = record(Path(scratch), f"Fraud check, {name} the fix", conf, fraud_check(6_000_000))
            lines = log.read_text().replace(f"{Path(__file__).resolve().parent}/", "").splitlines()
            text = "".join(
                json.dumps(without_machine(json.loads(line)), separators=(",", ":")) + "\n" for line in lines
            )
            saved[name] = folder / f"fraud-check-{name}.gz"
            saved[name].write_bytes(gzip.compress(text.encode(), mtime=0))
    return saved


if __name__ == "__main__":
    logs = {"faults": faults, "large": large, "samples": samples}[sys.argv[1]](Path(sys.argv[2]))
    print("logs", json.dumps({name: str(path) for name, path in logs.items()}))
