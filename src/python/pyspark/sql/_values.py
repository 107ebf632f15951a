"""Between Python's values and the engine's JSON for them. A time without a zone is in UTC."""

import datetime
import decimal
import json
import math
from collections.abc import Callable
from typing import Any, NoReturn

from pyspark._missing import refuse
from pyspark.errors import PySparkTypeError, PySparkValueError
from pyspark.sql import types as t
from pyspark.sql._row import Row, make_row

Convert = Callable[[Any], Any]

_EPOCH = datetime.datetime(1970, 1, 1)
_MICROSECOND = datetime.timedelta(microseconds=1)
_EXACT = decimal.Context(prec=200, rounding=decimal.ROUND_HALF_UP)


def reader(kind: t.DataType) -> Convert:
    read = _reader(kind)
    return lambda wire: None if wire is None else read(wire)


def _reader(kind: t.DataType) -> Convert:
    if isinstance(kind, t.StructType):
        names, fields = kind.names, [reader(field.dataType) for field in kind]
        return lambda wire: make_row(names, [read(value) for read, value in zip(fields, wire, strict=True)])
    if isinstance(kind, t.ArrayType):
        element = reader(kind.elementType)
        return lambda wire: [element(value) for value in wire]
    if isinstance(kind, t.MapType):
        key, item = reader(kind.keyType), reader(kind.valueType)
        return lambda wire: {key(k): item(v) for k, v in wire}
    if isinstance(kind, t.DecimalType):
        return lambda wire: decimal.Decimal(wire).scaleb(-kind.scale, _EXACT)
    return _READERS.get(type(kind), int if isinstance(kind, t.IntegralType) else lambda wire: wire)


_READERS: dict[type, Convert] = {
    t.FloatType: float,
    t.DoubleType: float,
    t.BinaryType: lambda wire: wire.encode("latin-1"),
    t.DateType: lambda wire: _EPOCH.date() + datetime.timedelta(wire),
    t.TimestampType: lambda wire: _EPOCH + int(wire) * _MICROSECOND,
    t.TimestampNTZType: lambda wire: _EPOCH + int(wire) * _MICROSECOND,
    t.DayTimeIntervalType: lambda wire: int(wire) * _MICROSECOND,
    t.YearMonthIntervalType: lambda _: refuse("An interval of months in Python", "Cast it to a number or a string."),
}


def writer(kind: t.DataType, what: str, nullable: bool = True) -> Convert:
    """It raises an error for a value that does not fit, where PySpark's UDFs may give NULL."""
    accepted, write = _writer(kind, what)

    def convert(value: Any) -> Any:
        if value is None:
            if not nullable:
                raise PySparkValueError(f"{what} cannot be None.", "FIELD_NOT_NULLABLE_WITH_NAME")
            return None
        if not isinstance(value, accepted) or (type(value) is bool and isinstance(kind, t.NumericType)):
            raise PySparkTypeError(
                f"{what} is of type {kind.simpleString()}, which cannot take the {type(value).__name__} {value!r:.80}.",
                "FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME",
            )
        return write(value)

    return convert


def _whole(number: int) -> int | str:
    return number if abs(number) < 2**53 else str(number)


def _float(value: Any) -> float | str:
    number = float(value)
    return number if math.isfinite(number) else json.dumps(number)


