"""Single sums and integrals, proved and checked, beside a peer that only gives their values."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path

from functions import FLINT, PARI, timer
from timing import EULERSUM, GP, ROOT, Row, agree, least, require, rows, run


def evaluate(texts: list[str], *options: str | int) -> tuple[float, list[str]]:
    """The time of the whole process, and the values. Each must be a theorem."""
    elapsed, lines = run([EULERSUM, "eval", "-", "--format", "json", *options], "\n".join(texts))
    results = [json.loads(line) for line in lines.splitlines()]
    require(all(result["status"] == "theorem" for result in results), f"one of {texts} has no theorem")
    return elapsed, [result["value"] for result in results]


def beside_pari(work: str, texts: list[str], digits: int, rounds: int, pari: str, name: str) -> Row:
    """`pari` gives the value of the last text."""
    values: list[str] = []

    def ours() -> float:
        elapsed, own = evaluate(texts, "--digits", digits, "--jobs", 1)
        values.append(own[-1])
        return elapsed

    mine, theirs = least(rounds, ours, timer(GP, values, PARI.format(digits=digits + 20, expression=pari)))
    require(all(agree(value, values[0], digits - 3) for value in values), f"the values of {work} differ")
    return Row(f"{work}, {digits:,} digits", mine, f"PARI/GP's `{name}`", theirs)


def digits(_scratch: Path) -> Iterator[Row]:
    elapsed, (value,) = evaluate(["H(k)/(2k+1)^2"], "--digits", 100_000, "--jobs", 2)
    formula = FLINT.format(expression="(7 * arb(3).zeta() - arb.pi() ** 2 * arb(2).log()) / 4")
    theirs, exact = run([sys.executable, "-c", formula, 100_010])[1].split()
    require(agree(value, exact, 99_998), "FLINT gives another value")
    yield Row("`H(k)/(2k+1)^2`, 100,000 digits, two threads", elapsed, "FLINT, its formula alone", float(theirs))


def series(_scratch: Path) -> Iterator[Row]:
    text = "H(k)/(k^3*2^k)"
    yield beside_pari(f"`{text}`", [text], 20_000, 3, "(h = 0.) + suminf(k = 1, (h += 1./k)/k^3 >> k)", "suminf")
    text = "0.9999^k/k"
    yield beside_pari(f"`{text}`", [text], 50, 3, "(x = 1.) * suminf(k = 1, (x = x*9999/10000)/k)", "suminf")


def integrals(_scratch: Path) -> Iterator[Row]:
    texts = [row["summand"] for row in rows(ROOT / "catalog/integrals/catalog.csv")][10::21]
    bodies = [text.removeprefix("int(").removesuffix(", x=0..1)") for text in texts]
    pari = "[" + ", ".join(f"intnum(x = 0, 1, {body})" for body in bodies) + f"][{len(bodies)}]"
    yield beside_pari(f"{len(texts)} integrals of the catalog", texts, 100, 3, pari, "intnum")
