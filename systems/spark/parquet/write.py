"""Writes the files in this folder. It needs pyarrow."""

from pathlib import Path
from uuid import UUID

import pyarrow as pa
import pyarrow.parquet as pq

NANOS = 1563350709123456789


def write(name: str, columns: dict[str, object], compression: str = "snappy") -> None:
    pq.write_table(pa.table(columns), Path(__file__).with_name(f"{name}.parquet"), compression=compression)


for name, unit, divisor in [("nanos", "ns", 1), ("micros", "us", 1000)]:
    times = [NANOS // divisor, (NANOS + 10**12) // divisor]
    log = {
        "session_id": ["s", "s"],
        "action_time": pa.array(times, pa.timestamp(unit)),
        "page_id": pa.array([255, 0], pa.uint8()),
        "seen": pa.array([times[0], -1], pa.timestamp(unit, "UTC")),
        "born": pa.array([-1, None], pa.timestamp(unit)),
        "stock": pa.array([65535, None], pa.uint16()),
        "views": pa.array([2**32 - 1, 0], pa.uint32()),
        "hash": pa.array([2**64 - 1, 0], pa.uint64()),
        "wait": pa.array([5, None], pa.duration("ns")),
        "nothing": pa.nulls(2),
    }
    write(name, log)

write("clock", {"id": [1, 2], "v": pa.array([1_500_000, None], pa.time64("us"))})
write("uuid", {"id": [1, 2], "v": pa.array([UUID(int=5).bytes, None], pa.uuid())})
write("half", {"id": [1, 2], "v": pa.array([1.5, None], pa.float32()).cast(pa.float16())})
write("nested", {"id": [1, 2], "v": pa.array([[NANOS], None], pa.list_(pa.timestamp("ns")))})
write("brotli", {"id": [1, 2], "v": ["a", None]}, "brotli")
