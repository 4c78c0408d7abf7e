"""Cutting long rules into pieces of two, in a way that keeps every tree."""

from dataclasses import dataclass

from ..grammar import Grammar, Item, Rule
from .symbols import fresh_names


@dataclass(frozen=True)
class Binarized:
    """A grammar whose right sides have at most two items. Unit, empty and mixed rules stay as they are.

    `A -> B C D [p]` becomes `A -> X1 D [p]` and `X1 -> B C [1]`. Rules that begin alike share their helpers.
    `rules[n]` stands for the grammar's `rules[n]`, and the helpers' rules follow those.
    """

    rules: tuple[Rule, ...]
    helpers: dict[str, Rule]

    def spell_out(self, item: Item) -> tuple[Item, ...]:
        """The grammar's own symbols and words that a helper stands for. Any other item stands for itself."""
        tail: list[Item] = []
        while isinstance(item, str) and item in self.helpers:
            item, last = self.helpers[item].rhs
            tail.append(last)
        return (item, *reversed(tail))


def binarize(grammar: Grammar) -> Binarized:
    """Group the items of each long rule from the left."""
    names = fresh_names(grammar)
    certain = 1.0 if grammar.is_probabilistic else None
    helper_for: dict[tuple[Item, Item], str] = {}
    rules = []
    for rule in grammar.rules:
        if len(rule.rhs) > 2:
            left = rule.rhs[0]
            for right in rule.rhs[1:-1]:
                if (left, right) not in helper_for:
                    helper_for[left, right] = next(names)
                left = helper_for[left, right]
            rule = Rule(rule.lhs, (left, rule.rhs[-1]), rule.prob)
        rules.append(rule)
    helpers = {name: Rule(name, pair, certain) for pair, name in helper_for.items()}
    return Binarized((*rules, *helpers.values()), helpers)
