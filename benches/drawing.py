"""What the makers of inputs share: weighted draws, and writing a table."""

import csv
from collections.abc import Iterable, Sequence
from itertools import accumulate
from pathlib import Path
from random import Random
from typing import Generic, TypeVar

T = TypeVar("T")


class Urn(Generic[T]):
    """Draws items in proportion to their weights."""

    def __init__(self, weights: dict[T, float], dice: Random) -> None:
        self.items, self.totals, self.dice = list(weights), list(accumulate(weights.values())), dice

    def draw(self) -> T:
        return self.dice.choices(self.items, cum_weights=self.totals)[0]

    def distinct(self, count: int) -> list[T]:
        drawn: list[T] = []
        while len(drawn) < min(count, len(self.items)):
            if (item := self.draw()) not in drawn:
                drawn.append(item)
        return drawn


def save(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([header])
        csv.writer(file).writerows(rows)
