"""How a Python RDD lies on the engine's. As in PySpark, a run of narrow operators is one function of a partition."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple, NoReturn, Self

from pyspark import _pickler
from pyspark._gateway import SERVICES, Kept, keep, only_on_driver
from pyspark._missing import Partial
from pyspark.errors import PySparkTypeError, PySparkValueError
from pyspark.storagelevel import StorageLevel

Step = Callable[[int, Iterator[Any]], Iterable[Any]]
Function = Callable[..., Any]

_MAX_KEY_TEXT = 100


class Partitioner(NamedTuple):
    numPartitions: int
    partitionFunc: Function


def checked(f: Any, operator: str) -> Function:
    """A StopIteration from the user's function would pass for the end of the partition, and lose records."""
    if not callable(f):
        raise PySparkTypeError(f"{operator} needs a function, but got a {type(f).__name__}.", "NOT_CALLABLE")

    def call(*arguments: Any) -> Any:
        try:
            return f(*arguments)
        except StopIteration as error:
            raise RuntimeError(f"The function given to {operator} raised StopIteration.") from error

    return call


def as_pair(record: Any) -> tuple[Any, Any]:
    try:
        key, value = record
    except (TypeError, ValueError):
        problem = f"This needs (key, value) pairs, but a record is {record!r:.80}. Make pairs with map or keyBy."
        raise PySparkTypeError(problem, "NOT_A_PAIR") from None
    return key, value


def _shown(key: Any) -> Any:
    """A key as the inspector lists it among the hot ones."""
    if type(key) is tuple:
        return [_shown(part) for part in key]
    if key is None or isinstance(key, bool) or (type(key) is int and abs(key) < 2**53):
        return key
    return (key if isinstance(key, str) else repr(key))[:_MAX_KEY_TEXT]


def _shuffled_record(pair: list[Any]) -> Any:
    return _pickler.loads(pair[1][1])


class Lineage(Partial):
    def __init__(
        self, stored: Kept | None, decode: Function = _pickler.loads, partitioner: Partitioner | None = None
    ) -> None:
        """`stored` is the engine's RDD, and `decode` makes one of its records a Python value."""
        self._stored, self._decode, self.partitioner = stored, decode, partitioner
        self._made_by: tuple[Self, str, Step] | None = None
        self._level = StorageLevel.NONE
        self._checkpointed = False
        self._name: str | None = None

    def _piped(self, operator: str, step: Step, keeps_keys: bool = False) -> Self:
        rdd = type(self)(None, partitioner=self.partitioner if keeps_keys else None)
        rdd._made_by = (self, operator, step)
        return rdd

    def _encoded(self, encode: Function) -> Kept:
        """The engine's RDD of these records, as `encode` gives them. Steps are fused back to the last that is kept."""
        source, steps, operators = self, list[Step](), list[str]()
        while source._made_by and not (source._stored and (source.is_cached or source._checkpointed)):
            source, operator, step = source._made_by
            steps.insert(0, step)
            operators.insert(0, operator)
        decode = source._decode

        def run(partition: int, stored: Iterator[Any]) -> Iterator[Any]:
            records: Iterator[Any] = map(decode, stored)
            for one in steps:
                records = iter(one(partition, records))
            return map(encode, records)

        broadcasts: list[Kept] = []
        pickled = _pickler.dumps(run, broadcasts)
        name = " → ".join(list(dict.fromkeys(operators))[-6:]) or "python"
        return keep(SERVICES.call("pipe", source._stored, name, pickled, broadcasts))

    def _engine(self) -> Kept:
        self._stored = self._stored or self._encoded(_pickler.dump_record)
        return self._stored

    def _collected(self, operator: str, count: int | None = None) -> list[Any]:
        return [self._decode(record) for record in SERVICES.call("run", self._engine(), operator, count).run()]

    def _shuffled(self, operator: str, partitioner: Partitioner) -> Self:
        count, place = partitioner

        def keyed(pair: Any) -> list[Any]:
            key, value = as_pair(pair)
            return [_shown(key), [place(key) % count, _pickler.dump_record((key, value))]]

        if self.partitioner == partitioner:
            return self
        stored = keep(SERVICES.call("shuffle", self._encoded(keyed), operator, count))
        return type(self)(stored, _shuffled_record, partitioner)

    @classmethod
    def _combined(cls, kind: str, operator: str, rdds: list[Self]) -> Self:
        for rdd in rdds:
            if not isinstance(rdd, Lineage):
                raise PySparkTypeError(f"{operator} needs an RDD, but got a {type(rdd).__name__}.", "NOT_AN_RDD")
        pickled = [
            rdd._engine() if rdd._decode is _pickler.loads else rdd._encoded(_pickler.dump_record) for rdd in rdds
        ]
        return cls(keep(SERVICES.call("combine", kind, operator, pickled)))

    def getNumPartitions(self) -> int:
        source = self
        while source._made_by and not source._stored:
            source = source._made_by[0]
        return int(source._engine().call("getNumPartitions").run())

    def coalesce(self, numPartitions: int, shuffle: bool = False) -> Self:
        stored = keep(self._engine().call("repartition" if shuffle else "coalesce", numPartitions))
        return type(self)(stored, self._decode)

    def repartition(self, numPartitions: int) -> Self:
        return self.coalesce(numPartitions, shuffle=True)

    @property
    def is_cached(self) -> bool:
        return self._level != StorageLevel.NONE

    def persist(self, storageLevel: StorageLevel = StorageLevel.MEMORY_ONLY) -> Self:
        if self.is_cached and storageLevel != self._level:
            raise PySparkValueError(f"This RDD is kept as {self._level}. Unpersist it first.", "STORAGE_LEVEL_CHANGED")
        keep(self._engine().call("persist", storageLevel))
        self._level = storageLevel
        return self

    def cache(self) -> Self:
        return self.persist()

    def unpersist(self, blocking: bool = False) -> Self:
        self._engine().call("unpersist").run()
        self._level = StorageLevel.NONE
        return self

    def getStorageLevel(self) -> StorageLevel:
        return self._level

    def checkpoint(self) -> None:
        keep(self._engine().call("checkpoint"))
        self._checkpointed = True

    localCheckpoint = checkpoint

    def isCheckpointed(self) -> bool:
        return self._checkpointed and b"CheckpointRDD" in self.toDebugString().partition(b"\n")[0]

    def toDebugString(self) -> bytes:
        return str(self._engine().call("toDebugString").run()).encode()

    def id(self) -> int:
        return self._engine().id

    def name(self) -> str | None:
        return self._name

    def setName(self, name: str) -> Self:
        self._name = name
        return self

    def __repr__(self) -> str:
        return self.toDebugString().decode().partition("\n")[0].partition(" ")[2]

    def __reduce__(self) -> NoReturn:
        only_on_driver("An RDD")
