"""Calls into the engine, where DataFrames have their meaning. The other side is `driver/gateway`."""

import json
import math
import sys
from collections.abc import Callable
from typing import Any, NoReturn

from pyspark import errors

#: Sends a message and waits for its answer. The host sets it, but not on an executor.
exchange: Callable[[str], str] | None = None
#: Hears what each task printed and accumulated.
note_listeners: list[Callable[[dict[str, str]], None]] = []

_released: list[int] = []


class Term:
    """A value in the engine, or a way to get one. Nothing is sent before `run`."""

    def __init__(self, **parts: Any) -> None:
        self.parts = parts

    def get(self, member: str) -> "Term":
        return Term(on=self, member=member)

    def call(self, member: str, *arguments: Any) -> "Term":
        return Term(on=self, member=member, args=encode(arguments))

    def run(self) -> Any:
        if exchange is None:
            only_on_driver("Spark")
        released, _released[:] = _released[:], []
        message = json.dumps({"term": self, "released": released}, default=lambda term: term.parts)
        answer = json.loads(exchange(message))
        for note in answer.get("notes", ()):
            for listener in note_listeners:
                listener(json.loads(note))
        for warning in answer.get("warnings", ()):
            print(warning, file=sys.stderr)
        for text in answer.get("prints", ()):
            print(text)
        if "error" in answer:
            raise _exception(**answer["error"])
        return answer["value"]


class Kept(Term):
    """A DataFrame, RDD or broadcast that the engine keeps for as long as this lives."""

    def __init__(self, answer: dict[str, Any]) -> None:
        super().__init__(kept=answer["kept"])
        self.id: int = answer.get("id", 0)

    def __del__(self) -> None:
        _released.append(self.parts["kept"])

    def __reduce__(self) -> NoReturn:
        only_on_driver("A DataFrame's column")


SPARK = Term(root="spark")
FUNCTIONS = Term(root="functions")
SERVICES = Term(root="python")
CONTEXT = SPARK.get("sparkContext")


def keep(term: Term) -> Kept:
    return Kept(SERVICES.call("keep", term).run())


def data(value: Any) -> Term:
    """JSON that the engine takes as it is."""
    return Term(data=value)


def encode(value: Any) -> Any:
    if value is None or isinstance(value, bool | str | Term):
        return value
    if isinstance(value, int):
        return value if abs(value) < 2**53 else {"big": str(value)}
    if isinstance(value, float):
        return value if math.isfinite(value) else {"float": json.dumps(value)}
    if hasattr(type(value), "_as_term"):
        return value._as_term()
    if isinstance(value, dict):
        return {"entries": encode(list(value.items()))}
    if isinstance(value, list | tuple | set | range):
        return [encode(item) for item in value]
    raise errors.PySparkTypeError(f"A {type(value).__name__} cannot be an argument here.", "UNSUPPORTED_ARGUMENT")


def only_on_driver(what: str) -> NoReturn:
    raise errors.PySparkRuntimeError(
        f"{what} can be used only on the driver, and not inside a function that tasks run. "
        "Join with it, or collect it and broadcast the result.",
        "CONTEXT_ONLY_VALID_ON_DRIVER",
    )


_BY_CODE = {
    "PYTHON_EXCEPTION": errors.PythonException,
    "DIVIDE_BY_ZERO": errors.ArithmeticException,
    "ARITHMETIC_OVERFLOW": errors.ArithmeticException,
    "CAST_INVALID_INPUT": errors.NumberFormatException,
    "CANNOT_PARSE_TIMESTAMP": errors.DateTimeException,
    "INVALID_ARRAY_INDEX": errors.ArrayIndexOutOfBoundsException,
    "PATH_NOT_FOUND": errors.AnalysisException,
}
_BY_KIND = {
    "syntax": errors.ParseException,
    "analysis": errors.AnalysisException,
    "parameter": errors.IllegalArgumentException,
    "setting": errors.IllegalArgumentException,
    "unsupported": errors.UnsupportedOperationException,
}


def _exception(kind: str, code: str, message: str) -> BaseException:
    if kind == "cancelled":
        return KeyboardInterrupt()
    made = _BY_CODE.get(code) or _BY_KIND.get(kind, errors.SparkRuntimeException)
    return made(message.replace(f"[{code}] ", "", 1), code)
