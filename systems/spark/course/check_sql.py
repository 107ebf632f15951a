import re

from pyspark.sql import functions as F

from . import settings
from .jvm import items
from .lesson import checks
from .metrics import final_plan, measured, partitions, plan, shuffles

NO_BROADCAST = {"autoBroadcastJoinThreshold": -1}


def partitioned_table(lesson, name):
    lesson.sql(f"""
        CREATE TABLE IF NOT EXISTS {name} USING parquet PARTITIONED BY (date)
        AS SELECT user_id, page_id, date_add(DATE '2025-06-07', int(seq % 3)) AS date FROM user_visit_action""")


def estimate(frame):
    return frame._jdf.queryExecution().optimizedPlan().stats().toString()


@checks("pushdown-and-pruning")
def the_scan_shows_what_was_pushed(lesson):
    partitioned_table(lesson, "by_day")
    text = lesson.run_sql()[0][0][0]
    assert re.search(r"PartitionFilters: .*= 2025-06-08", text)
    assert re.search(r"PushedFilters: .*EqualTo\(page_id,3\)", text)
    assert "ReadSchema: struct<user_id:bigint,page_id:bigint>" in text
    assert settings.default("spark.sql.optimizer.excludedRules") == "None"
    with measured(lesson.sc) as work:
        lesson.actions.where("seq < 10").collect()
    assert work.total("inputRecords") == 3000

    joined = lesson.actions.join(lesson.users, "user_id", "left")
    assert plan(joined.where("user_id = 7")).count("EqualTo(user_id,7)") == 2
    assert plan(joined.where("page_id = 3")).count("EqualTo(") == 1


@checks("statistics-and-cbo")
def analysed_columns_give_a_filter_its_estimate(lesson):
    *_, described, explained = lesson.run_sql()
    for key in lesson.snippet_settings:
        lesson.states_default(key, "false", "off by default")
    lesson.states_default("spark.sql.cbo.joinReorder.dp.threshold", "12")
    assert dict(described)["max"] == "79"
    assert 15 < int(re.search(r"Filter .*rowCount=(\d+)", explained[0][0])[1]) < 30
    lesson.set({"cbo.enabled": False})
    assert "rowCount" not in estimate(lesson.users.where("age >= 70"))


@checks("statistics-and-cbo")
def an_analysed_size_counts_without_cbo(lesson):
    partitioned_table(lesson, "unanalysed")
    query = "SELECT * FROM range(100000000) JOIN unanalysed ON id = user_id"
    assert "8.0 EiB" in estimate(lesson.table("unanalysed"))
    assert "SortMergeJoin" in plan(lesson.sql(query))
    lesson.sql("ANALYZE TABLE unanalysed COMPUTE STATISTICS")
    assert "BroadcastHashJoin" in plan(lesson.sql(query))


@checks("statistics-and-cbo")
def reordering_needs_every_row_count(lesson):
    for name, rows in {"big_a": 2000, "big_b": 2000, "tiny": 2}.items():
        lesson.sql(
            f"CREATE TABLE {name} USING parquet AS SELECT id % 10 AS k, id AS {name}_id FROM range(0, {rows}, 1, 1)"
        )
    lesson.set({"cbo.enabled": True, "cbo.joinReorder.enabled": True})

    def joined_last():
        query = "SELECT * FROM big_a JOIN big_b ON big_a.k = big_b.k JOIN tiny ON big_b_id = tiny_id"
        return re.findall(r"default\.(\w+)", lesson.sql(query)._jdf.queryExecution().optimizedPlan().toString())[-1]

    found = []
    for name in ["big_a", "big_b", "tiny"]:
        lesson.sql(f"ANALYZE TABLE {name} COMPUTE STATISTICS FOR ALL COLUMNS")
        found.append(joined_last())
    assert found == ["tiny", "tiny", "big_a"]


