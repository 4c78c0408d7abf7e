"""Files of sentences, one a line."""

from ..settings import limits
from .files import FilePath, read_text
from .text import straighten, tidy


def read_sentences(path: FilePath) -> list[list[str]]:
    """The words of each line of a file, split at white space. Blank lines are left out."""
    sentences = []
    for number, line in enumerate(sentence_lines(read_text(path)), 1):
        words = straighten(line).split()
        limits.check("sentence_words", len(words), f"{path}, line {number} has {len(words):,} words")
        if words:
            sentences.append(words)
    return sentences


def sentence_lines(text: str) -> list[str]:
    """Every line of the text, blank ones too."""
    lines = tidy(text).split("\n")
    return lines if lines[-1] else lines[:-1]
