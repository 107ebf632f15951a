# From a task's parameters to the text for the blanks in its SQL. Values only ever become literals.


def parts(value, split=True):
    """A value, a list, a comma-joined string and ["a,b"] all come to the same."""
    items = [item for item in (value if isinstance(value, list) else [value]) if item is not None]
    items = [int(item) if isinstance(item, float) and item.is_integer() else item for item in items]
    texts = [item if isinstance(item, str) else json.dumps(item) for item in items]
    return [part.strip() for text in texts for part in (text.split(",") if split else [text]) if part.strip()]


def texts_of(key, value):
    """Empty for a filter that is not set, and for false."""
    nested = (list,) if key == "steps" else (list, dict)
    if any(isinstance(item, nested) for item in (value if isinstance(value, list) else [value])):
        sys.exit(f"The parameter {key} must be a value or a list of values.")
    texts = parts(value, key not in UNSPLIT) or parts(DEFAULTS.get(key))
    if key not in BOOLEANS:
        return texts
    if ",".join(texts).lower() not in ("", "true", "false"):
        sys.exit(f"The parameter {key} must be true or false.")
    return [text for text in texts if text.lower() == "true"]


def parameters(given):
    chosen = {key: texts_of(key, value) for key, value in PARAMETERS.items()}
    named = {}
    for name, value in given.items():
        key = ALIASES.get(name, name)
        if parts(value) and parts(named.get(key)):
            sys.exit(f"The parameter {key} is given under two names. Give only one of them.")
        if key not in IGNORED and not parts(named.get(key)):
            named[key] = value
    for key, value in named.items():
        texts = texts_of(key, value)
        if texts and key in MISSING_TABLES:
            sys.exit(
                f"The parameter {key} needs the table {MISSING_TABLES[key]}, which this job was exported without. Import it, and export again."
            )
        if key in chosen and (texts or key not in REQUIRED):
            chosen[key] = texts
        elif key in chosen or list(map(str.lower, texts)) != list(map(str.lower, texts_of(key, FIXED.get(key)))):
            sys.exit(
                f"This job's SQL cannot take {key} = {json.dumps(value)}. It takes values for {', '.join(chosen)}. For anything else, export it again."
            )
    return chosen


def with_clauses(p, values):
    for name, conditions in FILTER_CONDITIONS.items():
        values[name] = "WHERE " + "\n  AND ".join(filled(sql, values) for key, sql in conditions.items() if p[key])
    return values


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
