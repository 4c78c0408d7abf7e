"""Limits on the size of input, so that a mistake is refused before it fills the memory."""

from dataclasses import dataclass

from .errors import LimitError


@dataclass(slots=True)
class Limits:
    """The current limits. Assign to raise one: `pl.limits.sentence_words = 2000`."""

    file_bytes: int = 500_000_000
    sentence_words: int = 1_000
    tree_depth: int = 100_000
    cnf_rules: int = 2_000_000
    trees_drawn: int = 50

    def check(self, name: str, size: int, what: str) -> None:
        """Raise `LimitError` if `size` is over the limit `name`. `what` describes the input."""
        if size > getattr(self, name):
            raise LimitError(
                f"{what}, and the limit is {getattr(self, name):,}. To raise it, set pcfg_lab.limits.{name}."
            )


limits = Limits()
