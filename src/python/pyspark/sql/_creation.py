"""`createDataFrame`: rows from a list or an RDD, with a schema that is given or inferred."""

import functools
from collections.abc import Iterable
from typing import Any

from pyspark._gateway import SERVICES, Term, data
from pyspark.errors import PySparkTypeError, PySparkValueError
from pyspark.rdd import RDD
from pyspark.sql import _values
from pyspark.sql.types import StructField, StructType, as_type

_RECORDS_TO_INFER_FROM = 100


def create(source: Any, schema: Any) -> Term:
    if hasattr(type(source), "printSchema") or not isinstance(source, RDD | Iterable):
        raise PySparkTypeError(f"createDataFrame needs a list or an RDD, but got a {type(source).__name__}.")
    records = source if isinstance(source, RDD) else list(source)
    names = list(schema) if isinstance(schema, list | tuple) else []
    if schema is None or isinstance(schema, list | tuple):
        inferred = _inferred(records.take(_RECORDS_TO_INFER_FROM) if isinstance(records, RDD) else records, names)
        write = _values.writer(inferred, "A row", False)
        names += inferred.names[len(names) :]
        struct = StructType(StructField(name, field.dataType) for name, field in zip(names, inferred, strict=True))
    elif isinstance(given := as_type(schema), StructType):
        struct, write = given, _values.writer(given, "A row", False)
    else:
        only = _values.writer(given, "A value")
        struct, write = StructType([StructField("value", given)]), lambda value: [only(value)]
    if isinstance(records, RDD):
        return SERVICES.call("toDF", records._encoded(write), struct)
    return SERVICES.call("createDataFrame", data([write(record) for record in records]), struct)


def _inferred(records: list[Any], names: list[str]) -> StructType:
    if not records:
        raise PySparkValueError(
            "Without rows there is nothing to infer from. Give a schema.", "CANNOT_INFER_EMPTY_SCHEMA"
        )
    rows: Iterable[Any] = map(_values.infer_row, records)
    schema = functools.reduce(_values.merge, rows)
    if len(names) > len(schema):
        problem = f"There are {len(names)} names, but the rows have {len(schema)} value(s)."
        raise PySparkValueError(problem, "AXIS_LENGTH_MISMATCH")
    if '"void"' in StructType(StructField("", field.dataType) for field in schema).json():
        problem = "A column has only None or empty values, so its type is unknown. Give a schema."
        raise PySparkValueError(problem, "CANNOT_DETERMINE_TYPE")
    return StructType(schema)
