from operator import add

from pyspark import StorageLevel, cloudpickle

from . import settings
from .cluster import CORES_MAX, EXECUTOR_CORES, cluster_run
from .jvm import items, run_scala, scala_object, view, warnings_of
from .lesson import checks
from .metrics import partitions, status_store
from .scala import run_around

MB = 2**20


def unified_memory(heap_mb, conf):
    """The MB of unified memory, and of its protected storage, as an executor's memory manager works them out."""
    conf = settings.spark_conf({**conf, "spark.testing.memory": str(heap_mb * MB)})
    manager = scala_object("org.apache.spark.memory.UnifiedMemoryManager").apply(conf, 1)
    storage = manager.onHeapStorageMemoryPool().poolSize()
    return round(manager.maxHeapMemory() / MB), round(storage / MB)


@checks("parallelism")
def each_setting_has_its_own_shuffles(lesson):
    conf = lesson.submit()
    assert int(conf["spark.executor.instances"]) * int(conf["spark.executor.cores"]) == 200
    lesson.states_default("spark.sql.shuffle.partitions", "200")

    def reducers_and_splits():
        lesson.set({"files.openCostInBytes": "1k"})
        pairs = lesson.sc.parallelize([(1, 1)], 5)
        return pairs.reduceByKey(add).getNumPartitions(), partitions(lesson.actions)

    assert lesson.sc.defaultParallelism == 2
    assert reducers_and_splits() == (5, 2)
    lesson.start({key: conf[key] for key in ["spark.default.parallelism", "spark.sql.shuffle.partitions"]})
    reducers, splits = reducers_and_splits()
    assert reducers == 600
    assert splits > 2
    lesson.set({"files.openCostInBytes": "4m"})
    assert partitions(lesson.actions.groupBy("user_id").count()) == 1
    lesson.set({"shuffle.partitions": 2, "adaptive.advisoryPartitionSizeInBytes": "1k"})
    lesson.set({"adaptive.coalescePartitions.minPartitionSize": "1b"})
    assert partitions(lesson.actions.groupBy("seq").count()) == 2


@checks("sizing-a-cluster")
def a_container_has_a_heap_and_an_overhead(lesson):
    conf = lesson.submit()
    assert [conf[f"spark.executor.{key}"] for key in ["instances", "cores", "memory"]] == ["29", "5", "16g"]
    lesson.states_default("spark.executor.memory", "1g")
    lesson.states_default("spark.executor.cores", "1", "one core")
    least, factor = (settings.default(f"spark.executor.{key}") for key in ["minMemoryOverhead", "memoryOverheadFactor"])
    profiles, unset = scala_object("org.apache.spark.resource.ResourceProfile"), view().scala.Option.empty()
    assert [profiles.calculateOverHeadMemory(unset, least, heap, factor) for heap in [1024, 10240]] == [384, 1024]
    assert unified_memory(1300, {}) == (600, 300)