def _instant(value: datetime.datetime) -> int | str:
    return _whole((value.replace(tzinfo=None) - (value.utcoffset() or datetime.timedelta()) - _EPOCH) // _MICROSECOND)


def _text(value: Any) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def _writer(kind: t.DataType, what: str) -> tuple[Any, Convert]:
    def too_large(value: Any) -> NoReturn:
        raise PySparkValueError(f"{what} is of type {kind.simpleString()}, and {value} does not fit.", "OUT_OF_RANGE")

    if isinstance(kind, t.IntegralType):
        limit = 2 ** (kind._bits - 1)
        return int, lambda value: _whole(value) if -limit <= value < limit else too_large(value)
    if isinstance(kind, t.DecimalType):

        def unscaled(value: Any) -> int | str:
            digits = int(_EXACT.to_integral_value(decimal.Decimal(value).scaleb(kind.scale, _EXACT)))
            return _whole(digits) if abs(digits) < 10**kind.precision else too_large(value)

        return decimal.Decimal | int, unscaled
    if isinstance(kind, t.ArrayType):
        element = writer(kind.elementType, f"An element of {what[0].lower()}{what[1:]}", kind.containsNull)
        return list | tuple, lambda values: [element(value) for value in values]
    if isinstance(kind, t.MapType):
        key, item = writer(kind.keyType, "A map's key", False), writer(kind.valueType, "A map's value")
        return dict, lambda entries: [[key(k), item(v)] for k, v in entries.items()]
    if isinstance(kind, t.StructType):
        return object, _struct_writer(kind, what)
    return _WRITERS[t.StringType if isinstance(kind, t.StringType) else type(kind)]


def _struct_writer(kind: t.StructType, what: str) -> Convert:
    names = kind.names
    fields = [writer(field.dataType, f"The field `{field.name}`", field.nullable) for field in kind]

    def write(value: Any) -> list[Any]:
        if not isinstance(value, list | tuple):
            if not isinstance(value, dict) and not hasattr(value, "__dict__"):
                raise PySparkTypeError(f"{what} must be a tuple, a dict or a Row, not {value!r:.80}.", "NOT_A_STRUCT")
            value = [(value if isinstance(value, dict) else vars(value)).get(name) for name in names]
        if len(value) != len(fields):
            problem = f"{what} has {len(value)} value(s), but its type has {len(fields)} field(s): {value!r:.80}."
            raise PySparkValueError(problem, "FIELD_STRUCT_LENGTH_MISMATCH")
        return [field(item) for field, item in zip(fields, value, strict=True)]

    return write


_WRITERS: dict[type, tuple[Any, Convert]] = {
    t.NullType: (type(None), lambda _: None),
    t.BooleanType: (bool, bool),
    t.StringType: (object, _text),
    t.FloatType: (float | int, _float),
    t.DoubleType: (float | int, _float),
    t.BinaryType: (bytes | bytearray, lambda value: value.decode("latin-1")),
    t.DateType: (datetime.date, lambda value: value.toordinal() - _EPOCH.toordinal()),
    t.TimestampType: (datetime.datetime, _instant),
    t.TimestampNTZType: (datetime.datetime, lambda value: _instant(value.replace(tzinfo=None))),
    t.DayTimeIntervalType: (datetime.timedelta, lambda value: _whole(value // _MICROSECOND)),
    t.YearMonthIntervalType: (int, int),
}

_INFERRED: list[tuple[Any, t.DataType]] = [
    (type(None), t.NullType()),
    (bool, t.BooleanType()),
    (int, t.LongType()),
    (float, t.DoubleType()),
    (str, t.StringType()),
    (bytes | bytearray, t.BinaryType()),
    (decimal.Decimal, t.DecimalType(38, 18)),
    (datetime.datetime, t.TimestampType()),
    (datetime.date, t.DateType()),
    (datetime.timedelta, t.DayTimeIntervalType()),
]


def infer(value: Any) -> t.DataType:
    for accepted, kind in _INFERRED:
        if isinstance(value, accepted):
            return kind
    if isinstance(value, datetime.time):
        refuse("The type TIME", "Use a datetime, or a string.")
    if isinstance(value, dict):
        return t.MapType(_common(value.keys()), _common(value.values()))
    return t.ArrayType(_common(value)) if isinstance(value, list) else infer_row(value)


def _common(values: Any) -> t.DataType:
    kind: t.DataType = t.NullType()
    for value in values:
        kind = merge(kind, infer(value))
    return kind


def infer_row(row: Any) -> t.StructType:
    items: Any
    if isinstance(row, list | tuple):
        own = vars(row).get("__fields__") if isinstance(row, Row) else getattr(row, "_fields", None)
        items = zip(own or [f"_{i + 1}" for i in range(len(row))], row, strict=False)
    elif isinstance(row, dict) or hasattr(row, "__dict__"):
        items = sorted((row if isinstance(row, dict) else vars(row)).items())
    else:
        problem = f"A schema cannot be inferred from a {type(row).__name__}. Use tuples, such as (1,), or give a type."
        raise PySparkTypeError(problem, "CANNOT_INFER_SCHEMA_FOR_TYPE")
    return t.StructType(t.StructField(name, infer(value)) for name, value in items)


def merge(a: t.DataType, b: t.DataType) -> t.DataType:
    if isinstance(b, t.NullType) or a == b:
        return a
    if isinstance(a, t.NullType):
        return b
    if isinstance(a, t.AtomicType) and isinstance(b, t.AtomicType) and t.StringType() in (a, b):
        return t.StringType()
    if isinstance(a, t.ArrayType) and isinstance(b, t.ArrayType):
        return t.ArrayType(merge(a.elementType, b.elementType))
    if isinstance(a, t.MapType) and isinstance(b, t.MapType):
        return t.MapType(merge(a.keyType, b.keyType), merge(a.valueType, b.valueType))
    if isinstance(a, t.StructType) and isinstance(b, t.StructType):
        others = {field.name: field.dataType for field in b}
        own = [t.StructField(f.name, merge(f.dataType, others.get(f.name, t.NullType()))) for f in a]
        return t.StructType(own + [field for field in b if field.name not in a.names])
    raise PySparkTypeError(f"One column has values of the types {a!r} and {b!r}.", "CANNOT_MERGE_TYPE")
