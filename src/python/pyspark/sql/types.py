"""Spark's data types."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any, Self

from pyspark._gateway import SERVICES, Term, data
from pyspark._missing import missing_in
from pyspark.errors import PySparkTypeError
from pyspark.sql._row import Row as Row


class DataType:
    #: Its name in SQL, where that is not `typeName`.
    _sql = ""

    @classmethod
    def typeName(cls) -> str:
        return cls.__name__.removesuffix("Type").lower()

    @classmethod
    def fromDDL(cls, ddl: str) -> "DataType":
        return from_json(SERVICES.call("parseType", ddl).run())

    def simpleString(self) -> str:
        return self._sql or self.typeName()

    def jsonValue(self) -> Any:
        return self.simpleString() if self._sql.startswith("interval") else self.typeName()

    def json(self) -> str:
        return json.dumps(self.jsonValue(), separators=(",", ":"), sort_keys=True)

    def _as_term(self) -> Term:
        return data(self.jsonValue())

    def __eq__(self, other: object) -> bool:
        return type(self) is type(other) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash(self.simpleString())

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(map(repr, vars(self).values()))})"


class NullType(DataType):
    @classmethod
    def typeName(cls) -> str:
        return "void"


class AtomicType(DataType): ...


class NumericType(AtomicType): ...


class IntegralType(NumericType):
    _bits = 0


class FractionalType(NumericType): ...


class StringType(AtomicType): ...


class _SizedString(StringType):
    """As in Spark, a DataFrame's column of such a type is a plain string."""

    def __init__(self, length: int) -> None:
        self.length = length

    def simpleString(self) -> str:
        return f"{self.typeName()}({self.length})"

    def jsonValue(self) -> Any:
        return self.simpleString()


class CharType(_SizedString): ...


class VarcharType(_SizedString): ...


class BinaryType(AtomicType): ...


class BooleanType(AtomicType): ...


class DateType(AtomicType): ...


class TimestampType(AtomicType): ...


class TimestampNTZType(AtomicType):
    @classmethod
    def typeName(cls) -> str:
        return "timestamp_ntz"


class DayTimeIntervalType(AtomicType):
    _sql = "interval day to second"


class YearMonthIntervalType(AtomicType):
    _sql = "interval year to month"


class FloatType(FractionalType): ...


class DoubleType(FractionalType): ...


class ByteType(IntegralType):
    _sql, _bits = "tinyint", 8


class ShortType(IntegralType):
    _sql, _bits = "smallint", 16


class IntegerType(IntegralType):
    _sql, _bits = "int", 32


class LongType(IntegralType):
    _sql, _bits = "bigint", 64


class DecimalType(FractionalType):
    def __init__(self, precision: int = 10, scale: int = 0) -> None:
        self.precision, self.scale = precision, scale

    def simpleString(self) -> str:
        return f"decimal({self.precision},{self.scale})"

    def jsonValue(self) -> Any:
        return self.simpleString()

    def __repr__(self) -> str:
        return f"DecimalType({self.precision},{self.scale})"


def _checked(given: Any) -> DataType:
    if isinstance(given, DataType):
        return given
    raise PySparkTypeError(f"A type such as StringType() is needed, but this is {given!r}.", "NOT_DATATYPE")


class ArrayType(DataType):
    def __init__(self, elementType: DataType, containsNull: bool = True) -> None:
        self.elementType, self.containsNull = _checked(elementType), containsNull

    def simpleString(self) -> str:
        return f"array<{self.elementType.simpleString()}>"

    def jsonValue(self) -> Any:
        return {"type": "array", "elementType": self.elementType.jsonValue(), "containsNull": self.containsNull}


class MapType(DataType):
    def __init__(self, keyType: DataType, valueType: DataType, valueContainsNull: bool = True) -> None:
        self.keyType, self.valueType, self.valueContainsNull = _checked(keyType), _checked(valueType), valueContainsNull

    def simpleString(self) -> str:
        return f"map<{self.keyType.simpleString()},{self.valueType.simpleString()}>"

    def jsonValue(self) -> Any:
        parts = {"keyType": self.keyType.jsonValue(), "valueType": self.valueType.jsonValue()}
        return {"type": "map", **parts, "valueContainsNull": self.valueContainsNull}


