"""Partial brackets: spans that a sentence's trees must not cross."""

from collections.abc import Iterable
from operator import index
from typing import TypeAlias

from ..errors import PcfgError

Brackets: TypeAlias = Iterable[tuple[int, int]]


def crossing_spans(n: int, brackets: Brackets | None) -> frozenset[tuple[int, int]]:
    """The spans of an n-word sentence that overlap a bracket while neither holds the other.

    >>> sorted(crossing_spans(4, [(0, 2)]))
    [(1, 3), (1, 4)]
    """
    crossing: set[tuple[int, int]] = set()
    for bracket in brackets or ():
        try:
            a, b = map(index, bracket)
        except (TypeError, ValueError):
            raise PcfgError(f"A bracket is a pair of fenceposts such as (0, 2), not {bracket!r}.") from None
        if not 0 <= a <= b <= n:
            raise PcfgError(f"The bracket ({a}, {b}) does not fit a sentence with fenceposts 0 to {n}.")
        for inner in range(a + 1, b):
            crossing.update((i, inner) for i in range(a))
            crossing.update((inner, j) for j in range(b + 1, n + 1))
    return frozenset(crossing)
