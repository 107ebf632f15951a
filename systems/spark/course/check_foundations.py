from heapq import nlargest

from pyspark import AccumulatorParam, Row

from .jvm import has_class
from .lesson import checks
from .metrics import final_plan, measured, plan


@checks("jobs-stages-tasks")
def a_map_stage_is_a_job_of_its_own(lesson):
    actions = lesson.actions
    with measured(lesson.sc) as idle:
        actions.groupBy("city_id").count()
    with measured(lesson.sc) as adaptive:
        ran = lesson.run_python()
    assert len(ran.values[-1]) == 5
    lesson.sets_only_defaults()
    lesson.states_default("spark.ui.port", "4040")
    lesson.states_default("spark.sql.adaptive.enabled", "true", "on by default")
    lesson.set({"adaptive.enabled": False, "shuffle.partitions": 4})
    with measured(lesson.sc) as static:
        actions.groupBy("city_id").count().collect()
    assert [(work.jobs, len(work.stages)) for work in [idle, adaptive, static]] == [(0, 0), (2, 2), (1, 2)]


@checks("reading-plans")
def explain_has_five_modes(lesson):
    lesson.set({"codegen.wholeStage": True, "codegen.factoryMode": "FALLBACK"})
    df = lesson.actions.groupBy("city_id").count()
    printed = lesson.run_python(df=df).printed
    assert printed.count("== Physical Plan ==") == 2
    assert "(1) Scan parquet" in printed
    assert "isFinalPlan=false" in plan(df)
    final = final_plan(df)
    assert "isFinalPlan=true" in final
    assert final.count("*(1)") > 1
    for mode, mark in {"extended": "== Analyzed", "cost": "Statistics(", "codegen": "GeneratedIterator"}.items():
        printed = lesson.run_python({'mode="formatted"': f'mode="{mode}"'}, df=df).printed
        assert mark in printed


class Histogram(AccumulatorParam):
    def zero(self, value):
        return {}

    def addInPlace(self, a, b):
        return {key: a.get(key, 0) + b.get(key, 0) for key in a | b}


@checks("sessions-with-rdds")
def the_four_techniques_work(lesson):
    counts = [Row(clicks=i // 4, orders=i // 2 % 2, pays=i % 2) for i in range(40)]
    ran = lesson.run_python(
        Histogram=Histogram,
        nlargest=nlargest,
        df=lesson.actions.selectExpr("seq % 2 AS hour"),
        fractions={0: 0.1, 1: 0.5},
        counts=lesson.sc.parallelize(counts, 2),
        pairs=lesson.sc.parallelize([(i % 2, i) for i in range(100)], 2),
    )
    histogram = ran["histogram"]
    lesson.sc.range(10, numSlices=2).foreach(lambda n: histogram.add({n % 2: 1}))
    assert histogram.value == {0: 5, 1: 5}
    sampled = dict(ran["sample"].groupBy("hour").count().collect())
    assert sampled != {0: 300, 1: 1500}
    assert abs(sampled[0] - 300) < 75 and abs(sampled[1] - 1500) < 150
    assert ran["top"] == counts[:-11:-1]
    assert ran["best"].collectAsMap() == {0: list(range(98, 78, -2)), 1: list(range(99, 79, -2))}
    assert has_class("org.apache.spark.util.AccumulatorV2")
    assert not has_class("org.apache.spark.AccumulatorParam")
