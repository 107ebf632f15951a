"""The transformations that need no shuffle."""

import itertools
import random
from collections.abc import Iterable, Iterator
from typing import Any, Self

from pyspark._rdd.lineage import Function, Lineage, checked
from pyspark.errors import PySparkValueError


def seed_or_any(seed: int | None) -> int:
    return random.getrandbits(62) if seed is None else seed


def _draws_for(seed: int, partition: int) -> random.Random:
    """In the state in which PySpark starts on a partition, so that a seed picks the same records."""
    draws = random.Random(seed ^ partition)
    for _ in range(10):
        draws.randrange(2)
    return draws


def copies(draws: random.Random, replace: bool, fraction: float) -> int:
    """How often a sample has a record. With replacement that is the number of arrivals of a Poisson process."""
    if not replace:
        return int(draws.random() < fraction)
    arrivals = itertools.accumulate(draws.expovariate(1) for _ in itertools.count())
    return next(count for count, time in enumerate(arrivals) if time >= fraction)


class Narrow(Lineage):
    def map(self, f: Function, preservesPartitioning: bool = False) -> Self:
        call = checked(f, "map")
        return self._piped("map", lambda _, records: map(call, records), preservesPartitioning)

    def flatMap(self, f: Function, preservesPartitioning: bool = False) -> Self:
        call = checked(f, "flatMap")
        return self._piped("flatMap", lambda _, records: (y for x in records for y in call(x)), preservesPartitioning)

    def filter(self, f: Function) -> Self:
        call = checked(f, "filter")
        return self._piped("filter", lambda _, records: filter(call, records), True)

    def mapPartitions(self, f: Function, preservesPartitioning: bool = False) -> Self:
        call = checked(f, "mapPartitions")
        return self._piped("mapPartitions", lambda _, records: call(records), preservesPartitioning)

    def mapPartitionsWithIndex(self, f: Function, preservesPartitioning: bool = False) -> Self:
        return self._piped("mapPartitionsWithIndex", checked(f, "mapPartitionsWithIndex"), preservesPartitioning)

    mapPartitionsWithSplit = mapPartitionsWithIndex

    def mapValues(self, f: Function) -> Self:
        call = checked(f, "mapValues")
        return self._piped("mapValues", lambda _, pairs: ((pair[0], call(pair[1])) for pair in pairs), True)

    def flatMapValues(self, f: Function) -> Self:
        call = checked(f, "flatMapValues")
        return self._piped("flatMapValues", lambda _, pairs: ((p[0], y) for p in pairs for y in call(p[1])), True)

    def keys(self) -> Self:
        return self._piped("keys", lambda _, pairs: (pair[0] for pair in pairs))

    def values(self) -> Self:
        return self._piped("values", lambda _, pairs: (pair[1] for pair in pairs))

    def keyBy(self, f: Function) -> Self:
        call = checked(f, "keyBy")
        return self._piped("keyBy", lambda _, records: ((call(record), record) for record in records))

    def glom(self) -> Self:
        return self._piped("glom", lambda _, records: [list(records)])

    def union(self, other: Self) -> Self:
        return self._combined("union", "union", [self, other])

    __add__ = union

    def sample(self, withReplacement: bool, fraction: float, seed: int | None = None) -> Self:
        if fraction < 0:
            raise PySparkValueError("A sample's fraction cannot be negative.")
        return self._sampled("sample", withReplacement, lambda _: fraction, seed)

    def sampleByKey(self, withReplacement: bool, fractions: dict[Any, float], seed: int | None = None) -> Self:
        return self._sampled("sampleByKey", withReplacement, lambda pair: fractions[pair[0]], seed)

    def _sampled(self, operator: str, replace: bool, fraction_of: Function, seed: int | None) -> Self:
        start = seed_or_any(seed)

        def draw(partition: int, records: Iterator[Any]) -> Iterator[Any]:
            draws = _draws_for(start, partition)
            for record in records:
                yield from itertools.repeat(record, copies(draws, replace, fraction_of(record)))

        return self._piped(operator, draw, True)

    def randomSplit(self, weights: Iterable[float], seed: int | None = None) -> list[Self]:
        sums, start = [0.0, *itertools.accumulate(weights)], seed_or_any(seed)

        def part(low: float, high: float) -> Any:
            def draw(partition: int, records: Iterator[Any]) -> Iterator[Any]:
                draws = _draws_for(start, partition)
                return (record for record in records if low <= draws.random() * sums[-1] < high)

            return self._piped("randomSplit", draw, True)

        return [part(low, high) for low, high in itertools.pairwise(sums)]

    def zipWithIndex(self) -> Self:
        counts = self._piped("zipWithIndex", lambda _, records: [sum(1 for _ in records)])._collected("zipWithIndex")
        starts = [0, *itertools.accumulate(counts)]
        return self._piped("zipWithIndex", lambda i, records: zip(records, itertools.count(starts[i])))

    def zipWithUniqueId(self) -> Self:
        step = self.getNumPartitions()
        return self._piped("zipWithUniqueId", lambda i, records: zip(records, itertools.count(i, step)))

    def zip(self, other: Self) -> Self:
        return self._paired("zip", other)._piped("zip", lambda _, sides: zip(*sides, strict=True))

    def cartesian(self, other: Self) -> Self:
        return self._paired("cartesian", other)._piped("cartesian", lambda _, sides: itertools.product(*sides))

    def _paired(self, kind: str, other: Self) -> Self:
        return self._combined(kind, kind, [self.glom(), other.glom()])
