import re

from pyspark.sql import functions as F

from .application import ACTIONS
from .lesson import checks, fails_with
from .metrics import final_plan, measured, partition_sizes, plan, shuffles

HOT_ROWS = ACTIONS // 2
NULL_ROWS = ACTIONS // 10
UNTUNED = {"autoBroadcastJoinThreshold": -1, "adaptive.enabled": False, "shuffle.partitions": 16}
# As the defaults, for kilobytes in place of hundreds of megabytes.
SMALL_SKEW = {
    "autoBroadcastJoinThreshold": -1,
    "shuffle.partitions": 16,
    "adaptive.skewJoin.skewedPartitionThresholdInBytes": "10k",
    "adaptive.advisoryPartitionSizeInBytes": "20k",
}


def rows_and_largest_reducer(lesson, frame):
    with measured(lesson.sc) as work:
        rows = frame.collect()
    return sorted(map(repr, rows)), work.largest_reducer()


def plain_join(lesson):
    return lesson.actions.join(lesson.users, "user_id", "left")


def numbered(lesson):
    return lesson.actions.selectExpr("row_number() OVER (PARTITION BY user_id ORDER BY seq)")


@checks("finding-skew")
def a_sample_names_the_hot_key(lesson):
    assert re.findall(r"\| *(\w+)\| *\d+\|", lesson.run_cell().printed)[0] == "0"
    counts = lesson.actions.rdd.map(lambda row: (row.user_id, 1)).sample(False, 0.1, 1).countByKey()
    assert max(counts, key=counts.get) == 0
    assert len(counts) > 100


