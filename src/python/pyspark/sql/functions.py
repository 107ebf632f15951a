"""SQL's functions. Most are made here from the engine's table of their parameters."""

import builtins
import enum
import inspect
import itertools
import random
from collections.abc import Callable
from typing import Any, NoReturn

from pyspark import _gateway
from pyspark._missing import no_attribute, refused
from pyspark.conf import setting_text
from pyspark.errors import PySparkTypeError
from pyspark.sql import column as _column
from pyspark.sql.column import Column
from pyspark.sql.dataframe import DataFrame
from pyspark.sql.types import ArrayType, DataType, StringType, StructType
from pyspark.sql.udf import UserDefinedFunction

# This module defines `abs`, `filter`, `max`, `sum` and their like, so it reaches Python's own through `builtins`.

_lambda_ids = itertools.count(1)
_OLD_NAMES = {
    "approxCountDistinct": "approx_count_distinct",
    "bitwiseNOT": "bitwise_not",
    "shiftLeft": "shiftleft",
    "shiftRight": "shiftright",
    "shiftRightUnsigned": "shiftrightunsigned",
    "sumDistinct": "sum_distinct",
    "toDegrees": "degrees",
    "toRadians": "radians",
}


def _argument(value: Any) -> Any:
    if isinstance(value, Column | DataType):
        return value
    if isinstance(value, dict):
        return _gateway.data({key: setting_text(item) for key, item in value.items()})
    if not callable(value):
        return _column.literal(value)
    number = next(_lambda_ids)
    names = [f"{letter}_{number}" for letter in "xyz"[: len(inspect.signature(value).parameters)]]
    body = value(*map(_column.to_column, names))
    if not isinstance(body, Column):
        raise PySparkTypeError("A higher-order function's lambda must return a Column.", "NOT_COLUMN")
    return _gateway.SERVICES.call("lambda", names, body)


def _parameter(name: str, optional: bool, rest: bool, fallback: Any = None, **_others: Any) -> inspect.Parameter:
    kind = inspect.Parameter.VAR_POSITIONAL if rest else inspect.Parameter.POSITIONAL_OR_KEYWORD
    return inspect.Parameter(name, kind, default=fallback if optional else inspect.Parameter.empty)


def _made(name: str, parameters: list[dict[str, Any]]) -> Callable[..., Column]:
    def function(*given: Any, **named: Any) -> Column:
        values = list(given)
        for parameter in parameters[len(given) :]:
            if parameter["name"] not in named and not parameter["optional"] and not parameter["rest"]:
                raise TypeError(f"{name}() is missing its argument '{parameter['name']}'")
            if not parameter["rest"]:
                values.append(named.pop(parameter["name"], None))
        if named or (len(values) > len(parameters) and not any(parameter["rest"] for parameter in parameters)):
            raise TypeError(f"{name}() takes the arguments ({', '.join(one['name'] for one in parameters)})")
        return Column(_gateway.FUNCTIONS.call(name, *map(_argument, values)))

    function.__name__ = function.__qualname__ = name
    vars(function)["__signature__"] = inspect.Signature([_parameter(**one) for one in parameters])
    return function


# An executor has no engine to ask, and no use for these.
_signatures = _gateway.SERVICES.call("signatures").run() if _gateway.exchange else {}
_all = {name: _made(name, parameters) for name, parameters in _signatures.items()}
builtins.globals().update(_all, **{old: _all[new] for old, new in _OLD_NAMES.items() if new in _all})


def lit(col: Any) -> Column:
    return _column.lit(col)


def col(col: str) -> Column:
    return _column.to_column(col)


column = col


def expr(str: str) -> Column:
    return Column(_gateway.FUNCTIONS.call("expr", str))


def _seeded(name: str, seed: int | None) -> Column:
    """The seed is drawn now, so that the column has the same numbers wherever it is used."""
    return Column(_gateway.FUNCTIONS.call(name, random.getrandbits(62) if seed is None else seed))


def rand(seed: int | None = None) -> Column:
    return _seeded("rand", seed)


def randn(seed: int | None = None) -> Column:
    return _seeded("randn", seed)


def broadcast(df: DataFrame) -> DataFrame:
    return df.hint("broadcast")


def udf(f: Any = None, returnType: DataType | str | None = None, *, useArrow: bool | None = None) -> Any:
    """Also a decorator, with or without the type."""
    if f is None or isinstance(f, str | DataType):
        return lambda function: UserDefinedFunction(function, returnType if f is None else f)
    return UserDefinedFunction(f, returnType)


pandas_udf = refused("functions", "pandas_udf")
udtf = refused("functions", "udtf")
input_file_name = refused("functions", "input_file_name")
PandasUDFType = enum.Enum("PandasUDFType", "SCALAR SCALAR_ITER GROUPED_MAP GROUPED_AGG")


def __getattr__(name: str) -> NoReturn:
    if _gateway.exchange is None and not name.startswith("_"):
        raise AttributeError(
            f"`{name}` of pyspark.sql.functions works on columns, and not inside a function that tasks run. "
            "Has `import *` hidden Python's own?",
            name="",
        )
    raise no_attribute("functions", name, __all__)


# Programs rely on getting a few classes from `import *` too.
_CLASSES = (ArrayType, Column, DataFrame, DataType, StringType, StructType, UserDefinedFunction)
# As in PySpark, it leaves Python's own `chr`, `random` and `uuid` alone.
__all__ = [name for name in _all if name not in ("chr", "random", "uuid")]
__all__ += [*_OLD_NAMES, "broadcast", "col", "column", "expr", "udf"]
__all__ += ["PandasUDFType", "input_file_name", "pandas_udf", "udtf"]
__all__ += [kind.__name__ for kind in _CLASSES]
