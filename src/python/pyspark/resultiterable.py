from collections.abc import Iterator
from typing import Any


class ResultIterable:
    """The values of one key."""

    def __init__(self, data: list[Any]) -> None:
        self.data = data

    def __iter__(self) -> Iterator[Any]:
        return iter(self.data)

    def __len__(self) -> int:
        return len(self.data)
