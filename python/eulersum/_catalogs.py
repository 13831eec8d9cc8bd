"""Building, reading, checking and comparing catalogs. The records are plain dicts."""

from __future__ import annotations

import json
import os
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TypedDict, Union, cast

from ._evaluate import Basis, texts
from ._program import flags, run
from ._result import Status
from ._text import Text

File = Union[str, "os.PathLike[str]"]


class Row(TypedDict):
    """A row of `catalog.csv`. The formula and the value are text, and may be empty."""

    family: str
    summand: str
    start: int
    status: Status
    formula: str
    value: str


class Report(TypedDict):
    """What `verify` found. Each statement has its `file`, `line`, `text`, `verdict` and `faults`."""

    confirmed: int
    wrong: int
    not_checked: int
    steps_not_checked: int
    passed_over: int
    displays_passed_over: list[dict[str, Any]]
    notes: list[str]
    statements: list[dict[str, Any]]


class Differences(TypedDict):
    """What `diff` found. An item has the `summand`, the rows `old` and `new`, and `reasons`."""

    added: list[dict[str, Any]]
    removed: list[dict[str, Any]]
    changed: list[dict[str, Any]]
    rewritten: list[dict[str, Any]]
    not_compared: list[Any]


def name_of(path: File) -> str:
    """To the program, `-` is standard input."""
    name = os.path.expanduser(path)
    return f"./{name}" if name == "-" else name


def toml_value(value: object) -> str:
    if isinstance(value, (bool, int)):
        return json.dumps(value)
    if isinstance(value, (list, tuple)):
        return f"[{', '.join(map(toml_value, value))}]"
    # TOML's strings are JSON's, but that DEL must be escaped.
    return json.dumps(Text(value).text, ensure_ascii=False).replace("\x7f", "\\u007f")


def toml(spec: Mapping[str, Any]) -> str:
    def lines(table: Mapping[str, Any]) -> str:
        if not isinstance(table, Mapping):
            raise TypeError(f"a family is a dict, not {type(table).__name__}")
        return "".join(f"{toml_value(key)} = {toml_value(x)}\n" for key, x in table.items() if x is not None)

    families = spec.get("family", [])
    tables = [families] if isinstance(families, Mapping) else families
    return lines({**spec, "family": None}) + "".join(f"[[family]]\n{lines(table)}" for table in tables)


def build(
    spec: File | Mapping[str, Any],
    out: File | None = None,
    *,
    digits: int | None = None,
    terms: int | str | None = None,
    basis: Basis | None = None,
    constants: Sequence[object] = (),
    long_search: bool = False,
    deep: bool = False,
    style: str | None = None,
    templates: File | None = None,
    width: int | None = None,
    fresh: bool = False,
    kernel: str | None = None,
    jobs: int | None = None,
    progress: bool = True,
) -> list[Row]:
    """Computes and checks every sum of a spec, and returns the rows of its catalog.

    `spec` is a TOML file, a dict with the same keys, or one of "paper", "zeta", "sequel" and "integrals":

        build({"digits": 30, "family": [{"summand": "H(k)/k^p", "for": ["p in 2..6"]}]}, "appendix")

    The folder `out` gets `catalog.csv`, the LaTeX and the saved work, from which an interrupted build goes on.
    Without it nothing is kept. The options are those of the command, and override the spec's keys.
    A sum that fails its check is a row with the status "failed".
    """
    options = flags(
        digits=digits, terms=terms, basis=basis, constant=texts(constants), long_search=long_search
    )
    options += flags(style=style, templates=templates, width=width)
    options += flags(deep=deep, fresh=fresh, kernel=kernel, jobs=jobs)
    name, text = ("-", toml(spec)) if isinstance(spec, Mapping) else (name_of(spec), "")
    with tempfile.TemporaryDirectory() as scratch:
        folder = scratch if out is None else name_of(out)
        run(["build", *options, *flags(out=folder), "--", name], text, progress).output()
        return read_catalog(folder, progress=progress)


def read_catalog(path: File, *, progress: bool = True) -> list[Row]:
    """The rows of a `catalog.csv`, or of that in a folder. It may have been through a spreadsheet."""
    with tempfile.TemporaryDirectory() as scratch:
        run(["render", *flags(format="json", out=scratch), "--", in_folder(path)], progress=progress).output()
        return cast(list[Row], json.loads(Path(scratch, "catalog.json").read_text(encoding="utf-8")))


def in_folder(path: File) -> str:
    name = name_of(path)
    return os.path.join(name, "catalog.csv") if os.path.isdir(name) else name


def verify(*files: File, jobs: int | None = None, progress: bool = True) -> Report:
    """Checks every identity of manuscripts in LaTeX or Markdown, and of catalogs.

    A wrong statement raises nothing: it is counted in "wrong", and listed with its faults.
    """
    arguments = ["verify", *flags(format="json", jobs=jobs), "--", *map(in_folder, files)]
    return cast(Report, run(arguments, progress=progress).json())


def diff(
    old: File, new: File, *, whole: bool = False, jobs: int | None = None, progress: bool = True
) -> Differences:
    """Compares two catalogs or manuscripts by meaning. With `whole`, the sums before `\\appendix` count too."""
    arguments = ["diff", *flags(format="json", whole=whole, jobs=jobs), "--", in_folder(old), in_folder(new)]
    return cast(Differences, run(arguments, progress=progress).json())