@checks("join-strategies")
def hints_have_one_order_and_the_planner_another(lesson):
    lesson.states_default("spark.sql.autoBroadcastJoinThreshold", "10MB")
    lesson.set(NO_BROADCAST)
    joins = re.findall(r"(\w+)Join ", lesson.run_cell().printed)
    assert joins == ["BroadcastHash", "SortMerge", "ShuffledHash"]

    large, small = lesson.spark.range(100_000), lesson.spark.range(1000)
    assert "BroadcastHashJoin" in plan(large.hint("merge").join(small.hint("broadcast"), "id"))
    assert "SortMergeJoin" in plan(large.hint("merge").join(small.hint("shuffle_hash"), "id"))
    # The small side is too large to broadcast, but one partition of it is not.
    lesson.set({"autoBroadcastJoinThreshold": 4000})
    assert "SortMergeJoin" in plan(large.join(small, "id"))
    lesson.states_default("spark.sql.join.preferSortMergeJoin", "true")
    lesson.set({"join.preferSortMergeJoin": False})
    assert "ShuffledHashJoin" in plan(large.join(small, "id"))


@checks("bucketed-join")
def buckets_save_the_shuffle_but_not_the_sort(lesson):
    printed = lesson.run_cell().printed
    assert "SortMergeJoin" in printed
    assert "Exchange" not in printed
    lesson.actions.repartition(8, "user_id").write.bucketBy(8, "user_id").sortBy("user_id").saveAsTable("in_buckets")
    lesson.states_default("spark.sql.sources.bucketing.enabled", "true")
    lesson.states_default("spark.sql.bucketing.coalesceBucketsInJoin.enabled", "false")
    lesson.set(NO_BROADCAST)
    for count in [8, 4]:
        lesson.users.write.bucketBy(count, "user_id").sortBy("user_id").saveAsTable(f"users_in_{count}")
    actions, users = lesson.table("in_buckets"), lesson.table("users_in_8")
    assert len(actions.inputFiles()) == 8
    assert shuffles(actions.join(users, "user_id")) == 0
    assert shuffles(actions.join(lesson.table("users_in_4"), "user_id")) == 1
    assert shuffles(lesson.spark.read.parquet(*actions.inputFiles()).join(users, "user_id")) == 1
    assert shuffles(actions.join(users, actions.user_id == users.user_id.cast("double"))) == 2
    assert plan(actions.join(users, "user_id")).count("Sort [") == 2
    lesson.set({"legacy.bucketedTableScan.outputOrdering": True})
    assert "Sort [" not in plan(actions.join(users, "user_id"))


@checks("aqe-coalescing")
def parallelism_comes_before_the_advisory_size(lesson):
    conf = lesson.submit()
    for key in ["enabled", "coalescePartitions.enabled", "coalescePartitions.parallelismFirst"]:
        lesson.states_default(f"spark.sql.adaptive.{key}", "true", "by default")
    lesson.states_default("spark.dynamicAllocation.enabled", "false", "is off")
    settings.check_default("spark.dynamicAllocation.shuffleTracking.enabled", "true")

    lesson.set({"adaptive.coalescePartitions.minPartitionSize": "1b"})
    assert partitions(lesson.actions.groupBy("seq").count()) >= 2
    lesson.set({key.removeprefix("spark.sql."): value for key, value in conf.items() if key.startswith("spark.sql.ad")})
    grouped = lesson.actions.groupBy("seq").count()
    assert ", 1000)" in plan(grouped)
    assert partitions(grouped) == 1
    assert partitions(lesson.actions.repartition(7, "seq")) == 7


@checks("aqe-switching-joins")
def a_measured_side_is_broadcast(lesson):
    assert settings.default("spark.sql.adaptive.autoBroadcastJoinThreshold") == "None"
    lesson.states_default("spark.sql.autoBroadcastJoinThreshold", "10MB")
    lesson.set(NO_BROADCAST)
    query = "SELECT count(name) FROM user_visit_action JOIN user_info USING (user_id)"
    assert "isFinalPlan=false" in plan(lesson.sql(query))
    final, initial = lesson.run_cell().printed.split("== Initial Plan ==")
    assert "== Final Plan ==" in final
    assert "BroadcastHashJoin" in final
    assert "SortMergeJoin" in initial


