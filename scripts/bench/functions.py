"""Polygamma values and constants beside FLINT and PARI, and a formula beside its direct sum.

Every side is timed inside a new process, without its start-up, so every cache is cold.
"""

import functools
import json
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from timing import EULERSUM, GP, ROOT, Command, Row, agree, least, require, run

FLINT = """
import sys, time
from flint import acb, arb, ctx
digits = int(sys.argv[1])
ctx.dps = digits + 5
clock = time.perf_counter()
total = acb({expression})
print(time.perf_counter() - clock, total.real.str(digits, radius=False))
"""
# gp's clock counts milliseconds, so `date` times it, and an empty interval is taken off.
PARI = """default(parisizemax, 8 * 10^9);
default(realprecision, {digits});
now() = extern("date +%s%N");
gap = vecmin(vector(9, i, my(t = now()); now() - t));
t = now(); s = real({expression}); t = now() - t;
print((t - gap) \\ 1000, "e-6 ", strprintf("%.{digits}f", s))
"""


@functools.cache
def harness() -> str:
    command: Command = ["cargo", "bench", "--manifest-path", ROOT / "Cargo.toml", "--bench", "formulas"]
    messages = map(json.loads, run([*command, "--no-run", "--message-format=json"])[1].splitlines())
    return str(next(m["executable"] for m in messages if m.get("target", {}).get("name") == "formulas"))


def timer(command: Command, values: list[str], stdin: str = "") -> Callable[[], float]:
    """Runs a command that prints its own time and a value, and keeps the value."""

    def measure() -> float:
        elapsed, value = run(command, stdin)[1].split()
        values.append(value)
        return float(elapsed)

    return measure


def compare(work: str, digits: int, rounds: int, ours: str, pari: str = "", flint: str = "") -> Iterator[Row]:
    values: list[str] = []
    peers = {}
    if pari:
        peers["PARI/GP"] = timer(GP, values, PARI.format(digits=digits, expression=pari))
    if flint:
        peers["FLINT"] = timer([sys.executable, "-c", FLINT.format(expression=flint), digits], values)
    mine, *others = least(rounds, timer([harness(), ours, digits], values), *peers.values())
    require(all(agree(value, values[0], digits - 3) for value in values), f"the values of {work} differ")
    theirs, peer = min(zip(others, peers, strict=True))
    yield Row(f"{work}, {digits:,} digits", mine, peer, theirs)


def polygamma(_scratch: Path) -> Iterator[Row]:
    ours = "+".join(f"psi({q},2/3)" for q in range(9))
    pari = "psi(2/3) + sum(q = 1, 8, (-1)^(q+1) * q! * zetahurwitz(q+1, 2/3))"
    flint = "sum((acb(2) / 3).polygamma(q) for q in range(9))"
    yield from compare("psi(q,2/3) for q = 0..8", 1000, 10, ours, pari, flint)


def constants(_scratch: Path) -> Iterator[Row]:
    for s in (3, 7):
        yield from compare(f"zeta({s})", 30_000, 3, f"zeta({s})", f"zeta({s})", f"arb({s}).zeta()")
    # PARI's accelerated sum stands for the peers' general L-functions.
    yield from compare("beta(4)", 30_000, 3, "beta(4)", "sumalt(k = 0, (-1)^k / (2*k+1)^4)")
    yield from compare("Li_4(1/2)", 30_000, 3, "polylog(4,1/2)", "polylog(4,1/2)")


def multiple(_scratch: Path) -> Iterator[Row]:
    yield from compare("`mzv(5,3)`", 1000, 10, "mzv(5,3)", "zetamult([5,3])")
    yield from compare("`mpl(2,1,I,-1)`", 1000, 10, "re(mpl(2,1,I,-1))", "polylogmult([2,1],[I,-1])")


def claim(_scratch: Path) -> Iterator[Row]:
    command: Command = [EULERSUM, "eval", "H(k)/(3*k+2)^4", "--digits", 280, "--basis", "polygamma"]
    for terms, rounds in (("1e8", 1), ("auto", 20)):
        options: Command = ["--terms", terms, "--jobs", 1, "--format", "json"]
        results = [json.loads(run([*command, *options])[1]) for _ in range(rounds)]
        values: list[str] = []
        (formula,) = least(20, timer([harness(), results[0]["formula"], 280], values))
        require(set(values) == {results[0]["value"]}, "the formula and the direct sum differ")
        direct = min(result["evidence"]["direct_seconds"] for result in results)
        yield Row("The formula for H_k/(3k+2)^4, 280 digits", formula, f"our direct sum, `--terms {terms}`", direct)
