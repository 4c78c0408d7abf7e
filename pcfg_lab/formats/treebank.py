"""Treebanks in files, folders and zip archives."""

import os
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from itertools import pairwise
from pathlib import Path, PurePosixPath

from ..errors import LimitError, TreeError, warn
from ..tree import Tree
from .cleaning import clean_tree
from .files import FileError, FilePath, as_path, check_size, read_stream, read_text
from .text import listing, located, tidy
from .trees import Malformed, excerpt, parse_trees, tree_format

#: The endings of tree files. Where a folder has none of one group, the next is tried.
_ENDINGS = (
    {".mrg", ".psd", ".ptb", ".penn", ".tree", ".trees", ".parse"},
    {".prd"},
    {".txt", ".json", ".jsonl", ".dat", ".gld", ".gold", ".train", ".dev", ".test", ""},
)
_NOT_DATA = re.compile(r"readme|licen[cs]e|copying|notice|citation|changelog", re.IGNORECASE)
_COMMENT = re.compile(r"^(?:\*x\*|#|;;|%%|//)[^\n()]*+$|^(?:#|;;)\s.*+", re.MULTILINE)


def read_treebank(
    path: FilePath, clean: bool = True, skip_bad: bool = False, *, format: str | None = None
) -> list[Tree]:
    """The trees of a file, or of the tree files in a folder or zip archive, in the order of their names.

    `clean` drops traces, function tags, indices, CODE and ID nodes and whatever they leave empty. A malformed
    tree is an error, unless `skip_bad` is set: then a warning lists what was left out. `format` is "penn" or
    "json", or None to detect it for each file.
    """
    return read_texts(tree_files(path), str(path), clean, skip_bad, format)


def read_texts(
    files: Iterable[tuple[str, str]],
    source: str,
    clean: bool = True,
    skip_bad: bool = False,
    format: str | None = None,
) -> list[Tree]:
    """`read_treebank` for pairs of a file's name and its text. `source` names them all in messages."""
    trees: list[Tree] = []
    faults: list[str] = []
    for name, text in files:
        try:
            for found in _trees_and_faults(tidy(text), name, format):
                if isinstance(found, str) and not skip_bad:
                    raise TreeError(f"{found}\nTo read the other trees, use skip_bad=True (--skip-bad).")
                if isinstance(found, str):
                    faults.append(found)
                elif tree := clean_tree(found) if clean else found:
                    trees.append(tree)
        except LimitError as error:
            raise LimitError(f"{name}: {error}") from None
    if not trees:
        first = (
            f" The first fault is at {faults[0]}" if faults else " A tree looks like (NP (DT the) (NN dog))."
        )
        raise TreeError(f"{source} has no trees{' with words' if clean else ''}.{first}")
    if faults:
        others = listing((fault.partition(": ")[0] for fault in faults[10:]), most=100)
        count = f"{len(faults):,} malformed {'tree' if len(faults) == 1 else 'trees'}"
        warn("\n".join([f"Left out {count}.", *faults[:10], *([f"Also at {others}."] if others else [])]))
    return trees


def tree_files(path: FilePath) -> Iterator[tuple[str, str]]:
    """The name and the text of each tree file."""
    path = as_path(path)
    if os.path.isdir(path):
        names = [file.relative_to(path).as_posix() for file in path.rglob("*") if file.is_file()]
        for name in _choose(names, path):
            yield str(path / name), read_text(path / name)
    elif os.path.isfile(path) and (path.suffix.lower() == ".zip" or zipfile.is_zipfile(path)):
        yield from _zipped_files(path)
    else:
        yield str(path), read_text(path)


def _zipped_files(path: Path) -> Iterator[tuple[str, str]]:
    try:
        with zipfile.ZipFile(path) as archive:
            names = _choose([name for name in archive.namelist() if not name.endswith("/")], path)
            check_size(sum(archive.getinfo(name).file_size for name in names), f"{path}, unpacked,")
            for name in names:
                with archive.open(name) as stream:
                    yield f"{path}/{name}", read_stream(stream, f"{path}/{name}")
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, UnicodeError) as error:
        raise FileError(f"Cannot unpack {path}: {error}. Fetch it again, or unpack it yourself.") from None


def _choose(names: list[str], source: Path) -> list[str]:
    """The tree files among these names, with numbers in order: 2.mrg before 10.mrg."""
    endings = {}
    for name in names:
        file = PurePosixPath(name.lower().removesuffix(".gz"))
        hidden = any(part.startswith((".", "__macosx")) for part in file.parts)
        if not hidden and not _NOT_DATA.fullmatch(file.stem):
            endings[name] = file.suffix
    for group in (*_ENDINGS, set(endings.values()) - {".md", ".html", ".pdf", ".xml", ".py", ".ipynb"}):
        if chosen := [name for name, ending in endings.items() if ending in group]:
            return sorted(chosen, key=lambda name: (re.sub(r"\d+", lambda m: m[0].zfill(20), name), name))
    raise TreeError(f"{source} has no tree files, such as trees.mrg or trees.txt.")


def _trees_and_faults(text: str, source: str, format: str | None) -> Iterator[Tree | str]:
    """Each tree of a file, or a message in place of one that is malformed."""
    text = _COMMENT.sub("", text)
    format = tree_format(text, format)
    line, counted = 1, 0
    for start, end in pairwise([0, *_tree_starts(text, format), len(text)]):
        block = text[start:end]
        try:
            yield from parse_trees(block, format)
        except Malformed as fault:
            line += text.count("\n", counted, start + fault.offset)
            counted = start + fault.offset
            yield located(source, line, fault.problem, excerpt(block, fault.offset))


def _tree_starts(text: str, format: str) -> list[int]:
    """Where trees begin, judged by the layout, so that a bracket too few or too many spoils only one tree.

    A tree begins on a line that starts with a bracket and is indented no more than the first. In a file whose
    inner lines are not indented, it must also follow a blank line or a line on which all brackets are closed.
    """
    opening, closing = "()" if format == "penn" else "[]"
    lines = list(re.finditer(rf"^([^\S\n]*+)\{opening}", text, re.MULTILINE))
    starts = [match.start() for match in lines if len(match[1]) <= len(lines[0][1])]
    not_brackets = re.compile(r"\\[()]" if format == "penn" else r'"(?:[^"\\\n]++|\\.)*+"?')
    blocks = (not_brackets.sub("", text[a:b]) for a, b in pairwise([*starts, len(text)]))
    balances = [block.count(opening) - block.count(closing) for block in blocks]
    flat, depth = [], 0
    for start, balance in zip(starts, balances, strict=True):
        if depth <= 0 or text.endswith("\n\n", 0, start):
            flat.append(start)
            depth = 0
        depth += balance
    # With no indentation, each tree of several lines has one block that opens more than it closes and one that
    # does the reverse. Where such pairs are rare, they are faults.
    pairs = min(sum(balance > 0 for balance in balances), sum(balance < 0 for balance in balances))
    return flat if 2 * pairs >= len(flat) else starts
