"""Running and timing commands, and the rows of the report."""

import csv
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
EULERSUM = ROOT / "target/release/eulersum"
GP = ["gp", "-q", "-f", "-s", "500M", "-D", "nbthreads=1"]

Command = Sequence[str | Path | int]


def seconds(value: float) -> str:
    if value < 1:
        return f"{value * 1000:.3g} ms"
    return f"{value:.3g} s" if value < 600 else f"{value / 60:.0f} min"


def megabytes(value: float) -> str:
    return f"{value:,.0f} MB"


@dataclass
class Row:
    """One comparison. The ratio is theirs over ours."""

    work: str
    ours: float
    peer: str
    theirs: float
    unit: Callable[[float], str] = seconds

    def __str__(self) -> str:
        ratio = self.theirs / self.ours
        shown = f"{ratio:,.0f}" if ratio >= 100 else f"{ratio:.3g}"
        return f"| {self.work} | {self.unit(self.ours)} | {self.peer}: {self.unit(self.theirs)} | {shown} |"


def run(command: Command, stdin: str = "") -> tuple[float, str]:
    """The wall time and the output of a command that must succeed."""
    clock = time.perf_counter()
    done = subprocess.run([str(word) for word in command], input=stdin, capture_output=True, text=True)
    elapsed = time.perf_counter() - clock
    require(done.returncode == 0, f"{command[0]} {command[1]} failed: {done.stderr}")
    return elapsed, done.stdout


def require(condition: bool, complaint: str) -> None:
    if not condition:
        sys.exit(f"bench: {complaint}")


def least(rounds: int, *timers: Callable[[], float]) -> list[float]:
    """The best time of each timer. They take turns, so that all meet the same machine."""
    return [min(times) for times in zip(*([timer() for timer in timers] for _ in range(rounds)), strict=True)]


def agree(first: str, second: str, digits: int) -> bool:
    with localcontext(prec=digits + 10):
        return abs(Decimal(first) / Decimal(second) - 1) < Decimal(10) ** -digits


def rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def build_command(spec: str | Path, out: Path, *options: str | int) -> Command:
    """Saved work is never used."""
    return [EULERSUM, "build", spec, "--out", out, "--fresh", *options]


def check_catalog(out: Path, name: str) -> None:
    same = (out / "catalog.csv").read_bytes() == (ROOT / "catalog" / name / "catalog.csv").read_bytes()
    require(same, f"the {name} catalog differs from the committed one")


def build_paper(out: Path, terms: str, jobs: int = 1) -> float:
    elapsed, _ = run(build_command("paper", out, "--terms", terms, "--jobs", jobs))
    check_catalog(out, "paper")
    return elapsed


def two_factor_spec(folder: Path, count: int) -> Path:
    """`count` sums of like size, a multiple of 10. The poles grow in number with the count."""
    pairs = [(a, b) for b in range(2, 1000) for a in range(1, b)][: count // 10]
    powers = [(p, q) for p in (1, 2, 3) for q in (1, 2, 3)] + [(4, 1)]
    sums = [f'"H(k)/((1009*k+{a})^{p}*(1009*k+{b})^{q})"' for a, b in pairs for p, q in powers]
    path = folder / f"two-factor-{count}.toml"
    path.write_text("[[family]]\nsums = [\n" + ",\n".join(sums) + "]\n")
    return path
