"""The transformations that bring the values of a key together."""

import bisect
import copy
import itertools
import operator as operators
import random
from collections.abc import Iterable, Iterator
from typing import Any, Self

from pyspark._gateway import SPARK
from pyspark._rdd.hashing import portable_hash
from pyspark._rdd.lineage import Function, Partitioner, as_pair, checked
from pyspark._rdd.narrow import Narrow
from pyspark.conf import PARALLELISM, implied
from pyspark.resultiterable import ResultIterable

_SAMPLE_PER_PARTITION = 60


def same(value: Any) -> Any:
    return value


def combined(pairs: Iterable[Any], create: Function, add: Function) -> dict[Any, Any]:
    totals: dict[Any, Any] = {}
    for key, value in map(as_pair, pairs):
        totals[key] = add(totals[key], value) if key in totals else create(value)
    return totals


def _append(values: list[Any], value: Any) -> list[Any]:
    values.append(value)
    return values


class Pairs(Narrow):
    def _default_count(self, *others: Self) -> int:
        wanted = SPARK.get("conf").call("get", PARALLELISM).run()
        if wanted and wanted != implied.get(PARALLELISM):
            return int(wanted)
        return max(1, sum(rdd.getNumPartitions() for rdd in (self, *others)))

    def _partitioner(self, count: int | None, place: Function) -> Partitioner:
        return Partitioner(self._default_count() if count is None else count, place)

    def partitionBy(self, numPartitions: int | None, partitionFunc: Function = portable_hash) -> Self:
        return self._shuffled("partitionBy", self._partitioner(numPartitions, partitionFunc))

    def _combine(self, name: str, steps: tuple[Function, ...], count: int | None, place: Function) -> Self:
        create, add, merge = (checked(step, name) for step in steps)
        partial = self._piped(name, lambda _, pairs: combined(pairs, create, add).items(), True)
        shuffled = partial._shuffled(name, self._partitioner(count, place))
        return shuffled._piped(name, lambda _, pairs: combined(pairs, same, merge).items(), True)

    def combineByKey(
        self,
        createCombiner: Function,
        mergeValue: Function,
        mergeCombiners: Function,
        numPartitions: int | None = None,
        partitionFunc: Function = portable_hash,
    ) -> Self:
        return self._combine("combineByKey", (createCombiner, mergeValue, mergeCombiners), numPartitions, partitionFunc)

    def reduceByKey(
        self, func: Function, numPartitions: int | None = None, partitionFunc: Function = portable_hash
    ) -> Self:
        return self._combine("reduceByKey", (same, func, func), numPartitions, partitionFunc)

    def aggregateByKey(
        self,
        zeroValue: Any,
        seqFunc: Function,
        combFunc: Function,
        numPartitions: int | None = None,
        partitionFunc: Function = portable_hash,
    ) -> Self:
        steps = (lambda value: seqFunc(copy.deepcopy(zeroValue), value), seqFunc, combFunc)
        return self._combine("aggregateByKey", steps, numPartitions, partitionFunc)

    def foldByKey(
        self, zeroValue: Any, func: Function, numPartitions: int | None = None, partitionFunc: Function = portable_hash
    ) -> Self:
        return self.aggregateByKey(zeroValue, func, func, numPartitions, partitionFunc)

    def distinct(self, numPartitions: int | None = None) -> Self:
        keyed = self._piped("distinct", lambda _, records: ((record, None) for record in records))
        return keyed._combine("distinct", (same, operators.is_, operators.is_), numPartitions, portable_hash).keys()

    def groupByKey(self, numPartitions: int | None = None, partitionFunc: Function = portable_hash) -> Self:
        def group(_: int, pairs: Iterator[Any]) -> Iterator[Any]:
            groups = combined(pairs, lambda value: [value], _append)
            return ((key, ResultIterable(values)) for key, values in groups.items())

        shuffled = self._shuffled("groupByKey", self._partitioner(numPartitions, partitionFunc))
        return shuffled._piped("groupByKey", group, True)

    def groupBy(self, f: Function, numPartitions: int | None = None, partitionFunc: Function = portable_hash) -> Self:
        return self.keyBy(f).groupByKey(numPartitions, partitionFunc)

    def _cogrouped(self, name: str, others: tuple[Self, ...], count: int | None, results: Function) -> Self:
        """`results` takes a list of values for each side, and gives the key's results."""
        sides = (self, *others)

        def tagged(side: int) -> Any:
            return sides[side]._piped(name, lambda _, pairs: ((pair[0], (side, pair[1])) for pair in pairs))

        width = len(sides)

        def group(_: int, pairs: Iterator[Any]) -> Iterator[Any]:
            for key, values in combined(pairs, lambda value: [value], _append).items():
                lists = [[value for tag, value in values if tag == side] for side in range(width)]
                yield from ((key, result) for result in results(*lists))

        own, all_tagged = self.partitioner, [tagged(side) for side in range(width)]
        if own and count in (None, own.numPartitions) and all(other.partitioner == own for other in others):
            together = self._combined("zip", name, all_tagged)
            together.partitioner = own
        else:
            wanted = Partitioner(count or self._default_count(*others), portable_hash)
            together = self._combined("union", name, all_tagged)._shuffled(name, wanted)
        return together._piped(name, group, True)

    def cogroup(self, other: Self, numPartitions: int | None = None) -> Self:
        return self._cogrouped("cogroup", (other,), numPartitions, lambda *sides: [tuple(map(ResultIterable, sides))])

    def groupWith(self, *others: Self) -> Self:
        return self._cogrouped("groupWith", others, None, lambda *sides: [tuple(map(ResultIterable, sides))])

    def join(self, other: Self, numPartitions: int | None = None) -> Self:
        return self._cogrouped("join", (other,), numPartitions, itertools.product)

    def leftOuterJoin(self, other: Self, numPartitions: int | None = None) -> Self:
        return self._cogrouped("leftOuterJoin", (other,), numPartitions, lambda a, b: itertools.product(a, b or [None]))

    def rightOuterJoin(self, other: Self, numPartitions: int | None = None) -> Self:
        name = "rightOuterJoin"
        return self._cogrouped(name, (other,), numPartitions, lambda a, b: itertools.product(a or [None], b))

    def fullOuterJoin(self, other: Self, numPartitions: int | None = None) -> Self:
        name = "fullOuterJoin"
        return self._cogrouped(name, (other,), numPartitions, lambda a, b: itertools.product(a or [None], b or [None]))

    def subtractByKey(self, other: Self, numPartitions: int | None = None) -> Self:
        return self._cogrouped("subtractByKey", (other,), numPartitions, lambda a, b: [] if b else a)

    def subtract(self, other: Self, numPartitions: int | None = None) -> Self:
        return self.keyBy(same).subtractByKey(other.keyBy(same), numPartitions).values()

    def intersection(self, other: Self) -> Self:
        return self.keyBy(same)._cogrouped("intersection", (other.keyBy(same),), None, lambda a, b: b and a[:1]).keys()

    def _sorted_within(self, name: str, ascending: bool, keyfunc: Function) -> Self:
        return self._piped(
            name, lambda _, pairs: sorted(pairs, key=lambda p: keyfunc(p[0]), reverse=not ascending), True
        )

    def repartitionAndSortWithinPartitions(
        self,
        numPartitions: int | None = None,
        partitionFunc: Function = portable_hash,
        ascending: bool = True,
        keyfunc: Function = same,
    ) -> Self:
        name = "repartitionAndSortWithinPartitions"
        return self._shuffled(name, self._partitioner(numPartitions, partitionFunc))._sorted_within(
            name, ascending, keyfunc
        )

    def sortByKey(self, ascending: bool = True, numPartitions: int | None = None, keyfunc: Function = same) -> Self:
        count = numPartitions or self._default_count()
        if count == 1:
            return self.coalesce(1)._sorted_within("sortByKey", ascending, keyfunc)
        bounds = self._range_bounds(count, keyfunc)

        def place(key: Any) -> int:
            position = bisect.bisect_left(bounds, keyfunc(key))
            return position if ascending else count - 1 - position

        return self._shuffled("sortByKey", Partitioner(count, place))._sorted_within("sortByKey", ascending, keyfunc)

    def sortBy(self, keyfunc: Function, ascending: bool = True, numPartitions: int | None = None) -> Self:
        return self.keyBy(keyfunc).sortByKey(ascending, numPartitions).values()

    def _range_bounds(self, count: int, keyfunc: Function) -> list[Any]:
        """From a sample of each partition's keys, each weighed by the records that it stands for."""
        size = max(_SAMPLE_PER_PARTITION * count // self.getNumPartitions(), 20)

        def sketch(partition: int, pairs: Iterator[Any]) -> list[tuple[Any, float]]:
            keys = [keyfunc(pair[0]) for pair in pairs]
            drawn = random.Random(partition).sample(keys, min(size, len(keys)))
            return [(key, len(keys) / len(drawn)) for key in drawn]

        sample = sorted(self._piped("sample keys", sketch)._collected("sortByKey"), key=lambda drawn: drawn[0])
        sums = list(itertools.accumulate(weight for _, weight in sample))
        return [sample[bisect.bisect_left(sums, sums[-1] * i / count)][0] for i in range(1, count) if sample]