@checks("aggregate-at-source")
def counts_do_not_move_the_skew(lesson):
    lesson.sql("CREATE TABLE user_days (user_id LONG, n LONG, date DATE) USING parquet PARTITIONED BY (date)")
    with measured(lesson.sc) as work:
        lesson.run_sql()
    assert work.total("shuffleWriteRecords") <= 2 * 201
    totals = lesson.sql("SELECT sum(n), max(n), string(max(date)) FROM user_days").first()
    assert tuple(totals) == (ACTIONS // 3, HOT_ROWS // 3, "2024-03-01")


@checks("filter-hot-keys")
def only_an_inner_join_drops_null_keys(lesson):
    lesson.set(UNTUNED)
    clean = lesson.run_cell()["clean"]
    assert len(clean.collect()) == ACTIONS - HOT_ROWS - NULL_ROWS
    assert shuffles(clean) == 0
    for how, dropped in {"inner": NULL_ROWS, "left": 0}.items():
        with measured(lesson.sc) as work:
            lesson.actions.join(lesson.users, "user_id", how).collect()
        assert work.total("shuffleWriteRecords") == ACTIONS + 200 - dropped
    assert partition_sizes(lesson.actions.where("user_id IS NULL").repartition("user_id")) == [NULL_ROWS]


@checks("more-reducers")
def one_key_stays_in_one_reducer(lesson):
    pairs = lesson.sc.parallelize([(1, 1)], 2)
    printed = lesson.run_cell().printed
    assert ", 800)" in printed
    assert [int(rows) >= HOT_ROWS for rows in re.findall(r"largest has (\d+)", printed)] == [True, True]
    lesson.states_default("spark.sql.shuffle.partitions", "200")
    assert pairs.groupByKey().getNumPartitions() == 2
    lesson.set({**SMALL_SKEW, "shuffle.partitions": 800})
    window = numbered(lesson)
    assert rows_and_largest_reducer(lesson, window)[1] >= HOT_ROWS
    assert ", 800)" in plan(window)
    assert "AQEShuffleRead coalesced\n" in plan(window)


@checks("two-phase-aggregation")
def salt_helps_only_what_cannot_combine(lesson):
    def summarise(rows):
        return rows.head(1)[["user_id"]].assign(n=len(rows))

    def merge(rows):
        return rows.head(1)[["user_id"]].assign(n=rows.n.sum())

    lesson.set({**UNTUNED, "shuffle.partitions": 4})
    cell = lesson.run_cell()
    assert re.search(r"\| +0\| +3000\| +1\d\d\|", cell.printed)
    actions, salted = (cell[name].where("user_id < 5") for name in ["actions", "salted"])
    ran = lesson.run_python(salted=salted, summarise=summarise, merge=merge, schema="user_id long, n long")
    rows, largest = rows_and_largest_reducer(lesson, ran["result"])
    counted = actions.groupBy("user_id").agg(F.count("*").alias("n"))
    assert rows == sorted(map(repr, counted.collect()))
    assert largest < HOT_ROWS / 2
    assert "partial_count" in plan(counted).split("Exchange")[1]
    assert shuffles(salted.groupBy("user_id", "salt").count().groupBy("user_id").sum("count")) == 1


@checks("map-side-join")
def a_broadcast_needs_no_shuffle(lesson):
    ran = lesson.run_cell()
    assert ran.printed.count("BroadcastHashJoin") == 2
    joined = ran["joined"].select("*")
    lesson.set({"autoBroadcastJoinThreshold": lesson.snippet_settings["spark.sql.autoBroadcastJoinThreshold"]})
    assert "BroadcastHashJoin" in plan(lesson.spark.range(10**9).join(lesson.spark.range(4 * 10**6), "id"))
    lesson.set(UNTUNED)
    assert "BroadcastHashJoin" in plan(joined)
    assert shuffles(joined) == 0
    lesson.states_default("spark.sql.autoBroadcastJoinThreshold", "10MB")
    lesson.states_default("spark.sql.maxBroadcastTableSize", "8GB", "8 GB")
    lesson.set({"maxBroadcastTableSize": "1k"})
    with fails_with("Cannot broadcast the table"):
        joined.collect()


@checks("sample-split-union", "salt-and-expand")
def the_same_rows_come_from_smaller_reducers(lesson):
    lesson.set(UNTUNED)
    ran = lesson.run_cell()
    rows, largest = rows_and_largest_reducer(lesson, ran["joined"])
    plain_rows, plain_largest = rows_and_largest_reducer(lesson, ran["actions"].join(ran["users"], "user_id", "left"))
    assert rows == plain_rows
    assert largest * 2 < plain_largest


@checks("custom-partitioner")
def a_hot_key_gets_a_partition_to_itself(lesson):
    grouped = lesson.run_cell()["grouped"]
    keys = lesson.sc.runJob(grouped, lambda groups: [[key for key, _ in groups]], [0, 1, 2])
    assert keys[:2] == [[7], [500]]
    assert len(keys[2]) > 1
    assert max(partition_sizes(lesson.actions.repartitionByRange(16, "user_id"))) >= HOT_ROWS


@checks("aqe-skew-join")
def a_skewed_partition_is_split_and_the_rest_merged(lesson):
    lesson.run_sql()
    lesson.sets_only_defaults()
    lesson.set({"autoBroadcastJoinThreshold": -1})
    assert "skew=true" not in final_plan(plain_join(lesson))
    lesson.set({**SMALL_SKEW, "shuffle.partitions": 64})
    joined = plain_join(lesson)
    assert rows_and_largest_reducer(lesson, joined)[1] < HOT_ROWS
    assert "coalesced and skewed" in plan(joined)


@checks("aqe-skew-join")
def compression_hides_a_hot_key(lesson):
    def is_split():
        lesson.set(SMALL_SKEW)
        return "skew=true" in final_plan(plain_join(lesson).selectExpr("count(name)"))

    assert is_split()
    lesson.start({"spark.shuffle.compress": "true"})
    assert not is_split()


@checks("which-skew-fix")
def the_final_plan_names_the_fix(lesson):
    assert "BroadcastHashJoin" in lesson.run_cell().printed
    lesson.set(SMALL_SKEW)
    assert "SortMergeJoin(skew=true)" in lesson.run_cell().printed
