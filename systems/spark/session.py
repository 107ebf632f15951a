"""One Spark session that answers the tests: a JSON request on each line of input, and a JSON reply for each."""

import contextlib
import io
import json
import re
import runpy
import sys
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

from pyspark.sql import SparkSession


def job_at(path):
    return SimpleNamespace(**runpy.run_path(path))


@contextlib.contextmanager
def own_session(spark):
    session = spark.newSession()
    try:
        yield session
    finally:
        for view in session.sql("SHOW VIEWS").where("isTemporary").collect():
            session.catalog.dropTempView(view.viewName)


def sql(spark, statements):
    return [[list(row) for row in spark.sql(statement).collect()] for statement in statements]


def run(spark, job, args):
    """All that spark-submit would do, but for starting Spark. Gives what the job said."""
    job = job_at(job)
    with own_session(spark) as session, contextlib.redirect_stderr(io.StringIO()) as said:
        job.run(session, job.arguments(args))
    return said.getvalue()


def load(spark, job):
    job = job_at(job)
    with own_session(spark) as session:
        job.configure(session)
        job.load(session)
        job.lay_out(session)


def cutting_lineage(session):
    """Spark analyses all that is behind a cached table each time it is named, and nothing behind a checkpoint."""

    def run_step(statement):
        cached = re.fullmatch(r"\s*CACHE TABLE (\w+) AS(.*)", statement, re.DOTALL)
        if not cached:
            return session.sql(statement)
        session.sql(cached[2]).localCheckpoint().createOrReplaceTempView(cached[1])

    return SimpleNamespace(sql=run_step, catalog=session.catalog)


def analyse(spark, job, param, out, cuts_lineage):
    """On the tables that `load` has stored."""
    job = job_at(job)
    with own_session(spark) as session:
        # Describing each plan for a UI that is off takes longer than running it.
        job.configure(session, {"spark.sql.maxPlanStringLength": "0"})
        for table, rows in job.analyse(cutting_lineage(session) if cuts_lineage else session, param).items():
            job.write(rows, f"{out}/{table}")


def results_of(spark: SparkSession, programs: str) -> object:
    with own_session(spark) as session:
        return job_at(programs).results(session)


def lesson_faults(_spark: SparkSession, lesson: str, packages: str) -> list[str]:
    """Replaces the session. Only the lessons get `packages`, since an exported job must do without them."""
    if packages not in sys.path:
        sys.path.append(packages)
    from course.runner import faults_of

    return faults_of(lesson)


def answer(spark, request):
    try:
        return {"value": globals()[request["call"]](spark, *request["args"])}
    except SystemExit as stop:
        return {"error": str(stop.code)}
    except Exception as error:
        return {"error": str(error)[:1000]}


def reply(spark, request):
    sys.stdout.write(f"reply {json.dumps({'id': request['id'], **answer(spark, request)}, default=str)}\n")
    sys.stdout.flush()


if __name__ == "__main__":
    with SparkSession.builder.config(map=json.loads(sys.argv[1])).getOrCreate() as spark:
        spark.sparkContext.setLogLevel("OFF")
        # Most of the work is planning, which takes one core for each request.
        threads = ThreadPoolExecutor(2)
        for line in sys.stdin:
            threads.submit(reply, spark, json.loads(line))
