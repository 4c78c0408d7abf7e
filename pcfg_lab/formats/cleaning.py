"""Cleaning a treebank's trees of what a parser is not asked to find."""

import re
from functools import lru_cache

from ..tree import Tree

_DROPPED = {"-NONE-", "CODE", "ID"}


def clean_tree(tree: Tree) -> Tree | None:
    """Drop traces, function tags, indices, CODE and ID nodes, and whatever is left empty, even the whole tree.

    >>> clean_tree(Tree.from_string("(S (NP-SBJ-1 (-NONE- *)) (VP=2 (VB go) (-LRB- -LRB-)))"))
    (S (VP (VB go) (-LRB- -LRB-)))
    """

    def clean(node: Tree, results: list[Tree | str | None]) -> Tree | None:
        label, children = bare_label(node.label), [child for child in results if child is not None]
        return Tree(label, children) if children and label not in _DROPPED else None

    return tree.fold(clean)


@lru_cache(maxsize=4096)
def bare_label(label: str) -> str:
    """A label without function tags and indices: NP for NP-SBJ-1 or NP=2. -LRB- stays as it is."""
    match = re.match(r"-[^-=]+-|[^-=]+", label)
    return match[0] if match else label
