import functools
from typing import TYPE_CHECKING, Any

from pyspark._gateway import Term, data
from pyspark._missing import Partial
from pyspark.sql.column import flat, literal

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame


def _in_java_order(aggregates: dict[str, str]) -> dict[str, str]:
    """On Spark, up to four columns come in the order of a Java HashMap, and programs name them by position."""

    def bucket(name: str) -> int:
        code = functools.reduce(lambda total, character: (31 * total + ord(character)) % 2**32, name, 0)
        return (code ^ code >> 16) % 16

    return {name: aggregates[name] for name in sorted(aggregates, key=bucket)} if len(aggregates) <= 4 else aggregates


class GroupedData(Partial):
    def __init__(self, term: Term, frame: "DataFrame") -> None:
        self._term, self._frame = term, frame

    def _then(self, method: str, *arguments: Any) -> "DataFrame":
        return type(self._frame)(self._term.call(method, *arguments))

    def agg(self, *exprs: Any) -> "DataFrame":
        return self._then("agg", *(data(_in_java_order(one)) if isinstance(one, dict) else one for one in flat(exprs)))

    def count(self) -> "DataFrame":
        return self._then("count")

    def sum(self, *cols: str) -> "DataFrame":
        return self._then("sum", *cols)

    def avg(self, *cols: str) -> "DataFrame":
        return self._then("avg", *cols)

    mean = avg

    def min(self, *cols: str) -> "DataFrame":
        return self._then("min", *cols)

    def max(self, *cols: str) -> "DataFrame":
        return self._then("max", *cols)

    def pivot(self, pivot_col: str, values: list[Any] | None = None) -> "GroupedData":
        return GroupedData(self._term.call("pivot", pivot_col, literal(values)), self._frame)

    def __repr__(self) -> str:
        return f"GroupedData[{self._frame!r}]"
