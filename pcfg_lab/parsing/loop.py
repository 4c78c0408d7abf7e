"""CKY: the one chart loop behind recognising, counting, Viterbi and inside."""

from collections.abc import Container, Sequence
from typing import TypeAlias

from ..grammar import Grammar, Item, Word
from .semirings import Semiring, V
from .tables import Tables

Span: TypeAlias = tuple[int, int]
Cells: TypeAlias = dict[Span, dict[Item, V]]


def fill(
    grammar: Grammar, words: Sequence[str], semiring: Semiring[V], crossing: Container[Span] = ()
) -> Cells[V]:
    """Return `chart`, where `chart[i, j][A]` is the semiring's sum over the trees for A over `words[i:j]`.

    No constituent may have a span that is in `crossing`.
    """
    tables = Tables.of(grammar, semiring)
    add, times = semiring.add, semiring.times
    n = len(words)
    chart = {(i, i): tables.empty for i in range(n + 1)}
    for width in range(1, n + 1):
        for i in range(n - width + 1):
            j = i + width
            cell: dict[Item, V] = {Word(words[i]): semiring.one} if width == 1 else {}
            for k in range(i + 1, j):
                left, right = chart[i, k], chart[k, j]
                for B in left if right else ():
                    for A, C, weight in tables.by_left.get(B, ()):  # each rule A -> B C
                        if C in right:
                            add(cell, A, times(weight, times(left[B], right[C])))
            chart[i, j] = tables.close(cell, (i, j) in crossing)  # each rule A -> word, and A -> B
    return chart
