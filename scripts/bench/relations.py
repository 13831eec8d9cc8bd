"""`pslq` beside FLINT's LLL and PARI's `lindep`, on the powers of 3^(1/r) - 2^(1/s)."""

import time
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path

from flint import arb, ctx, fmpz_mat, fmpz_poly
from timing import EULERSUM, GP, Row, least, require, run


def compare(scratch: Path, r: int, s: int, digits: int, rounds: int) -> Iterator[Row]:
    ctx.dps = digits + 50
    alpha = arb(3).root(r) - arb(2).root(s)
    powers = [alpha**n for n in range(r * s + 1)]
    numbers = ["1"] + [f"{Decimal(x.str(digits, radius=False)):e}" for x in powers[1:]]
    path = scratch / "numbers.txt"
    path.write_text("\n".join(numbers) + "\n")
    # The minimal polynomial is a resultant, which owes nothing to any search.
    _, exact = run(GP, f"print(Vecrev(polresultant((x+y)^{r}-3, y^{s}-2, y)))")
    minimal = fmpz_poly([int(c) for c in exact.strip("[]\n").split(",")])

    def check(who: str, coefficients: list[int]) -> None:
        require(fmpz_poly(coefficients) in (minimal, -minimal), f"{who} missed the minimal polynomial")

    def ours() -> float:
        elapsed, relation = run([EULERSUM, "pslq", path, "--jobs", 1])
        check("eulersum", [int(c) for c in relation.split()])
        return elapsed

    def flint() -> float:
        column = [(x * arb(10) ** digits).mid().floor().unique_fmpz() for x in powers]
        lattice = fmpz_mat([[int(i == j) for j in range(len(column))] + [x] for i, x in enumerate(column)])
        clock = time.perf_counter()
        reduced = lattice.lll()
        elapsed = time.perf_counter() - clock
        check("FLINT", [int(c) for c in reduced.tolist()[0][:-1]])
        return elapsed

    def pari() -> float:
        script = f'default(realprecision,{digits}); print(Vec(lindep(readvec("{path}"))))'
        elapsed, relation = run(GP, script)
        check("PARI", [int(c) for c in relation.strip("[]\n").split(",")])
        return elapsed

    peers = {"FLINT": flint, "PARI/GP": pari} if rounds > 1 else {"FLINT": flint}
    mine, *others = least(rounds, ours, *peers.values())
    for peer, theirs in zip(peers, others, strict=True):
        yield Row(f"`pslq`, {len(powers)} numbers, {digits:,} digits", mine, peer, theirs)


def pslq(scratch: Path) -> Iterator[Row]:
    yield from compare(scratch, 7, 8, 750, 3)
    yield from compare(scratch, 8, 9, 1200, 3)
    yield from compare(scratch, 10, 12, 3500, 1)
