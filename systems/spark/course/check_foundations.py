import re

from .jvm import has_class
from .lesson import checks
from .metrics import final_plan, measured, plan


@checks("jobs-stages-tasks")
def a_map_stage_is_a_job_of_its_own(lesson):
    actions = lesson.actions
    with measured(lesson.sc) as idle:
        actions.groupBy("city_id").count()
    with measured(lesson.sc) as adaptive:
        ran = lesson.run_cell()
    assert ran.printed.count("count=1200") == 5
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
    ran = lesson.run_cell()
    df, printed = ran["df"], ran.printed
    assert printed.count("== Physical Plan ==") == 2
    assert "(1) Range" in printed
    assert "isFinalPlan=false" in plan(df)
    final = final_plan(df)
    assert "isFinalPlan=true" in final
    assert final.count("*(1)") > 1
    # An adaptive plan has no code until it has run.
    lesson.set({"adaptive.enabled": False})
    for mode, mark in {"extended": "== Analyzed", "cost": "Statistics(", "codegen": "GeneratedIterator"}.items():
        printed = lesson.run_cell({'"formatted"': f'"{mode}"'}).printed
        assert mark in printed


@checks("dataframes-sql-rdds")
def a_frame_and_its_sql_have_one_plan(lesson):
    ran = lesson.run_cell()
    frame, query = (re.sub(r"#\d+|plan_id=\d+", "", plan(ran[name])) for name in ["frame", "query"])
    assert frame == query
    assert "Python" not in frame
    assert ran["pairs"].countByKey() == dict(ran["frame"].collect())
    assert isinstance(ran["pairs"]._jrdd.first(), bytes | bytearray)


@checks("sessions-with-rdds")
def the_four_techniques_work(lesson):
    ran = lesson.run_cell()
    assert ran["histogram"].value == {0: 1000, 1: 1000}
    sampled = dict(ran["sample"].groupBy("hour").count().collect())
    assert sampled != {0: 100, 1: 500}
    assert abs(sampled[0] - 100) < 40 and abs(sampled[1] - 500) < 75
    assert [row.pays for row in ran["top"]] == [1994, 1973]
    assert ran["best"].collectAsMap() == {0: [1998, 1996, 1994], 1: [1999, 1997, 1995]}
    assert has_class("org.apache.spark.util.AccumulatorV2")
    assert not has_class("org.apache.spark.AccumulatorParam")
