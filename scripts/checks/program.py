"""Running the program under test."""

import csv
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CATALOGS = ["paper", "zeta", "sequel", "integrals"]


def output(command: list[str | Path], stdin: str = "") -> str:
    """What a command prints. The check ends if it fails."""
    done = subprocess.run(command, input=stdin, capture_output=True, text=True, timeout=1800, check=False)
    if done.returncode != 0:
        sys.exit(f"{command} failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return done.stdout


def eulersum(*arguments: str | Path, stdin: str = "") -> str:
    return output([ROOT / "target/release/eulersum", *arguments], stdin)


def table(name: str) -> Path:
    return ROOT / "catalog" / name / "catalog.csv"


def rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def expect(holds: bool, what: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {what}")
    print(f"ok: {what}", flush=True)
