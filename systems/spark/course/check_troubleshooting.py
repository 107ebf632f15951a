from concurrent.futures import ThreadPoolExecutor
from unittest.mock import MagicMock

from pyspark.sql import Observation, SparkSession
from pyspark.sql import functions as F

from . import application, settings
from .application import ACTIONS
from .lesson import checks, execute
from .metrics import measured, plan
from .scala import scala_run


def counting(lesson):
    """An RDD of 100 pairs, and the number of them that have been computed."""
    computed = lesson.sc.accumulator(0)
    return lesson.sc.parallelize(range(100), 2).map(lambda n: computed.add(1) or (n, n)), computed


@checks("reducer-out-of-memory")
def the_fixes_gather_no_list(lesson):
    ran = lesson.run_cell()
    distinct = ran["sessions"]
    gathered = ran["actions"].groupBy("user_id").agg(F.size(F.array_distinct(F.collect_list("session_id"))))
    assert dict(distinct.collect()) == dict(gathered.collect())
    assert "collect_" not in plan(distinct)
    assert "[(0, 3000), (1, 1000)," in ran.printed
    lesson.states_default("spark.task.maxFailures", "4", "times (4)")


@checks("reducer-out-of-memory")
def one_key_can_spill(lesson):
    for operator in ["windowExec", "sortMergeJoinExec"]:
        lesson.set({f"{operator}.buffer.in.memory.threshold": 100, f"{operator}.buffer.spill.threshold": 1000})
    window = lesson.actions.selectExpr("count(*) OVER (PARTITION BY user_id)")
    for frame in [window, lesson.users.hint("merge").join(lesson.actions, "user_id")]:
        with measured(lesson.sc) as work:
            frame.collect()
        assert work.total("diskBytesSpilled") > 0


@checks("lost-executor")
def the_defaults_are_as_stated(lesson):
    lesson.submit()
    for key, value in zip(lesson.snippet_settings, ["3", "5s", "120s", "false"], strict=True):
        lesson.states_default(key, value)


@checks("reading-event-logs")
def a_log_is_written_only_when_asked(lesson):
    lesson.submit()
    lesson.states_default("spark.eventLog.enabled", "false", "off by default")
    spark = lesson.start({**lesson.snippet_settings, "spark.eventLog.dir": str(lesson.folder)})
    name = spark.sparkContext.applicationId
    application.stop()
    assert any(name in path.name for path in lesson.folder.iterdir())


@checks("speculation")
def speculation_is_off_by_default(lesson):
    conf = lesson.submit()
    lesson.states_default("spark.speculation", "false", "off by default")
    for key in ["spark.speculation.quantile", "spark.speculation.multiplier"]:
        lesson.states_default(key, conf[key])
    settings.check_default("spark.speculation.efficiency.enabled", "true")


@checks("task-not-serializable")
def a_connection_is_opened_where_it_is_used(lesson):
    refusal, priced, searches = lesson.run_cell().printed.splitlines()
    assert refusal.startswith("PicklingError")
    assert (priced, searches) == ("[(0, 0), (1, 10), (2, 20), (3, 30)]", "['tea']")
    assert lesson.sc.range(2).map(lambda _: None).collect() == [None, None]


@checks("task-not-serializable")
def a_field_drags_in_its_object(lesson):
    found = scala_run()
    for words in ["Task not serializable", "Serialization stack", "Connection"]:
        assert words in found["field in a closure"]
    assert found["copy in a closure"] == ""


@checks("accumulators")
def each_computation_counts(lesson):
    ran = lesson.run_cell()
    assert (ran["bad"].value, ran["again"].value) == (3, 6)
    assert lesson.run_python(Observation=Observation, path=lesson.path("out")).printed == f"{ACTIONS // 10}\n"
    pairs, computed = counting(lesson)
    pairs.take(1)
    assert computed.value < 100
    pairs, computed = counting(lesson)
    pairs.sortByKey().collect()
    assert computed.value == 300


@checks("cache-and-checkpoint")
def a_checkpoint_is_a_second_job(lesson):
    printed = lesson.run_cell({"/tmp": str(lesson.folder)}).printed
    assert "200 visitors. Checkpointed: True" in printed
    assert len(list(lesson.folder.glob("checkpoints/*/rdd-*"))) == 2
    assert "Scan ExistingRDD" in printed
    assert "Range" not in printed

    visitors, computed = counting(lesson)
    assert visitors.cache() is visitors
    visitors.checkpoint()
    visitors.count()
    assert computed.value == 100

    uncached, computed = counting(lesson)
    uncached.checkpoint()
    with measured(lesson.sc) as work:
        uncached.count()
    assert (work.jobs, computed.value) == (2, 200)


