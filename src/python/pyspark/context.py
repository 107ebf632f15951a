import builtins
import os
import re
import sys
import time
from collections.abc import Iterable
from typing import Any, ClassVar, NoReturn, Self

from pyspark import _pickler
from pyspark._gateway import CONTEXT, SERVICES, SPARK, data, keep, only_on_driver
from pyspark._missing import Partial
from pyspark.accumulators import Accumulator, AccumulatorParam
from pyspark.broadcast import Broadcast
from pyspark.conf import PARALLELISM, SparkConf, implied
from pyspark.errors import PySparkTypeError
from pyspark.rdd import RDD

#: The Spark whose behaviour this follows.
VERSION = "4.3.0"

_MOST_IN_BATCH = 1024
_ENGINE_PREFIXES = ("spark", "shufflebook", "hive.", "mapred", "tez.")

#: Settings that only label a program or are its own, and which the engine therefore never hears of.
labels = {"spark.app.name": "Shufflebook", "spark.master": "local[*]"}

_POOL = "spark.scheduler.pool"
_local_properties: dict[str, str | None] = {}


def is_label(key: str) -> bool:
    return key in labels or not key.startswith(_ENGINE_PREFIXES)


def configure(conf: SparkConf) -> None:
    for key, value in conf.getAll():
        implied.pop(key, None)
        if is_label(key):
            labels[key] = value
        else:
            SPARK.get("conf").call("set", key, value).run()
    # The executors stay as they are, but data is split as it would be for that many threads.
    threads = re.fullmatch(r"local(?:\[(\d+)(?:,\d+)?\])?", conf.get("spark.master") or "")
    if threads and not conf.contains(PARALLELISM):
        implied[PARALLELISM] = threads[1] or "1"
        SPARK.get("conf").call("set", PARALLELISM, implied[PARALLELISM]).run()


def _slices(records: list[Any], count: int) -> list[list[Any]]:
    """PySpark shares out whole batches, so the last partition may have a batch more than the others."""
    size = min(len(records) // count, _MOST_IN_BATCH) or 1
    batches = -(-len(records) // size)
    return [records[i * batches // count * size : (i + 1) * batches // count * size] for i in range(count)]


class SparkContext(Partial):
    """There is one cluster, so every context is the same one."""

    _instance: ClassVar[Any] = None
    version = VERSION
    startTime = int(time.time() * 1000)
    applicationId = f"local-{startTime}"
    uiWebUrl = None
    pythonVer = f"{sys.version_info.major}.{sys.version_info.minor}"
    _checkpoint_dir: str | None = None

    def __new__(cls, *_arguments: Any, **_options: Any) -> Self:
        SparkContext._instance = SparkContext._instance or super().__new__(cls)
        instance: Self = SparkContext._instance
        return instance

    def __init__(self, master: str | None = None, appName: str | None = None, *, conf: SparkConf | None = None) -> None:
        given = {"spark.master": master, "spark.app.name": appName}
        own = SparkConf().setAll(conf.getAll() if conf else [])
        configure(own.setAll((key, value) for key, value in given.items() if value))

    @classmethod
    def getOrCreate(cls, conf: SparkConf | None = None) -> "SparkContext":
        return cls(conf=conf)

    @property
    def appName(self) -> str:
        return labels["spark.app.name"]

    @property
    def master(self) -> str:
        return labels["spark.master"]

    @property
    def defaultParallelism(self) -> int:
        return int(SERVICES.call("defaultParallelism").run())

    @property
    def defaultMinPartitions(self) -> int:
        return min(self.defaultParallelism, 2)

    def getConf(self) -> SparkConf:
        explicit = SERVICES.call("collect", SPARK.call("sql", "SET"), "conf").run()
        return SparkConf().setAll([*labels.items(), *explicit])

    _conf = property(getConf)

    def _stored(self, records: list[Any], partitions: int | None) -> RDD:
        return RDD(keep(CONTEXT.call("parallelize", data([_pickler.dumps(one) for one in records]), partitions)))

    def parallelize(self, c: Iterable[Any], numSlices: int | None = None) -> RDD:
        if not isinstance(c, builtins.range):
            records = list(c)
            count = self._stored([], numSlices).getNumPartitions()
            if not records:
                return self._stored([], count)
            return self._stored(_slices(records, count), count)._piped("parallelize", lambda _, own: next(own))
        # A range is made on the executors.
        empty = self._stored([], numSlices)
        count = empty.getNumPartitions()
        return empty._piped("range", lambda i, _: c[i * len(c) // count : (i + 1) * len(c) // count])

    def range(self, start: int, end: int | None = None, step: int = 1, numSlices: int | None = None) -> RDD:
        return self.parallelize(builtins.range(*((0, start) if end is None else (start, end)), step), numSlices)

    def emptyRDD(self) -> RDD:
        return self.parallelize([], 1)

    def textFile(self, name: str, minPartitions: int | None = None, use_unicode: bool = True) -> RDD:
        lines = keep(SERVICES.call("textFile", str(name), minPartitions or self.defaultMinPartitions))
        return RDD(lines, decode=str if use_unicode else str.encode).setName(str(name))

    def union(self, rdds: Iterable[RDD]) -> RDD:
        return RDD._combined("union", "union", list(rdds))

    def broadcast(self, value: Any) -> Broadcast:
        return Broadcast(value, _pickler.dumps(value))

    def accumulator(self, value: Any, accum_param: AccumulatorParam | None = None) -> Accumulator:
        if accum_param is None and not isinstance(value, int | float | complex):
            raise PySparkTypeError(f"An accumulator of a {type(value).__name__} needs an AccumulatorParam.")
        return Accumulator(value, accum_param or AccumulatorParam())

    def setLocalProperty(self, key: str, value: str | None) -> None:
        """A program has one thread here, so its scheduler pool is the session's. No other property has an effect."""
        if key == _POOL:
            conf = SPARK.get("conf")
            (conf.call("unset", key) if value is None else conf.call("set", key, value)).run()
        _local_properties[key] = value

    def getLocalProperty(self, key: str) -> str | None:
        return _local_properties.get(key)

    def setLogLevel(self, logLevel: str) -> None:
        """There is no log to quieten."""

    def setCheckpointDir(self, dirName: str) -> None:
        """Checkpoints are stored beside the tables."""
        self._checkpoint_dir = dirName

    def getCheckpointDir(self) -> str | None:
        return self._checkpoint_dir

    def setJobDescription(self, value: str | None) -> None:
        SERVICES.call("describeJobs", value).run()

    def setJobGroup(self, groupId: str, description: str, interruptOnCancel: bool = False) -> None:
        self.setJobDescription(description)

    def addPyFile(self, path: str) -> None:
        """The driver has to find it. What tasks use of it then travels with them."""
        os.stat(path)
        sys.path.append(os.path.abspath(os.path.dirname(path) if path.endswith(".py") else path))

    def stop(self) -> None:
        """The executors belong to the page or the command, and end with it."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_ending: object) -> None:
        self.stop()

    def __repr__(self) -> str:
        return f"<SparkContext master={self.master} appName={self.appName}>"

    def __reduce__(self) -> NoReturn:
        only_on_driver("The SparkContext")
