"""The driver program's side: it runs a notebook's cells, or a submitted script."""

import ast
import builtins
import json
import linecache
import os
import re
import sys
import types
from collections.abc import Callable
from typing import Any

from pyspark import _gateway, _tracebacks
from pyspark._missing import MissingPackages
from pyspark.errors import PySparkValueError
from pyspark.rdd import RDD
from pyspark.sql import DataFrame, SparkSession, SQLContext

_main = types.ModuleType("__main__")
_cells_run = 0


def start(exchange: Callable[[str], str]) -> None:
    _gateway.exchange = exchange
    # As in Spark's local mode, tasks print to the console, whatever the program has made of sys.stdout.
    _gateway.note_listeners.append(lambda note: print(note["printed"], end="", file=sys.__stdout__))
    sys.meta_path.append(MissingPackages)
    sys.modules["__main__"] = _main


def run(request: str) -> str:
    """Gives how it ended: an `error` with its `line`, an exit `status`, or a `view` with the last DataFrame's rows."""
    task = json.loads(request)
    global _cells_run
    _cells_run += 1
    name = task.get("path") or f"<cell {task.get('name', 'compare')}, run {_cells_run}>"
    try:
        outcome = _run_script(task, name) if "path" in task else _run_cell(task, name)
    except SystemExit as ending:
        failed = not isinstance(ending.code, int | None)
        outcome = {"error": str(ending.code)} if failed else {"status": ending.code or 0}
    except KeyboardInterrupt:
        outcome = {"stopped": True}
    except BaseException as error:
        text = _tracebacks.with_source_lines(_tracebacks.describe(error))
        outcome = {"error": text, "line": _tracebacks.last_line_in(text, name)}
    for stream in (sys.stdout, sys.stderr):
        stream.flush()
    return json.dumps(outcome)


def _parse(source: str, name: str) -> ast.Module:
    linecache.cache[name] = (len(source), None, source.splitlines(keepends=True), name)
    try:
        return ast.parse(source, name)
    except SyntaxError as error:
        if re.match(r"\s*[!%]", error.text or ""):
            error.msg = (
                "there are no shell commands or magics here. pyspark needs no install, and SQL has its own cells"
            )
        raise error from None


def _run_script(task: dict[str, Any], name: str) -> dict[str, Any]:
    sys.argv = [name, *task["arguments"]]
    sys.path.append(os.path.dirname(os.path.abspath(name)))
    _main.__file__ = name
    exec(compile(_parse(task["source"], name), name, "exec"), vars(_main))
    return {}


def _run_cell(task: dict[str, Any], name: str) -> dict[str, Any]:
    names = vars(_main)
    spark = SparkSession.builder.getOrCreate()
    given = {"spark": spark, "sc": spark.sparkContext, "sqlContext": SQLContext(), "display": _display}
    vars(builtins).update(given, start_clock=_start_clock, figure=_figure)
    if task.get("variant"):
        names.clear()
    names.update(task.get("inputs", {}), __name__="__main__")
    module = _parse(task["source"], name)
    last = module.body[-1] if module.body else None
    quiet = task["source"].rstrip().endswith(";")
    if not isinstance(last, ast.Expr) or quiet:
        exec(compile(module, name, "exec"), names)
        return {}
    module.body.pop()
    exec(compile(module, name, "exec"), names)
    value = eval(compile(ast.Expression(last.value), name, "eval"), names)
    if task.get("variant"):
        return _answer(value, task["view"])
    if isinstance(value, DataFrame) and not value.columns:
        return {}
    # `df.cache()` gives its DataFrame back, but is said for its effect, and showing that would run it.
    called = last.value.func if isinstance(last.value, ast.Call) else None
    if isinstance(value, DataFrame) and getattr(called, "attr", "") not in ("cache", "persist", "unpersist"):
        return _shown(value, task["view"])
    if value is not None:
        print(repr(value))
    return {}


def _shown(frame: DataFrame, view: str) -> dict[str, Any]:
    _gateway.SERVICES.call("showAs", frame, view).run()
    return {"view": view}


def _answer(value: Any, view: str) -> dict[str, Any]:
    """What a compare cell's variant ends with."""
    if isinstance(value, DataFrame):
        return _shown(value, view)
    records = value.collect() if isinstance(value, RDD) else value
    return {} if value is None else {"value": json.loads(json.dumps(records, default=str))}


def _display(value: Any) -> None:
    if isinstance(value, DataFrame):
        value.display()
    else:
        print(repr(value))


def _ask_host(request: dict[str, Any]) -> None:
    if _gateway.exchange is None or not json.loads(_gateway.exchange("?" + json.dumps(request))):
        raise PySparkValueError("Only a variant of a compare cell has a clock and figures.")


def _start_clock() -> None:
    _ask_host({"clock": True})


def _figure(name: str, value: float | str) -> None:
    _ask_host({"name": name, "value": value})
