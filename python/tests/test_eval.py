"""`eval` and its results. The reference values come from mpmath."""

import subprocess
import sys
from fractions import Fraction

import mpmath
import pytest
import sympy
from sympy import EulerGamma, Integral, Rational, Sum, Symbol, harmonic, log, oo, pi, zeta

import eulersum

k, n = sympy.symbols("k n", integer=True, positive=True)
x = Symbol("x")


def agree(expr, result):
    with mpmath.workdps(45):
        return abs(mpmath.mpmathify(expr.evalf(45)) - result.mpmath()) < 1e-40


@pytest.mark.parametrize(
    "given",
    [
        "H(k)/(2k+1)^2",
        "\\sum_{n=1}^\\infty\n\\frac{H_n}{(2n+1)^2}",
        "Sum[HarmonicNumber[k]/(2 k + 1)^2, {k, 1, Infinity}]",
        Sum(harmonic(n) / (2 * n + 1) ** 2, (n, 1, oo)),
        harmonic(k) / (4 * (k + 0.5) ** 2),
        Sum(harmonic(i := sympy.Dummy("i")) / (2 * i + 1) ** 2, (i, 1, oo)),
    ],
)
def test_a_sum_in_any_spelling(given):
    result = eulersum.eval(given, digits=20)
    assert (result.status, result.value, result.conditions) == ("theorem", "3.9332746456501086324e-1", [])
    assert result.sympy() == 7 * zeta(3) / 4 - pi**2 * log(2) / 4
    assert result.evidence["digits_agreed"] >= 20


def test_integrals_and_constants():
    assert eulersum.eval(Integral(log(1 + x) ** 2 / x, (x, 0, 1))).sympy() == zeta(3) / 4
    assert eulersum.eval(sympy.polygamma(1, Rational(1, 4), evaluate=False)).formula == "pi^2 + 8*catalan"
    assert eulersum.eval("mzv(2,1)-zeta(3)").sympy() == 0
    assert eulersum.eval(Fraction(1, 8), 3).value == "1.25e-1"


@pytest.mark.parametrize(
    "expr",
    [
        sympy.bernoulli(1, evaluate=False) + sympy.E,
        zeta(3, Rational(1, 3)) + sympy.gamma(Rational(1, 3)) * EulerGamma,
        sympy.acot(-2) + sympy.Catalan + sympy.GoldenRatio,
        Sum(1 / k**2, (k, 2, 5)),
        sympy.polylog(2, 1 + sympy.I),
    ],
)
def test_sympy_keeps_its_conventions(expr):
    assert agree(expr.doit(), eulersum.eval(expr))


def test_a_formula_has_the_symbols_that_were_given():
    assert eulersum.eval(Sum(harmonic(k) / k, (k, 1, n))).sympy() == harmonic(n) ** 2 / 2 + harmonic(n, 2) / 2
    for name in ["gamma", "E", "N", "t_1", "long name"]:
        own = Symbol(name)
        total = Sum(1 / (k + own) ** 2, (k, 1, oo))
        result = eulersum.eval(total)
        assert result.sympy() == sympy.polygamma(1, own + 1) and result.value is None and result.conditions
        assert eulersum.eval(total, set={own: 1}).sympy() == pi**2 / 6 - 1


def test_constants_that_sympy_lacks_cancel_and_go_back():
    first, second = eulersum.eval(["(-1)^k*H(k)/k^5", "2*(-1)^k*H(k)/k^5+log(k)/k^2"])
    assert not (second.sympy() - 2 * first.sympy()).has(type(eulersum.eval("mzv(-5,1)").sympy()))
    assert eulersum.eval(second.sympy()).value == second.value
    assert agree(second.sympy(), second)


def test_no_digit_is_lost():
    result = eulersum.eval("H(k)/k^2", digits=5000)
    number = result.mpmath()
    assert mpmath.mp.dps == 15
    with mpmath.workdps(5020):
        assert abs(number - 2 * mpmath.apery) < mpmath.mpf(10) ** -4999
    only_a_value = eulersum.eval("H(k)*sin(k)/k", digits=60)
    assert (only_a_value.status, only_a_value.formula) == ("no-formula", None)
    assert abs(only_a_value.sympy() - Rational(only_a_value.value)) < 1e-59


@pytest.mark.parametrize(
    "text, value", [("-1/4-2*I", -0.25 - 2j), ("-I/8", -0.125j), ("1/16+I", 0.0625 + 1j)]
)
def test_a_complex_value(text, value):
    assert eulersum.eval(text).mpmath() == value


