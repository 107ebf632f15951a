"""Tracebacks that show the user's own lines."""

import linecache
import os
import re
import traceback

from pyspark._missing import no_attribute

_PACKAGE = os.path.dirname(__file__)
_FRAME = re.compile(r'^  File "(.+)", line (\d+)(?:, in .*)?$', re.MULTILINE)


def describe(error: BaseException) -> str:
    """The traceback without this package's frames."""
    # `from … import` puts its own words in place of the module's.
    wanted = getattr(error, "name_from", None)
    if isinstance(error, ImportError) and wanted and error.name and error.name.startswith("pyspark"):
        error.msg = str(no_attribute(error.name, wanted))
    report = traceback.TracebackException.from_exception(error)
    pending = [report]
    for part in pending:
        part.stack[:] = [frame for frame in part.stack if not frame.filename.startswith((_PACKAGE, "<frozen"))]
        pending.extend(cause for cause in (part.__cause__, part.__context__) if cause)
    return "".join(report.format()).rstrip()


def with_source_lines(text: str) -> str:
    """An executor has no source, so the frames that it reports get their lines here."""

    def complete(frame: re.Match[str]) -> str:
        line = linecache.getline(frame[1], int(frame[2])).strip()
        return frame[0] if not line or text.startswith("\n    ", frame.end()) else f"{frame[0]}\n    {line}"

    return _FRAME.sub(complete, text)


def last_line_in(text: str, filename: str) -> int | None:
    lines = [int(line) for name, line in _FRAME.findall(text) if name == filename]
    return lines[-1] if lines else None
