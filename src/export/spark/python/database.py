# MySQL through the driver's JVM, so that a job needs no Python package and the executors no password.

import json
import os
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any

from py4j.protocol import Py4JJavaError
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

JDBC_DRIVERS = {"mysql": "com.mysql.cj.jdbc.Driver", "mariadb": "org.mariadb.jdbc.Driver"}


def check_jdbc_url(url: str) -> None:
    """A message never repeats the URL, in case it has a secret."""
    if not re.match(r"jdbc:(mysql|mariadb):[^?]*//[^/?]+/[^?]", url):
        sys.exit("--jdbc-url must be as jdbc:mysql://HOST:3306/DATABASE, or the same with jdbc:mariadb.")
    if re.search(r"//[^/?]*@|(\buser|password\d?)=", url, re.IGNORECASE):
        sys.exit("--jdbc-url must have no user or password, since Spark shows it. Set MYSQL_USER and MYSQL_PWD.")
    if "MYSQL_USER" not in os.environ:
        sys.exit("Set MYSQL_USER and MYSQL_PWD in the driver's environment.")


def mysql_literal(value: object) -> str:
    if value is None or (isinstance(value, float) and value - value != 0):
        return "NULL"
    if isinstance(value, (int, float)):
        return repr(value)
    text = str(value)
    return f"'{text}'" if re.fullmatch(r"[\w :.,-]*", text, re.ASCII) else f"_utf8mb4 X'{text.encode().hex()}'"


def mysql_names(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def plain_rows(rows: DataFrame) -> Iterator[Sequence[object]]:
    """Numbers and text, with times in the session's zone, a partition at a time."""
    numbers = ("tinyint", "smallint", "int", "bigint", "float", "double")
    columns = [F.col(f"`{name}`").cast(kind if kind in numbers else "string") for name, kind in rows.dtypes]
    return rows.select(columns).toLocalIterator(prefetchPartitions=True)


class Transaction:
    def __init__(self, statement: Any) -> None:
        self.statement = statement

    def run(self, sql: str) -> int:
        """Gives the number of rows that it matched."""
        self.statement.execute(sql)
        return int(self.statement.getUpdateCount())

    def rows(self, columns: str, rest: str) -> list[list[Any]]:
        """They come as one text, since each call into the JVM is slow."""
        result = self.statement.executeQuery(f"SELECT COUNT(*), GROUP_CONCAT(JSON_ARRAY({columns})) FROM {rest}")
        result.next()
        count, text = result.getLong(1), result.getString(2) or ""
        try:
            found: list[list[Any]] = json.loads(f"[{text}]")
        except ValueError:
            found = []
        if len(found) != count:
            raise DatabaseError(f"MySQL cut an answer of {count} rows short. Raise its max_allowed_packet.")
        return found

    def insert(self, table: str, columns: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
        head = f"INSERT INTO `{table}` ({mysql_names(columns)}) VALUES "
        values: list[str] = []
        size = 0
        for row in rows:
            values.append(f"({', '.join(map(mysql_literal, row))})")
            size += len(values[-1])
            if size > 250_000:
                self.run(head + ", ".join(values))
                values, size = [], 0
        if values:
            self.run(head + ", ".join(values))

    def widen(self, table: str, statements: dict[str, str]) -> None:
        """Makes those of these id columns text that are not. Like all DDL, it commits."""
        mine = f"table_schema = DATABASE() AND table_name = '{table}' AND data_type = 'bigint'"
        for (column,) in self.rows("column_name", f"information_schema.columns WHERE {mine}"):
            if column in statements:
                self.run(statements[column])


class DatabaseError(Exception):
    pass


class Database:
    def __init__(self, spark: SparkSession, url: str) -> None:
        jvm: Any = spark._jvm
        name = JDBC_DRIVERS[url.split(":")[1]]
        try:
            # DriverManager does not see the jars of --packages and --jars.
            self.driver = jvm.Thread.currentThread().getContextClassLoader().loadClass(name).newInstance()
        except Py4JJavaError:
            raise DatabaseError(f"Spark lacks {name}. Give its jar to spark-submit, as --help says.") from None
        self.url = url
        self.login = jvm.java.util.Properties()
        self.login.setProperty("user", os.environ["MYSQL_USER"])
        self.login.setProperty("password", os.environ.get("MYSQL_PWD", ""))

    @contextmanager
    def transaction(self) -> Iterator[Transaction]:
        """On a connection of its own. If that closes before the end, MySQL undoes all of it."""
        try:
            with closing(self.driver.connect(self.url, self.login)) as connection:
                transaction = Transaction(connection.createStatement())
                transaction.run("SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED")
                transaction.run("SET sql_mode = 'STRICT_ALL_TABLES', group_concat_max_len = 1073741824")
                connection.setAutoCommit(False)
                yield transaction
                connection.commit()
        except Py4JJavaError as error:
            cause = error.java_exception
            if "getSQLState" not in dir(cause):
                raise
            # These messages of MySQL's name the user.
            if cause.getErrorCode() in (1044, 1045, 1698):
                raise DatabaseError("MySQL refused MYSQL_USER and MYSQL_PWD for this database.") from None
            message = re.sub(r"user '.*?'@", "MYSQL_USER@", cause.getMessage() or "")
            raise DatabaseError(f"MySQL: {message}") from None
