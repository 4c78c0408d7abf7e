"""Whether a piece of work is large enough to repay loading, and perhaps compiling, the kernels."""

from collections.abc import Iterable
from typing import Literal, TypeAlias

from ..errors import PcfgError
from ..grammar import Grammar

Engine: TypeAlias = Literal["auto", "python", "compiled"]

LARGE = 1_000_000  # steps: the chart loop takes something like a second over so many


def steps(grammar: Grammar, lengths: Iterable[int]) -> int:
    """Roughly the work of filling a chart for each length: each rule of two items or more, at each split."""
    return grammar.derived(_branching_rules) * sum((n**3 - n) // 6 for n in lengths)


def use_kernels(engine: Engine, work: float) -> bool:
    """Whether `engine` means the compiled one, for so many steps of work."""
    if engine not in ("auto", "python", "compiled"):
        raise PcfgError(f"The engine is 'auto', 'python' or 'compiled', not {engine!r}.")
    return work >= LARGE if engine == "auto" else engine == "compiled"


def _branching_rules(grammar: Grammar) -> int:
    return sum(len(rule.rhs) > 1 for rule in grammar.rules)
