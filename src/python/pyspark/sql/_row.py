from collections.abc import Iterable
from typing import Any

from pyspark.errors import PySparkAttributeError, PySparkRuntimeError, PySparkTypeError, PySparkValueError


class Row(tuple[Any, ...]):
    """`Row(a=1)` is a row. `Row("a", "b")` is a row of two values, and also makes rows with those names when called."""

    __module__ = "pyspark.sql.types"
    __fields__: list[str]

    def __new__(cls, *values: Any, **named: Any) -> "Row":
        if values and named:
            raise PySparkValueError("A Row takes values with names or without, but not both.", "CANNOT_SET_TOGETHER")
        return make_row(list(named), named.values()) if named else super().__new__(cls, values)

    def __call__(self, *values: Any) -> "Row":
        if len(values) > len(self):
            raise PySparkValueError(f"{self} has too few names for {len(values)} values.", "TOO_MANY_VALUES")
        return make_row(list(self), values)

    def asDict(self, recursive: bool = False) -> dict[str, Any]:
        if "__fields__" not in vars(self):
            raise PySparkTypeError("This Row has no names.", "CANNOT_CONVERT_TYPE")
        return dict(zip(self.__fields__, map(_plain, self) if recursive else self, strict=False))

    def __getitem__(self, item: Any) -> Any:
        if not isinstance(item, str):
            return super().__getitem__(item)
        if item not in vars(self).get("__fields__", ()):
            raise PySparkValueError(item)
        return super().__getitem__(self.__fields__.index(item))

    def __getattr__(self, name: str) -> Any:
        if name not in vars(self).get("__fields__", ()):
            raise PySparkAttributeError(f"This Row has no field `{name}`.", "ATTRIBUTE_NOT_SUPPORTED")
        return self[name]

    def __setattr__(self, name: str, value: Any) -> None:
        raise PySparkRuntimeError("A Row cannot be changed.", "READ_ONLY")

    def __contains__(self, item: object) -> bool:
        return item in self.__fields__ if "__fields__" in vars(self) else super().__contains__(item)

    def __reduce__(self) -> Any:
        return (make_row, (self.__fields__, tuple(self))) if "__fields__" in vars(self) else (Row, tuple(self))

    def __repr__(self) -> str:
        if "__fields__" not in vars(self):
            return f"<Row({', '.join(map(repr, self))})>"
        return f"Row({', '.join(f'{name}={value!r}' for name, value in zip(self.__fields__, self, strict=False))})"


def make_row(names: list[str], values: Iterable[Any]) -> Row:
    row = tuple.__new__(Row, values)
    vars(row)["__fields__"] = names
    return row


def _plain(value: Any) -> Any:
    if isinstance(value, Row):
        return value.asDict(True)
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    return [_plain(item) for item in value] if isinstance(value, list) else value
