"""Evaluates what eulersum exports, in PARI/GP, SymPy and Mathics3, against its own values."""

import csv
import json
import sys
import tempfile
import tomllib
from decimal import Decimal, getcontext
from pathlib import Path

from program import CATALOGS, ROOT, eulersum, expect, output, rows, table

# The digits that must agree, and those to work with, since terms cancel.
# Mathics3 divides complex numbers in doubles.
DIGITS = {"pari": (30, 60), "sympy": (30, 35), "mathematica": (12, 25)}
# The rows that Mathics3 takes of a catalog.
SAMPLE = 4
TITLE = 'A "title" with \\ and *) and é'

FILES = {"pari": "catalog.gp", "sympy": "catalog.py", "mathematica": "catalog.wl"}


def evaluate(system: str, setup: str, expressions: list[str], folder: Path) -> list[str]:
    """The value of each expression, after the code in `setup`."""
    script, working = folder / "script", DIGITS[system][1]
    if system == "pari":
        lines = [f'printf("= %.{working}e\\n", real({each}));' for each in expressions]
        script.write_text("\n".join([f"\\p {working}", setup, *lines, "quit"]), encoding="utf-8")
        printed = output(["gp", "-q", "-f", "-s", "200M", script])
    elif system == "sympy":
        lines = [f'print("=", N({each}, {working}).as_real_imag()[0])' for each in expressions]
        script.write_text("\n".join(["from sympy import *", setup, *lines]), encoding="utf-8")
        printed = output([sys.executable, script])
    else:
        # Mathics3 gives a complex number the precision of its worse part, which is the noise of a real RootSum.
        real = f"r_RootSum :> Re[N[r, {working}]]"
        lines = [f'Print["= ", InputForm[Re[N[({each}) /. {real}, {working}]]]];' for each in expressions]
        script.write_text("\n".join([setup, *lines]), encoding="utf-8")
        printed = output([Path(sys.executable).with_name("mathics3"), "--quiet", "--file", script])
    return [line[2:] for line in printed.splitlines() if line.startswith("= ")]


def agrees(printed: str, value: str, digits: int) -> bool:
    mantissa, _, exponent = printed.replace(" ", "").partition("*^")
    try:
        number = Decimal(mantissa.partition("`")[0]).scaleb(int(exponent or 0))
    except ArithmeticError:
        return False
    return abs(number - Decimal(value)) <= abs(Decimal(value)).scaleb(-digits)


def compare(what: str, system: str, names: list[str], printed: list[str], values: list[str]) -> None:
    cases = zip(names, printed, values)
    wrong = [f"{name} gives {own:.200}" for name, own, value in cases if not agrees(own, value, DIGITS[system][0])]
    report = f"{what} in {system}: {len(printed)} of {len(values)} {' '.join(wrong[:5])}"
    expect(len(printed) == len(values) and not wrong, report)


def check_sums(system: str, folder: Path) -> None:
    text = (ROOT / "tests/data/exports.txt").read_text(encoding="utf-8")
    sums = [line for line in text.splitlines() if not line.startswith("#")]
    if system == "mathematica":
        # Mathics3 has no derivatives of zeta.
        sums = [each for each in sums if not each.startswith("log(k)")]
    results = eulersum("eval", "-", "--format", "json", stdin="\n".join(sums)).splitlines()
    values = [json.loads(line)["value"] for line in results]
    exports = [eulersum("eval", each, "--format", system).splitlines() for each in sums]
    # A result is the last line, and may end in a remark.
    formulas = [lines[-1].partition("  ")[0] for lines in exports]
    setup = "\n".join(dict.fromkeys("\n".join(lines[:-1]) for lines in exports))
    compare("sums", system, sums, evaluate(system, setup, formulas, folder), values)


