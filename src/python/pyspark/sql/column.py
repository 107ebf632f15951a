import decimal
from collections.abc import Callable
from typing import Any, NoReturn

from pyspark._gateway import FUNCTIONS, SERVICES, Term, data
from pyspark._missing import refuse
from pyspark.errors import PySparkTypeError, PySparkValueError
from pyspark.sql import _values, types


def literal(value: Any) -> Any:
    """A value as an argument for the engine, with the type that PySpark's `lit` gives it."""
    if value is None or isinstance(value, int | str | Column):
        return value
    if isinstance(value, list | tuple):
        return [literal(item) for item in value]
    kind = types.NullType() if isinstance(value, dict | set) or callable(value) else _values.infer(value)
    if not isinstance(kind, types.AtomicType):
        raise PySparkTypeError(f"A {type(value).__name__} cannot be a literal.", "UNSUPPORTED_LITERAL")
    engine_type: dict[str, Any] = {"kind": kind.simpleString().replace("interval day to second", "day-time-interval")}
    if isinstance(value, decimal.Decimal):
        scale = max(0, -int(value.as_tuple().exponent))
        kind = types.DecimalType(max(value.adjusted() + 1 + scale, scale, 1), scale)
        engine_type = {"kind": "decimal", "precision": kind.precision, "scale": scale}
    return Column(SERVICES.call("literal", data(engine_type), data(_values.writer(kind, "A literal")(value))))


def lit(value: Any) -> "Column":
    return value if isinstance(value, Column) else Column(FUNCTIONS.call("lit", literal(value)))


def to_column(given: Any) -> "Column":
    if isinstance(given, str):
        return Column(FUNCTIONS.call("col", given))
    if isinstance(given, Column):
        return given
    raise PySparkTypeError(f"A Column or a name is needed, but this is a {type(given).__name__}.", "NOT_COLUMN_OR_STR")


def flat(arguments: tuple[Any, ...]) -> list[Any]:
    """Wherever PySpark takes several, it takes one list of them too."""
    listed = len(arguments) == 1 and isinstance(arguments[0], list | tuple | set)
    return list(arguments[0] if listed else arguments)


def _method(name: str, *fixed: str) -> Callable[..., "Column"]:
    return lambda self, *others, **named: Column(self._term.call(name, *fixed, *literal([*others, *named.values()])))


def _reflected(name: str) -> Callable[["Column", Any], "Column"]:
    return lambda self, other: Column(lit(other)._term.call(name, self))


class Column:
    """An expression over a DataFrame's columns. The engine hears of it when a DataFrame uses it."""

    def __init__(self, term: Term) -> None:
        self._term = term

    def _as_term(self) -> Term:
        return self._term

    __add__, __radd__ = _method("plus"), _reflected("plus")
    __sub__, __rsub__ = _method("minus"), _reflected("minus")
    __mul__, __rmul__ = _method("multiply"), _reflected("multiply")
    __truediv__, __rtruediv__ = _method("divide"), _reflected("divide")
    __mod__, __rmod__ = _method("mod"), _reflected("mod")
    __and__, __rand__ = _method("and"), _reflected("and")
    __or__, __ror__ = _method("or"), _reflected("or")
    __lt__, __le__, __gt__, __ge__ = _method("lt"), _method("leq"), _method("gt"), _method("geq")
    __eq__: Any = _method("equalTo")
    __ne__: Any = _method("notEqual")
    __invert__ = _method("not")

    eqNullSafe, between = _method("eqNullSafe"), _method("between")
    bitwiseAND, bitwiseOR, bitwiseXOR = _method("bitwiseAND"), _method("bitwiseOR"), _method("bitwiseXOR")
    isNull, isNotNull, isNaN = _method("isNull"), _method("isNotNull"), _method("isNaN")
    contains, startswith, endswith = _method("contains"), _method("startsWith"), _method("endsWith")
    like, ilike, rlike, substr = _method("like"), _method("ilike"), _method("rlike"), _method("substr")
    getItem, getField = _method("getItem"), _method("getField")
    withField, dropFields = _method("withField"), _method("dropFields")
    asc, asc_nulls_first, asc_nulls_last = _method("asc"), _method("asc", "first"), _method("asc", "last")
    desc, desc_nulls_first, desc_nulls_last = _method("desc"), _method("desc", "first"), _method("desc", "last")
    when, otherwise, outer = _method("when"), _method("otherwise"), _method("outer")

    def __neg__(self) -> "Column":
        return Column(FUNCTIONS.call("negative", self))

    def __pow__(self, other: Any) -> "Column":
        return Column(FUNCTIONS.call("power", self, lit(other)))

    def __rpow__(self, other: Any) -> "Column":
        return lit(other) ** self

    def __getitem__(self, key: Any) -> "Column":
        return self.substr(key.start, key.stop) if isinstance(key, slice) else self.getItem(key)

    def __getattr__(self, name: str) -> "Column":
        if name.startswith("__"):
            raise AttributeError(name)
        return self.getField(name)

    def isin(self, *cols: Any) -> "Column":
        is_frame = len(cols) == 1 and hasattr(type(cols[0]), "printSchema")
        return Column(self._term.call("isin", cols[0] if is_frame else literal(flat(cols))))

    def alias(self, *alias: str, metadata: dict[str, Any] | None = None) -> "Column":
        if metadata:
            refuse("A column's metadata")
        return Column(self._term.call("alias", *alias))

    name = alias

    def cast(self, dataType: types.DataType | str) -> "Column":
        return Column(self._term.call("cast", dataType))

    astype = cast

    def try_cast(self, dataType: types.DataType | str) -> "Column":
        return Column(self._term.call("tryCast", dataType))

    def over(self, window: Any) -> "Column":
        return Column(self._term.call("over", window))

    def transform(self, f: Callable[["Column"], "Column"]) -> "Column":
        return f(self)

    def __bool__(self) -> NoReturn:
        raise PySparkValueError(
            "A Column is not true or false. Write & for `and`, | for `or` and ~ for `not`, "
            "with brackets around each comparison.",
            "CANNOT_CONVERT_COLUMN_INTO_BOOL",
        )

    def __call__(self, *_arguments: Any, **_options: Any) -> NoReturn:
        name = self._term.parts.get("args", ["this"])[0] if self._term.parts.get("member") == "getField" else "this"
        problem = f"A Column has no method `{name}`. Look in pyspark.sql.functions, or select() it from its DataFrame."
        raise PySparkTypeError(problem, "NOT_CALLABLE")

    def __iter__(self) -> NoReturn:
        raise PySparkTypeError("Column is not iterable. Is this Python's own max, min or sum?", "NOT_ITERABLE")

    def __contains__(self, item: object) -> NoReturn:
        raise PySparkValueError("`in` cannot look into a Column. Use contains or isin.", "CANNOT_APPLY_IN_FOR_COLUMN")

    def __repr__(self) -> str:
        return f"Column<'{SERVICES.call('text', self).run()}'>"