class StructField(DataType):
    def __init__(
        self, name: str, dataType: DataType, nullable: bool = True, metadata: dict[str, Any] | None = None
    ) -> None:
        self.name, self.dataType, self.nullable, self.metadata = name, _checked(dataType), nullable, metadata or {}

    @classmethod
    def fromJson(cls, json: dict[str, Any]) -> "StructField":
        return cls(json["name"], from_json(json["type"]), json.get("nullable", True), json.get("metadata"))

    def simpleString(self) -> str:
        return f"{self.name}:{self.dataType.simpleString()}"

    def jsonValue(self) -> Any:
        type_ = self.dataType.jsonValue()
        return {"name": self.name, "type": type_, "nullable": self.nullable, "metadata": self.metadata}

    def __repr__(self) -> str:
        return f"StructField({self.name!r}, {self.dataType!r}, {self.nullable})"


class StructType(DataType):
    def __init__(self, fields: Iterable[StructField] | None = None) -> None:
        self.fields = list(fields or ())

    @classmethod
    def fromJson(cls, json: dict[str, Any]) -> "StructType":
        return cls(map(StructField.fromJson, json["fields"]))

    @property
    def names(self) -> list[str]:
        return [field.name for field in self.fields]

    def fieldNames(self) -> list[str]:
        return self.names

    def add(self, field: str | StructField, data_type: Any = None, nullable: bool = True, metadata: Any = None) -> Self:
        own = field if isinstance(field, StructField) else StructField(field, as_type(data_type), nullable, metadata)
        self.fields.append(own)
        return self

    def simpleString(self) -> str:
        return f"struct<{','.join(field.simpleString() for field in self)}>"

    def toDDL(self) -> str:
        return ",".join(_field_ddl(field, " ") for field in self)

    def treeString(self, maxDepth: int | None = None) -> str:
        return str(SERVICES.call("treeText", self, maxDepth).run())

    def jsonValue(self) -> Any:
        return {"type": "struct", "fields": [field.jsonValue() for field in self]}

    def __iter__(self) -> Iterator[StructField]:
        return iter(self.fields)

    def __len__(self) -> int:
        return len(self.fields)

    def __getitem__(self, key: str | int | slice) -> Any:
        if isinstance(key, str):
            return {field.name: field for field in reversed(self.fields)}[key]
        return StructType(self.fields[key]) if isinstance(key, slice) else self.fields[key]


def _field_ddl(field: StructField, between: str) -> str:
    name = field.name if re.fullmatch(r"[A-Za-z_]\w*", field.name, re.ASCII) else f"`{field.name.replace('`', '``')}`"
    return f"{name}{between}{_ddl(field.dataType)}{'' if field.nullable else ' NOT NULL'}"


def _ddl(kind: DataType) -> str:
    if isinstance(kind, StructType):
        return f"STRUCT<{', '.join(_field_ddl(field, ': ') for field in kind)}>"
    if isinstance(kind, ArrayType):
        return f"ARRAY<{_ddl(kind.elementType)}>"
    if isinstance(kind, MapType):
        return f"MAP<{_ddl(kind.keyType)}, {_ddl(kind.valueType)}>"
    return kind.simpleString().upper()


_SIMPLE = {
    kind().jsonValue(): kind
    for kind in (
        NullType, StringType, BinaryType, BooleanType, DateType, TimestampType, TimestampNTZType, DayTimeIntervalType,
        YearMonthIntervalType, FloatType, DoubleType, ByteType, ShortType, IntegerType, LongType,
    )
}  # fmt: skip


def from_json(value: Any) -> DataType:
    if isinstance(value, str):
        if value.startswith("decimal("):
            return DecimalType(*map(int, value[8:-1].split(",")))
        if sized := re.fullmatch(r"(var)?char\((\d+)\)", value):
            return (VarcharType if sized[1] else CharType)(int(sized[2]))
        return _SIMPLE[value]() if value in _SIMPLE else DataType.fromDDL(value)
    if value["type"] == "array":
        return ArrayType(from_json(value["elementType"]), value["containsNull"])
    if value["type"] == "map":
        return MapType(from_json(value["keyType"]), from_json(value["valueType"]), value["valueContainsNull"])
    return StructType.fromJson(value)


def as_type(given: Any) -> DataType:
    return DataType.fromDDL(given) if isinstance(given, str) else _checked(given)


_parse_datatype_string = DataType.fromDDL

__all__ = [name for name in dir() if name.endswith("Type") or name in ("Row", "StructField")]
__getattr__ = missing_in("pyspark.sql.types")
