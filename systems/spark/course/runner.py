"""Runs one lesson's checks, and says what is wrong."""

import traceback
from functools import partial
from importlib import import_module
from pathlib import Path

from . import settings
from .exempt import EXEMPT
from .lesson import CHECKS, Lesson
from .section import Section

for chapter in sorted(Path(__file__).parent.glob("check_*.py")):
    import_module(f"{__package__}.{chapter.stem}")


def describe(error: Exception) -> str:
    """A bare assert has no message, so this adds the check's line and its variables."""
    frames = traceback.TracebackException.from_exception(error, capture_locals=True).stack
    lines = [f"{type(error).__name__}: {str(error)[:1000]}"]
    for frame in (each for each in frames if Path(each.filename).name.startswith("check_")):
        lines.append(f"{Path(frame.filename).name}:{frame.lineno} in {frame.name}: {frame.line}")
        lines += [f"  {name} = {value[:1500]}" for name, value in (frame.locals or {}).items() if value[0] != "<"]
    return "\n".join(lines)


def faults_of(lesson: str) -> list[str]:
    section = Section(lesson)
    steps = [
        *(partial(check, Lesson(section)) for check in CHECKS[lesson]),
        *(partial(settings.check_name, key) for key in section.named_settings()),
        *(partial(settings.check_default, *pair) for pair in section.defaults_in_brackets()),
    ]
    faults = [] if CHECKS[lesson] else ["It has no check."]
    for step in steps:
        try:
            step()
        except Exception as error:
            faults.append(describe(error))
    faults += [f"No check ran this snippet:\n{each.code}" for each in section.snippets if not each.was_run]
    faults += [f'It no longer says "{words}".' for words in EXEMPT.get(lesson, {}) if words not in section.text]
    return faults
