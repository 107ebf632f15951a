import re
from operator import add
from pathlib import Path

from . import settings
from .application import LOCAL_DIR
from .jvm import internals, scala_object
from .lesson import checks, fails_with
from .metrics import partitions, shuffles
from .scala import scala_run

# A shuffle's handle says which writer its map tasks get.
BYPASS, TUNGSTEN, SORT = "BypassMergeSortShuffleHandle", "SerializedShuffleHandle", "BaseShuffleHandle"


def last_shuffle(rdd):
    dependency = rdd.dependencies().head()
    return (
        dependency if dependency.getClass().getSimpleName() == "ShuffleDependency" else last_shuffle(dependency.rdd())
    )


def writer(rdd):
    return last_shuffle(rdd).shuffleHandle().getClass().getSimpleName()


def shuffled(lesson, reducers):
    return lesson.spark.range(5000, 0, -1, 2).repartition(reducers, "id")._jdf.queryExecution().toRdd()


def data_files(folder):
    return len(list(Path(folder).rglob("part-*")))


@checks("shuffle-writers", "serialization")
def the_writer_depends_on_the_language_and_the_types(lesson):
    found = scala_run()
    assert found["reduceByKey"] == SORT
    assert [found[f"groupByKey, {case}"] for case in ["few reducers", "primitives", "objects"]] == [
        BYPASS,
        TUNGSTEN,
        SORT,
    ]
    assert writer(lesson.sc.parallelize([(1, 1)]).reduceByKey(add, 4)._jrdd.rdd()) == BYPASS


@checks("shuffle-writers")
def each_writer_leaves_a_data_file_and_an_index(lesson):
    lesson.states_default("spark.shuffle.sort.bypassMergeThreshold", "200")
    rdds = [shuffled(lesson, 200), shuffled(lesson, 201)]
    pairs = lesson.sc._jsc.parallelize([1, 2], 2).zipWithIndex()
    rdds.append(pairs.partitionBy(internals().HashPartitioner(201)).rdd())
    lesson.sc._jsc.sc().submitMapStage(last_shuffle(rdds[-1])).get()
    assert [writer(rdd) for rdd in rdds] == [BYPASS, TUNGSTEN, SORT]
    files = list(Path(LOCAL_DIR).rglob("shuffle_*"))
    for rdd in rdds:
        own = [file.suffix for file in files if file.name.startswith(f"shuffle_{last_shuffle(rdd).shuffleId()}_")]
        assert own.count(".data") == own.count(".index") == 2


@checks("shuffle-writers")
def the_threshold_moves_and_rows_are_not_sorted(lesson):
    ids = lesson.spark.range(5000, 0, -1, 2).repartition(201, "id").where("spark_partition_id() = 0").collect()
    assert ids != sorted(ids)
    with fails_with("ClassNotFoundException"):
        managers = scala_object("org.apache.spark.shuffle.ShuffleManager")
        managers.create(settings.spark_conf({"spark.shuffle.manager": "hash"}), True)
    lesson.submit()
    lesson.start(lesson.snippet_settings)
    assert writer(shuffled(lesson, 201)) == BYPASS


@checks("shuffle-buffers")
def the_buffers_are_fixed_at_the_start(lesson):
    lesson.submit()
    lesson.states_default("spark.shuffle.file.buffer", "32k")
    lesson.states_default("spark.reducer.maxSizeInFlight", "48m")
    assert settings.parse("spark.reducer.maxSizeInFlight", "1900k") == settings.parse(
        "spark.reducer.maxSizeInFlight", "1m"
    )
    for key, value in lesson.snippet_settings.items():
        with fails_with("CANNOT_MODIFY_CONFIG"):
            lesson.spark.conf.set(key, value)


@checks("small-files-in")
def files_are_packed_up_to_the_split_size(lesson):
    lesson.start({"spark.files.openCostInBytes": "1g"})
    assert re.findall(r"Tasks: (\d+)", lesson.run_cell().printed) == ["2", "20"]
    lesson.states_default("spark.sql.files.maxPartitionBytes", "128MB")
    lesson.states_default("spark.sql.files.openCostInBytes", "4MB")
    lesson.spark.range(0, 100, 1, 10).write.parquet("events")
    ran = lesson.run_python()
    # All would fit in maxPartitionBytes, and the other open cost would give each file a task.
    assert ran.printed == "10 2\n"
    assert data_files("events_compacted") == 1

    lines = lesson.spark.range(0, 5000, 1, 1).selectExpr("string(id)")
    lesson.set({"files.maxPartitionBytes": "1k"})
    for codec in ["gzip", "none"]:
        lines.write.text(lesson.path(codec), compression=codec)
    assert partitions(lesson.spark.read.text(lesson.path("gzip"))) == 1
    assert partitions(lesson.spark.read.text(lesson.path("none"))) > 10


@checks("small-files-out")
def rebalance_leaves_a_file_for_each_city(lesson):
    table = lesson.path("table")
    lesson.sql(f"""
        CREATE TABLE by_city (seq LONG, user_id LONG, city_id LONG) USING parquet
        PARTITIONED BY (city_id) LOCATION '{table}'""")
    lesson.run_sql()
    assert re.findall(r"\d+", lesson.run_cell().printed) == ["20", "5"]
    lesson.run_python()
    assert data_files(table) == data_files("by_city") == 5
    lesson.actions.write.partitionBy("city_id").parquet(lesson.path("plain"))
    assert data_files(lesson.path("plain")) == 10
    lesson.states_default("spark.sql.adaptive.advisoryPartitionSizeInBytes", "64MB", "64 MB")
    lesson.states_default("spark.sql.files.maxRecordsPerFile", "0", "no limit")
    lesson.set({"files.maxRecordsPerFile": 2000, "adaptive.enabled": False})
    lesson.actions.write.parquet(lesson.path("capped"))
    assert data_files(lesson.path("capped")) == 4
    assert shuffles(lesson.actions.hint("rebalance", "city_id")) == 0


@checks("small-files-out", "two-phase-aggregation")
def checksums_guard_a_random_shuffle(lesson):
    dependency = last_shuffle(
        lesson.actions.selectExpr("rand() AS salt").repartition(4, "salt")._jdf.queryExecution().toRdd()
    )
    assert dependency.checksumMismatchFullRetryEnabled()
    assert len(dependency.rowBasedChecksums()) == 4
