"""What `eval` returns."""

from __future__ import annotations

import math
import re
import warnings
from collections.abc import Callable
from decimal import Decimal
from typing import Any, Literal, TypedDict

from ._program import Error
from ._to_sympy import expression

Status = Literal["theorem", "experimental", "no-formula", "failed"]


class Step(TypedDict):
    """The expressions in `equal` are equal, for the `reason` given."""

    reason: str
    equal: list[str]


class Steps(list[Step]):
    """A derivation. A notebook shows it typeset."""

    def __init__(self, steps: list[dict[str, Any]]) -> None:
        super().__init__(Step(reason=step["reason"], equal=step["equal"]) for step in steps)
        self._displays = [(step["reason"], step["display"]) for step in steps]

    def _repr_markdown_(self) -> str | None:
        def plain(text: str) -> str:
            return re.sub(r"[\\`*_\[\]<>$&]", lambda mark: f"&#{ord(mark[0])};", text)

        parts = [
            f"**{i}.** {plain(why)}:\n\n$${display}$$" for i, (why, display) in enumerate(self._displays, 1)
        ]
        return "\n\n".join(parts) or None


class Result:
    """The formula and the value of one sum, integral or constant. A notebook shows it typeset."""

    sum: str
    """What was asked, as it was understood."""
    formula: str | None
    """In plain text, which `eval` reads back."""
    value: str | None
    """Correctly rounded digits, as '3.9333e-1' or 'a + b*I'. A formula in letters has none.

    '0e-650' is a bound: the sum is below 10^-650, and is not proved to be zero.
    """
    status: Status
    """Only a 'theorem' is proved. An 'experimental' formula was found by search."""
    conditions: list[str]
    """For which values of its letters the formula holds."""
    evidence: dict[str, Any]
    """How it was checked: the error bounds, the digits that agree, the `proof` and a `note`."""
    notes: list[str]
    """What the program said of it, such as another way to read the text."""

    def __init__(
        self, answer: dict[str, Any], notes: list[str], symbols: dict[str, Any], derive: Callable[[], Steps]
    ) -> None:
        self.sum = answer.get("sum") or answer["constant"]
        self.formula = answer["formula"] or None
        self.value = answer["value"] or None
        self.status = answer["status"]
        self.conditions = answer.get("conditions", [])
        self.evidence = answer["evidence"]
        self.notes = notes
        self._forms, self._symbols, self._derive = answer["forms"], symbols, derive

    def latex(self) -> str:
        """The equation with its conditions, without dollars. An unproved one has a question mark."""
        return str(self._forms["latex"])

    def sympy(self) -> Any:
        """The formula in SymPy, in the symbols that were given. Without a formula, the value with all its digits."""
        import sympy

        if self.formula is None:
            number, digits = self._parts()[0], self._digits()
            return sympy.Rational(*number.as_integer_ratio()).evalf(digits)
        if self.status == "experimental":
            warnings.warn("this formula was found by search, and is not proved", stacklevel=2)
        return expression(self._forms["sympy"], self._symbols)

    def mpmath(self) -> Any:
        """The value as an `mpf` or `mpc`, with all its digits. Arithmetic on it rounds to `mp.dps`, as usual."""
        import mpmath

        bits = math.ceil(self._digits() * math.log2(10)) + 4
        ratios = (part.as_integer_ratio() for part in self._parts())
        parts = tuple(mpmath.libmp.from_rational(top, bottom, bits, "n") for top, bottom in ratios)
        return mpmath.mp.make_mpf(parts[0]) if len(parts) == 1 else mpmath.mp.make_mpc(parts)

    def steps(self) -> Steps:
        """The derivation of a theorem, which is worked out again. It is empty for any other result."""
        return self._derive()

    def _parts(self) -> list[Decimal]:
        """The real part, and the imaginary one if there is any."""
        if self.value is None:
            why = (
                "failed its check" if self.status == "failed" else "has letters; give them values with `set`"
            )
            raise Error(f"{self.sum} has no value, since it {why}")
        parts = [Decimal(part) for part in re.findall(r"-?[\d.]+e-?\d+", self.value.replace(" ", ""))]
        return [Decimal(0), *parts] if self.value.endswith("I") and len(parts) == 1 else parts

    def _digits(self) -> int:
        return max(len(part.as_tuple().digits) for part in self._parts())

    def __repr__(self) -> str:
        remark = " (found by search, and not proved)" if self.status == "experimental" else ""
        rows = {
            "sum": self.sum,
            "formula": self.formula,
            "where": "; ".join(self.conditions),
            "value": self.value,
            "status": self.status + remark,
            "note": self.evidence.get("note"),
        }
        return "\n".join(f"{label:9}{text}" for label, text in rows.items() if text)

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self._forms['display']}$"
