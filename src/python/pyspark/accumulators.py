import os
import weakref
from typing import Any

from pyspark import _gateway, _pickler
from pyspark.errors import PySparkRuntimeError


class AccumulatorParam:
    """How values of one kind add up. This one is for numbers."""

    def zero(self, value: Any) -> Any:
        return type(value)()

    def addInPlace(self, value1: Any, value2: Any) -> Any:
        return value1 + value2


class Accumulator:
    def __init__(self, value: Any, param: AccumulatorParam, key: bytes | None = None) -> None:
        self._value, self._param, self._in_task = value, param, key is not None
        self._key = key or os.urandom(12)
        (_in_task if self._in_task else _on_driver)[self._key] = self

    @property
    def value(self) -> Any:
        self._check_on_driver()
        return self._value

    @value.setter
    def value(self, value: Any) -> None:
        self._check_on_driver()
        self._value = value

    def add(self, term: Any) -> None:
        self._value = self._param.addInPlace(self._value, term)

    def __iadd__(self, term: Any) -> "Accumulator":
        self.add(term)
        return self

    def __str__(self) -> str:
        return str(self._value)

    def __repr__(self) -> str:
        return f"Accumulator<value={self._value}>"

    def __reduce__(self) -> Any:
        return _for_task, (self._key, self._param.zero(self._value), self._param)

    def _check_on_driver(self) -> None:
        if self._in_task:
            raise PySparkRuntimeError("A task can only add to an accumulator.", "VALUE_NOT_ACCESSIBLE")


_on_driver: "weakref.WeakValueDictionary[bytes, Accumulator]" = weakref.WeakValueDictionary()
_in_task: dict[bytes, Accumulator] = {}


def _for_task(key: bytes, zero: Any, param: AccumulatorParam) -> Accumulator:
    return _on_driver.get(key) or _in_task.get(key) or Accumulator(zero, param, key)


def take_updates() -> list[tuple[bytes, Any]]:
    updates = [(key, accumulator._value) for key, accumulator in _in_task.items()]
    _in_task.clear()
    return updates


def _merge(note: dict[str, str]) -> None:
    for key, update in _pickler.loads(note["updates"]):
        if key in _on_driver:
            _on_driver[key].add(update)


_gateway.note_listeners.append(_merge)
