"""The program's export for SymPy, as an expression."""

from __future__ import annotations

from typing import Any

from ._program import Error

# Constants such as mzv are defined once, so that those of two results are the same to SymPy.
NAMES: dict[str, Any] = {}
DEFINED: set[str] = set()


def expression(export: dict[str, Any], symbols: dict[str, Any]) -> Any:
    """`export` is code that the program wrote from its own formula. `symbols` are the user's, by their names in it."""
    import sympy

    if "error" in export:
        raise Error(export["error"])
    for definition in ["from sympy import *", *export["definitions"]]:
        if definition not in DEFINED:
            exec(definition, NAMES)
            DEFINED.add(definition)
    names = dict(NAMES)
    exec(export["symbols"], names)
    for exported, letter in export["letters"].items():
        names[exported] = symbols.get(letter, sympy.Symbol(letter))
    try:
        return eval(export["formula"], names)
    except RecursionError:
        raise Error("the formula has too many terms for Python's parser") from None
