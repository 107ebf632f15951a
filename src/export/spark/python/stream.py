# The ad stream under Structured Streaming. Spark finds each batch's offsets, and may give a batch again.

import argparse
import json
import re
import sys
from threading import Lock
from typing import Any

from database import Database, DatabaseError, check_jdbc_url, plain_rows
from pyspark.errors import PySparkException
from pyspark.sql import Column, DataFrame, SparkSession
from pyspark.sql import functions as F
from stream_state import StreamState
from task_table import running_task


def stream_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--kafka", required=True, metavar="HOST:PORT", help="the brokers, with commas between")
    parser.add_argument("--topic", required=True)
    parser.add_argument("--jdbc-url", required=True, help="the user and password are in MYSQL_USER and MYSQL_PWD")
    parser.add_argument("--task-id", required=True, type=int, help="the task_id of the stream's rows")
    parser.add_argument("--checkpoint", required=True, metavar="FOLDER", help="one that outlasts the driver")
    parser.add_argument("--interval", type=float, default=5, metavar="SECONDS", help="between batches")
    parser.add_argument("--max-messages", type=int, default=200_000, help="in one batch")
    parser.add_argument("--option", action="append", default=[], metavar="KEY=VALUE", help="of Spark's Kafka source")
    parser.add_argument("--conf", action="append", default=[], metavar="KEY=VALUE", help="in place of one of SETTINGS")
    args = parser.parse_args()
    check_jdbc_url(args.jdbc_url)
    if any("=" not in each for each in args.option + args.conf) or args.interval <= 0 or args.max_messages <= 0:
        parser.error("--option and --conf take KEY=VALUE, and --interval and --max-messages a number above 0")
    args.option, args.conf = (dict(each.split("=", 1) for each in pairs) for pairs in (args.option, args.conf))
    if any(re.search("jaas|password", key, re.IGNORECASE) for key in args.option):
        parser.error("--option must have no password, since Spark shows it. Use a JAAS file")
    return args


def by_partition(values: dict[int, int]) -> Column:
    known = F.from_json(F.lit(json.dumps(values)), "map<string, bigint>")
    return F.coalesce(F.try_element_at(known, F.col("partition").cast("string")), F.lit(0))


def unread(batch: DataFrame, offsets: dict[int, list[int]]) -> DataFrame:
    """The messages that MySQL has not counted, each with its `place` in its partition. Moves `offsets` past them."""
    is_new = F.col("offset") >= by_partition({partition: offset for partition, (offset, _) in offsets.items()})
    time = F.unix_millis("timestamp")
    spans = batch.groupBy("partition").agg(F.min("offset"), F.max("offset"), F.max(time), F.max(F.when(~is_new, time)))
    firsts = {}
    for partition, first, last, latest, latest_counted in spans.collect():
        next_offset, stored_time = offsets.get(partition, [0, latest])
        if latest_counted is not None and latest_counted > stored_time:
            raise DatabaseError(
                f"Partition {partition} has new messages at offsets that were counted, so the topic was made again. "
                "Give the job another --task-id."
            )
        offsets[partition] = [max(next_offset, last + 1), max(stored_time, latest)]
        firsts[partition] = first
    return batch.where(is_new).withColumn("place", F.col("offset") - by_partition(firsts))


def count_batch(batch: DataFrame, batch_id: int, state: StreamState, job: dict[str, Any]) -> None:
    spark = batch.sparkSession
    last_batch, offsets = state.lock()
    if batch_id > last_batch + 1:
        raise DatabaseError("The checkpoint is ahead of MySQL, as after a restore. Delete it, and start the job again.")
    unread(batch, offsets).createOrReplaceTempView("messages")
    for statement in job["parse"]:
        spark.sql(statement)
    stored = {
        "earlier_bans": state.bans(),
        "earlier_clicks": state.earlier_clicks(plain_rows(spark.sql(job["clicks"]))),
    }
    for view, rows in stored.items():
        texts = json.dumps([list(map(str, row)) for row in rows])
        spark.sql(job["state"][view], {"rows": texts}).createOrReplaceTempView(view)
    for statement in job["steps"]:
        spark.sql(statement)
    for table, query in job["added"].items():
        added = spark.sql(query)
        state.add(table, added.columns, plain_rows(added))
    [(lines, skipped, days)] = spark.sql(job["summary"]).collect()
    if skipped:
        bad = spark.sql(job["skipped"])
        state.sql.insert("stream_skipped", ["task_id", *bad.columns], ([state.task_id, *r] for r in plain_rows(bad)))
    state.summarise(days)
    state.advance(batch_id, offsets, lines, skipped)


def follow(spark: SparkSession, args: argparse.Namespace, job: dict[str, Any]) -> None:
    database = Database(spark, args.jdbc_url)
    rules = {**job["rules"], "topic": args.topic}
    turn = Lock()
    with database.transaction() as sql:
        checkpoint = StreamState(sql, args.task_id, rules).prepare(job["mysql"])

    def on_batch(batch: DataFrame, batch_id: int) -> None:
        try:
            with turn, database.transaction() as sql:
                state = StreamState(sql, args.task_id, rules)
                state.lift_bans()
                count_batch(batch.persist(), batch_id, state, job)
        finally:
            session = batch.sparkSession
            for view in session.sql("SHOW VIEWS").where("isTemporary").collect():
                session.catalog.dropTempView(view.viewName)
            batch.unpersist()

    source = {
        "kafka.bootstrap.servers": args.kafka,
        "kafka.isolation.level": "read_committed",
        "subscribe": args.topic,
        "startingOffsets": "earliest",
        "maxOffsetsPerTrigger": args.max_messages,
        **args.option,
    }
    with running_task(database, args.task_id):
        messages = spark.readStream.format("kafka").options(**source).load()
        writer = messages.writeStream.foreachBatch(on_batch).trigger(processingTime=f"{args.interval} seconds")
        query = writer.start(checkpointLocation=f"{args.checkpoint}/{checkpoint}")
        # With no new messages there is no batch, and a lift must not wait for one.
        while not query.awaitTermination(max(round(args.interval), 1)):
            with turn, database.transaction() as sql:
                StreamState(sql, args.task_id, rules).lift_bans()


def run_stream(job: dict[str, Any]) -> None:
    args = stream_arguments()
    conf = {**job["settings"], "spark.sql.catalogImplementation": "in-memory", **args.conf}
    rules = {**job["rules"], "timeZone": conf["spark.sql.session.timeZone"]}
    with SparkSession.builder.appName("shufflebook ads stream").config(map=conf).getOrCreate() as spark:
        spark.sparkContext.setLogLevel("WARN")
        if "spark.sql.shuffle.partitions" not in conf:
            # A batch is small, and 200 tasks for each of its shuffles would be most of its time.
            spark.conf.set("spark.sql.shuffle.partitions", max(spark.sparkContext.defaultParallelism, 2))
        try:
            follow(spark, args, {**job, "rules": rules})
        except (DatabaseError, PySparkException) as error:
            ours = re.findall(r"DatabaseError: (.*)", str(error))
            sys.exit(ours[-1] if ours else str(error))
