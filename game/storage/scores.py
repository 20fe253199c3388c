"""The best scores of each mode."""

from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from game.storage.store import Store

_KEPT = 5


class Entry(NamedTuple):
    score: int
    day: date


def _parse(fields: Mapping[str, Any]) -> dict[str, list[Entry]]:
    return {
        mode: sorted((Entry(int(row["score"]), date.fromisoformat(row["day"])) for row in rows), reverse=True)
        for mode, rows in fields.get("modes", {}).items()
    }


class Scores:
    def __init__(self, path: Path) -> None:
        self._store = Store(path)
        self._tables = self._store.load(_parse)

    def table(self, mode: str) -> list[Entry]:
        """Best first."""
        return self._tables.get(mode, [])

    def best(self, mode: str) -> int:
        return max((entry.score for entry in self.table(mode)), default=0)

    def add(self, mode: str, score: int) -> int | None:
        """Saves at once. Returns the score's row in the table, if it earns one."""
        table = self.table(mode)
        row = sum(entry.score >= score for entry in table)
        if score <= 0 or row >= _KEPT:
            return None
        self._tables[mode] = [*table[:row], Entry(int(score), date.today()), *table[row:]][:_KEPT]
        modes = {
            name: [{"score": entry.score, "day": entry.day.isoformat()} for entry in entries]
            for name, entries in self._tables.items()
        }
        self._store.save({"modes": modes})
        return row
