"""What Spark planned and counted."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from pyspark import SparkContext
from pyspark.sql import DataFrame

from .jvm import items


def plan(frame: DataFrame) -> str:
    """The physical plan as it stands: the final one, if the frame has been collected."""
    return str(frame._jdf.queryExecution().executedPlan().toString()).split("== Initial Plan ==")[0]


def final_plan(frame: DataFrame) -> str:
    frame.collect()
    return plan(frame)


def shuffles(frame: DataFrame) -> int:
    return plan(frame).count("Exchange hashpartitioning")


def partitions(frame: DataFrame) -> int:
    """With adaptive execution, asking runs the shuffles."""
    return int(frame._jdf.queryExecution().toRdd().getNumPartitions())


def partition_sizes(frame: DataFrame) -> list[int]:
    """The rows in each partition that has any."""
    ids = [row[0] for row in frame.selectExpr("spark_partition_id()").collect()]
    return [ids.count(each) for each in sorted(set(ids))]


def status_store(sc: SparkContext) -> Any:
    """What the Spark UI shows, once it has heard of all that has happened."""
    context = sc._jsc.sc()
    context.listenerBus().waitUntilEmpty(600_000)
    return context.statusStore()


@dataclass
class Work:
    store: Any = None
    jobs: int = 0
    stages: list[Any] = field(default_factory=list)

    def total(self, metric: str) -> int:
        return sum(getattr(stage, metric)() for stage in self.stages)

    def largest_reducer(self) -> int:
        """The most shuffled rows that one task read."""
        tasks = (items(self.store.taskList(each.stageId(), each.attemptId(), 10_000)) for each in self.stages)
        return max(int(task.taskMetrics().get().shuffleReadMetrics().recordsRead()) for of in tasks for task in of)


@contextmanager
def measured(sc: SparkContext) -> Iterator[Work]:
    """The jobs that the block ran, and their stages that were not skipped."""
    scheduler = sc._jsc.sc().dagScheduler()
    first = scheduler.numTotalJobs()
    work = Work()
    yield work
    work.store = status_store(sc)
    jobs = range(first, scheduler.numTotalJobs())
    ids = sorted({stage for job in jobs for stage in items(work.store.job(job).stageIds())})
    work.jobs = len(jobs)
    work.stages = [stage for stage in map(work.store.lastStageAttempt, ids) if str(stage.status()) == "COMPLETE"]
