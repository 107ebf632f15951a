from typing import Any

from pyspark._gateway import Term
from pyspark.sql.column import flat

__all__ = ["Window", "WindowSpec"]


class WindowSpec:
    def __init__(self, term: Term) -> None:
        self._term = term

    def _as_term(self) -> Term:
        return self._term

    def partitionBy(self, *cols: Any) -> "WindowSpec":
        return WindowSpec(self._term.call("partitionBy", flat(cols)))

    def orderBy(self, *cols: Any) -> "WindowSpec":
        return WindowSpec(self._term.call("orderBy", flat(cols)))

    def rowsBetween(self, start: int, end: int) -> "WindowSpec":
        return WindowSpec(self._term.call("rowsBetween", _bound(start), _bound(end)))

    def rangeBetween(self, start: int, end: int) -> "WindowSpec":
        return WindowSpec(self._term.call("rangeBetween", _bound(start), _bound(end)))


def _bound(offset: int) -> int:
    """Older programs say `sys.maxsize` for unbounded, which in WebAssembly has only 32 bits."""
    return offset * 2**32 if abs(offset) in (2**31 - 1, 2**31) else offset


_ALL_ROWS = WindowSpec(Term(root="Window"))


class Window:
    unboundedPreceding = -(2**63)
    unboundedFollowing = 2**63 - 1
    currentRow = 0

    partitionBy = _ALL_ROWS.partitionBy
    orderBy = _ALL_ROWS.orderBy
    rowsBetween = _ALL_ROWS.rowsBetween
    rangeBetween = _ALL_ROWS.rangeBetween

    def _as_term(self) -> Term:
        return _ALL_ROWS._term
