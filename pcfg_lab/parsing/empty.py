"""The value of the empty string under each symbol, in any semiring.

With `S -> S S [0.25] | ε [0.5]`, the probability e that S is empty satisfies e = 0.25 e² + 0.5. Such equations
are not linear, so they are solved by Newton's method, in a form that needs no subtraction.
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import TypeAlias

from ..grammar import Item
from .closure import Closure
from .semirings import Semiring, V
from .symbols import nullable

Weighted: TypeAlias = tuple[str, tuple[Item, ...], V]  # left side, at most two items, weight


def unit_links(
    rules: Iterable[Weighted[V]], empty: Mapping[Item, V], semiring: Semiring[V]
) -> Iterator[tuple[Item, Item, V]]:
    """`(A, B, weight)` for each way that A covers the same words as its child B: alone, or beside an empty one."""
    for A, rhs, weight in rules:
        if len(rhs) == 1:
            yield A, rhs[0], weight
        elif rhs:
            for child, sibling in (rhs, rhs[::-1]):
                if sibling in empty:
                    yield A, child, semiring.times(weight, empty[sibling])


def empty_values(rules: list[Weighted[V]], semiring: Semiring[V]) -> dict[Item, V]:
    """The semiring's sum over all the wordless trees of each symbol. No rule may have weight zero."""
    can_vanish = nullable((A, rhs) for A, rhs, _ in rules)
    rules = [rule for rule in rules if can_vanish.issuperset(rule[1])]
    values: dict[Item, V] = {}
    missing: dict[Item, V] = {}  # by how much each equation's right side exceeds its value so far
    for A, rhs, weight in rules:
        if not rhs:
            semiring.add(missing, A, weight)
    while missing:
        step = Closure(unit_links(rules, values, semiring), semiring)(missing)
        before = dict(values)
        for item, gain in step.items():
            semiring.add(values, item, gain)
        if all(item in before and semiring.settled(before[item], values[item]) for item in step):
            break
        missing = {}
        for A, rhs, weight in rules:  # the linear step left out only the trees in which both children gained
            if len(rhs) == 2 and rhs[0] in step and rhs[1] in step:
                semiring.add(missing, A, semiring.times(weight, semiring.times(step[rhs[0]], step[rhs[1]])))
    return values
