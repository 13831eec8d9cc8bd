"""Draws docs/scaling.svg: time against terms, digits and number of sums, on one thread."""

from collections.abc import Iterator
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure
from timing import ROOT, Row, build_command, build_paper, run, two_factor_spec


def plot(scratch: Path) -> Iterator[Row]:
    def timed(spec: str | Path, *options: str | int) -> float:
        return run(build_command(spec, scratch, "--terms", "auto", "--jobs", 1, *options))[0]

    terms, digits, sums = [10**n for n in range(3, 10)], [30, 100, 280, 1000, 3000, 10_000], [10, 100, 1000, 10_000]
    panels = [
        ("terms", "107 sums, 280 digits", terms, [build_paper(scratch, str(n)) for n in terms]),
        ("digits", "107 sums, terms auto", digits, [timed("paper", "--digits", n) for n in digits]),
        ("sums", "two factors, 280 digits, terms auto", sums, [timed(two_factor_spec(scratch, n)) for n in sums]),
    ]
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "eulersum"})
    figure = Figure(figsize=(10, 3.2), layout="constrained")
    for axes, (name, title, sizes, times) in zip(figure.subplots(1, 3, sharey=True), panels, strict=True):
        axes.loglog(sizes, times, marker="o")
        axes.set(xlabel=name, title=title)
        axes.grid(alpha=0.3)
    figure.axes[0].set_ylabel("seconds on one thread")
    figure.savefig(ROOT / "docs/scaling.svg", metadata={"Date": None})
    yield from ()
