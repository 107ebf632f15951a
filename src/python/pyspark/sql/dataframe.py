from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Self

from pyspark._missing import Partial
from pyspark.errors import PySparkTypeError, PySparkValueError
from pyspark.sql._frame.statistics import FrameStatistics
from pyspark.sql.column import Column, flat, literal, to_column
from pyspark.sql.group import GroupedData
from pyspark.sql.readwriter import DataFrameWriter

if TYPE_CHECKING:
    from pyspark.sql.session import SparkSession


def _columns(given: tuple[Any, ...]) -> list[Column]:
    return [to_column(one) for one in flat(given)]


def _listed(given: Any) -> list[Any] | None:
    return None if given is None else list(given) if isinstance(given, list | tuple) else [given]


class DataFrame(FrameStatistics):
    """A query that is built a step at a time, and planned as SQL is."""

    @property
    def sparkSession(self) -> "SparkSession":
        from pyspark.sql.session import SparkSession

        return SparkSession()

    @property
    def na(self) -> "DataFrameNaFunctions":
        return DataFrameNaFunctions(self)

    @property
    def stat(self) -> "DataFrameStatFunctions":
        return DataFrameStatFunctions(self)

    @property
    def write(self) -> DataFrameWriter:
        return DataFrameWriter(self._term.get("write"))

    def select(self, *cols: Any) -> Self:
        return self._then("select", _columns(cols))

    def selectExpr(self, *expr: Any) -> Self:
        return self._then("selectExpr", flat(expr))

    def colRegex(self, colName: str) -> Column:
        return Column(self._term.call("colRegex", colName))

    def withColumn(self, colName: str, col: Column) -> Self:
        return self.withColumns({colName: col})

    def withColumns(self, colsMap: dict[str, Column]) -> Self:
        for column in colsMap.values():
            if not isinstance(column, Column):
                raise PySparkTypeError(f"A Column is needed, but this is {column!r}. Use lit() or col().", "NOT_COLUMN")
        return self._then("withColumns", colsMap)

    def withColumnRenamed(self, existing: str, new: str) -> Self:
        return self._then("withColumnRenamed", existing, new)

    def withColumnsRenamed(self, colsMap: dict[str, str]) -> Self:
        return self._then("withColumnsRenamed", colsMap)

    def toDF(self, *cols: str) -> Self:
        return self._then("toDF", *cols)

    def drop(self, *cols: Any) -> Self:
        return self._then("drop", *cols)

    def filter(self, condition: Column | str) -> Self:
        if not isinstance(condition, Column | str):
            problem = f'A condition must be a Column or SQL, not {condition!r:.40}. Compare col("a"), and not "a".'
            raise PySparkTypeError(problem, "NOT_COLUMN_OR_STR")
        return self._then("filter", condition)

    where = filter

    def _keys(self, given: tuple[Any, ...]) -> list[Column]:
        """A number is a column's position from 1, and in a sort a negative one is for descending order."""

        def key(one: Any) -> Column:
            if not isinstance(one, int) or isinstance(one, bool):
                return to_column(one)
            if one == 0:
                raise IndexError("Columns are counted from 1 here.")
            column: Column = self[abs(one) - 1]
            return column if one > 0 else column.desc()

        return [key(one) for one in flat(given)]

    def _sorted(self, method: str, cols: tuple[Any, ...], ascending: Any) -> Self:
        keys = self._keys(cols)
        flags = list(ascending) if isinstance(ascending, list | tuple) else [ascending] * len(keys)
        if len(flags) != len(keys):
            raise PySparkValueError("`ascending` needs one flag for each column.", "LENGTH_SHOULD_BE_THE_SAME")
        return self._then(method, [key if up else key.desc() for key, up in zip(keys, flags, strict=True)])

    def sort(self, *cols: Any, ascending: Any = True) -> Self:
        return self._sorted("sort", cols, ascending)

    orderBy = sort

    def sortWithinPartitions(self, *cols: Any, ascending: Any = True) -> Self:
        return self._sorted("sortWithinPartitions", cols, ascending)

    def limit(self, num: int) -> Self:
        return self._then("limit", num)

    def offset(self, num: int) -> Self:
        return self._then("offset", num)

    def distinct(self) -> Self:
        return self._then("distinct")

    def dropDuplicates(self, subset: Any = None) -> Self:
        return self.distinct() if subset is None else self._then("dropDuplicates", subset)

    drop_duplicates = dropDuplicates

    def alias(self, alias: str) -> Self:
        return self._then("alias", alias)

    def groupBy(self, *cols: Any) -> GroupedData:
        return GroupedData(self._term.call("groupBy", self._keys(cols)), self)

    groupby = groupBy

    def rollup(self, *cols: Any) -> GroupedData:
        return GroupedData(self._term.call("rollup", self._keys(cols)), self)

    def cube(self, *cols: Any) -> GroupedData:
        return GroupedData(self._term.call("cube", self._keys(cols)), self)

    def groupingSets(self, groupingSets: Any, *cols: Any) -> GroupedData:
        return GroupedData(self._term.call("groupingSets", groupingSets, self._keys(cols)), self)

    def agg(self, *exprs: Any) -> "DataFrame":
        return self.groupBy().agg(*exprs)

    def join(self, other: Self, on: Any = None, how: str | None = None) -> Self:
        return self._then("join", other, on, how)

    def crossJoin(self, other: Self) -> Self:
        return self._then("crossJoin", other)

    def lateralJoin(self, other: Self, on: Column | None = None, how: str | None = None) -> Self:
        return self._then("lateralJoin", other, on, how)

    def union(self, other: Self) -> Self:
        return self._then("union", other)

    unionAll = union

    def unionByName(self, other: Self, allowMissingColumns: bool = False) -> Self:
        return self._then("unionByName", other, allowMissingColumns)

    def intersect(self, other: Self) -> Self:
        return self._then("intersect", other)

    def intersectAll(self, other: Self) -> Self:
        return self._then("intersectAll", other)

    def subtract(self, other: Self) -> Self:
        return self._then("except", other)

    def exceptAll(self, other: Self) -> Self:
        return self._then("exceptAll", other)

    def unpivot(self, ids: Any, values: Any, variableColumnName: str, valueColumnName: str) -> Self:
        return self._then("unpivot", _listed(ids), _listed(values), variableColumnName, valueColumnName)

    melt = unpivot

    def transpose(self, indexColumn: Any = None) -> Self:
        return self._then("transpose", indexColumn)

    def zipWithIndex(self, indexColName: str = "index") -> Self:
        return self._then("zipWithIndex", indexColName)

    def repartition(self, numPartitions: Any, *cols: Any) -> Self:
        return self._then("repartition", *flat((numPartitions,)), flat(cols))

    def repartitionByRange(self, numPartitions: Any, *cols: Any) -> Self:
        return self._then("repartitionByRange", *flat((numPartitions,)), flat(cols))

    def coalesce(self, numPartitions: int) -> Self:
        return self._then("coalesce", numPartitions)

    def hint(self, name: str, *parameters: Any) -> Self:
        return self._then("hint", name, *literal(flat(parameters)))

    def withWatermark(self, eventTime: str, delayThreshold: str) -> Self:
        """As in Spark, it does nothing to a DataFrame that is no stream."""
        return self

    def scalar(self) -> Column:
        return Column(self._term.call("scalar"))

    def exists(self) -> Column:
        return Column(self._term.call("exists"))

    def transform(self, func: Callable[..., "DataFrame"], *args: Any, **kwargs: Any) -> "DataFrame":
        return func(self, *args, **kwargs)


class DataFrameNaFunctions(Partial):
    def __init__(self, df: DataFrame) -> None:
        self.drop, self.fill, self.replace = df.dropna, df.fillna, df.replace


class DataFrameStatFunctions(Partial):
    def __init__(self, df: DataFrame) -> None:
        self.approxQuantile, self.corr, self.cov = df.approxQuantile, df.corr, df.cov
        self.crosstab, self.freqItems, self.sampleBy = df.crosstab, df.freqItems, df.sampleBy
