"""Phrases that messages and captions share."""

from collections.abc import Iterable

from .probability import format_number


def listing(names: Iterable[str], most: int = 10) -> str:
    """The first few names, and the number of the others.

    >>> listing("ABC"), listing("ABCDE", most=3)
    ('A, B, C', 'A, B, C and 2 more')
    """
    names = list(names)
    return joined(names, most=most) if len(names) > most else ", ".join(names)


def joined(items: Iterable[object], last: str = "and", most: int | None = None) -> str:
    """One item or more, as part of a sentence. After the first `most`, the others are only counted.

    >>> joined(["NP", "VP", "PP"]), joined("ABCDE", "or", most=2)
    ('NP, VP and PP', 'A, B or 3 more')
    """
    names = list(map(str, items))
    if most is not None and len(names) > most:
        names[most:] = [f"{len(names) - most:,} more"]
    *others, final = names
    return f"{', '.join(others)} {last} {final}" if others else final


def plural(n: float, noun: str) -> str:
    """A number with its noun.

    >>> plural(1, "rule"), plural(2000, "rule")
    ('1 rule', '2,000 rules')
    """
    return f"{format_number(n)} {noun}{'' if n == 1 else 's'}"


def abridged(words: Iterable[str]) -> str:
    """The words of a span, with the middle of a long one left out.

    >>> abridged("abcdefgh")
    'a b c … f g h'
    """
    words = list(words)
    return " ".join(words if len(words) <= 7 else [*words[:3], "…", *words[-3:]])


def true_arrows(text: str) -> str:
    """The text with → in its rules."""
    return text.replace(" -> ", " → ")
