"""Spark's internals, through Py4J."""

import subprocess
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from py4j.java_gateway import JavaClass
from pyspark import SparkContext


def view() -> Any:
    return SparkContext._jvm


def internals() -> Any:
    return view().org.apache.spark


def scala_object(name: str) -> Any:
    return getattr(JavaClass(f"{name}$", view()._gateway_client), "MODULE$")


def has_class(name: str) -> bool:
    return bool(internals().util.Utils.classIsLoadable(name))


def items(sequence: Any) -> list[Any]:
    return [sequence.apply(i) for i in range(sequence.size())]


def scala_map(entries: Mapping[str, str]) -> Any:
    return view().PythonUtils.toScalaMap(dict(entries))


def run_scala(code: str) -> Any:
    """Compiles a block with the compiler among Spark's jars, and gives its value."""
    loader = view().ClassLoader.getSystemClassLoader()
    mirror = scala_object("scala.reflect.runtime.package").universe().runtimeMirror(loader)
    tools = scala_object("scala.tools.reflect.package")
    toolbox = tools.ToolBox(mirror).mkToolBox(tools.mkSilentFrontEnd(), "")
    return toolbox.eval(toolbox.parse(code))


def java(*options: str) -> subprocess.CompletedProcess[str]:
    """Starts and ends the Java that Spark runs on."""
    command = [f"{view().System.getProperty('java.home')}/bin/java", *options, "-version"]
    return subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)


def launcher_options() -> list[str]:
    """What Spark adds to the command of each JVM that it starts."""
    return str(internals().launcher.JavaModuleOptions.defaultModuleOptions()).split()


@contextmanager
def warnings_of(logger_name: str) -> Iterator[Any]:
    """A StringWriter that gets a logger's warnings."""
    log4j = view().org.apache.logging.log4j
    written = view().java.io.StringWriter()
    appender = log4j.core.appender.WriterAppender.createAppender(None, None, written, "checks", False, True)
    appender.start()
    logger = log4j.LogManager.getLogger(logger_name)
    logger.addAppender(appender)
    log4j.core.config.Configurator.setLevel(logger_name, log4j.Level.WARN)
    try:
        yield written
    finally:
        log4j.core.config.Configurator.setLevel(logger_name, log4j.Level.OFF)
        logger.removeAppender(appender)
