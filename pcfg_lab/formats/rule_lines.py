"""The first step in reading a grammar: find its notation, and cut each line into left side and rest."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..errors import GrammarError
from ..sentence import straighten
from .spreadsheet import without_cell_quotes
from .text import located, shorten, tidy, unescape

EMPTY = ("ε", "ϵ", "𝜀", "𝜖")
NOTATIONS = ("nltk", "lecture", "gr", "pcfg", "lt")
ARROW = r"(?:-->|->|::=|==>|=>|[–—−]>|[→⟶⇒⟹➔➝➞\uf0e0\uf0ae])"  # the last two come from PowerPoint's fonts
NUMBER = r"[-+−]?(?:\d++/\d++|(?:\d++(?:[.,]\d*+)?|\.\d++)(?:[eE][-+−]?\d++|%)?)"

_SPACED_RULE = re.compile(rf"(\S++)\s++{ARROW}(?!\S)")
_TIGHT_RULE = re.compile(rf"(-[A-Z]++-|\S+?)\s*+{ARROW}")
_MORE_ALTERNATIVES = re.compile(rf"\||{ARROW}")
_WEIGHT_FIRST = re.compile(rf"({NUMBER})\s++(?:{NUMBER}\s++(?!{ARROW}))?(?!{ARROW}(?!\S))")
_GR_RULE = re.compile(rf"({NUMBER})\s++(\S++)")
_WEIGHT_LAST = re.compile(rf";\s*+({NUMBER})(?:\s++#[^;]*+)?$")
# A line that starts with # is a rule for the Penn tag, and no comment, if one item, a quote or a weight follows.
_RULE_FOR_HASH = re.compile(rf"""#\s*+{ARROW}\s*+(?:['"].*|\S++(?:\s++\|.*)?|.*[\s\[;]{NUMBER}\]?)""")
# A Markdown fence is skipped too. What a spreadsheet leaves in place of a weight, such as #DIV/0!, is not.
_COMMENT = re.compile(r"#(?!(?:DIV/0!|N/A|NAME\?|NUM!|REF!|VALUE!)\t)|```\w*$")
_LIST_MARK = re.compile(rf"(?:[•◦▪‣●*–-]|\(?(\d{{1,6}})[.)])\s++(?!{ARROW})(?=\S+?\s*+{ARROW})")
_DIRECTIVE = re.compile(r"%\s*+(start|format)\s++(\S++)(?:\s++#.*+)?")
_EXAMPLES = {
    "nltk": "NP -> Det N [0.6]",
    "lecture": "NP -> Det N 0.6",
    "gr": "0.6 NP Det N",
    "pcfg": "NP -> Det N ; 0.6",
    "lt": "0.6 NP --> Det N",
}


class Line(NamedTuple):
    """The rules on one line. `weight` is set in the notations that keep it apart from the right side."""

    number: int
    text: str
    lhs: str = ""
    rest: str = ""
    weight: str | None = None


@dataclass
class Document:
    """A grammar's text, in lines. `stated` says that the user named the notation."""

    source: str | None
    notation: str = "nltk"
    stated: bool = False
    start: str | None = None
    lines: list[Line] = field(default_factory=list)

    @property
    def has_alternatives(self) -> bool:
        """Whether `|` separates right sides, each of which ends with its own weight."""
        return self.notation in ("nltk", "lecture")

    def message(self, line: Line, problem: str) -> str:
        return located(self.source, line.number, problem, line.text)

    def error(self, line: Line, problem: str) -> GrammarError:
        return GrammarError(self.message(line, problem))


def check_notation(name: str) -> str:
    """The notation with this name, which may be given as a file's ending."""
    notation = str(name).lower().removeprefix(".")
    if notation not in NOTATIONS:
        raise GrammarError(f"There is no grammar format {name!r}. The formats are {', '.join(NOTATIONS)}.")
    return notation


def read_document(text: str, notation: str | None, source: str | None) -> Document:
    """Cut a grammar into lines, in the given notation, or else the one that it states or seems to have."""
    document = Document(source)
    lines, directives = [], dict[str, str]()
    for line in _logical_lines(without_cell_quotes(tidy(text).split("\n"), NUMBER)):
        if not line.text.startswith("%") or _SPACED_RULE.match(line.text):
            lines.append(line)
        elif not (match := _DIRECTIVE.fullmatch(straighten(line.text))):
            raise document.error(line, "Expected %start SYMBOL or %format NAME. A comment begins with #.")
        elif directives.setdefault(match[1], match[2]) != match[2]:
            raise document.error(line, f"An earlier line says %{match[1]} {directives[match[1]]}. Keep one.")
        elif match[1] == "format" and match[2] not in NOTATIONS:
            raise document.error(line, f"The formats are {', '.join(NOTATIONS)}.")
    lines = _without_list_marks(lines)
    notation = directives.get("format") if notation is None else check_notation(notation)
    document.notation = notation or detect([line.text for line in lines])
    document.stated = notation is not None
    document.start = unescape(directives["start"]) if "start" in directives else None
    for line in lines:
        _add(document, line)
    return document


