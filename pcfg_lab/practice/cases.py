"""The inputs on which coding answers are tried. Each list starts with the smallest."""

from collections.abc import Mapping
from fractions import Fraction
from functools import cache

from ..grammar import Grammar, Item, Rule, Word
from ..parsing.loop import Span
from ..tree import Tree
from .dice import Dice
from .english import Sides, build, share_out, treebank_tree
from .recurrence import Recurrence

Words = tuple[str, ...]

#: Small grammars that each bring in one difficulty, with sentences.
_CHARTS = [
    ("S -> 'a' [0.3] | 'b' [0.7]", ["a"]),
    (
        "S -> A B [0.6] | 'a' [0.4]; A -> 'a' [0.3] | 'b' [0.7]; B -> 'b' [0.8] | 'c' [0.2]",
        ["a", "a c", "c a"],
    ),
    ("S -> A B [0.7] | B A [0.3]; A -> 'a' [0.6] | 'b' [0.4]; B -> 'a' [0.1] | 'b' [0.9]", ["a b", "b a"]),
    ("S -> S S [0.4] | 'a' [0.5] | 'b' [0.1]", ["a a", "a b a", "a c", "a a b a"]),
    ("S -> A S [0.3] | S A [0.5] | 'b' [0.2]; A -> 'a' [0.9] | 'b' [0.1]", ["a b a", "b b b"]),
    ("T -> A T [0.6] | T A [0.1] | 'b' [0.3]; A -> 'a' [0.8] | A A [0.2]", ["a b a", "a a b a"]),
]
_CONVERSIONS = [
    "S -> A B; A -> 'a'; B -> 'b'",
    "S -> A | 'b'; A -> 'a'",
    "S -> 'a' B; B -> 'b'",
    "S -> 'a' 'b'",
    "S -> A B C; A -> 'a'; B -> 'b'; C -> 'c'",
    "S -> A; A -> B; B -> 'b' | 'c'",
    "S -> 'a' S 'b' | 'c'",
    "S -> A | B B; A -> B A | 'a'; B -> 'b'",
    "S -> A B C A; A -> 'a'; B -> 'b'; C -> 'c'",
    "S -> A B C | C A B; A -> 'a'; B -> 'b'; C -> 'c'",
    "S -> A B C | A A C | A B B; A -> 'a'; B -> 'b'; C -> 'c'",
    "S -> '+' A | '*' B; A -> 'a'; B -> 'b'",
    "S -> 'a' A | 'b' B 'a'; A -> 'a' | 'c'; B -> 'c'",
    "S -> C A; C -> 'c'; B -> C | 'b'; A -> B | 'a'",
    "T -> A T | A; A -> B | C; B -> C | 'b'; C -> D; D -> 'c' 'd'",
]
#: Symbols that a helper's name could clash with.
CLASHING = "S -> X1 X2 X0 | 'd' X1; X0 -> 'c'; X1 -> 'a'; X2 -> 'b'"


class Cell(dict[str, float]):
    """A cell of a chart that is passed to an answer: a symbol that is not there reads as 0."""

    def __missing__(self, symbol: str) -> float:
        return 0.0


def as_argument(table: Mapping[Span, Mapping[str, Fraction]]) -> dict[Span, Cell]:
    """A chart as an answer receives it."""
    return {span: Cell({A: float(value) for A, value in cell.items()}) for span, cell in table.items()}


def _read(text: str) -> Grammar:
    rules = text.replace("; ", "\n")
    return Grammar.from_string(rules, start=rules.split()[0])


@cache
def _chart_cases(seed: int | str, units: bool) -> tuple[tuple[Grammar, Words], ...]:
    cases = [(_read(text), tuple(sentence.split())) for text, sentences in _CHARTS for sentence in sentences]
    dice = Dice("chart cases", seed, units)
    for n in [2, 3, 3, 3, 3, 4, 4, 4, 4, 5, 5, 6]:
        while True:
            symbols = "SABC"[: 2 + (n > 2) + (n > 4)]
            sides = Sides()
            for place, A in enumerate(symbols):
                sides[A] = [*dice.sample([(B, C) for B in symbols for C in symbols], 1 + dice.below(2))]
                sides[A] += [(Word(word),) for word in dice.sample("abc", 1 + dice.below(2))]
                sides[A] += [(B,) for B in symbols[place + 1 :] if units and dice.below(2)]
            grammar, words = build(sides, share_out(dice, sides)), tuple(dice.choice("abc") for _ in range(n))
            if Recurrence("count", grammar, words).table[0, n].get("S", 0) >= min(n - 1, 3):
                cases.append((grammar, words))
                break
    return tuple(sorted(cases, key=lambda case: (len(case[1]), len(case[0].rules))))


