"""The actions. Each partition is summed up on its executor, and the driver merges those."""

import bisect
import builtins
import copy
import functools
import heapq
import math
import operator as operators
import os
import random
import sys
from collections import Counter, defaultdict, deque
from collections.abc import Iterator, Sequence
from typing import Any

from pyspark._gateway import SERVICES
from pyspark._missing import refuse
from pyspark._rdd.lineage import Function, checked
from pyspark._rdd.narrow import seed_or_any
from pyspark._rdd.pairs import Pairs, combined, same
from pyspark.statcounter import StatCounter


class Actions(Pairs):
    def _summaries(self, name: str, summarise: Function) -> list[Any]:
        return self._piped(name, lambda _, records: [summarise(records)])._collected(name)

    def collect(self) -> list[Any]:
        return self._collected("collect")

    def toLocalIterator(self, prefetchPartitions: bool = False) -> Iterator[Any]:
        return iter(self.collect())

    def collectAsMap(self) -> dict[Any, Any]:
        return dict(self.collect())

    def take(self, num: int) -> list[Any]:
        first = self._piped("take", lambda _, records: (record for _, record in zip(range(num), records, strict=False)))
        return first._collected("take", num) if num > 0 else []

    def first(self) -> Any:
        for record in self.take(1):
            return record
        raise ValueError("This RDD has no records, and so no first one.")

    def isEmpty(self) -> bool:
        return not self.take(1)

    def count(self) -> int:
        return int(builtins.sum(self._summaries("count", lambda records: builtins.sum(1 for _ in records))))

    def saveAsTextFile(self, path: Any, compressionCodecClass: str | None = None) -> None:
        if compressionCodecClass and not compressionCodecClass.endswith(".GzipCodec"):
            refuse(compressionCodecClass, "Use GzipCodec.")

        def text(records: Iterator[Any]) -> str:
            return "".join(f"{one.decode() if isinstance(one, bytes) else one!s}\n" for one in records)

        texts = self._summaries("saveAsTextFile", text)
        SERVICES.call("saveTexts", os.fspath(path), texts, ".gz" if compressionCodecClass else "").run()

    def foreach(self, f: Function) -> None:
        call = checked(f, "foreach")
        self._summaries("foreach", lambda records: deque(map(call, records), maxlen=0))

    def foreachPartition(self, f: Function) -> None:
        def run(records: Iterator[Any]) -> None:
            result = f(records)
            if isinstance(result, Iterator):
                list(result)

        self._summaries("foreachPartition", run)

    def reduce(self, f: Function) -> Any:
        call = checked(f, "reduce")
        parts = self._summaries("reduce", lambda records: [functools.reduce(call, records, one) for one in records])
        found = [result for part in parts for result in part]
        if not found:
            raise ValueError("reduce needs at least one record.")
        return functools.reduce(call, found)

    def treeReduce(self, f: Function, depth: int = 2) -> Any:
        return self.reduce(f)

    def aggregate(self, zeroValue: Any, seqOp: Function, combOp: Function) -> Any:
        add = checked(seqOp, "aggregate")
        parts = self._summaries("aggregate", lambda records: functools.reduce(add, records, copy.deepcopy(zeroValue)))
        return functools.reduce(combOp, parts, zeroValue)

    def treeAggregate(self, zeroValue: Any, seqOp: Function, combOp: Function, depth: int = 2) -> Any:
        parts = self._summaries("treeAggregate", lambda records: functools.reduce(seqOp, records, zeroValue))
        return functools.reduce(combOp, parts) if parts else zeroValue

    def fold(self, zeroValue: Any, op: Function) -> Any:
        return self.aggregate(zeroValue, op, op)

    def sum(self) -> Any:
        return builtins.sum(self._summaries("sum", builtins.sum))

    def max(self, key: Function | None = None) -> Any:
        return self.reduce(lambda a, b: builtins.max(a, b, key=key))

    def min(self, key: Function | None = None) -> Any:
        return self.reduce(lambda a, b: builtins.min(a, b, key=key))

    def top(self, num: int, key: Function | None = None) -> list[Any]:
        return self._best("top", lambda records: heapq.nlargest(num, records, key))

    def takeOrdered(self, num: int, key: Function | None = None) -> list[Any]:
        return self._best("takeOrdered", lambda records: heapq.nsmallest(num, records, key))

    def _best(self, name: str, choose: Function) -> list[Any]:
        return list(choose([record for part in self._summaries(name, choose) for record in part]))

    def takeSample(self, withReplacement: bool, num: int, seed: int | None = None) -> list[Any]:
        if not 0 <= num < sys.maxsize - 10 * math.isqrt(sys.maxsize):
            raise ValueError("Sample size cannot be negative, or as great as sys.maxsize.")
        start, total = seed_or_any(seed), self.count()
        if total == 0:
            return []
        draws, fraction = random.Random(start), (num + 5 * math.sqrt(num) + 10) / total
        while True:
            found = self.sample(withReplacement, fraction, draws.getrandbits(62)).collect()
            if len(found) >= (num if withReplacement else builtins.min(num, total)):
                return draws.sample(found, builtins.min(num, len(found)))

    def countByValue(self) -> dict[Any, int]:
        return defaultdict(int, functools.reduce(operators.add, self._summaries("countByValue", Counter), Counter()))

    def countByKey(self) -> dict[Any, int]:
        return self.keys().countByValue()

    def reduceByKeyLocally(self, func: Function) -> dict[Any, Any]:
        parts = self._summaries("reduceByKeyLocally", lambda pairs: combined(pairs, same, func))
        return combined((pair for part in parts for pair in part.items()), same, func)

    def lookup(self, key: Any) -> list[Any]:
        return self.filter(lambda pair: pair[0] == key).values().collect()

    def stats(self) -> StatCounter:
        return functools.reduce(StatCounter.mergeStats, self._summaries("stats", StatCounter), StatCounter())

    def mean(self) -> float:
        return self.stats().mean()

    def variance(self) -> float:
        return self.stats().variance()

    def stdev(self) -> float:
        return self.stats().stdev()

    def sampleVariance(self) -> float:
        return self.stats().sampleVariance()

    def sampleStdev(self) -> float:
        return self.stats().sampleStdev()

    # These four wait for every task, and so are exact.

    def countApprox(self, timeout: int, confidence: float = 0.95) -> int:
        return self.count()

    def sumApprox(self, timeout: int, confidence: float = 0.95) -> float:
        return float(self.sum())

    def meanApprox(self, timeout: int, confidence: float = 0.95) -> float:
        return self.mean()

    def countApproxDistinct(self, relativeSD: float = 0.05) -> int:
        return self.distinct().count()

    def histogram(self, buckets: int | Sequence[Any]) -> tuple[Sequence[Any], list[int]]:
        """Each bucket is open on the right, but for the last."""
        present = self.filter(lambda value: value is not None and value == value)
        edges: Sequence[Any]
        if isinstance(buckets, int):
            if buckets < 1:
                raise ValueError("A histogram needs at least one bucket.")
            low, high = present.min(), present.max()
            count = 1 if low == high else buckets
            step = (high - low) / count if count > 1 else 0
            step = int(step) if step == int(step) else step
            edges = [*(low + i * step if step else low for i in range(count)), high]
        elif len(buckets) < 2 or list(buckets) != sorted(set(buckets)):
            raise ValueError("A histogram's edges must be at least two, in rising order.")
        else:
            edges = buckets
        inside = present.filter(lambda value: edges[0] <= value <= edges[-1])
        counts = inside.map(lambda value: bisect.bisect_right(edges, value, hi=len(edges) - 1) - 1).countByValue()
        return edges, [counts[i] for i in range(len(edges) - 1)]
