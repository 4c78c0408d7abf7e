"""Trees as Penn brackets and as JSON lists. Nothing here recurses."""

import json
import re
from collections.abc import Iterator
from sys import intern

from ..errors import TreeError
from ..sentence import straighten
from ..settings import limits
from ..tree import Tree, as_tree
from .text import code, escape, located, shorten, tidy, unescape

TREE_FORMATS = ("penn", "json")

_TAGGED = r"\(([^\s()\\]++) ([^\s()\\]++)\)"  # half of a treebank's nodes, read in one step
_PENN = re.compile(_TAGGED + r"|[()]|(?:[^\s()\\]++|\\[()]?)++")
_PENN_WITHOUT_ESCAPES = re.compile(r"[()]|[^\s()]++")
_JSON = re.compile(r'"(?:[^"\\\n]++|\\.)*+"?|[\[\],]|[^\s"\[\],]++')
_ROUND = "If this is a tree such as [S [NP she] ...], use round brackets: (S (NP she) ...)."


class Malformed(Exception):
    """A fault in a tree's text, at an offset."""

    def __init__(self, problem: str, offset: int) -> None:
        self.problem, self.offset = problem, offset


def parse_tree(text: str, format: str | None = None) -> Tree:
    """Read one tree. `format` is "penn" or "json", or None to detect it.

    >>> parse_tree('["NP", ["DT", "the"], ["NN", "dog"]]')
    (NP (DT the) (NN dog))
    """
    text = tidy(text)
    try:
        trees = parse_trees(text, tree_format(text, format))
    except Malformed as fault:
        start = text.rfind("\n", 0, fault.offset) + 1
        line = text.count("\n", 0, start) + 1
        raise TreeError(located(None, line, fault.problem, excerpt(text, fault.offset))) from None
    if len(trees) != 1:
        mend = (
            "To read a file of trees, use read_treebank(path)."
            if trees
            else "A tree looks like (NP the dog)."
        )
        raise TreeError(f"Expected one tree, but the text has {len(trees):,}. {mend}")
    return trees[0]


def write_tree(tree: Tree, format: str = "penn") -> str:
    r"""Write a tree on one line, as "penn" brackets or a "json" list.

    >>> print(write_tree(Tree("UH", [":)"])))
    (UH :\))
    """
    penn = tree_format("", format) == "penn"
    opening, space, closing, spell = ("(", " ", ")", _penn_token) if penn else ("[", ", ", "]", _json_token)
    parts = []
    stack: list[Tree | str | None] = [as_tree(tree)]
    while stack:
        node = stack.pop()
        if node is None:
            parts.append(closing)
        elif isinstance(node, str):
            parts.append(space + spell(node))
        else:
            parts.append(space + opening + spell(node.label))
            stack += [None, *reversed(node.children)]
    return "".join(parts)[len(space) :]


def tree_format(text: str, format: str | None) -> str:
    """The format that was asked for, or else the one that the text seems to have."""
    if format is None:
        first = re.search(r"^[^\S\n]*+([(\[])", text, re.MULTILINE) if text.strip() else None
        return "json" if first and first[1] == "[" else "penn"
    if format not in TREE_FORMATS:
        raise TreeError(f"There is no tree format {format!r}. The formats are {' and '.join(TREE_FORMATS)}.")
    return format


def parse_trees(text: str, format: str) -> list[Tree]:
    """All the trees in the text. Raises `Malformed`."""
    try:
        return list(_penn_trees(text, _PENN) if format == "penn" else _json_trees(text))
    except Malformed as fault:
        try:  # other tools write a backslash as (SYM \), and word processors curl the quotes of JSON
            if format == "penn" and "\\)" in text and "\\(" not in text:
                return list(_penn_trees(text, _PENN_WITHOUT_ESCAPES))
            if format == "json" and straighten(text) != text:
                return list(_json_trees(straighten(text)))
        except Malformed:
            pass
        raise fault from None


