"""Records what two lessons draw, from a real Spark in local mode, and writes it into their `recorded` cells.

After `npm run test:systems` has installed Spark, on an idle machine with a JDK:

    .systems/pyspark-4.3.0/bin/python systems/spark/record_heap.py generations
    .systems/pyspark-4.3.0/bin/python systems/spark/record_heap.py leak
"""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from pyspark.sql import SparkSession

LESSONS = Path(__file__).parents[2] / "static-data" / "lessons"

HEAP = "512m"
YOUNG_SIZES = ["96m", "384m"]
# For each row, a task builds an array of strings, reads it once and drops it.
JOB = "SELECT max(array_max(transform(sequence(1, 600000), n -> string(n + id)))) FROM range({rows})"
COLLECTION = re.compile(
    r"Eden: (?P<eden>\d+)K\S+ From: (?P<survivors>\d+)K\S+->(?P<survivors_after>\d+)K.*\n"
    r".*ParOldGen: \S+->(?P<old_after>\d+)K.*\n"
    r"\[(?P<end>\d+)ms\].* Pause (?P<kind>Young|Full) .* (?P<pause>[\d.]+)ms"
)

ROUNDS = range(0, 41, 10)
HISTOGRAM_LINE = re.compile(r"^ *\d+: +(\d+) +(\d+) +(\S+)", re.MULTILINE)
COUNTED_CLASSES = [
    "java.lang.String",
    "org.apache.spark.rdd.ParallelCollectionRDD",
    "org.apache.spark.sql.catalyst.catalog.TemporaryViewRelation",
]

Row = tuple[str | float, ...]


@contextmanager
def driver(heap: str, java_options: str = "") -> Iterator[tuple[SparkSession, Any]]:
    """A session, and the view of its JVM."""
    os.environ.update(PYSPARK_PYTHON=sys.executable, SPARK_LOCAL_IP="127.0.0.1")
    builder = SparkSession.builder.master("local[1]").config("spark.ui.enabled", "false")
    builder.config("spark.driver.memory", heap).config("spark.driver.extraJavaOptions", java_options)
    with builder.getOrCreate() as spark:
        yield spark, spark._jvm


def versions(spark: SparkSession, jvm: Any) -> str:
    return f"Spark {spark.version} on Java {jvm.System.getProperty('java.specification.version')}"


def collections(young: str) -> tuple[str, list[Row]]:
    """The collections during the job. Those of Spark's start and of a first, short run are left out."""
    with tempfile.NamedTemporaryFile("r") as log:
        sizes = f"-Xms{HEAP} -Xmn{young} -XX:SurvivorRatio=6 -XX:-UseAdaptiveSizePolicy"
        logging = f"-Xlog:gc,gc+heap:file={log.name}:uptimemillis:filecount=0"
        with driver(HEAP, f"-XX:+UseParallelGC {sizes} {logging}") as (spark, jvm):
            spark.sql(JOB.format(rows=5)).collect()
            jvm.System.gc()
            start = int(re.findall(r"\[(\d+)ms\]", log.read())[-1])
            spark.sql(JOB.format(rows=30)).collect()
            return versions(spark, jvm), [collection(found, start) for found in COLLECTION.finditer(log.read())]


def collection(found: re.Match[str], start: int) -> Row:
    sizes = (round(int(found[name]) / 1024) for name in ["eden", "survivors_after", "old_after"])
    kind = "minor" if found["kind"] == "Young" else "full"
    return (int(found["end"]) - start, kind, round(float(found["pause"])), *sizes)


def histograms(drops_views: bool) -> tuple[str, list[Row]]:
    """Instances and bytes of some classes, and of the whole heap, as a loop goes on."""
    rows: list[Row] = []
    with driver("640m") as (spark, jvm):
        command = ["jcmd", str(jvm.ProcessHandle.current().pid()), "GC.class_histogram"]
        for turn in range(ROUNDS[-1] + 1):
            batch = [(f"{turn} {row}".ljust(2000),) for row in range(1000)]
            spark.createDataFrame(batch, "line string").createTempView(f"batch_{turn}")
            spark.table(f"batch_{turn}").count()
            if drops_views:
                spark.catalog.dropTempView(f"batch_{turn}")
            if turn in ROUNDS:
                lines = HISTOGRAM_LINE.findall(subprocess.check_output(command, text=True))
                count = {name: int(instances) for instances, _, name in lines}
                size = {name: int(taken) for _, taken, name in lines}
                megabytes = (round(taken / 2**20) for taken in [sum(size.values()), size["[B"]])
                rows.append((turn, *megabytes, *(count.get(name, 0) for name in COUNTED_CLASSES)))
        return versions(spark, jvm), rows


def write_cell(lesson: str, columns: str, recordings: dict[str, tuple[str, list[Row]]], per_line: int) -> None:
    def select(label: str, rows: Sequence[Row]) -> str:
        lines = (", ".join(map(repr, rows[at : at + per_line])) for at in range(0, len(rows), per_line))
        values = ",\n  ".join(lines)
        return f"SELECT '{label}' AS run, * FROM VALUES\n  {values}\n  AS log({columns})"

    (made_by,) = {made_by for made_by, _ in recordings.values()}
    selects = "\nUNION ALL ".join(select(label, rows) for label, (_, rows) in recordings.items())
    cell = f"-- Recorded from {made_by}, by systems/spark/record_heap.py\n{selects}\n"
    path = LESSONS / f"{lesson}.md"
    before, opening, _, after = re.split(r"(?s)(```sql cell=recorded [^\n]*\n)(.*?)(?=```)", path.read_text())
    path.write_text(before + opening + cell + after)


def main(what: str) -> None:
    # A Python process keeps its JVM, so each recording gets a new one.
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        if what == "generations":
            logs = dict(zip((f"-Xmn{size}" for size in YOUNG_SIZES), pool.map(collections, YOUNG_SIZES), strict=True))
            write_cell("heap-generations", "end_ms, kind, pause_ms, eden_before, survivors_after, old_after", logs, 3)
        elif what == "leak":
            runs = dict(zip(["Views kept", "Views dropped"], pool.map(histograms, [False, True]), strict=True))
            write_cell("heap-leak", "round, heap_mb, byte_arrays_mb, strings, rdds, views", runs, 3)
        else:
            sys.exit(__doc__)


if __name__ == "__main__":
    main(" ".join(sys.argv[1:]))