def pool_settings(sc, name):
    pool = sc._jsc.sc().getPoolForName(name).get()
    return pool.weight(), pool.minShare(), str(pool.schedulingMode())


@checks("queues")
def the_mode_is_the_applications_and_the_pool_the_threads(lesson):
    lesson.states_default("spark.scheduler.mode", "FIFO")
    code = lesson.section.take("python")

    def mode_after_snippet():
        sc = execute(code, {"SparkSession": SparkSession})["spark"].sparkContext
        return sc, str(sc._jsc.sc().getSchedulingMode())

    lesson.start({})
    assert mode_after_snippet()[1] == "FIFO"
    application.stop()
    sc, mode = mode_after_snippet()
    assert mode == "FAIR"
    with measured(sc) as work, ThreadPoolExecutor(1) as other_thread:
        execute(lesson.section.take("python cell"), {"spark": SparkSession(sc), "sc": sc})
        assert sc.getLocalProperty("spark.scheduler.pool") is None
        sc.setLocalProperty("spark.scheduler.pool", "dashboard")
        other_thread.submit(lambda: sc._jsc.parallelize([1], 1).count()).result()
    *of_cell, of_other_thread = (stage.schedulingPool() for stage in work.stages)
    assert (set(of_cell), of_other_thread) == ({"dashboard"}, "default")
    assert pool_settings(sc, "dashboard") == (1, 0, "FIFO")
    assert settings.submitted(["--master", "yarn", "--queue", "short", "job.py"])["spark.yarn.queue"] == "short"


@checks("queues")
def a_file_describes_the_pools(lesson):
    pools = lesson.folder / "pools.xml"
    pool = "<weight>3</weight><minShare>2</minShare><schedulingMode>FAIR</schedulingMode>"
    pools.write_text(f'<allocations><pool name="short">{pool}</pool></allocations>')
    lesson.start({"spark.scheduler.mode": "FAIR", "spark.scheduler.allocation.file": pools.as_uri()})
    assert pool_settings(lesson.sc, "short") == (3, 2, "FAIR")


@checks("a-thousand-ors")
def only_a_loop_builds_a_deep_tree(lesson):
    def depth(frame):
        return frame._jdf.queryExecution().analyzed().condition().height()

    ran = lesson.run_cell()
    ids, chained, listed, joined = (ran[name] for name in ["ids", "chained", "listed", "joined"])
    assert chained.count() == listed.count() == joined.count() > 0
    assert depth(chained) > len(ids)
    assert depth(listed) <= 3
    assert depth(lesson.actions.where(" OR ".join(f"user_id = {i}" for i in range(1024)))) < 15
    assert ["INSET" in plan(lesson.actions.where(F.col("user_id").isin(ids[:n]))) for n in [10, 11]] == [False, True]


@checks("stream-leak")
def a_watermark_drops_state(lesson):
    lesson.set({"shuffle.partitions": 1})
    assert [line.split()[-1] for line in lesson.run_cell().printed.splitlines()] == ["288", "13"]
    # Three sessions, five hours apart.
    log = lesson.sql(
        "SELECT id AS session_id, timestamp_seconds((id + 1) * 18000) AS action_time FROM range(0, 3, 1, 1)"
    )
    log.write.parquet(lesson.path("log"))
    events = lesson.spark.readStream.schema(log.schema).parquet(lesson.path("log"))

    def state_rows(stream, mode="append"):
        query = stream.writeStream.format("noop").outputMode(mode).trigger(availableNow=True).start()
        query.awaitTermination()
        return lesson.run_python(events=events, query=query).values[-1]

    for_ever, expiring, _ = lesson.run_python(events=events, query=MagicMock()).values
    assert (state_rows(for_ever), state_rows(expiring)) == (3, 1)
    watermarked = events.withWatermark("action_time", "2 hours")
    by_hour = watermarked.groupBy(F.window("action_time", "1 hour")).count()
    assert (state_rows(by_hour, "update"), state_rows(by_hour, "complete")) == (1, 3)
    assert state_rows(watermarked.groupBy("session_id").count(), "update") == 3
    assert settings.default("spark.sql.streaming.stateStore.providerClass").endswith("HDFSBackedStateStoreProvider")
