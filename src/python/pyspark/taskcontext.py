from typing import ClassVar

from pyspark._missing import Partial


class TaskContext(Partial):
    """What an RDD's function can know of the task that runs it."""

    _current: ClassVar["TaskContext | None"] = None

    def __init__(self, partition: int) -> None:
        self._partition = partition

    @classmethod
    def get(cls) -> "TaskContext | None":
        return cls._current

    def partitionId(self) -> int:
        return self._partition
