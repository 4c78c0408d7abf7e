"""Text in, values out, and back: grammars, trees and sentences."""

from .grammar_reading import parse_grammar, parse_rule, read_grammar
from .grammar_writing import write_grammar, write_rule
from .sentences import read_sentences
from .trees import parse_tree, write_tree

__all__ = [
    "parse_grammar",
    "parse_rule",
    "parse_tree",
    "read_grammar",
    "read_sentences",
    "write_grammar",
    "write_rule",
    "write_tree",
]
