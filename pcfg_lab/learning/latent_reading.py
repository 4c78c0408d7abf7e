"""What the subsymbols of a latent grammar have learned, in a form to read."""

from __future__ import annotations

import difflib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ..engine.latent_forest import Floats
from ..errors import PcfgError
from ..showable import Showable
from .latent_grammar import LatentGrammar


@dataclass(frozen=True, repr=False)
class Subsymbol:
    """One part of a symbol. Each mapping is a distribution, with the likeliest entry first.

    `words` (for a tag) and `rules` (for a phrase) say what it rewrites to, and `uses` in which rules it is a
    child. The other symbols in those rules are summed over their subsymbols.
    """

    name: str
    count: float  # its expected number of occurrences in the training trees
    words: Mapping[str, float]
    rules: Mapping[str, float]
    uses: Mapping[str, float]

    def __repr__(self) -> str:
        likeliest = ", ".join(f"{key} {p:.0%}" for key, p in islice((self.words or self.rules).items(), 4))
        return f"{self.name} ({self.count:,.0f} times): {likeliest}"


@dataclass(frozen=True, repr=False)
class Subsymbols(Showable):
    """The subsymbols of one symbol, in order. Neighbours tend to come from the same split."""

    symbol: str
    parts: tuple[Subsymbol, ...]

    def __iter__(self) -> Iterator[Subsymbol]:
        return iter(self.parts)

    def __len__(self) -> int:
        return len(self.parts)

    def __getitem__(self, number: int) -> Subsymbol:
        return self.parts[number]

    def __repr__(self) -> str:
        return "\n".join(map(repr, self.parts))


def describe(grammar: LatentGrammar, symbol: str) -> Subsymbols:
    """Read the subsymbols of `symbol` off the grammar."""
    backbone = grammar.backbone
    names, known = backbone.symbols, backbone.symbols[2:]
    if symbol not in known:
        near = difflib.get_close_matches(str(symbol).upper(), known)
        hint = f"The nearest are {', '.join(near)}. " if near else ""
        raise PcfgError(f"The model has no symbol {symbol!r}. {hint}model.sizes lists them all.")
    a, frequencies = backbone.numbers[symbol], np.split(grammar.frequencies, np.cumsum(grammar.sizes))
    words, rules, uses = {}, {}, {}
    for r in np.flatnonzero((backbone.rules[: backbone.first_shape] == a).any(axis=1)).tolist():
        table, (parent, *children) = grammar.table(r), backbone.rules[r]
        below = [names[child] for child in children if child]
        if not below:
            words[backbone.words[r - backbone.first_word]] = table.ravel()
        elif parent == a:
            rules[" ".join(below)] = table.sum(axis=(1, 2))
        for side in (side for side in (0, 1) if children[side] == a):
            marked = [f"[{name}]" if n == side else name for n, name in enumerate(below)]
            counts = np.tensordot(frequencies[parent], table, 1).sum(axis=1 - side)
            uses[" ".join([names[parent], "→", *marked])] = counts
    parts = (
        Subsymbol(f"{symbol}_{x}", float(n), _ranked(words, x), _ranked(rules, x), _ranked(uses, x))
        for x, n in enumerate(frequencies[a])
    )
    return Subsymbols(symbol, tuple(parts))


def _ranked(table: Mapping[str, Floats], x: int) -> dict[str, float]:
    pairs: Sequence[tuple[str, float]] = [(key, float(values[x])) for key, values in table.items()]
    total = sum(value for _, value in pairs)
    return {key: value / total for key, value in sorted(pairs, key=lambda pair: -pair[1])}
