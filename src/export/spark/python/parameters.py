# From a task's parameters to the text for the blanks in its SQL. Values only ever become literals.


def parts(value, split=True):
    """A value, a list, a comma-joined string and ["a,b"] all come to the same."""
    items = [item for item in (value if isinstance(value, list) else [value]) if item is not None and item is not False]
    texts = [item if isinstance(item, str) else json.dumps(item) for item in items]
    return [part.strip() for text in texts for part in (text.split(",") if split else [text]) if part.strip()]


def parameters(given):
    chosen = {key: parts(value, key not in UNSPLIT) for key, value in PARAMETERS.items()}
    for key, value in given.items():
        key = ALIASES.get(key, key)
        if key in chosen and (parts(value) or not chosen[key] or key.endswith("Date")):
            chosen[key] = parts(value, key not in UNSPLIT)
        elif key in chosen or parts(value) != parts(FIXED.get(key)):
            sys.exit(
                f"This job's SQL cannot take {key} = {json.dumps(value)}. It takes values for {', '.join(chosen)}. For anything else, export it again."
            )
    return chosen


def whole_number(p, key, least=0, most=2**31 - 1):
    if not re.fullmatch(r"-?[0-9]+", ",".join(p[key])) or not least <= int(p[key][0]) <= most:
        sys.exit(f"The parameter {key} must be a whole number from {least} to {most}.")
    return int(p[key][0])


def date_range(p):
    days = {}
    for key in [key for key in DATE_CONDITIONS if p[key]]:
        text = ",".join(p[key]).lower()
        try:
            days[key] = text if text == "yesterday" else datetime.strptime(text, "%Y-%m-%d").date().isoformat()
        except ValueError:
            sys.exit(f"The parameter {key} must be a date such as 2019-07-17, or yesterday.")
    if "yesterday" not in days.values() and list(days.values()) != sorted(days.values()):
        sys.exit("The parameter startDate is after endDate.")
    return "WHERE " + "\n  AND ".join(f"{DATE_CONDITIONS[key]} '{day}'" for key, day in days.items()) if days else ""


def string_literal(text):
    quoted = re.sub(r"['\\]", r"\\\g<0>", text)
    return (
        "'"
        + re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]|\$(?=\{)", lambda found: f"\\u{ord(found[0]):04x}", quoted)
        + "'"
    )


def id_literal(text, kind):
    """None if no id of this type is spelt so."""
    if kind == "STRING":
        return string_literal(text)
    return text if re.fullmatch(r"0|-?[1-9][0-9]*", text) and -(2**63) <= int(text) < 2**63 else None


def literals(texts, kind="STRING"):
    return ", ".join(filter(None, [id_literal(text, kind) for text in texts])) or "NULL"


def page_ids(p, kind):
    if len(p["targetPageFlow"]) == 1:
        sys.exit("The parameter targetPageFlow needs two or more pages.")
    none = f"CAST(NULL AS {kind})"
    return [id_literal(page, kind) or none for page in p["targetPageFlow"]] or [none]


def flow_steps(p, kind):
    steps = zip(p["targetPageFlow"] or [""], page_ids(p, kind))
    return ", ".join(f"({i}, {string_literal(page)}, {literal})" for i, (page, literal) in enumerate(steps, 1))


def step_letters(p, kind):
    pages = page_ids(p, kind)
    return [chr(first + (0x41 if first < 26 else 0x4E00)) for first in map(pages.index, pages)]


def flow_letters(p, kind):
    return " ".join(f"WHEN {page} THEN '{letter}'" for page, letter in zip(page_ids(p, kind), step_letters(p, kind)))


def flow_tests(p, kind):
    steps = [f"[^{letter}]*{letter}" for letter in step_letters(p, kind)]
    return "\n".join(f"WHEN path NOT RLIKE '^{''.join(steps[: i + 1])}' THEN {i}" for i in range(len(steps)))


def filled(query, values):
    return re.sub(r"\$\{(\w+)\}", lambda found: str(values[found[1]]), query)
