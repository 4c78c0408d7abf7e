"""Writing rules and grammars so that they read back as they were."""

import re
from collections.abc import Container
from decimal import Decimal

from ..errors import GrammarError
from ..grammar import Grammar, Item, Rule, Word, as_grammar
from ..parsing.report import undefined_symbols
from .grammar_reading import usual_start
from .right_sides import BARE_NUMBER, EMPTY
from .rule_lines import ARROW, check_notation
from .text import CURLY_QUOTES, code, escape, escape_first, listing, shorten

_PLAIN = re.compile(r"[A-Za-z][\w^/+$-]*", re.ASCII)
_ARROW = re.compile(ARROW)
_LIKE_WEIGHT = re.compile(r"\[(?=$|[-+−.\d\]]|nan|inf)(?!$)|(?<=[\d.])\]", re.IGNORECASE)


def write_rule(rule: Rule) -> str:
    """One rule, as in `PP -> 'in' NP [0.5]`. An empty right side is shown as ε."""
    symbols = [item for item in rule.rhs if isinstance(item, str)]
    items = " ".join(_item(item, symbols) for item in rule.rhs) or "ε"
    weight = "" if rule.prob is None else f" [{_number(rule.prob)}]"
    return f"{_left(rule)} -> {items}{weight}"


def write_grammar(grammar: Grammar, format: str = "nltk") -> str:
    """The grammar, one rule a line, as "nltk", "lecture", "gr", "pcfg" or "lt". Only "nltk" can hold any."""
    grammar, notation = as_grammar(grammar), check_notation(format)
    rules = grammar.rules
    defined = {rule.lhs for rule in rules}
    header = []
    if notation == "nltk":
        sides = [[_item(item, defined) for item in rule.rhs] for rule in rules]
        looks_bare = (x not in defined or r.rhs == (r.lhs,) for r in rules for x in r.rhs)
        if not grammar.words and any(looks_bare):
            header.append("%format nltk")
    else:
        sides = _bare_sides(grammar, notation, defined)
        if notation == "lecture" and _could_be_misread(grammar, sides):
            header.append("%format lecture")
        elif notation == "lt" and not grammar.is_probabilistic and any("|" in s for r in sides for s in r):
            header.append("%format lt")
    start = _bare(grammar.start, defined)
    if notation == "pcfg":
        header.append(f"{escape_first(start) if start[0] in '#%' else start} ; 1.0")
    elif not rules or not grammar.start == rules[0].lhs == usual_start(rules):
        header.append(f"%start {start}")
    return "\n".join(
        header + [_line(r, " ".join(rhs), notation) for r, rhs in zip(rules, sides, strict=True)]
    )


def _line(rule: Rule, rhs: str, notation: str) -> str:
    lhs, weight = _left(rule), "" if rule.prob is None else _number(rule.prob)
    if notation == "gr":
        return f"{weight}\t{lhs}\t{rhs}"
    parts = {
        "nltk": [lhs, "->", rhs, weight and f"[{weight}]"],
        "lecture": [lhs, "→", rhs or "ε", weight and (f"[{weight}]" if "." not in weight else weight)],
        "pcfg": [lhs, "->", rhs, ";", weight],
        "lt": [weight, lhs, "-->", rhs],
    }
    return " ".join(filter(None, parts[notation]))


def _number(p: float) -> str:
    """All the digits that the float needs. NLTK reads no exponent, so only extreme values get one."""
    text = repr(abs(p))
    return f"{Decimal(text):f}" if "e" in text and 1e-20 <= p < 1 else text


def _left(rule: Rule) -> str:
    """The left side. A line that starts with `#` is a comment, unless it is a rule such as `# -> '#'`."""
    name = _bare(rule.lhs, (rule.lhs,))
    return (
        escape_first(name) if name == "#" and not (rule.is_lexical and " " not in str(rule.rhs[0])) else name
    )


def _item(item: Item, defined: Container[str]) -> str:
    return _quoted(item.text) if isinstance(item, Word) else _bare(item, defined)


def _quoted(word: str) -> str:
    quote = '"' if "'" in word and '"' not in word else "'"
    if not word.isascii() and quote == "'" and '"' not in word and any(c in word for c in "‘’‚‛"):
        quote = '"'
    special = quote + (CURLY_QUOTES[:4] if quote == "'" else CURLY_QUOTES[4:])
    text = escape(word, special + ("|;" if " " in word or (word.endswith(";") and len(word) > 1) else ""))
    return quote + text + quote


def _bare(name: str, defined: Container[str]) -> str:
    """A name without quotes, with escapes wherever it would be taken for part of the notation."""
    if _PLAIN.fullmatch(name):
        return name
    text = escape(name, " " + CURLY_QUOTES + ("" if name in defined and name[0] != "|" else "|"))
    text = _ARROW.sub(lambda m: m[0][:-1] + code(m[0][-1]), text)
    text = _LIKE_WEIGHT.sub(lambda m: code(m[0]), text)
    text = re.sub(r";(?=[-+−.\d])|\\$", lambda m: code(m[0]), text)
    reserved = (
        text in EMPTY
        or text[0] in "%;["
        or (text[0] == "#" and not (text == "#" and name in defined))
        or (text[0] in "'\"" and not (text == "''" or (text[:2] == "''" and "'" not in text[2:])))
        or (BARE_NUMBER.fullmatch(text) and name not in defined)
    )
    return escape_first(text) if reserved else text


def _bare_word(word: str) -> str | None:
    """The word without quotes, or None if it would not be read as that word."""
    if re.fullmatch(r"'\w+|[\d.,]+|[%;]|''", word) or _bare(word, ()) == word:
        return word if escape(word, "") == word else None
    return None


def _bare_sides(grammar: Grammar, notation: str, defined: set[str]) -> list[list[str]]:
    """The right sides in a notation where any item that has no rules is a word."""

    def refuse(what: str, mend: str = "") -> GrammarError:
        return GrammarError(f'The format "{notation}" cannot express {what}. Use the format "nltk"{mend}.')

    if undefined := undefined_symbols(grammar):
        raise refuse(f"symbols that have no rules ({listing(map(shorten, undefined))})")
    if notation in ("gr", "pcfg") and not grammar.is_probabilistic:
        raise refuse("rules without weights", ", or grammar.uniform()")
    phrases = {r.lhs for r in grammar.rules if r.rhs != (r.lhs,) and any(isinstance(x, str) for x in r.rhs)}

    def write(item: Item, rule: Rule) -> str:
        like_tag = len(rule.rhs) == 1 and str(item) == rule.lhs and rule.lhs not in phrases
        if isinstance(item, str):
            if like_tag:
                raise refuse(f"the unit cycle {shorten(write_rule(rule))}, which would be read as a word")
            return _bare(item, defined)
        if like_tag:
            return _bare(item.text, defined)
        if notation == "lecture":
            numeric = rule.prob is None and BARE_NUMBER.fullmatch(item.text)
            return (item.text not in defined and not numeric and _bare_word(item.text)) or _quoted(item.text)
        if item.text in defined:
            raise refuse(f"the word {shorten(_quoted(item.text))}, which is spelt like a symbol")
        return _bare_word(item.text) or _bare(item.text, ())

    return [[write(item, rule) for item in rule.rhs] for rule in grammar.rules]


def _could_be_misread(grammar: Grammar, sides: list[list[str]]) -> bool:
    """Whether lecture notation has to name itself: some words are quoted, or a rule ends like `; 0.5`."""
    return any((item[0] in "'\";" and item[-1] in "'\";") or item[-1] == ";" for rhs in sides for item in rhs)