def _logical_lines(lines: Sequence[str]) -> Iterator[Line]:
    """The lines that are neither blank nor comments. One that ends with a backslash takes in the next."""
    parts: list[str] = []
    first = 0
    for number, line in enumerate([*lines, ""], 1):
        line = line.strip()
        if _COMMENT.match(line) and not _RULE_FOR_HASH.fullmatch(straighten(line)):
            continue
        first = first if parts else number
        parts.append(line.removesuffix("\\"))
        if not line.endswith("\\"):
            if whole := " ".join(parts).strip():
                yield Line(first, whole)
            parts = []


def _without_list_marks(lines: list[Line]) -> list[Line]:
    """Drop the bullets, or the numbers 1. 2. 3., that rules bring with them from a slide."""
    marks = [_LIST_MARK.match(line.text) for line in lines]
    numbers = [int(mark[1]) for mark in marks if mark and mark[1]]
    if numbers and (len(numbers) < 2 or numbers != list(range(1, len(numbers) + 1))):
        return lines  # 1. may be a weight
    pairs = zip(lines, marks, strict=True)
    return [line._replace(text=line.text[mark.end() :]) if mark else line for line, mark in pairs]


def detect(lines: Sequence[str]) -> str:
    """The notation that most lines have, so that a faulty line is blamed, and not all the others.

    "nltk" stands for "lecture" too: whether words are quoted tells them apart.
    """
    votes = Counter(map(_looks_like, lines))  # a tie goes to the one that comes first
    if votes["lt"] and not any("[" in line or " | " in line for line in lines):
        votes["lt"] += votes.pop("nltk", 0)  # its weights are optional
    return votes.most_common(1)[0][0] if votes else "nltk"


def _looks_like(line: str) -> str:
    if lead := _WEIGHT_FIRST.match(line):
        return "lt" if _rule_head(line[lead.end() :]) else "gr"
    return "pcfg" if ";" in line and _WEIGHT_LAST.search(line) else "nltk"


def _rule_head(text: str) -> re.Match[str] | None:
    """The left side and the arrow."""
    return _SPACED_RULE.match(text) or _TIGHT_RULE.match(text)


def _add(document: Document, line: Line) -> None:
    text, weight = line.text, None
    if document.notation == "gr":
        if not (match := _GR_RULE.match(text)):
            raise _not_a_rule(document, line)
        document.lines.append(line._replace(lhs=_name(match[2]), rest=text[match.end() :], weight=match[1]))
        return
    if document.notation == "lt" and (match := _WEIGHT_FIRST.match(text)):
        text, weight = text[match.end() :], match[1]
    if document.notation == "pcfg":
        if not (match := _WEIGHT_LAST.search(text)):
            raise document.error(line, "This line has no weight. End it with one, as in NP -> Det N ; 0.6")
        text, weight = text[: match.start()].strip(), match[1]
        if len(text.split()) == 1 and not _rule_head(text):
            if document.start not in (None, _name(text)):
                raise document.error(
                    line, "A grammar has one start symbol. Add a new one, with a rule for each."
                )
            document.start = _name(text)
            return
    more = document.has_alternatives and not _SPACED_RULE.match(text) and _MORE_ALTERNATIVES.match(text)
    if more and document.lines:
        lhs, rest = document.lines[-1].lhs, text[more.end() :]
    elif not more and (match := _rule_head(text)):
        lhs, rest = _name(match[1]), text[match.end() :]
        if document.has_alternatives and re.fullmatch(r"""'[^']+'|"[^"]+\"""", straighten(match[1])):
            raise document.error(line, "The left side is a symbol, so it takes no quotes.")
        if match[1] in EMPTY:
            raise document.error(line, f"{match[1]} is the empty string. Give the symbol another name.")
    else:
        raise _not_a_rule(document, line)
    document.lines.append(Line(line.number, line.text, lhs, rest, weight))


def _name(token: str) -> str:
    return unescape(straighten(token))


def _not_a_rule(document: Document, line: Line) -> GrammarError:
    arrow = re.search(ARROW, line.text)
    if document.notation == "gr":
        problem = (
            "This line does not begin with a weight and a left side. If it is a heading, put # before it."
        )
    elif line.text.startswith("|") or (arrow and arrow.start() == 0):
        problem = "This line has no left side, and there is no rule above it to continue."
    elif arrow:
        problem = f'The left side must be one symbol, not "{shorten(line.text[: arrow.start()], 40)}".'
    elif line.text.startswith("("):
        problem = "This looks like a tree. For a grammar from trees, use estimate(read_treebank(path))."
    elif re.fullmatch(r"[^\s(]*(?:[/\\][\w -]+|\.\w{2,4})", line.text[:300]) and not document.source:
        problem = "This looks like the name of a file. To read one, use Grammar.from_file(path)."
    else:
        problem = "This line has no arrow. If it is a comment or a title, put # before it."
    return document.error(line, f"{problem} A rule looks like {_EXAMPLES[document.notation]}")
