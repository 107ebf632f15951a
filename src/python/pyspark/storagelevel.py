from dataclasses import dataclass
from typing import ClassVar

from pyspark.errors import PySparkValueError


@dataclass(frozen=True, repr=False)
class StorageLevel:
    useDisk: bool
    useMemory: bool
    useOffHeap: bool
    deserialized: bool
    replication: int = 1

    NONE: ClassVar["StorageLevel"]
    MEMORY_ONLY: ClassVar["StorageLevel"]
    MEMORY_AND_DISK_DESER: ClassVar["StorageLevel"]

    def __repr__(self) -> str:
        return f"StorageLevel{tuple(vars(self).values())}"

    def __str__(self) -> str:
        places = [name for name, used in zip(("Disk", "Memory", "OffHeap"), vars(self).values(), strict=False) if used]
        form = "Deserialized" if self.deserialized else "Serialized"
        return " ".join([*places, form, f"{self.replication}x Replicated"])

    def _as_term(self) -> str:
        """Scala's name for it, which is the engine's."""
        for name, level in LEVELS.items():
            if level == self:
                return name
        raise PySparkValueError(f"There is no storage level {self}.", "INVALID_STORAGE_LEVEL")


LEVELS = {
    "NONE": StorageLevel(False, False, False, False),
    "OFF_HEAP": StorageLevel(True, True, True, False),
    "DISK_ONLY_3": StorageLevel(True, False, False, False, 3),
}
for _copies, _suffix in ((1, ""), (2, "_2")):
    LEVELS[f"DISK_ONLY{_suffix}"] = StorageLevel(True, False, False, False, _copies)
    for _name, _disk in (("MEMORY_ONLY", False), ("MEMORY_AND_DISK", True)):
        LEVELS[f"{_name}{_suffix}"] = StorageLevel(_disk, True, False, True, _copies)
        LEVELS[f"{_name}_SER{_suffix}"] = StorageLevel(_disk, True, False, False, _copies)

# Python's records are always pickled, so its names are for the serialized levels.
for _name, _level in LEVELS.items():
    if not _level.deserialized:
        setattr(StorageLevel, _name.replace("_SER", ""), _level)
StorageLevel.MEMORY_AND_DISK_DESER = LEVELS["MEMORY_AND_DISK"]
