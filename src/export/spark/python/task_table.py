# A task whose parameters, status and results are rows in MySQL.

import json
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from database import Database, DatabaseError, Transaction, mysql_literal, plain_rows
from pyspark.sql import DataFrame
from pyspark.sql import functions as F


def add_task(sql: Transaction, task_id: int, kind: str, param: dict[str, Any]) -> None:
    values = ", ".join(map(mysql_literal, [task_id, kind, kind, json.dumps(param)]))
    columns = "task_id, task_name, task_type, task_param, create_time"
    sql.run(f"INSERT INTO task ({columns}) VALUES ({values}, UTC_TIMESTAMP(6))")


def task_parameters(sql: Transaction, task_id: int, kind: str) -> Any:
    """None if there is no such task."""
    for its_kind, text in sql.rows("task_type, HEX(task_param)", f"task WHERE task_id = {task_id}"):
        if its_kind != kind:
            raise DatabaseError(f"Task {task_id} has the task_type {its_kind}, and this job runs {kind}.")
        return bytes.fromhex(text or "").decode().strip() or "{}"
    return None


@contextmanager
def running_task(database: Database, task_id: int) -> Iterator[None]:
    """Marks the task as running, and then as failed if anything is raised."""
    with database.transaction() as sql:
        started = "task_status = 'running', start_time = UTC_TIMESTAMP(6), finish_time = NULL"
        sql.run(f"UPDATE task SET {started} WHERE task_id = {task_id}")
    try:
        yield
    except BaseException:
        with database.transaction() as sql:
            end_task(sql, task_id, "failed")
        raise


def end_task(sql: Transaction, task_id: int, status: str) -> None:
    sql.run(f"UPDATE task SET task_status = '{status}', finish_time = UTC_TIMESTAMP(6) WHERE task_id = {task_id}")


@contextmanager
def stored_task(database: Database, mysql: dict[str, Any], task_id: Any, param: dict[str, Any]) -> Iterator[Any]:
    """Gives the task's id and its row's parameters. Without an id it makes a task, which has `param`."""
    with database.transaction() as sql:
        for table in mysql["tables"].values():
            sql.run(table["create"])
        if task_id is None:
            task_id = time.time_ns() // 1_000_000
            add_task(sql, task_id, mysql["type"], param)
        text = task_parameters(sql, task_id, mysql["type"])
        sql.run("COMMIT")
    if text is None:
        raise DatabaseError(f"The table task has no row with the task_id {task_id}.")
    with running_task(database, task_id):
        try:
            stored = json.loads(text)
        except ValueError:
            stored = None
        if not isinstance(stored, dict):
            raise DatabaseError(f"The task_param of task {task_id} is not a JSON object.")
        yield task_id, stored


def has_text_ids(rows: DataFrame, column: str) -> bool:
    text = F.col(column)
    is_integer = text.try_cast("bigint").cast("string").eqNullSafe(text)
    return dict(rows.dtypes).get(column) == "string" and not rows.where(~is_integer).isEmpty()


def store_results(database: Database, mysql: dict[str, Any], task_id: int, results: dict[str, DataFrame]) -> None:
    """Replaces the task's rows and marks it as finished, all at once."""
    with database.transaction() as sql:
        for table, rows in results.items():
            widening = mysql["tables"][table]["widen"]
            sql.widen(table, {column: each for column, each in widening.items() if has_text_ids(rows, column)})
        # Its row's lock makes two runs of one task take turns.
        end_task(sql, task_id, "finished")
        for table, rows in results.items():
            sql.run(f"DELETE FROM `{table}` WHERE task_id = {task_id}")
            numbered = mysql["tables"][table]["numbered"]
            columns = ["task_id", *rows.columns, *(["row_no"] if numbered else [])]
            values = ([task_id, *row, *([n] if numbered else [])] for n, row in enumerate(plain_rows(rows), 1))
            sql.insert(table, columns, values)
        end_task(sql, task_id, "finished")
