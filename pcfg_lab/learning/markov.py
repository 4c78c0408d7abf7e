"""Markovisation: rewriting a treebank so that its symbols remember more above them and less beside them.

With `vertical=2`, an NP under an S becomes `NP^S`, and its determiner `DT^NP`. A node with many children is cut
from the left into pieces of two. With `horizontal=1`, each helper remembers only the last sister before it:

    NP -> DT JJ JJ NN    becomes    NP -> DT @NP|DT,   @NP|DT -> JJ @NP|JJ,   @NP|JJ -> JJ NN

The names are for people to read. What a symbol stands for is kept in a table, so labels may hold any character.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from ..errors import PcfgError, TreeError
from ..tree import Tree, as_tree, from_preorder

Production: TypeAlias = tuple[str, tuple[str, ...]]
#: This many of the commonest words that stand beside other children get a tag each. The rest share tags.
OWN_TAGS = 200


class Symbol(NamedTuple):
    """What a symbol remembers. A "word" is the tag made for one bare word, and "words" that for a phrase's others."""

    kind: Literal["start", "phrase", "tag", "helper", "word", "words"]
    label: str
    ancestors: tuple[str, ...] = ()  # the parent first
    sisters: tuple[str, ...] = ()  # from left to right

    def __str__(self) -> str:
        name = "^".join([self.label, *self.ancestors])
        if self.kind == "helper":
            return "|".join([f"@{name}", *self.sisters])
        return {"start": "@", "word": f"@:{name}", "words": f"@{name}:"}.get(self.kind, name)


class Markovized:
    """A treebank in which every node has two subtrees, one subtree or one word, and the counts of its rules.

    Each root is put under the helper `start`. Nodes that cover no word are dropped.

    >>> tree = Tree.from_string("(S (NP (D the) (A big) (N dog)) (V barks))")
    >>> bank = Markovized([tree], horizontal=1, vertical=2)
    >>> bank.trees[0]
    (@ (S (NP^S (D^NP the) (@NP^S|D (A^NP big) (N^NP dog))) (V^S barks)))
    >>> restore(bank.trees[0], bank.labels) == tree
    True
    """

    def __init__(self, trees: Iterable[Tree], *, horizontal: float = math.inf, vertical: int = 1) -> None:
        if horizontal != math.inf:
            require_whole("horizontal", horizontal, 0, ", or math.inf to remember every sister")
        require_whole("vertical", vertical, 1, " (1 is the plain label, and 2 adds its parent)")
        self.horizontal, self.vertical = horizontal, int(vertical)
        self.symbols: dict[str, Symbol] = {}
        self._names: dict[Symbol, str] = {}
        self._originals = _with_words(trees)
        phrases = [n for tree in self._originals for n in tree.subtrees() if not n.is_preterminal]
        bare = Counter(child for node in phrases for child in node.children if isinstance(child, str))
        self._phrase_labels = {node.label for node in phrases}
        self._own_tag = {word for word, _ in bare.most_common(OWN_TAGS)}
        self.start = self.name(Symbol("start", ""))
        self.word_counts: Counter[tuple[str, str]] = Counter()
        self.rule_counts: Counter[Production] = Counter()
        for (name, below), n in Counter(x for tree in self._originals for x in self._annotate(tree)).items():
            if isinstance(below, str):
                self.word_counts[name, below] += n
            else:
                for rule in self._cut(name, below):
                    self.rule_counts[rule] += n

    @property
    def labels(self) -> dict[str, str | None]:
        """The treebank's label for each symbol, or None for a helper."""
        return {name: s.label if s.kind in ("phrase", "tag") else None for name, s in self.symbols.items()}

    @cached_property
    def trees(self) -> list[Tree]:
        """The rewritten trees."""
        return [from_preorder(self._binary_nodes(tree)) for tree in self._originals]

    def name(self, symbol: Symbol) -> str:
        """The symbol's name, which no other symbol has."""
        if symbol not in self._names:
            name = str(symbol)
            while name in self.symbols:
                name += "'"
            self._names[symbol], self.symbols[name] = name, symbol
        return self._names[symbol]

    def child(self, parent: Symbol, kind: str, label: str) -> Symbol:
        """The symbol for a child of `parent`. A tag remembers its parent at most."""
        above = () if parent.kind == "start" else (parent.label, *parent.ancestors)[: self.vertical - 1]
        if kind == "phrase":
            return Symbol("phrase", label, above)
        if kind == "tag":
            return Symbol("tag", label, above[:1])
        return Symbol("word" if kind == "word" else "words", label)

    def rest(self, parent: Symbol, first: str) -> Symbol:
        """The helper for what is left of a phrase or a helper after a child labelled `first`."""
        sisters = (*parent.sisters, first)
        forgotten = int(max(0, len(sisters) - self.horizontal))
        return Symbol("helper", parent.label, parent.ancestors, sisters[forgotten:])

    def _annotate(self, tree: Tree) -> Iterator[tuple[str, tuple[str, ...] | str]]:
        """Each node's symbol with its children's symbols, or its word. Parents come first."""
        known = self._known_children
        stack: list[tuple[str, Sequence[Tree | str] | str]] = [(self.start, [tree])]
        while stack:
            name, below = stack.pop()
            if isinstance(below, str):
                yield name, below
                continue
            parent = self.symbols[name]
            kinds = tuple([self._kind(child, parent) for child in below])
            if (name, kinds) not in known:
                known[name, kinds] = tuple(self.name(self.child(parent, *kind)) for kind in kinds)
            names = known[name, kinds]
            yield name, names
            for n in reversed(range(len(names))):
                child = below[n]
                if isinstance(child, str):
                    stack.append((names[n], child))
                else:
                    stack.append(
                        (names[n], str(child.children[0]) if kinds[n][0] == "tag" else child.children)
                    )

    @cached_property
    def _known_children(self) -> dict[tuple[str, tuple[tuple[str, str], ...]], tuple[str, ...]]:
        return {}

    def _kind(self, child: Tree | str, parent: Symbol) -> tuple[str, str]:
        if isinstance(child, str):
            return ("word", child) if child in self._own_tag else ("words", parent.label)
        return "phrase" if child.label in self._phrase_labels else "tag", child.label

    def _cut(self, name: str, children: tuple[str, ...]) -> Iterator[Production]:
        """The rules of at most two children that stand for `name -> children`."""
        for first in children[:-2]:
            rest = self.name(self.rest(self.symbols[name], self.symbols[first].label))
            yield name, (first, rest)
            name = rest
        yield name, children[-2:]

    def _binary_nodes(self, tree: Tree) -> Iterator[tuple[str, int] | str]:
        """The rewritten tree, in the form that `from_preorder` takes."""
        due: list[list[tuple[str, int]]] = [[]]  # for each subtree still to come, the node just before it
        for name, below in self._annotate(tree):
            yield from due.pop()
            if isinstance(below, str):
                yield from [(name, 1), below]
            else:
                due += [[]] if len(below) > 1 else []
                due += reversed([[(lhs, len(rhs))] for lhs, rhs in self._cut(name, below)])


