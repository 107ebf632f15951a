"""The hash of a key. It is PySpark's on a 64-bit Python, so keys go to the same partitions as on Spark."""

import _imp
import decimal
import math
import numbers
from typing import Any

_MODULUS = 2**61 - 1


def portable_hash(key: Any) -> int:
    own: object = type(key).__hash__
    if own is str.__hash__:
        return _of_bytes(key.encode("latin-1") if key.isascii() else _as_stored(key))
    if own is int.__hash__:
        return _of_ratio(key, 1)
    if key is None:
        return 0
    if isinstance(key, tuple):
        mixed = 0x345678
        for part in key:
            mixed = (mixed ^ portable_hash(part)) * 1_000_003 % 2**63
        return mixed ^ len(key)
    if own is bytes.__hash__:
        return _of_bytes(key)
    # Equal numbers must hash alike, whatever their types.
    number = key.real if isinstance(key, complex) and key.imag == 0 else key
    if isinstance(number, numbers.Rational):
        return _of_ratio(int(number.numerator), int(number.denominator))
    if isinstance(number, float | decimal.Decimal) and number == number and abs(number) != math.inf:
        return _of_ratio(*number.as_integer_ratio())
    return hash(key)


def _as_stored(text: str) -> bytes:
    """CPython gives each character the bytes that the widest needs."""
    widest = ord(max(text))
    return text.encode(
        "latin-1" if widest < 0x100 else "utf-16-le" if widest < 0x10000 else "utf-32-le", "surrogatepass"
    )


def _of_bytes(content: bytes) -> int:
    """`source_hash` is SipHash-1-3, which Pyodide's own `hash` is not."""
    return int.from_bytes(_imp.source_hash(0, content), "little", signed=True) if content else 0


def _of_ratio(numerator: int, denominator: int) -> int:
    size = abs(numerator) * pow(denominator, _MODULUS - 2, _MODULUS) if denominator > 1 else abs(numerator)
    signed = size % _MODULUS if numerator >= 0 else -(size % _MODULUS)
    return -2 if signed == -1 else signed
