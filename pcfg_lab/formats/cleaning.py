"""Cleaning a treebank's trees of what a parser is not asked to find."""

import re
from functools import lru_cache
from operator import is_

from ..tree import Tree

_DROPPED = {"-NONE-", "CODE", "ID"}


def clean_tree(tree: Tree) -> Tree | None:
    """Drop traces, function tags, indices, CODE and ID nodes, and whatever is left empty, even the whole tree.

    >>> clean_tree(Tree.from_string("(S (NP-SBJ-1 (-NONE- *)) (VP=2 (VB go) (-LRB- -LRB-)))"))
    (S (VP (VB go) (-LRB- -LRB-)))
    """

    cleaned: list[Tree | None] = []
    for node in reversed(list(tree.subtrees())):  # children first; a node that needs no change is kept
        label = bare_label(node.label)
        children = [child if isinstance(child, str) else cleaned.pop() for child in node.children]
        if label in _DROPPED or not any(children):
            cleaned.append(None)
        elif label == node.label and all(map(is_, children, node.children)):
            cleaned.append(node)
        else:
            cleaned.append(Tree(label, filter(None, children)))
    return cleaned[0]


@lru_cache(maxsize=4096)
def bare_label(label: str) -> str:
    """A label without function tags and indices: NP for NP-SBJ-1 or NP=2. -LRB- stays as it is."""
    match = re.match(r"-[^-=]+-|[^-=]+", label)
    return match[0] if match else label
