r"""What all notations share: tidying text, the one escape `\u{20}`, and saying where a fault is."""

import re
import unicodedata

from ..errors import PcfgError

# Marks that editors leave, and a terminal's colour codes.
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060\u00ad\x1a]|\x1b\\[[0-9;]*+m")
_LINE_END = re.compile("\r+\n|[\r\x0b\x85\u2028\u2029]+")
_ESCAPE = re.compile(r"\\u\{(10[0-9a-fA-F]{4}|[0-9a-fA-F]{1,5})\}")
_JOINERS = "\u200c\u200d"  # invisible, but part of the spelling in Persian and in emoji


def tidy(text: str) -> str:
    """Make line ends alike, compose accents, and drop the invisible marks that editors leave."""
    if not isinstance(text, str):
        raise PcfgError(f"Expected text, not a {type(text).__name__}.")
    text = _LINE_END.sub(lambda m: "\n" if m[0][-1] == "\n" else "\n" * len(m[0]), text)
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text))


def code(character: str) -> str:
    """The escape for one character."""
    return f"\\u{{{ord(character):x}}}"


def escape(name: str, special: str) -> str:
    r"""Escape the `special` characters, and whatever `tidy` or `unescape` would change.

    >>> print(escape("New York", " "), escape(r"1\/2", " "))
    New\u{20}York 1\/2
    """
    name = name.replace("\\u{", code("\\") + "u{")
    composed = unicodedata.is_normalized("NFC", name)
    if composed and name.isprintable() and not any(c in name for c in special):
        return name

    def is_safe(c: str) -> bool:
        return c not in special and (c.isprintable() or c in _JOINERS) and (composed or c.isascii())

    return "".join(c if is_safe(c) else code(c) for c in name)


def escape_first(token: str) -> str:
    """Escape the first character, so that the token cannot be taken for part of the notation."""
    return token if _ESCAPE.match(token) else code(token[0]) + token[1:]


def unescape(token: str) -> str:
    """Undo `escape`. Any other backslash is an ordinary character."""
    return _ESCAPE.sub(lambda m: chr(int(m[1], 16)), token) if "\\" in token else token


def shorten(text: str, width: int = 100) -> str:
    """The text on one line, cut to fit a message, with nothing in it that a terminal would act on."""
    line = " ".join(text.strip()[: 4 * width].split())
    line = "".join(c if c.isprintable() or c in _JOINERS else code(c) for c in line)
    return line if len(line) <= width else line[: width - 3] + "..."


def located(source: str | None, line: int, problem: str, text: str) -> str:
    """A message with the file, the line, the fault and the offending text."""
    where = f"{source}, line {line}" if source else f"Line {line}"
    return f"{where}: {problem}\n    {shorten(text)}"
