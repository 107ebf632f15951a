from collections.abc import Callable
from typing import NamedTuple

from pyspark._gateway import SPARK
from pyspark._missing import Partial
from pyspark.errors import AnalysisException
from pyspark.sql.dataframe import DataFrame
from pyspark.storagelevel import StorageLevel

CATALOG = "spark_catalog"


class CatalogMetadata(NamedTuple):
    name: str
    description: str | None = None


class Database(NamedTuple):
    name: str
    catalog: str = CATALOG


class Table(NamedTuple):
    name: str
    catalog: str | None
    namespace: list[str]
    description: str | None
    tableType: str
    isTemporary: bool

    @property
    def database(self) -> str | None:
        return self.namespace[0] if self.namespace else None


class Function(NamedTuple):
    name: str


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
        return CATALOG

    def listCatalogs(self) -> list[CatalogMetadata]:
        return [CatalogMetadata(CATALOG)]

    def listFunctions(self) -> list[Function]:
        return [Function(row[0]) for row in self._sql("SHOW FUNCTIONS").collect()]

    def functionExists(self, functionName: str) -> bool:
        return any(function.name.lower() == functionName.lower() for function in self.listFunctions())

    def currentDatabase(self) -> str:
        return str(self._sql("SELECT current_database()").collect()[0][0])

    def setCurrentDatabase(self, dbName: str) -> None:
        self._sql(f"USE {_quoted(dbName)}")

    def listDatabases(self) -> list[Database]:
        return [Database(row[0]) for row in self._sql("SHOW DATABASES").collect()]

    def databaseExists(self, dbName: str) -> bool:
        return Database(dbName.lower()) in self.listDatabases()

    def listTables(self, dbName: str | None = None) -> list[Table]:
        place = f" IN {_quoted(dbName)}" if dbName else ""
        views = [tuple(row) for row in self._sql(f"SHOW VIEWS{place}").collect()]

        def table(database: str, name: str, temporary: bool) -> Table:
            kind = "TEMPORARY" if temporary else "VIEW" if (database, name, temporary) in views else "MANAGED"
            return Table(name, None if temporary else CATALOG, [database] if database else [], None, kind, temporary)

        return [table(*row) for row in self._sql(f"SHOW TABLES{place}").collect()]

    def getTable(self, tableName: str) -> Table:
        self._table(tableName)
        *place, name = tableName.replace("`", "").lower().split(".")
        found = [table for table in self.listTables(place[-1] if place else None) if table.name == name]
        # A temporary view hides a table, unless the database is named.
        return min(found, key=lambda table: table.isTemporary == bool(place))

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