@checks("sizing-a-cluster")
def standalone_grants_whole_executors_up_to_cores_max(lesson):
    assert lesson.submit(1)["spark.cores.max"] == "64"
    flags = ["--master", "spark://master:7077", "--total-executor-cores", "7", "job.py"]
    assert settings.submitted(flags)["spark.cores.max"] == "7"
    assert settings.default("spark.cores.max") == "None"
    assert cluster_run().executor_cores == [EXECUTOR_CORES] * (CORES_MAX // EXECUTOR_CORES)


@checks("persistence")
def frames_and_rdds_have_different_default_levels(lesson):
    ran = lesson.run_cell()
    df = ran["df"]
    assert "InMemoryTableScan" in ran.printed
    assert ran["computed"].value == 1000
    assert not df.storageLevel.useMemory
    assert df.cache().storageLevel == StorageLevel.MEMORY_AND_DISK_DESER
    df.unpersist()

    other = lesson.sc.range(10, numSlices=2)
    assert other.cache() is other
    assert other.getStorageLevel() == StorageLevel.MEMORY_ONLY
    assert not StorageLevel.MEMORY_ONLY.deserialized
    assert not hasattr(StorageLevel, "MEMORY_ONLY_SER")
    other.take(1)
    (stored,) = (each for each in items(status_store(lesson.sc).rddList(True)) if each.id() == other.id())
    assert (stored.numCachedPartitions(), stored.numPartitions()) == (1, 2)


@checks("persistence", "cache-and-checkpoint")
def what_survives_a_lost_executor(lesson):
    run = cluster_run()
    assert run.copies == {"two copies": (2, 1), "local": (1, 0), "reliable": (0, 0)}
    assert run.counts["two copies"] == run.counts["reliable"] == 10
    assert "CHECKPOINT_RDD_BLOCK_ID_NOT_FOUND" in run.counts["local"]


@checks("memory-fractions")
def only_the_new_fractions_count(lesson):
    conf = lesson.submit()
    lesson.sets_only_defaults()
    old = {"spark.storage.memoryFraction": "0.1", "spark.shuffle.memoryFraction": "0.1"}
    assert unified_memory(1300, conf) == unified_memory(1300, old) == (600, 300)
    assert not any(lesson.spark.conf.isModifiable(key) for key in lesson.snippet_settings)


@checks("memory-from-workload")
def the_settings_give_each_need_its_room(lesson):
    conf = lesson.submit()
    heap = settings.read("spark.executor.memory", conf)
    unified, storage = unified_memory(heap, conf)
    # The calculator's needs, in GB.
    found = [storage, unified - storage, heap - 300 - unified]
    assert all(0 <= room / 1024 - need < 0.1 for room, need in zip(found, [3, 2, 5 / 3], strict=True))


@checks("broadcast-variables")
def only_a_handle_travels_in_the_closure(lesson):
    ran = lesson.run_cell()
    assert ran.printed == "[('job 0', 3000), ('job 1', 3000)]\n"
    shared = ran["shared"]
    outside = shared.value
    assert len(cloudpickle.dumps(lambda i: outside[i])) > 10 * len(cloudpickle.dumps(lambda i: shared.value[i]))
    lesson.states_default("spark.sql.autoBroadcastJoinThreshold", "10MB", "10 MB")


@checks("broadcast-variables")
def a_large_closure_is_broadcast_once_for_a_stage(lesson):
    frame = lesson.sql("SELECT element_at(sequence(1, 300000), int(id + 1)) FROM range(0, 4, 1, 4)")
    with warnings_of("org.apache.spark.scheduler.DAGScheduler") as log:
        frame.collect()
    assert log.toString().count("Broadcasting large task binary") == 1


@checks("serialization")
def kryo_is_smaller_and_wants_its_classes(lesson):
    found = run_around(lesson.section.take("scala"))
    assert found["Kryo bytes"] * 4 < found["Java bytes"]
    assert "Class is not registered" in found["forgotten class"]
    assert settings.default("spark.serializer").endswith(".JavaSerializer")
    settings.check_name("spark.kryo.registrationRequired")
    assert isinstance(lesson.sc.parallelize([(1, "a")], 1)._jrdd.first(), bytes | bytearray)


@checks("serialization", "task-not-serializable")
def closures_never_go_by_kryo(lesson):
    lesson.start({"spark.serializer": "org.apache.spark.serializer.KryoSerializer"})
    # Py4J cannot reflect on SparkEnv.
    both = run_scala("val env = org.apache.spark.SparkEnv.get; List(env.serializer, env.closureSerializer)")
    assert [each.getClass().getSimpleName() for each in items(both)] == ["KryoSerializer", "JavaSerializer"]


@checks("locality-wait")
def a_bare_number_is_milliseconds(lesson):
    lesson.submit()
    lesson.sets_only_defaults()
    assert settings.parse("spark.locality.wait", "10") == settings.parse("spark.locality.wait", "10ms")
    conf = {"spark.locality.wait": "7s", "spark.locality.wait.node": "1s"}
    waits = [settings.read(f"spark.locality.wait.{level}", conf) for level in ["process", "node", "rack"]]
    assert waits == [7000, 1000, 7000]
