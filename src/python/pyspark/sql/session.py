import itertools
import string
from collections.abc import Callable
from typing import Any, ClassVar, NoReturn, Self

from pyspark._gateway import FUNCTIONS, SERVICES, SPARK, data, only_on_driver
from pyspark._missing import Partial, no_attribute, refuse
from pyspark.conf import SparkConf
from pyspark.context import VERSION, SparkContext, configure, is_label, labels
from pyspark.errors import PySparkTypeError, PySparkValueError
from pyspark.sql import _creation
from pyspark.sql.catalog import Catalog
from pyspark.sql.column import Column
from pyspark.sql.dataframe import DataFrame
from pyspark.sql.readwriter import DataFrameReader
from pyspark.sql.udf import UDFRegistration

_NO_DEFAULT: Any = object()
_view_ids = itertools.count(1)


class RuntimeConfig(Partial):
    def set(self, key: str, value: Any) -> None:
        configure(SparkConf().set(key, value))

    def get(self, key: str, default: Any = _NO_DEFAULT) -> Any:
        value = labels.get(key) if is_label(key) else SPARK.get("conf").call("get", key).run()
        if value is None and default is _NO_DEFAULT:
            raise PySparkValueError(f"The setting {key} has no value.", "SQL_CONF_NOT_FOUND")
        return default if value is None else value

    def unset(self, key: str) -> None:
        if key.startswith("spark.") or not is_label(key):
            SPARK.get("conf").call("unset", key).run()
        else:
            labels.pop(key, None)

    @property
    def getAll(self) -> dict[str, str]:
        return dict(SparkContext().getConf().getAll())


class Builder(Partial):
    def __init__(self) -> None:
        self._conf = SparkConf()

    def config(
        self,
        key: str | None = None,
        value: Any = None,
        conf: SparkConf | None = None,
        *,
        map: dict[str, Any] | None = None,
    ) -> Self:
        self._conf.setAll([*(conf.getAll() if conf else []), *(map or {}).items(), *([(key, value)] if key else [])])
        return self

    def appName(self, name: str) -> Self:
        return self.config("spark.app.name", name)

    def master(self, master: str) -> Self:
        return self.config("spark.master", master)

    def enableHiveSupport(self) -> Self:
        return self

    def getOrCreate(self) -> "SparkSession":
        configure(self._conf)
        return SparkSession()


class _NewBuilder:
    def __get__(self, *_owner: object) -> Builder:
        return Builder()


class _TableFunctions:
    """`spark.tvf`: a generator's rows as a DataFrame."""

    def __getattr__(self, name: str) -> Callable[..., DataFrame]:
        if name == "range":
            return SparkSession().range
        if name.removesuffix("_outer") not in ("explode", "posexplode", "inline", "stack", "json_tuple"):
            raise no_attribute("tvf", name)
        return lambda *columns: DataFrame(SPARK.call("tvf", FUNCTIONS.call(name, *columns)))


class _Substitution(string.Formatter):
    """Fills in `{name}` in a query: a DataFrame as a temporary view, and any other value as a literal."""

    def __init__(self) -> None:
        self.views: dict[int, str] = {}

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, DataFrame):
            if id(value) not in self.views:
                self.views[id(value)] = f"_frame_{next(_view_ids)}"
                value.createOrReplaceTempView(self.views[id(value)])
            return self.views[id(value)]
        if isinstance(value, Column):
            return str(SERVICES.call("text", value).run())
        if value is None or isinstance(value, int | float):
            return "NULL" if value is None else str(value)
        return "'" + str(value).replace("\\", "\\\\").replace("'", "\\'") + "'"


def _parameter(value: Any) -> Any:
    if isinstance(value, list):
        return [_parameter(item) for item in value]
    if value is None or isinstance(value, float | str) or (isinstance(value, int) and abs(value) < 2**53):
        return value
    raise PySparkTypeError(f"{value!r} cannot be a query's parameter. Pass it as a string, and cast that.")


class SparkSession(Partial):
    """There is one for a notebook or a script. It has the settings, tables and views that SQL has there."""

    _instance: ClassVar[Any] = None
    builder = _NewBuilder()
    Builder = Builder
    version = VERSION
    conf = RuntimeConfig()
    udf = UDFRegistration()
    tvf = _TableFunctions()

    def __new__(cls, sparkContext: SparkContext | None = None) -> Self:
        SparkSession._instance = SparkSession._instance or super().__new__(cls)
        instance: Self = SparkSession._instance
        return instance

    @classmethod
    def getActiveSession(cls) -> Self:
        return cls()

    active = getActiveSession

    @property
    def sparkContext(self) -> SparkContext:
        return SparkContext()

    @property
    def catalog(self) -> Catalog:
        return Catalog(self.sql)

    @property
    def read(self) -> DataFrameReader:
        return DataFrameReader(DataFrame)

    def sql(self, sqlQuery: str, args: dict[str, Any] | list[Any] | None = None, **kwargs: Any) -> DataFrame:
        if isinstance(args, list):
            refuse("The parameter marker ?", "Write :name, and give a dict.")
        parameters = data({name: _parameter(value) for name, value in args.items()}) if args else None
        substitution = _Substitution()
        try:
            return DataFrame(
                SPARK.call("sql", substitution.format(sqlQuery, **kwargs) if kwargs else sqlQuery, parameters)
            )
        finally:
            for view in substitution.views.values():
                self.sql(f"DROP VIEW {view}")

    def table(self, tableName: str) -> DataFrame:
        return self.read.table(tableName)

    def range(self, start: int, end: int | None = None, step: int = 1, numPartitions: int | None = None) -> DataFrame:
        return DataFrame(SPARK.call("range", int(start), end if end is None else int(end), int(step), numPartitions))

    def createDataFrame(
        self, data: Any, schema: Any = None, samplingRatio: float | None = None, verifySchema: bool = True
    ) -> DataFrame:
        return DataFrame(_creation.create(data, schema))

    def emptyDataFrame(self, schema: Any) -> DataFrame:
        return self.createDataFrame([], schema)

    def stop(self) -> None:
        """The executors belong to the page or the command, and end with it."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_ending: object) -> None:
        self.stop()

    def __reduce__(self) -> NoReturn:
        only_on_driver("The SparkSession")