def markovize(tree: Tree, *, horizontal: float = math.inf, vertical: int = 1) -> Tree:
    """One tree as `train` sees it.

    >>> markovize(Tree.from_string("(NP (D a) (A big) (A red) (N bus))"), horizontal=0)
    (NP (D a) (@NP (A big) (@NP (A red) (N bus))))
    """
    return as_tree(Markovized([tree], horizontal=horizontal, vertical=vertical).trees[0].children[0])


def restore(tree: Tree, labels: Mapping[str, str | None]) -> Tree:
    """Undo markovisation: give each node its label again, and put each helper's children in its place."""
    return as_tree(restore_all(tree, labels)[0])


def restore_all(tree: Tree, labels: Mapping[str, str | None]) -> list[Tree | str]:
    """What takes the place of the root, which may be several trees and words if the root is a helper."""

    def combine(node: Tree, below: list[list[Tree | str] | str]) -> list[Tree | str]:
        children = [item for part in below for item in ([part] if isinstance(part, str) else part)]
        label = labels[node.label]
        return children if label is None else [Tree(label, children)]

    return tree.fold(combine)


def require_whole(name: str, value: object, least: int, hint: str = "") -> None:
    """Refuse an option that is not a whole number from `least` up."""
    if isinstance(value, bool) or not hasattr(value, "__index__") or value.__index__() < least:
        raise PcfgError(f"{name} must be a whole number from {least} up{hint}, not {value!r}.")


def _with_words(trees: Iterable[Tree]) -> list[Tree]:
    """The trees without their empty nodes, less those of which nothing is left."""
    if hasattr(trees, "label"):
        raise TreeError("Expected a list of trees. For a single tree, write [tree].")
    if isinstance(trees, str) or not isinstance(trees, Iterable):
        raise TreeError("Expected a list of trees. Get one from read_treebank(path) or load_treebank(name).")

    def prune(node: Tree, below: list[Tree | str]) -> Tree:
        return Tree(node.label, [c for c in below if isinstance(c, str) or c.children])

    pruned = (t if all(n.children for n in t.subtrees()) else t.fold(prune) for t in map(as_tree, trees))
    kept = [tree for tree in pruned if tree.children]
    if not kept:
        raise TreeError("There are no trees with words in them to learn from.")
    return kept
