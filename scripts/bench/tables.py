"""Multiple zeta values: their reduction beside Sage, the heaviest tables, and all their values beside PARI."""

import itertools
import sys
from collections.abc import Iterator
from pathlib import Path

from functions import compare
from sums import beside_pari, evaluate
from timing import EULERSUM, Row, agree, require, run
from usage import watch

# Sage has the smallest index first. `phi` gives the coordinates in its basis; `simplify_full` takes longer.
SAGE = """
import sys, time
import sage.all__sagemath_schemes
from sage.modular.multiple_zeta import Multizeta
clock = time.perf_counter()
constant = Multizeta(*map(int, sys.argv[1].split(",")[::-1]))
constant.phi()
print(time.perf_counter() - clock, constant.n(200))
"""


def reduction(_scratch: Path) -> Iterator[Row]:
    for indices in ("5,2,1", "5,1,3,2", "5,1,3,3"):
        ours, (value,) = evaluate([f"mzv({indices})"], "--jobs", 1)
        theirs, their_value = run([sys.executable, "-c", SAGE, indices])[1].split()
        require(agree(value, their_value, 30), "Sage gives another value")
        yield Row(f"Reducing `mzv({indices})`", ours, "Sage's `Multizeta`", float(theirs))


def heavy(_scratch: Path) -> Iterator[Row]:
    """Each sum needs the tables of its level up to its weight."""
    for level, weight, text in [
        (1, 16, "H(k)^3/k^13"),
        (1, 18, "H(k)^3/k^15"),
        (2, 9, "(-1)^k*H(k)^3/k^6"),
        (2, 10, "(-1)^k*H(k)^3/k^7"),
        (3, 7, "H(k)^2*H(k,3)/(3k+1)^2"),
        (4, 6, "(-1)^k*H(k)^3/(2k+1)^3"),
        (6, 5, "(-1)^k*H(k)^3/(3k+1)^2"),
        (8, 4, "H(k)*H(2k)/(8k+1)^2"),
    ]:
        used = watch([EULERSUM, "eval", text, "--deep", "--jobs", 2])
        work = f"The tables of level {level} through weight {weight}, two threads, {used.megabytes:,.0f} MB"
        yield Row(work, used.elapsed, "their processor time", used.processor)


def values(_scratch: Path) -> Iterator[Row]:
    def indices(letters: tuple[str, ...]) -> str:
        return ",".join(str(len(part) + 1) for part in "".join(("0", *letters)).split("1"))

    words = itertools.chain.from_iterable(itertools.product("01", repeat=n) for n in range(11))
    texts = [f"mzv({indices(word)})" for word in words]
    work = f"All {len(texts):,} multiple zeta values through weight 12"
    yield from compare(work, 100, 3, "+".join(texts), "vecsum(zetamultall(12))")
    yield beside_pari("Each of those with its reduction", texts, 100, 3, "zetamultall(12)[2047]", "zetamultall")
