from collections.abc import Iterable
from typing import Any, Self

PARALLELISM = "spark.default.parallelism"

#: Settings that follow from the master, and which the program has not chosen itself.
implied: dict[str, str] = {}


def setting_text(value: Any) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


class SparkConf:
    """Settings, which take effect when a context or a session is made from them."""

    def __init__(self, loadDefaults: bool = True) -> None:
        self._settings: dict[str, str] = {}

    def set(self, key: str, value: Any) -> Self:
        self._settings[key] = setting_text(value)
        return self

    def setIfMissing(self, key: str, value: Any) -> Self:
        return self if self.contains(key) else self.set(key, value)

    def setAll(self, pairs: Iterable[tuple[str, Any]]) -> Self:
        for key, value in pairs:
            self.set(key, value)
        return self

    def setMaster(self, value: str) -> Self:
        return self.set("spark.master", value)

    def setAppName(self, value: str) -> Self:
        return self.set("spark.app.name", value)

    def get(self, key: str, defaultValue: str | None = None) -> str | None:
        return self._settings.get(key, defaultValue)

    def getAll(self) -> list[tuple[str, str]]:
        return list(self._settings.items())

    def contains(self, key: str) -> bool:
        return key in self._settings

    def toDebugString(self) -> str:
        return "\n".join(f"{key}={value}" for key, value in self.getAll())
