from collections.abc import Callable
from typing import NamedTuple

from pyspark._gateway import SPARK
from pyspark._missing import Partial
from pyspark.errors import AnalysisException
from pyspark.sql.dataframe import DataFrame
from pyspark.storagelevel import StorageLevel


class Database(NamedTuple):
    name: str
    catalog: str = "spark_catalog"


class Table(NamedTuple):
    name: str
    namespace: list[str]
    isTemporary: bool

    @property
    def database(self) -> str | None:
        return self.namespace[0] if self.namespace else None


class Column(NamedTuple):
    name: str
    dataType: str
    nullable: bool


def _quoted(name: str) -> str:
    """A dotted name as SQL, in which it stays a name."""
    return ".".join(f"`{part.strip('`').replace('`', '``')}`" for part in name.split("."))


class Catalog(Partial):
    def __init__(self, sql: Callable[[str], DataFrame]) -> None:
        self._sql = sql

    def currentCatalog(self) -> str:
        return "spark_catalog"

    def currentDatabase(self) -> str:
        return str(self._sql("SELECT current_database()").collect()[0][0])

    def setCurrentDatabase(self, dbName: str) -> None:
        self._sql(f"USE {_quoted(dbName)}")

    def listDatabases(self) -> list[Database]:
        return [Database(row[0]) for row in self._sql("SHOW DATABASES").collect()]

    def databaseExists(self, dbName: str) -> bool:
        return Database(dbName.lower()) in self.listDatabases()

    def listTables(self, dbName: str | None = None) -> list[Table]:
        rows = self._sql("SHOW TABLES" + (f" IN {_quoted(dbName)}" if dbName else "")).collect()
        return [Table(name, [database] if database else [], temporary) for database, name, temporary in rows]

    def _table(self, name: str, database: str | None = None) -> DataFrame:
        return DataFrame(SPARK.call("table", f"{database}.{name}" if database else name))

    def listColumns(self, tableName: str, dbName: str | None = None) -> list[Column]:
        fields = self._table(tableName, dbName).schema
        return [Column(field.name, field.dataType.simpleString(), field.nullable) for field in fields]

    def tableExists(self, tableName: str, dbName: str | None = None) -> bool:
        try:
            self._table(tableName, dbName)
        except AnalysisException as error:
            if error.getCondition() not in ("TABLE_OR_VIEW_NOT_FOUND", "SCHEMA_NOT_FOUND"):
                raise
            return False
        return True

    def dropTempView(self, viewName: str) -> bool:
        found = any(table.isTemporary and table.name == viewName.lower() for table in self.listTables())
        if found:
            self._sql(f"DROP VIEW {_quoted(viewName)}")
        return found

    def dropGlobalTempView(self, viewName: str) -> bool:
        found = self.tableExists(viewName, "global_temp")
        if found:
            self._sql(f"DROP VIEW global_temp.{_quoted(viewName)}")
        return found

    def cacheTable(self, tableName: str, storageLevel: StorageLevel | None = None) -> None:
        self._table(tableName).persist(storageLevel or StorageLevel.MEMORY_AND_DISK_DESER)

    def uncacheTable(self, tableName: str) -> None:
        self._table(tableName).unpersist()

    def isCached(self, tableName: str) -> bool:
        return self._table(tableName).is_cached

    def clearCache(self) -> None:
        self._sql("CLEAR CACHE")

    def refreshTable(self, tableName: str) -> None:
        self._sql(f"REFRESH TABLE {_quoted(tableName)}")
