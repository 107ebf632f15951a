import os
import re
import subprocess

from . import settings
from .jvm import has_class, java, launcher_options, view
from .lesson import checks, fails_with

MB = 2**20


def flags(*options):
    """What Java makes of these options, on a machine with two cores and 2 GB or more."""
    printed = java("-XX:+AlwaysActAsServerClassMachine", "-XX:+PrintFlagsFinal", *options).stdout
    return dict(re.findall(r"(\w+) += (\S+)", printed))


@checks("jvm-and-yarn")
def spark_hides_that_a_flag_is_gone(lesson):
    conf = lesson.submit()
    assert (conf["spark.submit.deployMode"], conf["spark.executor.memoryOverhead"]) == ("cluster", "2g")
    assert "[gc" in java(*conf["spark.executor.extraJavaOptions"].split()).stdout
    for key in ["spark.driver.memory", "spark.executor.memory"]:
        lesson.states_default(key, "1g")
    settings.check_default("spark.submit.deployMode", "client")
    assert flags(*launcher_options())["UseG1GC"] == "true"
    for gone in ["-XX:MaxPermSize=256m", "-XX:+PrintGCTimeStamps", "-XX:+UseConcMarkSweepGC"]:
        assert "Unrecognized VM option" in java(gone).stdout
        assert java(*launcher_options(), gone).returncode == 0


@checks("heap-generations")
def the_flags_size_the_generations(lesson):
    conf = lesson.submit()
    heap, options = f"-Xmx{conf['spark.executor.memory']}", conf["spark.executor.extraJavaOptions"].split()
    assert "Using Parallel" in java(heap, *options).stdout
    tuned = flags(heap, *options)
    assert (int(tuned["MaxNewSize"]), tuned["SurvivorRatio"]) == (4096 * MB, "6")
    parallel = flags("-Xmx3g", "-XX:+UseParallelGC")
    assert [parallel[key] for key in ["NewRatio", "SurvivorRatio", "UseAdaptiveSizePolicy"]] == ["2", "8", "true"]
    assert int(parallel["MaxNewSize"]) == 1024 * MB
    assert int(flags(heap)["G1HeapRegionSize"]) == 4 * MB
    with fails_with("not allowed to specify max heap"):
        settings.submitted(["--conf", "spark.executor.extraJavaOptions=-Xmx1g", "job.py"])


@checks("heap-leak")
def a_histogram_counts_the_views(lesson):
    pid = str(view().ProcessHandle.current().pid())
    assert re.search(rf"^{pid} \S+SparkSubmit", subprocess.check_output(["jcmd", "-l"], text=True), re.MULTILINE)

    def views(histogram):
        found = re.search(r"(\d+) +\d+ +\S+\.TemporaryViewRelation$", histogram, re.MULTILINE)
        return int(found[1]) if found else 0

    for i in range(50):
        lesson.spark.range(1).createTempView(f"batch_{i}")
    subprocess.run(
        ["sh", "-ec", lesson.section.take("sh")], env={**os.environ, "PID": pid}, cwd=lesson.folder, check=True
    )
    with (lesson.folder / "driver.hprof").open("rb") as dump:
        assert dump.read(12) == b"JAVA PROFILE"
    assert views((lesson.folder / "before.txt").read_text()) >= 50
    for holder in ["sql.catalyst.catalog.SessionCatalog", "sql.execution.CacheManager", "status.AppStatusStore"]:
        assert f"`{holder.split('.')[-1]}`" in lesson.section.prose
        assert has_class(f"org.apache.spark.{holder}")
