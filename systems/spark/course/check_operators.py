import gzip
import itertools
import json
import sqlite3
from collections.abc import Iterator
from operator import add
from pathlib import Path
from types import SimpleNamespace

from pyspark import TaskContext

from .application import ACTIONS
from .jvm import internals, scala_map
from .lesson import checks
from .metrics import measured, partition_sizes, partitions


@checks("reduce-by-key")
def combining_shrinks_the_shuffle(lesson):
    ran = lesson.run_cell()
    assert "[(0, 2000), (1, 2000), (2, 2000)]" in ran.printed
    assert "partial_count" in ran.printed.split("Exchange")[1]
    pairs = lesson.sc.parallelize([(i % 3, i) for i in range(6000)], 2)
    reduced = pairs.reduceByKey(add)
    with measured(lesson.sc) as combined:
        sums = reduced.collectAsMap()
    with measured(lesson.sc) as gathered:
        assert pairs.groupByKey().mapValues(sum).collectAsMap() == sums
    assert combined.total("shuffleWriteBytes") * 10 < gathered.total("shuffleWriteBytes")
    with measured(lesson.sc) as counted:
        assert pairs.countByKey() == {0: 2000, 1: 2000, 2: 2000}
    assert counted.total("shuffleWriteBytes") == 0


@checks("map-partitions")
def the_function_gets_an_iterator_for_each_partition(lesson):
    ran = lesson.run_cell()
    assert ran.printed.count(": 10") == 7
    assert ran["set_ups"].value == 2
    times = lesson.sc.parallelize(list(range(70)), 2)
    assert times.mapPartitions(lambda rows: [isinstance(rows, Iterator)]).collect() == [True, True]

    def first_batch(batches):
        yield next(batches)

    lesson.set({"execution.arrow.maxRecordsPerBatch": 10})
    frame = lesson.spark.range(0, 70, 1, 1)
    assert len(frame.mapInPandas(first_batch, "id long").collect()) == 10
    assert len(frame.mapInArrow(first_batch, "id long").collect()) == 10


@checks("foreach-partition")
def a_partition_takes_one_connection(lesson):
    assert lesson.run_cell().printed == "8 connections and 16 batches for 9000 rows\n"
    url, jdbc_url = lesson.path("actions.db"), "jdbc:derby:memory:course;create=true"
    db = sqlite3.connect(url)
    db.execute("CREATE TABLE actions (id PRIMARY KEY)")
    connections = lesson.sc.accumulator(0)

    def connect(url):
        connections.add(1)
        return sqlite3.connect(url, timeout=600)

    lesson.run_python(
        df=lesson.spark.range(0, 9000, 1, 16),
        url=url,
        jdbc_url=jdbc_url,
        psycopg=SimpleNamespace(connect=connect),
        islice=itertools.islice,
        UPSERT="INSERT OR REPLACE INTO actions VALUES (?)",
    )
    assert connections.value == 8
    assert db.execute("SELECT count(*) FROM actions").fetchone() == (9000,)
    assert lesson.spark.read.jdbc(jdbc_url, "actions").count() == 9000
    options = internals().sql.execution.datasources.jdbc.JDBCOptions(jdbc_url, "actions", scala_map({}))
    assert options.batchSize() == 1000


@checks("foreach-partition", "speculation")
def a_second_attempt_writes_again(lesson):
    written = lesson.folder / "written"

    def save(rows):
        for row in rows:
            with written.open("a") as file:
                file.write(str(row))
            assert row < 1 or TaskContext.get().attemptNumber() > 0

    lesson.sc.parallelize(range(3), 1).foreachPartition(save)
    assert written.read_text() == "01012"


@checks("coalesce-and-repartition")
def coalesce_never_looks_at_sizes(lesson):
    _, coalesced, dealt = (json.loads(line.split(":")[1]) for line in lesson.run_cell().printed.splitlines())
    assert coalesced == [200, 0, 0, 0]
    assert max(dealt) - min(dealt) <= 2
    Path("log.json.gz").write_bytes(gzip.compress("".join(f'{{"id": {i}}}\n' for i in range(ACTIONS)).encode()))
    orders = lesson.spark.range(0, 800, 1, 8)
    _, repartitioned = lesson.run_python(orders=orders, path=lesson.path("orders")).values
    assert len(list(lesson.folder.glob("orders/part-*"))) == 4
    assert partitions(repartitioned) == 200
    orders.createTempView("orders")
    with measured(lesson.sc) as work:
        assert len(lesson.run_sql()[0]) == 800
    assert (work.total("numTasks"), work.total("shuffleWriteBytes")) == (4, 0)
    assert partitions(orders.hint("repartition", 4)) == 4
    assert partitions(orders.hint("rebalance")) == 1
    assert partitions(orders.where("id < 200")) == 8
    assert partition_sizes(orders.where("id < 200").coalesce(4)) == [200]
