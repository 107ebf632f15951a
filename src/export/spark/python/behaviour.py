# The parameters of trends, funnels, retention and paths.

import json
import sys


def one_text(p: dict[str, list[str]], key: str) -> str:
    if len(p[key]) != 1:
        sys.exit(f"The parameter {key} must be one name.")
    return p[key][0]


def one_of(p: dict[str, list[str]], key: str, texts: dict[str, str]) -> str:
    chosen = ",".join(p[key]).lower()
    if chosen not in texts:
        sys.exit(f"The parameter {key} must be one of {', '.join(texts)}.")
    return texts[chosen]


def steps_in(text: str) -> list[dict[str, str]]:
    """An object comes as its JSON. Any other text is events' names, with commas between."""
    try:
        given = json.loads(text) if text.startswith("{") else None
    except ValueError:
        given = None
    if given is None:
        return [{"event": name.strip()} for name in text.split(",") if name.strip()]
    texts = {key: str(value).strip() for key, value in given.items() if value is not None}
    return [{key: value for key, value in texts.items() if value}]


def funnel_steps(p: dict[str, list[str]], exported: list[dict[str, str]]) -> list[dict[str, str]]:
    """The SQL has a column for each step, so only the steps' events and pages can differ from those exported."""
    steps = [step for text in p["steps"] for step in steps_in(text)]
    if [(set(step), step.get("where")) for step in steps] != [(set(step), step.get("where")) for step in exported]:
        sys.exit(
            f"This job's SQL takes steps like {json.dumps(exported)}, with other events and pages in their places. "
            "For anything else, export it again."
        )
    return steps


def step_name(step: dict[str, str]) -> str:
    subject = " on ".join(step[key] for key in ("event", "page") if key in step)
    return " where ".join(filter(None, [subject, step.get("where")]))
