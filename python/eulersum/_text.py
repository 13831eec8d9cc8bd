"""Python's numbers and SymPy's expressions as text for the program."""

from __future__ import annotations

import functools
import numbers
import re
import sys
from decimal import Decimal
from typing import Any

from ._program import Error, say

# A float with more digits was rounded, as 1/3 is. It is not the number that its author meant.
LONGEST_FLOAT = 12
# The names that the program takes for letters, and for nothing else.
LETTER = re.compile(r"[a-df-hj-zABCKLNPQRTUVWXYZ](_\d+)?|alpha|delta|epsilon|theta|kappa|mu|nu|rho|sigma|tau")
SPARE_LETTERS = [*"uvwyzabc", *(f"t_{i}" for i in range(1, 100))]


def is_sympy(x: object) -> bool:
    """Whoever has made such an object has imported SymPy."""
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(x, sympy.Basic)


def integer(n: Any) -> str:
    """`str` refuses an integer of over 4,300 digits."""
    return f"{Decimal(int(n)):f}"


def short_decimal(written: str) -> str:
    number = Decimal(written)
    if not number.is_finite():
        raise Error(f"{written} is not a number")
    if len("".join(map(str, number.as_tuple().digits)).strip("0")) > LONGEST_FLOAT:
        raise Error(
            f"the float {written} has been rounded; give the exact number, as Fraction(1, 3) or '1/3'"
        )
    return f"{number.normalize():f}"


@functools.cache
def printer() -> Any:
    from sympy.core.function import AppliedUndef
    from sympy.printing.str import StrPrinter

    class Printer(StrPrinter):  # type: ignore[misc]
        """SymPy's own spelling, which the program reads with SymPy's conventions."""

        letters: dict[Any, str]

        def _print_Symbol(self, symbol: Any) -> str:
            return self.letters[symbol]

        _print_Dummy = _print_Symbol

        def _print_Float(self, number: Any) -> str:
            return short_decimal(str(number))

        def _print_Function(self, call: Any) -> str:
            if isinstance(call, AppliedUndef):
                raise Error(f"the function {call.func} has no definition")
            if call.func.__name__ == "zeta_derivative":
                return "zeta" + "'" * int(call.args[0]) + f"({call.args[1]})"
            return str(super()._print_Function(call))

    return Printer


class Text:
    """What the program is given for one input. `letters` has the name that each of SymPy's symbols gets."""

    def __init__(self, x: object) -> None:
        self.letters: dict[Any, str] = {}
        if isinstance(x, str):
            self.text = x
        elif is_sympy(x):
            self.text = self._of_sympy(x)
        elif isinstance(x, numbers.Rational):
            top, bottom = (part() if callable(part) else part for part in (x.numerator, x.denominator))
            self.text = integer(top) if bottom == 1 else f"{integer(top)}/{integer(bottom)}"
        elif isinstance(x, float):
            self.text = short_decimal(repr(float(x)))
        elif isinstance(x, Decimal):
            self.text = f"{x:f}"
        elif hasattr(x, "_sympy_"):
            self.text = self._of_sympy(x._sympy_())
        else:
            raise TypeError(f"expected text, an exact number or a SymPy expression, not {type(x).__name__}")

    def _of_sympy(self, expr: Any) -> str:
        """A symbol such as `gamma` or `E` would be misread, and gets another name."""
        import sympy

        symbols = sorted(expr.atoms(sympy.Symbol), key=sympy.default_sort_key)
        spare = (name for name in SPARE_LETTERS if all(name != symbol.name for symbol in symbols))
        for symbol in symbols:
            is_usable = LETTER.fullmatch(symbol.name) and symbol.name not in self.letters.values()
            self.letters[symbol] = symbol.name if is_usable else next(spare)
            if not is_usable and symbol in expr.free_symbols:
                say(f"note: the symbol {symbol} is written as {self.letters[symbol]}")
        own = printer()()
        own.letters = self.letters
        return f"sympy.S({own.doprint(expr)})"

    def letter(self, symbol: object) -> str:
        """The name of a symbol, which may be given by its name."""
        by_name = (name for own, name in self.letters.items() if own.name == symbol)
        return self.letters.get(symbol) or next(by_name, str(symbol))