def check_catalog(system: str, entries: list[dict[str, str]], name: str, folder: Path) -> None:
    if system == "mathematica":
        # Mathics3 is slow, and loops on the real part of a polylogarithm.
        entries = [each for each in entries if "(polylog(" not in each["formula"]]
        entries = entries[:: -(-len(entries) // SAMPLE)]
    with (folder / "rows.csv").open("w", encoding="utf-8", newline="") as table_file:
        writer = csv.DictWriter(table_file, list(entries[0]))
        writer.writeheader()
        writer.writerows(entries)
    eulersum("render", folder / "rows.csv", "--out", folder, "--format", system)
    file, chosen = folder / FILES[system], range(len(entries))
    setup, formula, value = {
        "pari": (f'read("{file}");', "catalog[{0}+1][5]", "catalog[{0}+1][6]"),
        "sympy": ("from catalog import catalog", "catalog[{0}].formula", "catalog[{0}].value"),
        "mathematica": (f'Get["{file}"];', "catalog[[{0}+1, 5]]", "catalog[[{0}+1, 6]]"),
    }[system]
    expressions = [column.format(i) for i in chosen for column in (formula, value)]
    printed = evaluate(system, setup, expressions, folder)
    names, values = ([entries[i][column] for i in chosen for _ in range(2)] for column in ("summand", "value"))
    compare(f"formulas and values of {name}", system, names, printed, values)


def check_letters(system: str, folder: Path) -> None:
    *setup, line = eulersum("eval", "H(k)/((k+N)(k+t_1)^2)", "--format", system).splitlines()
    case = {
        "pari": "({})(1/3, 2/7)",
        "sympy": "({}).subs({{Nv: Rational(1, 3), t1: Rational(2, 7)}})",
        "mathematica": "({}) /. {{Nv -> 1/3, t1 -> 2/7}}",
    }[system].format(line.partition("  ")[0])
    value = json.loads(eulersum("eval", "H(k)/((k+1/3)(k+2/7)^2)", "--format", "json"))["value"]
    compare("a formula in letters", system, [case], evaluate(system, "\n".join(setup), [case], folder), [value])


def check_functions(system: str, folder: Path) -> None:
    """Formulas in n, at one n, against the sum as it was typed."""
    spec = tomllib.loads((ROOT / "tests/data/functions-of-n.toml").read_text(encoding="utf-8"))
    sums = [each for each in spec["family"][1]["sums"] if "n" in each and "- H(n)" not in each]
    at_seven = {"pari": "({})(7)", "sympy": "({}).subs(n, 7).doit()", "mathematica": "({}) /. n -> 7"}[system]
    exports = [eulersum("eval", each, "--format", system).splitlines() for each in sums]
    cases = [at_seven.format(lines[-1].partition("  ")[0]) for lines in exports]
    values = [json.loads(eulersum("eval", each, "--set", "n=7", "--format", "json"))["value"] for each in sums]
    setup = "\n".join(dict.fromkeys("\n".join(lines[:-1]) for lines in exports))
    compare("formulas in n", system, sums, evaluate(system, setup, cases, folder), values)


def check_long_numbers(system: str, folder: Path) -> None:
    """Python reads no integer of over 4,300 digits."""
    formula, value = f"{'7' * 5000}/{'3' * 4999}4", f"2.{'3' * 4990}e0"
    entry = rows(table("paper"))[0] | {"formula": formula, "value": value}
    check_catalog(system, [entry], "a catalog with long numbers", folder)


def main() -> None:
    getcontext().prec = 120
    for system in sys.argv[1:] or FILES:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            check_sums(system, folder)
            check_letters(system, folder)
            check_functions(system, folder)
            awkward = rows(table("paper"))[0] | {"family": TITLE, "status": "experimental"}
            check_catalog(system, [awkward], "a catalog with an awkward title", folder)
            if system == "sympy":
                (folder / "long").mkdir()
                check_long_numbers(system, folder / "long")
            for catalog in CATALOGS:
                (folder / catalog).mkdir()
                with_values = [row for row in rows(table(catalog)) if row["value"]]
                check_catalog(system, with_values, catalog, folder / catalog)


if __name__ == "__main__":
    main()
