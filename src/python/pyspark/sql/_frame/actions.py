"""A DataFrame's schema, its actions, its cache and its views."""

import functools
from collections.abc import Callable, Iterator
from typing import Any, NoReturn, Self

from pyspark._gateway import FUNCTIONS, SERVICES, Kept, Term, keep, only_on_driver
from pyspark._missing import no_attribute
from pyspark.errors import PySparkTypeError
from pyspark.rdd import RDD
from pyspark.sql import _values
from pyspark.sql.column import Column
from pyspark.sql.types import Row, StructType
from pyspark.storagelevel import LEVELS, StorageLevel


class FrameActions:
    def __init__(self, made: Term | dict[str, Any]) -> None:
        """The engine analyses it at once, so that a mistake is reported on the line that makes it."""
        answer = made.run() if isinstance(made, Term) else made
        self._term = Kept(answer)
        self._schema, self._local = answer.get("schema"), bool(answer.get("local"))

    def _as_term(self) -> Term:
        return self._term

    def _then(self, method: str, *arguments: Any) -> Self:
        return type(self)(self._term.call(method, *arguments))

    def _do(self, method: str, *arguments: Any) -> Any:
        return self._term.call(method, *arguments).run()

    @property
    def schema(self) -> StructType:
        return StructType.fromJson(self._schema or self._do("schema"))

    @property
    def columns(self) -> list[str]:
        return [field["name"] for field in (self._schema or self._do("schema"))["fields"]]

    @property
    def dtypes(self) -> list[tuple[str, str]]:
        return [(field.name, field.dataType.simpleString()) for field in self.schema]

    isStreaming = False

    def isLocal(self) -> bool:
        return self._local

    def __getitem__(self, item: Any) -> Any:
        if isinstance(item, str):
            if self._schema and item not in self.columns:
                self._then("select", item)
            return Column(self._term.call("col", item))
        if isinstance(item, int):
            place = range(len(self.columns))[item]
            return Column(SERVICES.call("columnAt", self, place, self.columns[place]))
        if isinstance(item, Column | list | tuple):
            return self._then("filter" if isinstance(item, Column) else "select", item)
        raise PySparkTypeError(f"A {type(item).__name__} names no column.", "NOT_COLUMN_OR_FLOAT_OR_INT_OR_LIST_OR_STR")

    def __getattr__(self, name: str) -> Column:
        columns = self.columns if "_term" in vars(self) else []
        if name not in columns:
            raise no_attribute("DataFrame", name, [*columns, *dir(type(self))])
        return Column(self._term.call("col", name if name.isidentifier() else f"`{name.replace('`', '``')}`"))

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.columns]

    def __repr__(self) -> str:
        return f"DataFrame[{', '.join(f'{name}: {kind}' for name, kind in self.dtypes)}]"

    def __reduce__(self) -> NoReturn:
        only_on_driver("A DataFrame")

    def _rows(self, term: Term, operator: str) -> list[Row]:
        read = _values.reader(self.schema)
        return [read(row) for row in SERVICES.call("collect", term, operator).run()]

    def collect(self) -> list[Row]:
        return self._rows(self._term, "collect")

    def toLocalIterator(self, prefetchPartitions: bool = False) -> Iterator[Row]:
        return iter(self.collect())

    def take(self, num: int) -> list[Row]:
        return self._rows(self._term.call("limit", num), "take")

    def tail(self, num: int) -> list[Row]:
        return self.collect()[-num:] if num > 0 else []

    def head(self, n: int | None = None) -> Any:
        return self.first() if n is None else self.take(n)

    def first(self) -> Row | None:
        return next(iter(self.take(1)), None)

    def count(self) -> int:
        return int(self._do("count"))

    def isEmpty(self) -> bool:
        return bool(self._do("isEmpty"))

    def show(self, n: int = 20, truncate: bool | int = True, vertical: bool = False) -> None:
        if not isinstance(n, int) or isinstance(n, bool):
            raise PySparkTypeError("show takes a number of rows first. Write show(truncate=False).", "NOT_INT")
        self._do("show", n, truncate if isinstance(truncate, bool) else int(truncate), vertical)

    def display(self) -> None:
        """Databricks has it, and so do its tutorials."""
        self.show(truncate=False)

    def printSchema(self, level: int | None = None) -> None:
        self._do("printSchema", level)

    def explain(self, extended: bool | str | None = None, mode: str | None = None) -> None:
        self._do("explain", mode or extended)

    def sameSemantics(self, other: Self) -> bool:
        return bool(self._do("sameSemantics", other))

    def semanticHash(self) -> int:
        return hash(SERVICES.call("fingerprint", self).run())

    @functools.cached_property
    def rdd(self) -> RDD:
        return RDD(keep(SERVICES.call("rows", self)), _values.reader(self.schema))

    def toJSON(self, use_unicode: bool = True) -> RDD:
        texts = self._then("select", FUNCTIONS.call("to_json", FUNCTIONS.call("struct", "*")))
        return texts.rdd.map(lambda row: row[0])

    def foreach(self, f: Callable[[Row], Any]) -> None:
        self.rdd.foreach(f)

    def foreachPartition(self, f: Callable[[Iterator[Row]], Any]) -> None:
        self.rdd.foreachPartition(f)

    def persist(self, storageLevel: StorageLevel = StorageLevel.MEMORY_AND_DISK_DESER) -> Self:
        self._then("persist", storageLevel)
        return self

    def cache(self) -> Self:
        return self.persist()

    def unpersist(self, blocking: bool = False) -> Self:
        self._then("unpersist")
        return self

    @property
    def storageLevel(self) -> StorageLevel:
        return LEVELS[self._do("storageLevel")]

    @property
    def is_cached(self) -> bool:
        return self.storageLevel != StorageLevel.NONE

    def checkpoint(self, eager: bool = True) -> Self:
        return self._then("checkpoint")

    def localCheckpoint(self, eager: bool = True, storageLevel: StorageLevel | None = None) -> Self:
        return self.checkpoint()

    def createTempView(self, name: str) -> None:
        self._do("createTempView", name)

    def createOrReplaceTempView(self, name: str) -> None:
        self._do("createOrReplaceTempView", name)

    registerTempTable = createOrReplaceTempView

    def createGlobalTempView(self, name: str) -> None:
        self._do("createGlobalTempView", name)

    def createOrReplaceGlobalTempView(self, name: str) -> None:
        self._do("createOrReplaceGlobalTempView", name)
