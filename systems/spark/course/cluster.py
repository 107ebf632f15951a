"""A standalone cluster on loopback. Its executors are JVMs, and slow to start, so all that needs them runs at once."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from py4j.protocol import Py4JJavaError

from . import application
from .jvm import internals, items
from .metrics import status_store

# Three workers of four cores and 1 GB.
MASTER = "local-cluster[3,4,1024]"
CORES_MAX = 5
EXECUTOR_CORES = 2


@dataclass
class ClusterRun:
    executor_cores: list[int]
    # By the way in which an RDD was kept: its copies of a partition, and those left after the loss of an executor.
    copies: dict[str, tuple[int, int]]
    # By the same: its count after that loss, or the error.
    counts: dict[str, int | str]


def wait_until(holds: Callable[[], bool]) -> None:
    """The limit is only there to end a hang."""
    deadline = time.monotonic() + 600
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.1)


def count_or_error(rdd: Any) -> int | str:
    try:
        return int(rdd.count())
    except Py4JJavaError as error:
        return str(error)


@cache
def cluster_run() -> ClusterRun:
    conf = {
        "spark.master": MASTER,
        "spark.cores.max": str(CORES_MAX),
        "spark.executor.cores": str(EXECUTOR_CORES),
        "spark.ui.liveUpdate.period": "0",
        "spark.executor.memory": "512m",
        "spark.executor.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
    }
    sc = application.start(conf).sparkContext
    context = sc._jsc.sc()

    def executors() -> list[Any]:
        return [each for each in items(status_store(sc).executorList(True)) if each.id() != "driver"]

    def holders(rdd: Any) -> list[str]:
        """The executors that have the RDD's one partition."""
        stored = [each for each in items(status_store(sc).rddList(True)) if each.id() == rdd.id()]
        return [
            place for each in stored for block in items(each.partitions().get()) for place in items(block.executors())
        ]

    # The driver and each executor have a block manager, which a second copy needs.
    wait_until(lambda: context.getExecutorMemoryStatus().size() > CORES_MAX // EXECUTOR_CORES)
    cores = [each.totalCores() for each in executors()]

    sc.setCheckpointDir("course/checkpoints")
    # These are Java's RDDs, so that the executors need no Python.
    rdds = {name: sc._jsc.parallelize(list(range(10)), 1).rdd() for name in ["two copies", "local", "reliable"]}
    rdds["two copies"].persist(internals().storage.StorageLevel.MEMORY_ONLY_2())
    rdds["local"].localCheckpoint()
    rdds["reliable"].checkpoint()
    for rdd in rdds.values():
        rdd.count()
    before = {name: len(holders(rdd)) for name, rdd in rdds.items()}

    (lost,) = holders(rdds["local"])
    (victim,) = (each.id() for each in executors() if lost in (each.id(), each.hostPort()))
    assert context.killExecutor(victim)
    wait_until(lambda: len(executors()) < len(cores) and context.getExecutorMemoryStatus().size() == len(cores))
    copies = {name: (before[name], len(holders(rdd))) for name, rdd in rdds.items()}
    counts = {name: count_or_error(rdd) for name, rdd in rdds.items()}
    application.stop()
    return ClusterRun(cores, copies, counts)
