"""`build`, `read_catalog`, `verify`, `diff` and `pslq`, and interrupts."""

import json
import os
import signal
import subprocess
import sys
from fractions import Fraction
from importlib import metadata
from pathlib import Path

import mpmath
import pytest

import eulersum

CHECKOUT = Path(os.environ["CHECKOUT"])
TITLE = 'A "title" with \\, \x7f and é\U0001d701'
SPEC = {"digits": 20, "family": [{"title": TITLE, "summand": "-H(k)/k^p", "for": ["p in 2..4"], "from": 1}]}


def test_the_paper_has_its_committed_bytes(tmp_path):
    rows = eulersum.build("paper", tmp_path)
    assert len(rows) == 107 and {row["status"] for row in rows} == {"theorem"}
    for name in ["catalog.csv", "appendix.tex", "standalone.tex"]:
        assert (tmp_path / name).read_bytes() == (CHECKOUT / "catalog/paper" / name).read_bytes()


def test_a_spec_is_a_dict_or_a_file(tmp_path):
    rows = eulersum.build(SPEC, tmp_path / "-a b", basis="constants")
    first = {
        "family": TITLE,
        "summand": "-H(k)/k^2",
        "start": 1,
        "status": "theorem",
        "formula": "-2*zeta(3)",
    }
    assert rows[0] == first | {"value": "-2.4041138063191885708e0"}
    assert json.loads(json.dumps(rows)) == eulersum.read_catalog(tmp_path / "-a b/catalog.csv")
    (tmp_path / "spec.toml").write_text("[[family]]\nsums = ['-H(k)/k^2']")
    assert eulersum.build(tmp_path / "spec.toml", digits=20)[0]["value"] == rows[0]["value"]
    with pytest.raises(eulersum.Error, match="unknown field `digit`"):
        eulersum.build({**SPEC, "digit": 3})
    with pytest.raises(eulersum.Error, match="missing.csv"):
        eulersum.read_catalog(tmp_path / "missing.csv")


def test_verify_and_diff(tmp_path):
    (tmp_path / "paper.tex").write_text(
        "Euler found\n\\[ \\sum_{n=1}^\\infty \\frac{H_n}{n^3} = \\frac{\\pi^4}{70} \\]"
    )
    report = eulersum.verify(tmp_path / "paper.tex")
    assert report.keys() == eulersum.Report.__annotations__.keys()
    assert (report["wrong"], report["statements"][0]["line"]) == (1, 2)
    eulersum.build(SPEC, tmp_path / "old")
    eulersum.build({"family": {"summand": "-H(k)/k^p", "for": ["p in 3..5"]}}, tmp_path / "new", digits=20)
    assert eulersum.verify(tmp_path / "old", tmp_path / "new/appendix.tex")["confirmed"] == 6
    found = eulersum.diff(tmp_path / "old", tmp_path / "new")
    assert found.keys() == eulersum.Differences.__annotations__.keys()
    assert [found["added"][0]["new_line"], found["removed"][0]["old_line"], found["changed"]] == [4, 2, []]


def relation(numbers, **options):
    found = eulersum.pslq(numbers, **options)
    assert found.keys() == eulersum.Relation.__annotations__.keys()
    sign = -1 if found["relation"] and found["relation"][0] < 0 else 1
    return found["relation"] and [sign * c for c in found["relation"]]


def test_pslq_takes_each_number_with_all_its_digits():
    large = 10**25 + 7
    with mpmath.workdps(120):
        numbers = [(large * mpmath.pi + 3) / 11, +mpmath.pi, mpmath.mpf(1)]
    assert relation(numbers) == [11, -large, -3]
    result = eulersum.eval("H(k)/(2k+1)^2")
    assert relation([result, "zeta(3)", "pi^2*log(2)"]) == [4, -7, 1]
    assert relation([result.mpmath(), "zeta(3)", "pi^2*log(2)"]) == [4, -7, 1]
    assert relation([Fraction(1, 3), 2]) == [6, -1]
    assert relation([mpmath.pi, mpmath.e, mpmath.euler]) is None
    with pytest.raises(eulersum.Error, match="finite"):
        eulersum.pslq([mpmath.inf, 1])


INTERRUPTED = """
import os, signal, eulersum
signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job starts without it.
try:
    {call}
except KeyboardInterrupt:
    try:
        os.wait()
    except ChildProcessError:
        print("no process is left")
"""


@pytest.mark.parametrize(
    "call",
    ["eulersum.build('paper', 'out', terms='1e10')", "eulersum.eval(['H(k)/k^2'] * 9, 3000, terms='1e10')"],
)
def test_long_work_shows_progress_and_ends_at_an_interrupt(tmp_path, call):
    code = INTERRUPTED.format(call=call)
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", code], cwd=tmp_path, text=True, **pipes) as python:
        progress = next(line for line in python.stderr if " of " in line and not line.startswith("note"))
        python.send_signal(signal.SIGINT)
        assert python.stdout.read() == "no process is left\n", progress
    if "build" in call:
        assert sum(log.stat().st_size for log in tmp_path.glob("out/.work/*.log")) > 0
        assert not (tmp_path / "out/catalog.csv").exists()


def test_the_wheel_has_its_notices_and_types():
    files = {file.name: file for file in metadata.files("eulersum")}
    assert {"LICENSE", "LGPL-3.0.txt", "GPL-3.0.txt", "crates.txt", "py.typed"} <= files.keys()
    notice, crates = files["NOTICE.txt"].read_text(), files["crates.txt"].read_text()
    assert "gmplib.org" in notice and "mpfr.org" in notice
    # The notice names the versions of GMP and MPFR that this release of the crate has.
    assert "gmp-mpfr-sys 1.7." in crates
    assert not Path(eulersum.__file__).is_relative_to(CHECKOUT)
