"""Powers of H, many digits, a search without a result, and memory, beside the first release."""

import json
import re
from collections.abc import Iterator
from pathlib import Path

from flint import arb, ctx
from timing import (
    EULERSUM,
    RELEASE,
    Row,
    agree,
    build_command,
    check_catalog,
    least,
    megabytes,
    released,
    require,
    rows,
    run,
)
from usage import watch


def both_builds(scratch: Path, spec: str | Path, rounds: int, *options: str | int) -> list[float]:
    times = least(
        rounds,
        lambda: run(build_command(spec, scratch / "new", *options))[0],
        lambda: run(build_command(spec, scratch / "old", *options, program=released()))[0],
    )
    check_values(scratch)
    return times


def check_values(scratch: Path) -> None:
    new, old = ([row["value"] for row in rows(scratch / name / "catalog.csv")] for name in ("new", "old"))
    require(new == old, "the two versions give different values")


def powers(scratch: Path) -> Iterator[Row]:
    spec = scratch / "powers.toml"
    spec.write_text('[[family]]\nsummand = "H(k)^m/k^2"\nfor = ["m in 2..6"]\n')
    ours, theirs = both_builds(scratch, spec, 1, "--terms", "1e7", "--jobs", 1)
    yield Row("H^m/k^2 for m = 2..6, 10^7 terms", ours, RELEASE, theirs)


def zeta(scratch: Path) -> Iterator[Row]:
    ours, theirs = both_builds(scratch, "zeta", 2, "--jobs", 1)
    yield Row("Zeta catalog", ours, RELEASE, theirs)
    options: list[str | int] = ["--terms", "1e8", "--jobs", 2]
    ours, _ = run(build_command("zeta", scratch / "new", *options))
    check_catalog(scratch / "new", "zeta")
    _, forecast = run([released(), "build", "zeta", "--dry-run", *options])
    minutes = float(re.findall(r"about ([\d.]+) min", forecast)[0])
    yield Row("Zeta catalog, 10^8 terms, two threads", ours, f"the estimate of {RELEASE}", 60 * minutes)


def evaluate(program: Path, text: str, *options: str | int) -> tuple[float, str]:
    elapsed, result = run([program, "eval", text, "--format", "json", *options])
    return elapsed, json.loads(result)["value"]


def digits(_scratch: Path) -> Iterator[Row]:
    text = "H(k)/(2k+1)^2"
    ours, theirs = (evaluate(program, text, "--digits", 10_000, "--jobs", 1) for program in (EULERSUM, released()))
    require(ours[1] == theirs[1], "the two versions give different values")
    yield Row("H_k/(2k+1)^2, 10,000 digits", ours[0], RELEASE, theirs[0])
    elapsed, value = evaluate(EULERSUM, text, "--digits", 100_000, "--jobs", 2)
    ctx.dps = 100_020
    exact = (7 * arb(3).zeta() - arb.pi() ** 2 * arb(2).log()) / 4
    require(agree(value, exact.str(100_010, radius=False), 99_998), "FLINT gives another value")
    yield Row("The same, 100,000 digits, two threads", elapsed, "100 times our time for 10,000", 100 * ours[0])


def search(_scratch: Path) -> Iterator[Row]:
    ours, theirs = (evaluate(program, "H(k)^24/k^2", "--jobs", 2) for program in (EULERSUM, released()))
    require(ours[1] == theirs[1], "the two versions give different values")
    yield Row("`H(k)^24/k^2`, which has no formula, two threads", ours[0], RELEASE, theirs[0])


def pairs_spec(folder: Path, pairs: int, highest: int) -> Path:
    """Sums over the first pairs of poles, with all powers up to the highest."""
    path = folder / "pairs.toml"
    path.write_text(f"""digits = 60
[[family]]
summand = "H(k)/((1009*k+a)^p*(1009*k+b)^q)"
for = ["b in 2..1008", "a in 1..b-1", "p in 1..{highest}", "q in 1..{highest}"]
where = ["(b-1)*(b-2)/2 + a <= {pairs}"]
""")
    return path


def memory(scratch: Path) -> Iterator[Row]:
    spec = pairs_spec(scratch, 6193, 4)
    ours = watch(build_command(spec, scratch / "new", "--jobs", 2))
    theirs = watch(build_command(spec, scratch / "old", "--jobs", 2, program=released()))
    check_values(scratch)
    yield Row("Memory for 99,088 two-factor sums", ours.megabytes, RELEASE, theirs.megabytes, megabytes)
    yield Row("The serial part of that build", ours.serial, "the whole", ours.processor)


def million(scratch: Path) -> Iterator[Row]:
    cap = 2 * 10**9
    ours = watch(build_command(pairs_spec(scratch, 250_000, 2), scratch / "new", "--jobs", 2), cap)
    yield Row("Memory for 10^6 two-factor sums", ours.megabytes, "its address space", cap / 2**20, megabytes)
