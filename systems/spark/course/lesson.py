"""What a check works with: a lesson's snippets, and a session of its own to run them in."""

import ast
import io
import re
import shlex
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pyspark.sql import DataFrame, Row, SparkSession, functions

from . import application, settings
from .exempt import EXEMPT
from .section import Section


@dataclass
class Outcome:
    """What a Python snippet left: its variables, the values of its bare expressions, and its output."""

    names: dict[str, Any]
    values: list[Any]
    printed: str

    def __getitem__(self, name: str) -> Any:
        return self.names[name]


class Lesson:
    def __init__(self, section: Section) -> None:
        self.section = section
        self.folder = Path(tempfile.mkdtemp(dir=".")).absolute()
        self.snippet_settings: dict[str, str] = {}
        self._spark: SparkSession | None = None

    @property
    def spark(self) -> SparkSession:
        return self._spark or self.start({})

    @property
    def sc(self) -> Any:
        return self.spark.sparkContext

    @property
    def actions(self) -> DataFrame:
        return self.table("user_visit_action")

    @property
    def users(self) -> DataFrame:
        return self.table("user_info")

    def start(self, conf: Mapping[str, str]) -> SparkSession:
        """Goes on in an application that was started with these settings."""
        self._spark = application.start(conf).newSession()
        return self._spark

    def table(self, name: str) -> DataFrame:
        if not self.spark.catalog.tableExists(name):
            application.add_tables(self.spark)
        return self.spark.table(name)

    def path(self, name: str) -> str:
        return str(self.folder / name)

    def set(self, conf: Mapping[str, object]) -> None:
        """Settings of the session, without their `spark.sql.`."""
        for key, value in conf.items():
            settings.check_name(f"spark.sql.{key}")
            self.spark.conf.set(f"spark.sql.{key}", str(value))

    def sql(self, statement: str) -> DataFrame:
        self.table("user_visit_action")
        return self.spark.sql(statement)

    @contextmanager
    def _noting_settings(self) -> Iterator[None]:
        self.table("user_visit_action")
        before = self.spark.conf.getAll
        yield
        for key, value in self.spark.conf.getAll.items() - before.items():
            settings.parse(key, value)
            self.snippet_settings[key] = value

    def run_cell(self, replacing: Mapping[str, str] | None = None) -> Outcome:
        """The Python cell, with only what the pyspark shell gives it. `replacing` has changes to its text."""
        code = self.section.take("python cell")
        for old, new in (replacing or {}).items():
            assert old in code
            code = code.replace(old, new)
        for key, value in re.findall(r'conf\.set\("(.*?)", "?([\w-]+)"?\)', code):
            settings.check_name(key)
            self.snippet_settings[key] = value
        return execute(code, {"spark": self.spark, "sc": self.sc})

    def run_python(self, **given: object) -> Outcome:
        """The lines that run only on a real Spark. `given` has what they take for granted."""
        code = self.section.take("python")
        names = {"spark": self.spark, "sc": self.sc, "F": functions, "actions": self.actions, "users": self.users}
        with self._noting_settings():
            return execute(code, {**names, **given})

    def run_sql(self) -> list[list[Row]]:
        """The rows of each statement."""
        statements = re.sub(r"--.*", "", self.section.take("sql")).split(";")
        with self._noting_settings():
            return [self.spark.sql(statement).collect() for statement in statements if statement.strip()]

    def submit(self, index: int = 0) -> dict[str, str]:
        """The settings that a snippet's spark-submit would start its application with."""
        lines = self.section.take("sh", index).replace("\\\n", " ").splitlines()
        (program, *arguments), *others = filter(None, (shlex.split(line, comments=True) for line in lines))
        assert program == "spark-submit"
        for command in others:
            assert shlex.join(command) in EXEMPT.get(self.section.lesson, {}), f"{command} is not run"
        conf = settings.submitted(arguments)
        self.snippet_settings.update(settings.conf_flags(arguments))
        return conf

    def states_default(self, key: str, value: str, words: str | None = None) -> None:
        """The section gives this default, as the value or in these words, and it is Spark's."""
        assert re.search(rf"(?<!\w){re.escape(words or value)}(?!\w)", self.section.text), (
            f"{words or value} is not said"
        )
        settings.check_default(key, value)

    def sets_only_defaults(self) -> None:
        assert self.snippet_settings
        for key, value in self.snippet_settings.items():
            settings.check_default(key, value)


def execute(code: str, names: dict[str, Any]) -> Outcome:
    values = []
    with redirect_stdout(io.StringIO()) as printed:
        for statement in ast.parse(code).body:
            if isinstance(statement, ast.Expr):
                values.append(eval(compile(ast.Expression(statement.value), "snippet", "eval"), names))
            else:
                exec(compile(ast.Module([statement], []), "snippet", "exec"), names)
    return Outcome(names, values, printed.getvalue())


@contextmanager
def fails_with(text: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        if text not in f"{type(error).__name__}: {error}":
            raise
    else:
        raise AssertionError(f"It did not fail with {text}")


Check = Callable[[Lesson], None]
CHECKS: dict[str, list[Check]] = defaultdict(list)


def checks(*lessons: str) -> Callable[[Check], Check]:
    def register(check: Check) -> Check:
        for lesson in lessons:
            CHECKS[lesson].append(check)
        return check

    return register