def test_the_options_of_the_command():
    assert eulersum.eval("1/(k+1)^2", start=0).formula == eulersum.eval("1/k^2").formula
    assert "psi" in eulersum.eval("H(k)/(2k+1)^2", basis="polygamma").formula
    assert eulersum.eval("1/k^2", terms=5000, kernel="portable", jobs=1).evidence["terms"] == 5000
    assert eulersum.eval("H(k)/(k+t)^2", set={"t": Fraction(1, 2)}).sum == eulersum.eval("H(k)/(k+1/2)^2").sum
    assert eulersum.eval("-1/k^2").value.startswith("-1.6449")


def test_an_unproved_formula_is_marked_everywhere():
    guess, theorem = eulersum.eval(["sum((zeta(k)-1)/k, k=2..infinity)", "H(k)/k^2"])
    assert guess.status == "experimental"
    assert (
        "\\overset{?}{=}" in guess.latex()
        and "not proved" in guess._repr_latex_()
        and "not proved" in repr(guess)
    )
    with pytest.warns(UserWarning, match="not proved"):
        assert guess.sympy() == 1 - EulerGamma
    assert theorem.latex() == "\\sum_{k=1}^\\infty \\frac{H_k}{k^2} = 2\\zeta(3)"
    assert "?" not in theorem._repr_latex_() and guess.steps() == []


def test_steps_end_in_the_formula():
    result = eulersum.eval("H(k)^2/(k+1)^3")
    steps = result.steps()
    assert len(steps) > 1 and steps[-1]["equal"][-1] == result.formula
    assert steps._repr_markdown_().count("$$") == 2 * len(steps)


def test_a_note_on_the_reading_is_shown_and_kept(capsys):
    result = eulersum.eval("\\sum \\frac{1}{n^2}", progress=False)
    assert result.notes and result.notes[0] in capsys.readouterr().err


@pytest.mark.parametrize("text", ["1/k", "H(k)/(k-2)^2", "H(k", "", "1/2k^2; rm x"])
def test_bad_input_has_the_message_of_the_command(text):
    with pytest.raises(eulersum.Error) as caught:
        eulersum.eval(text)
    said = subprocess.run(
        ["eulersum", "eval", "--", text], capture_output=True, text=True, check=False
    ).stderr
    assert said.rstrip().endswith(f"error: {caught.value}")


@pytest.mark.parametrize(
    "given, options, cause",
    [
        (1 / (k + 1 / 3) ** 2, {}, "has been rounded"),
        ("1/(k+t)^2", {"set": {"t": 1 / 3}}, "has been rounded"),
        (Sum(sympy.Function("g")(k + 1) / k**3, (k, 1, oo)), {}, "g has no definition"),
        (Sum(1 / k**2, (k, 5, 2)), {}, "backwards"),
        ("1/k^2", {"digits": 0}, "digits"),
        ("1/k^2", {"basis": "none"}, "possible values"),
        ("1/k^2\0", {}, "null"),
        ("-", {}, "not a sum"),
        ("--help", {}, "unknown option"),
    ],
)
def test_what_would_be_misread_is_refused(given, options, cause):
    with pytest.raises(eulersum.Error, match=cause):
        eulersum.eval(given, **options)


def test_a_list_keeps_its_order_and_its_good_results():
    sums = [f"H(k)/k^{p}" for p in range(2, 12)]
    assert [result.sum for result in eulersum.eval(iter(sums))] == [
        f"sum({each}, k=1..infinity)" for each in sums
    ]
    assert eulersum.eval([]) == []
    with pytest.raises(eulersum.Error, match="item 1: the sum diverges") as caught:
        eulersum.eval(["1/k^3", "1/k", "1/k^5"])
    assert caught.value.results[2].formula == "zeta(5)"


def test_sympy_and_mpmath_are_optional():
    code = "import sys; sys.modules.update(sympy=None, mpmath=None); import eulersum; "
    code += "print(eulersum.eval('1/k^3').formula, eulersum.pslq([1.5, 3])['relation'])"
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert printed in ["zeta(3) [2, -1]\n", "zeta(3) [-2, 1]\n"]


def test_beside_other_users_of_gmp():
    import flint
    import gmpy2

    value = eulersum.eval("zeta(3)", 30).value
    assert (
        abs(gmpy2.mpfr(value) - gmpy2.zeta(3)) < 1e-15 and abs(flint.arb(value) - flint.arb(3).zeta()) < 1e-14
    )
