"""Proved formulas and checked values of Euler sums and their integrals.

>>> import eulersum
>>> result = eulersum.eval("H(k)/(2k+1)^2", digits=20)
>>> result.formula, result.value, result.status
('7*zeta(3)/4 - pi^2*log(2)/4', '3.9332746456501086324e-1', 'theorem')

Each function runs the program `eulersum`, which is installed with this module.
SymPy and mpmath are imported only by the methods that return their objects.
"""

from ._catalogs import Differences, Report, Row, build, diff, read_catalog, verify
from ._evaluate import eval
from ._program import Error
from ._relations import Relation, pslq
from ._result import Result, Step, Steps

__all__ = [
    "Differences",
    "Error",
    "Relation",
    "Report",
    "Result",
    "Row",
    "Step",
    "Steps",
    "build",
    "diff",
    "eval",
    "pslq",
    "read_catalog",
    "verify",
]
