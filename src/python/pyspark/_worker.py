"""An executor's side: it runs the pickled functions of RDDs and UDFs."""

import io
import itertools
import json
import sys
from collections.abc import Callable, Iterator
from typing import Any

from pyspark import _pickler, _tracebacks, accumulators, broadcast
from pyspark.sql import _values, types
from pyspark.taskcontext import TaskContext

_CHUNK_RECORDS = 1024
_MAX_PRINTED = 100_000


class _Prints(io.StringIO):
    def write(self, text: str) -> int:
        room = _MAX_PRINTED - self.tell()
        if room > 0:
            super().write(text if len(text) < room else text[:room] + "\n(The task printed more.)\n")
        return len(text)


_streams: list[Iterator[Any]] = []
_udfs: dict[tuple[str, str], Callable[[list[Any]], Any]] = {}
_prints = _Prints()


def call(name: str, *arguments: Any) -> str | None:
    """The engine's way in. A result starts with `=`, and a traceback with `!`."""
    sys.stdout = sys.stderr = _prints
    try:
        result = _ENTRIES[name](*arguments)
    except BaseException as error:
        return "!Python raised an exception on an executor.\n" + _tracebacks.describe(error)
    return None if result is None else f"={result}"


def _open_stream(pickled: str, partition: int, pull: Callable[[], str | None], fetch: Callable[[int], str]) -> int:
    broadcast.fetch = fetch
    TaskContext._current = TaskContext(partition)
    records = itertools.chain.from_iterable(map(json.loads, iter(pull, None)))
    _streams.append(iter(_pickler.loads(pickled)(partition, records)))
    return len(_streams) - 1


def _read_stream(stream: str) -> str | None:
    chunk = list(itertools.islice(_streams[int(stream)], _CHUNK_RECORDS))
    return json.dumps(chunk) if chunk else None


def _call_udf(pickled: str, argument_types: str, rows: str) -> str:
    key = (pickled, argument_types)
    if key not in _udfs:
        f, returns = _pickler.loads(pickled)
        readers = [_values.reader(types.from_json(one)) for one in json.loads(argument_types)]
        write = _values.writer(returns, f"The result of {getattr(f, '__name__', 'the UDF')}")
        _udfs[key] = lambda row: write(f(*[read(value) for read, value in zip(readers, row, strict=True)]))
    return json.dumps([_udfs[key](row) for row in json.loads(rows)])


def _end_task() -> str | None:
    printed, updates = _prints.getvalue(), accumulators.take_updates()
    _prints.seek(0)
    _prints.truncate()
    _streams.clear()
    _udfs.clear()
    return json.dumps({"printed": printed, "updates": _pickler.dumps(updates)}) if printed or updates else None


_ENTRIES: dict[str, Callable[..., Any]] = {
    "open_stream": _open_stream,
    "read_stream": _read_stream,
    "call_udf": _call_udf,
    "end_task": _end_task,
}
