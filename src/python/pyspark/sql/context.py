"""The way in before Spark 2, which many tutorials still take."""

from typing import Any

from pyspark.sql.dataframe import DataFrame
from pyspark.sql.session import SparkSession

_OLD_NAMES = {"setConf": ("conf", "set"), "getConf": ("conf", "get"), "registerFunction": ("udf", "register")}


class SQLContext:
    def __init__(self, sparkContext: Any = None, sparkSession: Any = None) -> None:
        self.sparkSession = SparkSession()

    @classmethod
    def getOrCreate(cls, sc: Any = None) -> "SQLContext":
        return cls()

    def registerDataFrameAsTable(self, df: DataFrame, tableName: str) -> None:
        df.createOrReplaceTempView(tableName)

    def tableNames(self, dbName: str | None = None) -> list[str]:
        return [table.name for table in self.sparkSession.catalog.listTables(dbName)]

    def __getattr__(self, name: str) -> Any:
        if name in ("cacheTable", "uncacheTable", "clearCache"):
            return getattr(SparkSession().catalog, name)
        if name in _OLD_NAMES:
            part, method = _OLD_NAMES[name]
            return getattr(getattr(SparkSession(), part), method)
        return getattr(SparkSession(), name)


HiveContext = SQLContext
