"""Parsing with probabilistic context-free grammars: the library under the course."""

import importlib
from typing import Any

from .errors import GrammarError, LimitError, PcfgError, PcfgWarning, TreeError
from .grammar import Grammar, Rule, Word
from .learning.em import em
from .learning.estimation import estimate
from .learning.starts import em_restarts, random_grammar, randomized
from .parsing.best import kbest, tree_probability, viterbi
from .parsing.counting import cky, recognize
from .parsing.expectation import expected_counts, span_posteriors
from .parsing.generation import generate, leftmost_derivation, sample_trees, total_mass
from .parsing.inside_outside import inside, outside
from .probability import Probability, format_number
from .settings import limits
from .tree import Tree

_LAZY = {
    "to_cnf": "parsing.cnf",
    "doctor": "checkup",
    "load_grammar": "formats.bundled",
    "example_sentences": "formats.bundled",
    "read_treebank": "formats.treebank",
    "read_sentences": "formats",
    "load_treebank": "formats.corpora",
    "download": "formats.corpora",
    "train": "learning.training",
    "Parser": "learning.parser",
    "parseval": "learning.scoring",
    "show_source": "display",
    "draw": "display",
    "export": "display.export",
}


def __getattr__(name: str) -> Any:
    if name in ("display", "widgets", "practice"):
        return importlib.import_module(f".{name}", __name__)
    if name in _LAZY:
        return getattr(importlib.import_module(f".{_LAZY[name]}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
