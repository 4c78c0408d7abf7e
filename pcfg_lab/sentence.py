"""What the parsers accept as a sentence."""

import unicodedata
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from .errors import PcfgError
from .grammar import Grammar
from .settings import limits

Sentence: TypeAlias = str | Sequence[str]


def as_words(sentence: Sentence, grammar: Grammar | None = None) -> tuple[str, ...]:
    """The tokens of a sentence: a string is split at white space, and a sequence is taken as it is.

    If `grammar` knows a word only with its accents composed, the word is given that spelling.
    """
    if isinstance(sentence, bytes | set | frozenset) or not isinstance(sentence, Iterable):
        raise PcfgError(f"A sentence is a string or a sequence of strings, not a {type(sentence).__name__}.")
    words = tuple(sentence.split() if isinstance(sentence, str) else sentence)
    limits.check("sentence_words", len(words), f"The sentence has {len(words):,} words")
    for word in words:
        if not (isinstance(word, str) and word):
            raise PcfgError(f"Each word of a sentence is a string that is not empty, unlike {word!r}.")
    if grammar is None or all(word.isascii() for word in words):
        return words
    known = set(grammar.words)
    composed = (unicodedata.normalize("NFC", word) for word in words)
    return tuple(
        new if new in known and old not in known else old for old, new in zip(words, composed, strict=True)
    )


def as_corpus(sentences: Iterable[Sentence], grammar: Grammar | None = None) -> list[tuple[str, ...]]:
    """The tokens of each sentence. One string is refused, since its letters would pass for sentences."""
    if isinstance(sentences, str) or not isinstance(sentences, Iterable):
        raise PcfgError("Expected a list of sentences. For a single sentence, write [sentence].")
    return [as_words(sentence, grammar) for sentence in sentences]
