"""Probabilities that print well and never underflow.

The parsers calculate with decimals of 50 digits and a practically unlimited exponent, so they can add and
multiply just as the equations do. Results come out as `Probability`, a float that remembers its decimal.
"""

from __future__ import annotations

import math
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction

ARITHMETIC = Context(prec=50, Emin=MIN_EMIN, Emax=MAX_EMAX, traps=[])
ZERO, ONE, INFINITY = Decimal(0), Decimal(1), Decimal("Infinity")
ALMOST_ONE = ARITHMETIC.subtract(ONE, Decimal("1e-40"))  # any closer to 1, and the gap is rounding error


def exact(p: float) -> Decimal:
    """The number that the float stands for: 0.1 is one tenth, and 0.3333333333333333 one third."""
    if isinstance(p, Probability):
        return p.decimal
    text = repr(float(p))
    if len(text) > 16 and 1e-3 < p < 1e3:
        simple = Fraction(p).limit_denominator(1000)
        if float(simple) == p:
            return ARITHMETIC.divide(simple.numerator, simple.denominator)
    return Decimal(text)


def format_number(x: float, digits: int = 7) -> str:
    """Write a number for people: rounded, and as a power of ten only when it is very small or large.

    >>> format_number(0.1 * 0.009072), format_number(1.62e-7), format_number(1767263190)
    ('0.0009072', '1.62e-7', '1,767,263,190')
    """
    if isinstance(x, int) and abs(x) < 10**21:
        return f"{x:,}"
    value = Decimal(x) if isinstance(x, int) else exact(x)
    if value.is_infinite():
        return "∞" if value > 0 else "-∞"
    value = value.normalize(Context(prec=digits, Emin=MIN_EMIN, Emax=MAX_EMAX, traps=[]))
    return f"{value:f}" if -6 < value.adjusted() < digits else f"{value:e}"


class Probability(float):
    """A float that prints rounded, and knows its size even when a float would be 0.

    >>> tiny = Probability(Decimal("1.5e-400"))
    >>> tiny, round(tiny.log, 2)
    (1.5e-400, -920.63)
    """

    __slots__ = ("decimal",)
    decimal: Decimal

    def __new__(cls, value: Decimal | float) -> Probability:
        self = super().__new__(cls, value)
        self.decimal = value if isinstance(value, Decimal) else exact(value)
        return self

    @property
    def log(self) -> float:
        """The natural logarithm: minus infinity for an impossible event, and only for that."""
        return math.log(self) if 1e-300 < self < 1e300 else float(ARITHMETIC.ln(self.decimal))

    def __bool__(self) -> bool:
        return bool(self.decimal)

    def __repr__(self) -> str:
        return format_number(self, 12).replace("∞", "inf")

    def __reduce__(self) -> tuple[type[Probability], tuple[Decimal]]:
        return Probability, (self.decimal,)
