"""Runs the benchmarks and prints a table of ratios. Arguments name the parts to run."""

import os
import sys
import tempfile
from pathlib import Path

import catalogs
import functions
import memory
import relations
import scaling
import sums
import tables
from timing import require

TABLE = [
    catalogs.head,
    catalogs.auto,
    sums.digits,
    sums.series,
    sums.integrals,
    tables.reduction,
    tables.heavy,
    relations.pslq,
    functions.polygamma,
    functions.constants,
    functions.multiple,
    tables.values,
    functions.claim,
    catalogs.threads,
    catalogs.shards,
    catalogs.scale,
    memory.million,
]


def main(names: list[str]) -> None:
    parts = {part.__name__: part for part in [*TABLE, scaling.plot]}
    require(all(name in parts for name in names), f"the parts are {', '.join(parts)}")
    print("| Work | eulersum | Compared with | Ratio |\n| --- | --- | --- | --- |")
    for part in [parts[name] for name in names] or TABLE:
        with tempfile.TemporaryDirectory() as scratch:
            os.environ["EULERSUM_CACHE"] = ""
            for row in part(Path(scratch)):
                print(row, flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