@checks("aqe-switching-joins")
def a_sparse_side_is_not_broadcast_in_an_inner_join(lesson):
    lesson.set({**NO_BROADCAST, "adaptive.autoBroadcastJoinThreshold": "1k", "shuffle.partitions": 20})
    large, sparse = lesson.spark.range(0, 1000, 1, 2), lesson.spark.range(0, 2, 1, 2)
    joins = {how: large.join(sparse, "id", how) for how in ["inner", "left", "anti"]}
    joins["right"] = sparse.join(large, "id", "right")
    assert [how for how, joined in joins.items() if "BroadcastHashJoin" not in final_plan(joined)] == ["inner"]


@checks("dynamic-partition-pruning")
def pruning_needs_a_broadcast_to_reuse(lesson):
    lesson.run_sql()
    lesson.sets_only_defaults()
    partitioned_table(lesson, "by_day")
    lesson.set({**NO_BROADCAST, "adaptive.enabled": False})
    days = lesson.spark.range(3).selectExpr("date_add(DATE '2025-06-07', int(id)) AS date", "id").where("id = 1")

    def read(dimension):
        joined = lesson.table("by_day").join(dimension, "date")
        text = final_plan(joined)
        scan = items(joined._jdf.queryExecution().executedPlan().collectLeaves())[0]
        metric = scan.metrics().apply("numPartitions")
        assert metric.name().get() == "number of partitions read"
        return re.search(r"PartitionFilters: .*dynamicpruningexpression\((true|date)", text)[1], metric.value()

    assert read(days) == ("true", 3)
    assert read(days.hint("broadcast")) == ("date", 1)


@checks("udfs-and-windows")
def a_python_udf_is_not_pushed_down(lesson):
    ran = lesson.run_cell({'@udf("int")': '@udf("int", useArrow=True)'})
    assert ran["items_in"].deterministic
    assert re.findall(r"(\d|NULL)\|\n", ran.printed) == ["3", "1", "NULL", "2"]
    text = plan(lesson.actions.where(ran["items_in"]("session_id") == 1))
    assert "ArrowEvalPython" in text
    assert "PushedFilters: []" in text
    cities = lesson.sql("SELECT listagg(DISTINCT city_name, ',') FROM VALUES ('a'), ('b'), ('a') t(city_name)")
    assert sorted(cities.first()[0].split(",")) == ["a", "b"]


@checks("udfs-and-windows")
def the_group_limit_has_a_threshold(lesson):
    lesson.states_default("spark.sql.optimizer.windowGroupLimitThreshold", "1000")
    for function in ["row_number", "rank", "dense_rank"]:
        ranked = lesson.actions.selectExpr(f"{function}() OVER (PARTITION BY city_id ORDER BY seq) AS place")
        assert ["WindowGroupLimit" in plan(ranked.where(f"place <= {n}")) for n in [1000, 1001]] == [True, False]


@checks("python-udf-cost")
def a_python_udf_is_a_step_of_its_own(lesson):
    for arrow, step in {False: "BatchEvalPython", True: "ArrowEvalPython"}.items():
        ran = lesson.run_cell({'"string")': f'"string", useArrow={arrow})'})
        _, own, built_in = ran.printed.split("== Physical Plan ==")
        assert step in own
        assert "EvalPython" not in built_in
        assert all("['WORD0', 'WORD1', 'WORD2']" in printed for printed in [own, built_in])

    batch_size = F.pandas_udf(lambda ids: ids * 0 + len(ids), "long")
    assert lesson.spark.range(0, 50, 1, 1).select(batch_size("id")).collect()[0][0] == 50
    assert "PushedFilters: []" in plan(lesson.actions.where(batch_size("seq") == 1))