def chart_cases(seed: int | str = 0, units: bool = False) -> list[tuple[Grammar, Words]]:
    """PCFGs in CNF, each with a sentence. A few have no parse. With `units`, some have acyclic unit rules."""
    return list(_chart_cases(seed, units))


def parsed_cases() -> list[tuple[Grammar, Words]]:
    """The chart cases that have a parse."""
    return [(g, w) for g, w in chart_cases() if g.start in Recurrence("cky", g, w).table[0, len(w)]]


def outside_cases() -> list[tuple[Grammar, Words, dict[Span, Cell]]]:
    return [(g, w, as_argument(Recurrence("inside", g, w).table)) for g, w in parsed_cases()]


def counting_cases() -> list[tuple[Grammar, Words, dict[Span, Cell], dict[Span, Cell]]]:
    return [(g, w, beta, as_argument(Recurrence("outside", g, w).table)) for g, w, beta in outside_cases()]


def conversion_cases() -> list[tuple[Grammar]]:
    """Plain CFGs with long, mixed and unit rules, but no unit cycles and no empty rules."""
    grammars, dice = [_read(text) for text in [*_CONVERSIONS, CLASHING]], Dice("conversion cases")
    for _ in range(6):
        rules = []
        for place, A in enumerate("SABC"):
            items: list[Item] = [*"SABC"[place + 1 :], Word("x"), Word("y")]
            rules.append(Rule(A, [dice.choice(items) for _ in range(2 + dice.below(2))]))
            rules.append(Rule(A, [dice.choice([*items[:-2], Word(A.lower())])]))
        grammars.append(Grammar(rules))
    return [(g,) for g in sorted(grammars, key=lambda g: sum(1 + len(rule.rhs) for rule in g.rules))]


def leaf_cases() -> list[tuple[Tree]]:
    """Trees of every shape: with words beside subtrees, with a word twice, and with no word at all."""
    texts = ["(N stars)", "(NP (N stars))", "(S (NP stars) (VP shine))", "(PP in (NP (Det the) (N sky)))"]
    trees = [
        *map(Tree.from_string, texts),
        Tree("S", [Tree("NP", [Tree("Det"), "fish"]), Tree("VP", ["fish"])]),
    ]
    dice = Dice("leaf cases")
    return [
        (tree,)
        for tree in trees + sorted((treebank_tree(dice) for _ in range(5)), key=lambda t: len(t.spans()))
    ]


def tree_cases() -> list[tuple[Grammar, Tree]]:
    """Trees with rules of every shape. Some use a rule that the grammar lacks."""
    dice, cases = Dice("tree cases"), []
    flat = _read(
        "S -> A [0.2] | A B A [0.5] | 'c' S [0.3]; A -> 'a' [0.6] | B [0.4]; B -> 'b' [0.7] | 'a' [0.3]"
    )
    for text in ["(S (A a))", "(S (A b))", "(S c (S (A a)))", "(S (A a) (B b) (A (B a)))", "(S (B b) (A a))"]:
        cases.append((flat, Tree.from_string(text)))

    def grow(grammar: Grammar, A: str, depth: int) -> Tree:
        rule = dice.choice([rule for rule in grammar.rules_for(A) if depth or rule.is_lexical])
        return Tree(A, (x.text if isinstance(x, Word) else grow(grammar, x, depth - 1) for x in rule.rhs))

    for grammar in dict.fromkeys(g for g, _ in chart_cases()):
        if all(any(rule.is_lexical for rule in grammar.rules_for(A)) for A in grammar.symbols):
            cases.append((grammar, grow(grammar, grammar.start, 3)))
    return sorted(cases, key=lambda case: (len(case[1].rules()), len(case[0].rules)))


def m_step_cases() -> list[tuple[Grammar, dict[Rule, float]]]:
    """Grammars with a count for each rule. In some, a rule or a whole symbol has none."""
    dice, cases = Dice("m-step cases"), []
    grammars = sorted(dict.fromkeys(g for g, _ in chart_cases()), key=lambda g: len(g.rules))
    for number, grammar in enumerate(grammars):
        counts = {rule: (1 + dice.below(12)) / 4 for rule in grammar.rules}
        if number % 3 == 2:
            counts[grammar.rules[0]] = 0.0
        if number % 4 == 3:
            counts.update(dict.fromkeys(grammar.rules_for(grammar.rules[-1].lhs), 0.0))
        cases.append((grammar, counts))
    return cases
