"""Settings as Spark reads them. It ignores a key that it does not know, so setting one proves nothing."""

from collections.abc import Mapping, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

from .jvm import internals, scala_map, scala_object, view

# The lessons say that Spark no longer reads these.
REMOVED = {
    "spark.core.connection.ack.wait.timeout",
    "spark.shuffle.consolidateFiles",
    "spark.shuffle.memoryFraction",
    "spark.storage.memoryFraction",
}
RENAMED = {"spark.yarn.executor.memoryOverhead": "spark.executor.memoryOverhead"}
# The network library reads these by itself, and they are not in Spark's registry.
TRANSPORT = {"spark.shuffle.io.maxRetries": "maxIORetries", "spark.shuffle.io.retryWait": "ioRetryWaitTimeMs"}


@cache
def registry() -> Any:
    """A setting is registered when the object that declares it is first used."""
    for name in ["internal.config.Kryo", "internal.config.Network", "deploy.yarn.config.package"]:
        scala_object(f"org.apache.spark.{name}")
    return internals().internal.config.ConfigEntry


def spark_conf(settings: Mapping[str, str]) -> Any:
    conf = internals().SparkConf(False)
    for key, value in settings.items():
        conf.set(key, value)
    return conf


def is_known(key: str) -> bool:
    return key in TRANSPORT or registry().findEntry(key) is not None


def read(key: str, settings: Mapping[str, str]) -> Any:
    """The value in Spark's own type and unit. Fails on a value that Spark refuses."""
    assert is_known(key), f"Spark does not know {key}"
    conf = spark_conf(settings)
    if key in TRANSPORT:
        nothing = view().scala.Option.empty()
        transport = internals().network.netty.SparkTransportConf.fromSparkConf(conf, "shuffle", 0, nothing, nothing)
        return getattr(transport, TRANSPORT[key])()
    value = conf.get(registry().findEntry(key))
    return value if isinstance(value, str | int | float) else str(value)


def default(key: str) -> Any:
    return read(key, {})


def parse(key: str, value: str) -> Any:
    return read(key, {key: value})


def check_default(key: str, value: str) -> None:
    assert default(key) == parse(key, value), f"{key} defaults to {default(key)}, not {value}"


def check_name(key: str) -> None:
    if key in RENAMED:
        assert read(RENAMED[key], {key: "2g"}) == parse(RENAMED[key], "2g")
    else:
        assert is_known(key) != (key in REMOVED), f"{key}: known to Spark is {is_known(key)}"


def conf_flags(arguments: Sequence[str]) -> dict[str, str]:
    return dict(argument.split("=", 1) for flag, argument in pairwise(arguments) if flag == "--conf")


def submitted(arguments: Sequence[str]) -> dict[str, str]:
    """The settings that spark-submit makes of its arguments. It stops short of contacting a cluster manager."""
    deploy = internals().deploy
    # Local mode drops the executors' flags, so YARN is the master unless they name one. It needs this variable.
    environment = scala_map({"HADOOP_CONF_DIR": "."})
    parsed = deploy.SparkSubmitArguments(view().PythonUtils.toSeq(["--master", "yarn", *arguments]), environment)
    conf = deploy.SparkSubmit().prepareSubmitEnvironment(parsed, view().scala.Option.empty())._3()
    conf.validateSettings()
    # A new SparkConf also takes up the settings with which this JVM was started.
    inherited = dict(view().System.getProperties())
    settings = {pair._1(): pair._2() for pair in conf.getAll() if inherited.get(pair._1()) != pair._2()}
    for key, value in conf_flags(arguments).items():
        parse(key, value)
        settings[key] = conf.get(key)
    return settings