def excerpt(text: str, offset: int) -> str:
    """The line that holds the offset, or the part of a long line that is near it."""
    start = max(text.rfind("\n", 0, offset) + 1, offset - 60)
    return ("..." if start and text[start - 1] != "\n" else "") + text[start : start + 400].partition("\n")[0]


def _penn_trees(text: str, tokens: re.Pattern[str]) -> Iterator[Tree]:
    labels: list[str] = []
    children: list[list[Tree | str]] = []
    wants_label, root = False, 0
    for match in tokens.finditer(text):
        token = match[0]
        if token[0] == "(":
            if wants_label and len(labels) > 1:
                problem = "A bracket inside a tree has no label. Add one, or close the tree before it with )."
                raise Malformed(problem, match.start())
            if not labels:
                root = match.start()
            elif len(labels) >= limits.tree_depth:
                _check_depth(len(labels) + 1)
            wants_label = token == "("
            if wants_label:
                labels.append("TOP")
                children.append([])
            elif labels:
                children[-1].append(Tree(intern(match[1]), (intern(match[2]),)))
            else:
                yield Tree(match[1], (match[2],))
        elif token == ")":
            if not labels:
                raise Malformed("There is one ) too many. Remove it, or add the missing (.", match.start())
            if wants_label:
                raise Malformed(r"() has no label. Write brackets in a word as \( and \).", match.start())
            tree = Tree(labels.pop(), children.pop())
            if labels:
                children[-1].append(tree)
            else:
                yield tree
        elif not labels:
            problem = f'"{shorten(token, 30)}" is outside any tree. A tree looks like (NP (DT the) (NN dog)).'
            if token[0] == "[":
                problem += f" {_ROUND}"
            raise Malformed(problem, match.start())
        else:
            if "\\" in token:
                token = unescape(token.replace("\\(", "(").replace("\\)", ")"))
            if wants_label:
                labels[-1], wants_label = intern(token), False
            else:
                children[-1].append(intern(token))
    if labels:
        raise Malformed(f"The tree that starts here is not closed: it needs {len(labels):,} more ).", root)


def _json_trees(text: str) -> Iterator[Tree]:
    open_lists: list[list[Tree | str]] = []
    previous, root = "]", 0
    for match in _JSON.finditer(text):
        token = match[0]
        if not open_lists and token == ",":  # between the trees of an array
            continue
        if not open_lists:
            expected, root = "[", match.start()
        else:
            expected = {"[": '"', ",": '"['}.get(previous, ",]")
        if token[0] not in expected:
            wanted = {"[": "[", '"': "a label in double quotes", '"[': "a word or a list", ",]": ", or ]"}
            problem = (
                f'Expected {wanted[expected]}, not {shorten(token, 30)}. A tree looks like ["NN", "dog"].'
            )
            if previous == "[" and token[0] not in "[],'‘“":
                problem += f" {_ROUND}"
            raise Malformed(problem, match.start())
        previous = token[0]
        if token == "[":
            open_lists.append([])
            if len(open_lists) > limits.tree_depth:
                _check_depth(len(open_lists))
        elif token == "]":
            label, *children = open_lists.pop()
            tree = Tree(str(label), children)
            if open_lists:
                open_lists[-1].append(tree)
            else:
                yield tree
        elif token != ",":
            try:
                name = json.loads(token)
            except ValueError:
                name = ""
            if not name:
                problem = f"{shorten(token, 30)} is empty, or is not a JSON string. Check its quotes."
                raise Malformed(problem, match.start())
            open_lists[-1].append(intern(name))
    if open_lists:
        raise Malformed(
            f"The tree that starts here is not closed: it needs {len(open_lists):,} more ].", root
        )


def _check_depth(depth: int) -> None:
    limits.check("tree_depth", depth, f"A tree is at least {depth:,} levels deep")


def _penn_token(name: str) -> str:
    if name.isascii() and name.isalnum():
        return name
    text = re.sub(r"\\(?=[()]|$)", lambda m: code(m[0]), escape(name, " "))
    return text.replace("(", "\\(").replace(")", "\\)")


def _json_token(name: str) -> str:
    return json.dumps(name, ensure_ascii=escape(name, "") != name)
