import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Self

from pyspark._gateway import SPARK, Term
from pyspark._missing import Partial
from pyspark.conf import setting_text
from pyspark.sql.column import flat

if TYPE_CHECKING:
    from pyspark.sql.dataframe import DataFrame


def _record_text(record: Any) -> str:
    return record.decode() if isinstance(record, bytes) else str(record)


class DataFrameReader(Partial):
    """Reads files that were dropped on the page, or on the command line local ones."""

    def __init__(self, make: Callable[[Term], "DataFrame"]) -> None:
        self._term, self._make = SPARK.get("read"), make

    def format(self, source: str) -> Self:
        self._term = self._term.call("format", source)
        return self

    def schema(self, schema: Any) -> Self:
        self._term = self._term.call("schema", schema)
        return self

    def option(self, key: str, value: Any) -> Self:
        if value is not None:
            self._term = self._term.call("option", key, setting_text(value))
        return self

    def options(self, **options: Any) -> Self:
        for key, value in options.items():
            self.option(key, value)
        return self

    def load(self, path: Any = None, format: str | None = None, schema: Any = None, **options: Any) -> "DataFrame":
        if format is not None:
            self.format(format)
        if schema is not None:
            self.schema(schema)
        if hasattr(type(path), "mapPartitions"):
            return self._make(self.options(**options)._term.call("load", path._encoded(_record_text)))
        paths = None if path is None else [os.fspath(one) for one in flat((path,))]
        return self._make(self.options(**options)._term.call("load", paths))

    def csv(self, path: Any, schema: Any = None, sep: str | None = None, **options: Any) -> "DataFrame":
        return self.load(path, "csv", schema, sep=sep, **options)

    def json(self, path: Any, schema: Any = None, **options: Any) -> "DataFrame":
        return self.load(path, "json", schema, **options)

    def parquet(self, *paths: Any, **options: Any) -> "DataFrame":
        return self.load(flat(paths), "parquet", **options)

    def text(self, paths: Any, wholetext: bool | None = None, **options: Any) -> "DataFrame":
        return self.load(paths, "text", wholetext=wholetext, **options)

    def table(self, tableName: str) -> "DataFrame":
        return self._make(SPARK.call("table", tableName))


class DataFrameWriter(Partial):
    """Stores rows in a table, or as files."""

    def __init__(self, term: Term) -> None:
        self._term = term

    def _with(self, method: str, *arguments: Any) -> Self:
        self._term = self._term.call(method, *arguments)
        return self

    def mode(self, saveMode: str | None) -> Self:
        return self if saveMode is None else self._with("mode", saveMode)

    def partitionBy(self, *cols: Any) -> Self:
        return self._with("partitionBy", *flat(cols))

    def bucketBy(self, numBuckets: int, *cols: Any) -> Self:
        return self._with("bucketBy", numBuckets, *flat(cols))

    def sortBy(self, *cols: Any) -> Self:
        return self._with("sortBy", *flat(cols))

    def format(self, source: str) -> Self:
        return self._with("format", source)

    def option(self, key: str, value: Any) -> Self:
        return self if value is None else self._with("option", key, setting_text(value))

    def options(self, **options: Any) -> Self:
        for key, value in options.items():
            self.option(key, value)
        return self

    def _given(self, format: str | None, mode: str | None, partitionBy: Any, options: dict[str, Any]) -> Term:
        if format is not None:
            self.format(format)
        if partitionBy is not None:
            self.partitionBy(partitionBy)
        return self.mode(mode).options(**options)._term

    def save(
        self,
        path: Any = None,
        format: str | None = None,
        mode: str | None = None,
        partitionBy: Any = None,
        **options: Any,
    ) -> None:
        self._given(format, mode, partitionBy, options).call("save", path and os.fspath(path)).run()

    def csv(self, path: Any, mode: str | None = None, **options: Any) -> None:
        self.save(path, "csv", mode, **options)

    def json(self, path: Any, mode: str | None = None, **options: Any) -> None:
        self.save(path, "json", mode, **options)

    def parquet(self, path: Any, mode: str | None = None, partitionBy: Any = None, **options: Any) -> None:
        self.save(path, "parquet", mode, partitionBy, **options)

    def text(self, path: Any, compression: str | None = None, **options: Any) -> None:
        self.save(path, "text", compression=compression, **options)

    def saveAsTable(
        self, name: str, format: str | None = None, mode: str | None = None, partitionBy: Any = None, **options: Any
    ) -> None:
        self._given(format, mode, partitionBy, options).call("saveAsTable", name).run()

    def insertInto(self, tableName: str, overwrite: bool | None = None) -> None:
        self._term.call("insertInto", tableName, overwrite).run()
