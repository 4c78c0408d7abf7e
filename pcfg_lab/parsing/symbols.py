"""What can be told about symbols from the rules alone: which are useful, empty, or on a cycle."""

from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from itertools import count
from typing import TypeVar

from ..grammar import Grammar, Item, RuleKey, Word

N = TypeVar("N", bound=Hashable)


def fresh_names(grammar: Grammar, stem: str = "X") -> Iterator[str]:
    """X1, X2, ... without any name that the grammar uses for a symbol or a word."""
    taken = {*grammar.symbols, *grammar.words}
    return (name for n in count(1) if (name := f"{stem}{n}") not in taken)


def productive(rules: Iterable[RuleKey]) -> set[str]:
    """The symbols that derive some string of words, perhaps the empty one."""
    needs = [(lhs, {item for item in rhs if isinstance(item, str)}) for lhs, rhs in rules]
    waiting: dict[str, list[tuple[str, set[str]]]] = {}
    for lhs, missing in needs:
        for symbol in missing:
            waiting.setdefault(symbol, []).append((lhs, missing))
    found: set[str] = set()
    agenda = [lhs for lhs, missing in needs if not missing]
    while agenda:
        symbol = agenda.pop()
        found.add(symbol)
        for lhs, missing in waiting.pop(symbol, ()):
            missing.remove(symbol)
            if not missing:
                agenda.append(lhs)
    return found


def nullable(rules: Iterable[RuleKey]) -> set[str]:
    """The symbols that derive the empty string."""
    return productive((lhs, rhs) for lhs, rhs in rules if not any(isinstance(item, Word) for item in rhs))


def reachable(rules: Iterable[RuleKey], start: str) -> set[str]:
    """The symbols that occur in some derivation from `start`."""
    below: dict[Item, list[Item]] = {}
    for lhs, rhs in rules:
        below.setdefault(lhs, []).extend(rhs)
    return {item for item in closure_of([start], below) if isinstance(item, str)}


def closure_of(roots: Iterable[N], edges: Mapping[N, Collection[N]]) -> list[N]:
    """The roots and all the nodes that edges lead to from them."""
    found = list(dict.fromkeys(roots))
    seen = set(found)
    for node in found:
        for other in edges.get(node, ()):
            if other not in seen:
                seen.add(other)
                found.append(other)
    return found


def components(edges: Mapping[N, Collection[N]]) -> list[list[N]]:
    """Group the nodes that lie on a cycle together. Each group comes after the groups that it points to.

    This is Kosaraju's algorithm: a search along reversed edges orders the nodes, and a second collects them.
    """
    reverse: dict[N, list[N]] = {node: [] for node in edges}
    for node, targets in edges.items():
        for target in targets:
            reverse.setdefault(target, []).append(node)
    groups, seen = [], set[N]()
    order = _finishing_order(reversed(reverse), reverse, set())
    for root in reversed(order):
        if root not in seen:
            groups.append(_finishing_order([root], edges, seen))
    return groups


def _finishing_order(roots: Iterable[N], edges: Mapping[N, Collection[N]], seen: set[N]) -> list[N]:
    """The nodes not yet `seen`, in the order in which a depth-first search is done with them."""
    order: list[N] = []
    path: list[N] = []
    choices = [iter(roots)]
    while choices:
        for node in choices[-1]:
            if node not in seen:
                seen.add(node)
                path.append(node)
                choices.append(iter(edges.get(node, ())))
                break
        else:
            choices.pop()
            if path:
                order.append(path.pop())
    return order
