"""A lesson's "In real Spark" section, as its file has it."""

import re
from dataclasses import dataclass
from pathlib import Path

LESSONS = Path(__file__).parents[3] / "static-data" / "lessons"
FENCE = re.compile(r"^```(python cell|\w*)[^\n]*\n(.*?)^```", re.DOTALL | re.MULTILINE)


@dataclass
class Snippet:
    language: str
    code: str
    was_run: bool = False


class Section:
    def __init__(self, lesson: str) -> None:
        self.lesson = lesson
        after_heading = (LESSONS / f"{lesson}.md").read_text().split("\n## In real Spark\n")[1]
        text = after_heading.split("\n## ")[0]
        self.snippets = [Snippet(language.replace("bash", "sh"), code) for language, code in FENCE.findall(text)]
        self.text = " ".join(text.split())
        self.prose = " ".join(FENCE.sub("", text).split())

    def take(self, language: str, index: int = 0) -> str:
        """The code of a snippet, which the caller must run."""
        snippet = [each for each in self.snippets if each.language == language][index]
        snippet.was_run = True
        return snippet.code

    def named_settings(self) -> set[str]:
        return set(re.findall(r"`(spark\.[\w.]+)[`=]", self.prose))

    def defaults_in_brackets(self) -> list[tuple[str, str]]:
        """As in "`spark.executor.memory` (1g)"."""
        return re.findall(r"`(spark\.[\w.]+)` \((\w+)\)", self.prose)
