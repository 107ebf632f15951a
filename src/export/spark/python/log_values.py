# A log's values as exports write them: words for none, serial dates and amounts of money.

from pyspark.sql import Column
from pyspark.sql import functions as F


def other_than(text: Column, words: list[str] | None) -> Column:
    return F.when(~text.isin(*words), text) if words else text


def as_user(anonymous_id: Column, prefix: str) -> Column:
    return F.regexp_replace(anonymous_id, "^[0-9]+$", prefix + "$0")


def from_serial(text: Column) -> Column:
    """A spreadsheet's days since 1899-12-30 become a time as usually written. Other texts stay."""
    days = F.translate(F.regexp_substr(text, F.lit(r"^\d{5}([.,]\d+)?$")), ",", ".").cast("double")
    seconds = F.when(F.length(text) < 14, F.round(days * 86400)).otherwise(F.round(days * 86400000) / 1000)
    time = F.lit("1899-12-30").cast("timestamp_ntz") + F.make_dt_interval(secs=seconds.cast("decimal(18,3)"))
    return F.when((days >= 32874) & (days < 54789), time.cast("string")).otherwise(text)


def in_digits(number: Column) -> Column:
    return F.regexp_replace(number.try_cast("decimal(38,6)").cast("string"), r"\.?0+$", "")


def an_amount(text: Column, decimal_mark: str) -> Column:
    """Takes $1,299.00 and 12,50 EUR. The decimal mark decides only where both would fit."""
    currency = r"(?:[A-Z]{0,3}\p{Sc}|[A-Z]{3}|[元円원件个]|zł|Kč|[kK]r\.?|Rs\.?|Rp|руб\.?)?"
    written = r"^(-?)\+?" + currency + r"(-?)([.,]?\d[\d.,]*(?:[eE][+-]?\d\d?)?)" + currency + "$"
    bare = F.regexp_substr(F.regexp_replace(text, r"[\s\p{Z}']", ""), F.lit(written))
    number = F.regexp_replace(bare, written, "$1$2$3")
    with_point = r"^-?(\d*|[1-9]\d{0,2}(,\d\d\d?)*,\d{3})(\.\d+)?([eE].*)?$"
    with_comma = r"^-?(\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d+)?([eE].*)?$"
    point = F.translate(F.regexp_substr(number, F.lit(with_point)), ",", "")
    comma = F.translate(F.regexp_substr(number, F.lit(with_comma)), ",.", ".")
    return (F.coalesce(comma, point) if decimal_mark == "," else F.coalesce(point, comma)).try_cast("double")
