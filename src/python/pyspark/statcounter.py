import math
from collections.abc import Iterable
from typing import Self


class StatCounter:
    """Running statistics, by Welford's method."""

    def __init__(self, values: Iterable[float] = ()) -> None:
        self._count, self._mean, self._squares = 0, 0.0, 0.0
        self._least, self._most = math.inf, -math.inf
        for value in values:
            self.merge(value)

    def merge(self, value: float) -> Self:
        step = value - self._mean
        self._count += 1
        self._mean += step / self._count
        self._squares += step * (value - self._mean)
        self._least, self._most = min(self._least, float(value)), max(self._most, float(value))
        return self

    def mergeStats(self, other: "StatCounter") -> Self:
        count, step = self._count + other._count, other._mean - self._mean
        if other._count:
            self._squares += other._squares + step * step * self._count * other._count / count
            self._mean = (self._mean * self._count + other._mean * other._count) / count
            self._least, self._most = min(self._least, other._least), max(self._most, other._most)
            self._count = count
        return self

    def count(self) -> int:
        return self._count

    def mean(self) -> float:
        return self._mean

    def sum(self) -> float:
        return self._mean * self._count

    def min(self) -> float:
        return self._least

    def max(self) -> float:
        return self._most

    def variance(self) -> float:
        return self._squares / self._count if self._count else math.nan

    def sampleVariance(self) -> float:
        return self._squares / (self._count - 1) if self._count > 1 else math.nan

    def stdev(self) -> float:
        return math.sqrt(self.variance())

    def sampleStdev(self) -> float:
        return math.sqrt(self.sampleVariance())

    def asDict(self, sample: bool = False) -> dict[str, float]:
        figures = {name: getattr(self, name)() for name in ("count", "mean", "sum", "min", "max")}
        # PySpark's flag is the other way round from its name.
        variance = self.variance() if sample else self.sampleVariance()
        return {**figures, "stdev": math.sqrt(variance), "variance": variance}

    def __repr__(self) -> str:
        return (
            f"(count: {self._count}, mean: {self._mean}, stdev: {self.stdev()}, max: {self._most}, min: {self._least})"
        )
