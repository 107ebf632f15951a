import os
from collections.abc import Callable
from typing import Any

from pyspark import _pickler
from pyspark._gateway import CONTEXT, Kept, keep
from pyspark.errors import PySparkRuntimeError

#: On an executor: gives the pickle of a broadcast that the running task was given.
fetch: Callable[[int], str]

_MOST_LOADED = 8
_loaded: dict[bytes, "Broadcast"] = {}


class Broadcast:
    """A value that goes to each executor once."""

    def __init__(self, value: Any, pickled: str | None = None) -> None:
        self.value = value
        self._pickled = pickled
        self._key = os.urandom(12)
        self._kept: Kept | None = None

    def unpersist(self, blocking: bool = False) -> None:
        self._kept = None

    def destroy(self, blocking: bool = False) -> None:
        self._kept = self._pickled = None

    def _reduce_for(self, pickler: _pickler.Pickler) -> Any:
        if self._pickled is None:
            raise PySparkRuntimeError("This broadcast variable has been destroyed.", "BROADCAST_DESTROYED")
        if pickler.broadcasts is None:
            return _load, (self._key, self._pickled)
        self._kept = self._kept or keep(CONTEXT.call("broadcast", self._pickled))
        pickler.broadcasts.append(self._kept)
        return _load, (self._key, self._kept.id)


def _load(key: bytes, source: str | int) -> Broadcast:
    if key not in _loaded:
        if len(_loaded) >= _MOST_LOADED:
            del _loaded[next(iter(_loaded))]
        _loaded[key] = Broadcast(_pickler.loads(source if isinstance(source, str) else fetch(source)))  # noqa: F821
    return _loaded[key]
