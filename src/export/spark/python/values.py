# From fields to the values of a table's columns, by the rules of Shufflebook's import.


def field(name):
    return F.col("`" + name.replace("`", "``") + "`")


def present(text):
    return F.when(~text.isin("", "null", "NULL", "\\N"), text)


def trimmed(name):
    return present(F.btrim(field(name), F.lit(" \t\u00a0\u3000\ufeff")))


def an_id(text):
    """pandas writes 19.0 for 19."""
    return F.regexp_replace(text, r"^(0|-?[1-9]\d{0,14})\.0$", "$1")


def url_path(text):
    """A fragment stays only if it is a route of a single-page app."""
    return F.regexp_replace(text, r"(?i)^https?://[^/?#]*/?([^?#]*)(?:\?[^#]*)?(#!?/[^?]*)?.*$", "/$1$2")


def id_list(text, none=None):
    """Takes 1,2 and also [1, 2] and ["a", 'b']."""
    listed = F.when(text.like("[%]"), F.regexp_replace(text, r"""^\[[ \t"']*|[ \t"']*(]$|(,)[ \t"']*)""", "$2"))
    items = F.split(F.coalesce(listed, text), r"[ \t]*,[ \t]*")
    ids = F.transform(items, lambda each: an_id(other_than(present(each), none)))
    return F.nullif(F.array_join(ids, ","), F.lit(""))


def event_kind(text, kinds):
    key = F.regexp_replace(F.lower(text), r"[\s_.\p{Cf}-]", "")
    return F.coalesce(*[F.when(key.isin(events), kind) for kind, events in kinds.items()])


def rewritten(text, rewrites):
    for pattern, replacement in rewrites:
        text = F.regexp_replace(text, pattern, replacement)
    return text


MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()

IN_WORDS = [
    (r"(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? | ?(星期|周)[一二三四五六日天]| \([a-z ]+\)$", ""),
    (r"^(\d{4}) ?年 ?(\d+) ?月 ?(\d+) ?[日号] ?", "$1-$2-$3 "),
    (r"[时点時分](?=\d)", ":"),
    (r"[时点時分秒]$", ""),
    (r"(?i)^([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?,? ", "$2 $1 "),
    *[
        (rf"(?i)^(\d\d?)(?:st|nd|rd|th)?[ /-]{month}[a-z]*\.?[ /-](\d{{4}})(?:[:,] ?| at | |$)", f"$2-{i + 1}-$1 ")
        for i, month in enumerate(MONTHS)
    ],
    (r", (?=\d\d?:)", " "),
    (r" 上午 ?([\d:.]+)", " $1 AM"),
    (r" 下午 ?([\d:.]+)", " $1 PM"),
    *[(rf"(?i) 0?{hour}(:[\d:.]+)? ?p\.?m\.?", f" {hour % 12 + 12}$1") for hour in range(1, 13)],
    (r"(?i) 12(:[\d:.]+)? ?a\.?m\.?", " 0$1"),
    (r"(?i) ?a\.?m\.?| $", ""),
]

COMPACT = [
    (r"^(?!1\d{9}$)((?:19|20)\d\d)([01]\d)([0-3]\d)[ T]?(?=(\d\d){0,3}(\d{3})?(Z|[+-]\d{4})?$)", "$1-$2-$3 ~"),
    (r"~(\d\d)(\d\d)(\d\d)(\d{3})", "$1:$2:$3.$4"),
    (r"~(\d\d)(\d\d)(\d\d)", "$1:$2:$3"),
    (r"~(\d\d)(\d\d)", "$1:$2"),
    (r" ~$|~", ""),
]

FULL_YEAR = [(r"^(\d\d?[-/.]\d\d?[-/.])(69|[7-9]\d)\b", "$119$2"), (r"^(\d\d?[-/.]\d\d?[-/.])(\d\d)\b", "$120$2")]

DAY_FIRST = [*FULL_YEAR, (r"^(\d\d?)[-/.](\d\d?)[-/.](\d{4})", "$3-$2-$1")]

MONTH_FIRST = [*FULL_YEAR, (r"^(\d\d?)[-/.](\d\d?)[-/.](\d{4})", "$3-$1-$2")]


def year_first(text):
    """Null unless the text starts with a date. Spark would take 12:30 for a time of today."""
    dashed = F.regexp_replace(text, r"^(\d{4})[/.](\d\d?)[/.]", "$1-$2-")
    return F.regexp_substr(dashed, F.lit(r"^\d{4}-\d\d?-\d\d?([ T]\d.*)?$"))


def a_day(text):
    return year_first(text).try_cast("date")


def an_instant(text, zone):
    with_seconds = [(r"^[\d-]+$", "$0 0"), (r"^[\d-]+[ T]\d+$", "$0:0"), (r"^[\d-]+[ T]\d++:\d++(?!:)", "$0:0")]
    with_zone = [
        (r"(?<=\d),(?=\d)", "."),
        (r"(?<=\d) UTC(?<=[+-][\d:]{1,5} UTC)$", ""),
        (r"^[\d-]+[ T][\d:.]+$", "$0 " + zone),
    ]
    return rewritten(year_first(text), with_seconds + with_zone).try_cast("timestamp")


def since_1970(text):
    """Seconds, milliseconds, microseconds or nanoseconds, by the number of digits."""
    number = F.regexp_substr(text, F.lit(r"^(\d{9}|\d{10}(\d{3}){0,3})([.,]\d+)?$"))
    digits = rewritten(number, [(r"^\d{9}\b", "0$0"), ("[.,]", "")])
    return F.timestamp_micros(F.rpad(digits, 16, "0").cast("bigint"))


def day_since_1970(text):
    return F.date_from_unix_date(F.floor(F.unix_seconds(since_1970(text)) / 86400).cast("int"))


def a_number(text, decimal_mark):
    digits = F.regexp_replace(text, r"[\s\u00a0\u202f'" + (",]" if decimal_mark == "." else ".]"), "")
    return F.translate(digits, ",", ".").try_cast("double")


def strictly(text, value, what):
    """The exported types were those of the sample. A value of another type must not pass for a missing one."""
    problem = F.concat(text, F.lit(f" is not {what}. Add such a line to the sample, and export again."))
    return F.when(text.isNotNull(), F.coalesce(value, F.raise_error(problem)))


def inferred(text, value, what):
    return F.when(F.col("_fits"), strictly(text, value, f"{what}, as its column was in the sample"))


def integers(rows, *names):
    def integer(name):
        number = field(name).try_cast("bigint")
        exact = F.when(number.cast("string") == field(name), number)
        return strictly(field(name), exact, f"an integer, as every {name} in the sample was")

    return rows.withColumns({name: integer(name) for name in names})
