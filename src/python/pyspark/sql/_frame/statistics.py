"""Missing values, samples and statistics."""

from typing import Any, Self

from pyspark.errors import PySparkTypeError, PySparkValueError
from pyspark.sql._frame.actions import FrameActions
from pyspark.sql.column import flat, literal

_NO_VALUE: Any = object()


def _names(subset: Any) -> list[str] | None:
    return None if subset is None else [subset] if isinstance(subset, str) else list(subset)


class FrameStatistics(FrameActions):
    def _through(self, part: str, method: str, *arguments: Any) -> Self:
        return type(self)(self._term.get(part).call(method, *arguments))

    def dropna(self, how: str = "any", thresh: int | None = None, subset: Any = None) -> Self:
        return self._through("na", "drop", how if thresh is None else thresh, _names(subset))

    def fillna(self, value: Any, subset: Any = None) -> Self:
        for one in value.values() if isinstance(value, dict) else [value]:
            if not isinstance(one, int | float | str):
                raise PySparkTypeError(f"fillna takes a number, a string or a bool, not a {type(one).__name__}.")
        return self._through("na", "fill", value, _names(subset))

    def replace(self, to_replace: Any, value: Any = _NO_VALUE, subset: Any = None) -> Self:
        if isinstance(to_replace, dict):
            return self._through("na", "replace", to_replace, _names(subset))
        if value is _NO_VALUE:
            raise PySparkTypeError("replace needs a value, unless it is given a dict.", "ARGUMENT_REQUIRED")
        old = list(to_replace) if isinstance(to_replace, list | tuple) else [to_replace]
        new = list(value) if isinstance(value, list | tuple) else [value] * len(old)
        if len(old) != len(new):
            raise PySparkValueError("to_replace and value must be of one length.", "LENGTH_SHOULD_BE_THE_SAME")
        return self._through("na", "replace", list(zip(old, new, strict=True)), _names(subset))

    def describe(self, *cols: Any) -> Self:
        return self._then("describe", *flat(cols))

    def summary(self, *statistics: Any) -> Self:
        return self._then("summary", *flat(statistics))

    def sample(self, withReplacement: Any = None, fraction: Any = None, seed: int | None = None) -> Self:
        if withReplacement is not None and not isinstance(withReplacement, bool):
            # The flag was left out, and the others have moved up.
            return self.sample(False, withReplacement, seed if fraction is None else fraction)
        return self._then("sample", fraction, seed, bool(withReplacement))

    def sampleBy(self, col: Any, fractions: dict[Any, float], seed: int | None = None) -> Self:
        return self._through("stat", "sampleBy", col, [(literal(k), share) for k, share in fractions.items()], seed)

    def randomSplit(self, weights: list[float], seed: int | None = None) -> list[Self]:
        return [type(self)(answer) for answer in self._do("randomSplit", weights, seed)]

    def approxQuantile(self, col: Any, probabilities: list[float], relativeError: float) -> list[Any]:
        if not isinstance(col, str):
            return [self.approxQuantile(one, probabilities, relativeError) for one in col]
        found = self._term.get("stat").call("approxQuantile", col, probabilities, relativeError).run()
        return [float(value) for value in found]

    def corr(self, col1: str, col2: str, method: str | None = None) -> float:
        if method not in (None, "pearson"):
            raise PySparkValueError("corr has only the method 'pearson'.", "VALUE_NOT_PEARSON")
        return float(self._term.get("stat").call("corr", col1, col2).run())

    def cov(self, col1: str, col2: str) -> float:
        return float(self._term.get("stat").call("cov", col1, col2).run())

    def crosstab(self, col1: str, col2: str) -> Self:
        return self._through("stat", "crosstab", col1, col2)

    def freqItems(self, cols: list[str], support: float | None = None) -> Self:
        return self._through("stat", "freqItems", cols, support)
