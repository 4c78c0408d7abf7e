"""CKY with counts: is there a parse, how many are there, and which are they?"""

from ..grammar import Grammar, as_grammar
from ..probability import format_number
from ..sentence import Sentence, as_words
from .brackets import Brackets
from .chart import Chart, public
from .loop import fill
from .semirings import COUNT, RECOGNIZE


class CountChart(Chart):
    """A chart whose values are numbers of subtrees. Probabilities play no part."""

    kind = "count"
    semiring = COUNT

    @property
    def count(self) -> float:
        """The number of parses: an exact int, or `math.inf` if a cycle gives endlessly many."""
        return public(self.forest[self.forest.root])

    def summary(self) -> str:
        if self.count <= 1:
            return "1 parse" if self.count else "no parse"
        return f"{format_number(self.count)} parses"


def cky(grammar: Grammar, sentence: Sentence, *, brackets: Brackets | None = None) -> CountChart:
    """Count the subtrees of every span. With `brackets`, only trees that cross none of them count.

    >>> cky(Grammar.from_string("S -> S S | 'a'"), "a a a a").count
    5
    """
    return CountChart(grammar, sentence, brackets)


def recognize(grammar: Grammar, sentence: Sentence) -> bool:
    """Whether the grammar derives the sentence."""
    grammar = as_grammar(grammar)
    words = as_words(sentence, grammar)
    return grammar.start in fill(grammar, words, RECOGNIZE)[0, len(words)]
