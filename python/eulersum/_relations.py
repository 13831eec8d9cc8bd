"""`pslq`, and how many digits each kind of number has."""

from __future__ import annotations

import decimal
import math
import sys
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, TypedDict

from ._program import Error, flags, run
from ._result import Result
from ._text import Text

# A rounded number is hardly ever this short, or this much shorter than the working precision.
EXACT_BITS = 24


class Relation(TypedDict):
    """What `pslq` found."""

    relation: list[int] | None
    """The coefficients, if they fit at least 5 digits more than chance would."""
    unconfirmed: list[int] | None
    """Otherwise the best candidate, if there is one."""
    margin: float | None
    """The digits that it fits beyond chance. An exact relation has none."""
    wrong_digits: int
    """How many last digits of the numbers must be wrong, if it holds."""
    digits_needed: int | None
    """The right digits that would settle the candidate."""
    norm_bound: str | None
    """No relation has a smaller norm."""
    iterations: int


def binary(number: Any) -> str:
    """An mpf does not know its precision, so it is trusted as far as its mantissa goes."""
    sign, mantissa, exponent, bits = map(int, number._mpf_)
    if mantissa == 0 and exponent != 0:
        raise Error(f"{number} is not a finite number")
    value = (-1) ** sign * mantissa * Fraction(2) ** exponent
    precision = sys.modules["mpmath"].mp.prec if "mpmath" in sys.modules else 53
    if bits <= EXACT_BITS or (0 <= exponent <= precision - bits - EXACT_BITS):
        return Text(value).text
    context = decimal.Context(int(bits * math.log10(2)), Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
    return f"{context.divide(value.numerator, value.denominator):.{context.prec - 1}e}"


def line(number: Any) -> str:
    if isinstance(number, Result):
        if number.value is None:
            raise Error(f"{number.sum} has no value")
        return number.value
    if isinstance(number, float):
        return repr(float(number))
    if hasattr(number, "_mpc_"):
        raise Error(f"{number} is not real")
    if hasattr(number, "_mpf_"):
        return binary(number)
    return " ".join(Text(number).text.split())


def pslq(
    numbers: Iterable[object],
    digits: int | None = None,
    *,
    max_norm: int | float | str | None = None,
    progress: bool = True,
) -> Relation:
    """Finds integers c, not all zero, for which the sum of c[i]*numbers[i] is 0.

    A number may be one of mpmath, a `Result`, an integer, a fraction, a float, or an expression in text or SymPy.
    `digits` trusts only so many digits of each, and computes expressions to so many.
    The search stops once no relation can have a norm below `max_norm`.
    """
    if isinstance(numbers, str):
        raise TypeError("expected a list of numbers, not one text")
    arguments = ["pslq", *flags(format="json", digits=digits, max_norm=max_norm), "-"]
    found: Relation = (answer := run(arguments, "\n".join(map(line, numbers)), progress).json())
    for key in ("relation", "unconfirmed"):
        answer[key] = answer[key] and [int(decimal.Decimal(each)) for each in answer[key]]
    return found
