"""Whole catalogs: beside the plain loop and PARI/GP, on two threads, in shards, and at scale."""

import re
import resource
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from pathlib import Path

from timing import (
    EULERSUM,
    GP,
    HERE,
    ROOT,
    Row,
    build_command,
    build_paper,
    check_catalog,
    least,
    require,
    rows,
    run,
    two_factor_spec,
)
from usage import watch

SAMPLE_TERMS = 10**7


def plain_loop_per_term(scratch: Path) -> float:
    """Seconds for one term of all 107 sums, from every ninth sum at 10^7 terms."""
    program = scratch / "plain-loop"
    run(["cc", "-O2", HERE / "plain-loop.c", "-o", program, "-lmpfr", "-lgmp"])
    catalog = rows(ROOT / "catalog/paper/catalog.csv")
    times = []
    for row in catalog[4::9]:
        factors = re.findall(r"\((\d+)\*k\+(\d+)\)(?:\^(\d+))?", row["summand"])
        elapsed, head = run([program, SAMPLE_TERMS, *(word or "1" for factor in factors for word in factor)])
        # The loop has no tail, and no tail here is above 10^-6.
        tail = Decimal(row["value"]) - Decimal(head)
        require(0 < tail < Decimal("1e-6"), f"the plain loop is wrong for {row['summand']}")
        times.append(elapsed)
    return sum(times) / len(times) * len(catalog) / SAMPLE_TERMS


def head(scratch: Path) -> Iterator[Row]:
    per_term, peer = plain_loop_per_term(scratch), "plain loop"
    yield Row("Paper's catalog, 10^8 terms", build_paper(scratch, "1e8"), peer, per_term * 1e8)


def auto(scratch: Path) -> Iterator[Row]:
    def pari() -> float:
        elapsed, report = run([*GP, HERE / "whole-job.gp"])
        digits = re.match(r"107 sums; worst digits (\d+)", report)
        require(digits is not None and int(digits[1]) >= 280, f"PARI's routes disagree: {report}")
        return elapsed

    ours, theirs = least(5, lambda: build_paper(scratch, "auto"), pari)
    yield Row("Paper's catalog, `--terms auto`", ours, "PARI/GP", theirs)


def threads(scratch: Path) -> Iterator[Row]:
    def two_processes() -> float:
        with ThreadPoolExecutor(2) as pool:
            return sum(pool.map(lambda name: build_paper(scratch / name, "1e8"), "ab")) / 4

    ours, theirs = least(3, lambda: build_paper(scratch, "1e8", jobs=2), two_processes)
    yield Row("10^8 terms on two threads", ours, "two one-thread runs at once, per catalog", theirs)


def processor_time(work: Callable[[], object]) -> float:
    """The processor time of the commands that `work` runs."""

    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    start = used()
    work()
    return used() - start


def shards(scratch: Path) -> Iterator[Row]:
    def in_shards() -> None:
        # A new folder holds no saved work.
        with tempfile.TemporaryDirectory(dir=scratch) as out:
            common = ["paper", "--out", out, "--of", "4", "--jobs", "1"]
            for stage in ("heads", "sums"):
                for index in range(4):
                    run([EULERSUM, "shard", *common, "--stage", stage, "--index", index])
            run([EULERSUM, "merge", *common])
            check_catalog(Path(out), "paper")

    ours, theirs = least(
        3, lambda: processor_time(in_shards), lambda: processor_time(lambda: build_paper(scratch, "1e8"))
    )
    yield Row("Four shards and the merge, processor time", ours, "one process", theirs)


def scale(scratch: Path) -> Iterator[Row]:
    small, large = (two_factor_spec(scratch, count) for count in (1000, 10_000))
    few, _ = run(build_command(small, scratch / "few", "--jobs", 1))
    many, _ = run(build_command(large, scratch / "many", "--jobs", 1))
    yield Row("10,000 two-factor sums", many, "ten times 1,000 sums", 10 * few)
    serial = watch(build_command(large, scratch / "again", "--jobs", 2)).serial
    yield Row("The serial part of that build", serial, "the whole", many)
    elapsed, _ = run([EULERSUM, "diff", scratch / "many/catalog.csv", scratch / "again/catalog.csv", "--jobs", 2])
    yield Row("`diff` of two such catalogs, two threads", elapsed, "their build", many)
