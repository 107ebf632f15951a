# A notebook's Python cells.
import ast
import linecache
from typing import Any

from pyspark.sql import DataFrame, SparkSession

VARIABLES: dict[str, Any] = {"__name__": "__main__"}


def run_python(spark: SparkSession, name: str, inputs: dict[str, Any], source: str) -> DataFrame | None:
    """Runs a cell among the variables of those before it, and gives the DataFrame that it ends with, if any."""
    given = {"spark": spark, "sc": spark.sparkContext, "display": lambda rows: rows.show(truncate=False)}
    VARIABLES.update({**given, **VARIABLES, **inputs})
    file, source = f"<cell {name}>", source.removeprefix("\n")
    linecache.cache[file] = (len(source), None, source.splitlines(keepends=True), file)
    module = ast.parse(source, file)
    last = module.body.pop() if module.body and isinstance(module.body[-1], ast.Expr) else None
    exec(compile(module, file, "exec", dont_inherit=True), VARIABLES)
    if not isinstance(last, ast.Expr):
        return None
    value = eval(compile(ast.Expression(last.value), file, "eval"), VARIABLES)
    return value if isinstance(value, DataFrame) else None
