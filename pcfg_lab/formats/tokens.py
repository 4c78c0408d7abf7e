"""Cutting ordinary text into the words of a treebank."""

import re
from collections.abc import Callable

_OPENING = re.compile(r"""[("“‘\[$£](?=.)""")
_CLOSING = re.compile(r"""(?<=.)(?:n['’]t|['’](?:s|d|m|re|ve|ll)|\.\.\.|[.,;:!?%)\]"”'’])$""", re.IGNORECASE)


def split_words(text: str, known: Callable[[str], object]) -> list[str]:
    """Split off punctuation and endings such as n't, as the Penn Treebank does. A `known` word stays whole.

    >>> split_words("Mr. Li (a vet) doesn't sing.", known={"Mr."}.__contains__)
    ['Mr.', 'Li', '(', 'a', 'vet', ')', 'does', "n't", 'sing', '.']
    """
    words: list[str] = []
    for chunk in text.split():
        endings: list[str] = []
        while not known(chunk) and _OPENING.match(chunk):
            words.append(chunk[0])
            chunk = chunk[1:]
        while not known(chunk) and chunk != "..." and (found := _CLOSING.search(chunk)):
            chunk, endings = chunk[: found.start()], [found[0], *endings]
        words += [chunk, *endings]
    return words
