"""The memory of large builds."""

from collections.abc import Iterator
from pathlib import Path

from timing import Row, build_command, megabytes
from usage import watch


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


def million(scratch: Path) -> Iterator[Row]:
    cap = 2 * 10**9
    ours = watch(build_command(pairs_spec(scratch, 250_000, 2), scratch / "new", "--jobs", 2), cap)
    yield Row("Memory for 10^6 two-factor sums", ours.megabytes, "its address space", cap / 2**20, megabytes)
