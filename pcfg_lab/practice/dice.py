"""Random choices that are the same on every platform and in every release."""

import hashlib
from collections.abc import Iterable, Sequence
from typing import TypeVar

T = TypeVar("T")


class Dice:
    """A stream of choices that depends on the seed alone. The seeds 7 and "7" are the same.

    The `random` module does not promise that `choice` or `shuffle` will stay as they are; SHA-256 will.

    >>> Dice("cky", 7).below(1000) == Dice("cky", "7").below(1000)
    True
    """

    def __init__(self, *seed: int | str) -> None:
        self._seed = "\n".join(map(str, seed)).encode("utf-8", "backslashreplace")
        self._throws = 0

    def below(self, n: int) -> int:
        """A whole number from 0 to n - 1."""
        self._throws += 1
        return int.from_bytes(hashlib.sha256(b"%d\n%b" % (self._throws, self._seed)).digest(), "big") % n

    def choice(self, items: Sequence[T]) -> T:
        """One of the items."""
        return items[self.below(len(items))]

    def sample(self, items: Iterable[T], k: int) -> list[T]:
        """`k` of the items, none of them twice."""
        left = list(items)
        return [left.pop(self.below(len(left))) for _ in range(k)]

    def shuffled(self, items: Sequence[T]) -> list[T]:
        """The items in a random order."""
        return self.sample(items, len(items))

    def tenths(self, k: int) -> list[int]:
        """Ten, shared out among `k` so that each has some. `k` is at most 10."""
        tenths = [10] if k == 1 else [1] * k
        for _ in range(10 - sum(tenths)):
            tenths[self.below(k)] += 1
        return tenths
