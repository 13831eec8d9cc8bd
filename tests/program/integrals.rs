//! Integrals, power series and binomial series, in every command.

use crate::support::*;
use eulersum::{Evaluation, Options, Status, constant, eval};

const SPEC: &str = r#"
digits = 30
basis = "constants"
[[family]]
summand = "int(log(x)^a*log(1+x)/x, x=0..1)"
for = ["a in 1..2"]
[[family]]
sums = ["H(k)*x^k/k", "int(log(1-t)/t, t=0..x)", "int(t^(n-1)*log(1-t), t=0..1)"]
symbols = ["x", "n"]
"#;

fn result_of(text: &str) -> Evaluation {
    let mut options = Options::default();
    (options.symbols, options.digits) = (true, 30);
    eval(text, &options).unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// The right sides are the published ones, so ours are compared by value.
#[test]
fn known_integrals_and_binomial_series_are_theorems() {
    for (text, known) in [
        ("Integrate[Log[1 + x]/(1 + x^2), {x, 0, 1}]", "pi*log(2)/8"),
        (r"\int_0^1 \frac{dx}{x}\ln^2(1+x)", "zeta(3)/4"),
        ("integrate(log(sin(x)), x, 0, %pi/2)", "-pi*log(2)/2"),
        ("integrate(x/sinh(x), (x, 0, oo))", "pi^2/4"),
        ("intnum(x=0, 1, asin(x)/x)", "pi*log(2)/2"),
        ("int(log(tan(x)), x=0..Pi/4)", "-catalan"),
        ("int(log(x)^2/(1+x^2), x=0..infinity)", "pi^3/8"),
        ("int(log(x)/sqrt(1-x^2), x=0..1)", "-pi*log(2)/2"),
        ("int(log(1-x)/x, x=0..1/2)", "log(2)^2/2 - pi^2/12"),
        ("int(1/(1+x^4), x=0..infinity)", "pi*sqrt(2)/4"),
        ("int(log(x)/(1+x^4), x=0..infinity)", "-pi^2*sqrt(2)/16"),
        ("6*int(log(x)/(x-1), x=0..1)/pi^2", "1"),
        ("sum(binomial(2k,k)/(16^k*(2k+1)^3), k=0..infinity)", "7*pi^3/216"),
        ("1/(k^4*binomial(2k,k))", "17*pi^4/3240"),
        ("(-1)^k/(2^k*k^3*binomial(2k,k))", "log(2)^3/6 - zeta(3)/4"),
    ] {
        let result = result_of(text);
        assert_eq!(
            (result.status, &result.value),
            (Status::Theorem, &constant(known, 30).unwrap()),
            "{text}"
        );
        assert!(result.formula.len() <= known.len() + 8, "{text}: {}", result.formula);
    }
}

#[test]
fn formulas_in_a_letter_come_with_their_ranges() {
    for (text, formula, conditions) in [
        ("int(x^(n-1)*log(1-x)^2, x=0..1)", "H(n)^2/n + H(n,2)/n", "n >= 1"),
        ("int((1-x^n)/(1-x), x=0..1)", "H(n)", "n >= 0"),
        ("int((1-x)^n*log(x), x=0..1)", "-H(n+1)/(n + 1)", "n >= 0"),
        ("H(k)*x^k/k", "polylog(2,x) + log(1-x)^2/2", "-1 < x < 1"),
        ("x^k/(k+1)", "-log(1-x)/x - 1", "-1 < x < 1; x != 0"),
        ("H(k)*(1-x)^k/k", "polylog(2,1-x) + log(x)^2/2", "-1 < 1-x < 1"),
        ("(2x)^(2k)/(k^2*binomial(2k,k))", "2*asin(x)^2", "0 < x < 1"),
        ("int(log(t)/(1-t), t=1..x)", "polylog(2,1-x)", "x > 0"),
        ("int(t/(exp(t)-1), t=x..infinity)", "polylog(2,exp(-x)) - x*log(1-exp(-x))", "x > 0"),
        // The integrand jumps at 0, though its formula does not.
        ("int(atan(1/t), t=0..x)", "x*pi/2 + log(1+x^2)/2 - x*atan(x)", "x > 0"),
    ] {
        let result = result_of(text);
        assert_eq!(
            (result.status, result.formula.as_str(), result.conditions.join("; ").as_str()),
            (Status::Theorem, formula, conditions)
        );
    }
}

#[test]
fn a_step_with_complex_poles_passes_its_check() {
    assert!(
        Place::new()
            .ok("eval int(x^(2n)*log(1-x)/(1-x+x^2),x=0..1) --steps")
            .contains("Integration by parts")
    );
}

#[test]
fn what_has_no_formula_says_why() {
    let place = Place::new();
    place.refuses("eval int(x^n/(1-x),x=0..1)", &["diverges at x = 1"]);
    place.refuses("eval int(1/t,t=0..x)", &["diverges at t = 0"]);
    place.refuses("eval x^k/k!", &["function of x", "--set x="]);
    place.refuses("eval int(log(1+a*x)/x,x=0..1)", &["a", "--set"]);
    place.refuses(r"eval \int_0^1\{1/x\}^2dx", &["ambiguous", "floor"]);
    assert_eq!(result_of("int(exp(-x)*log(x), x=0..infinity)").status, Status::Experimental);
}

#[test]
fn a_catalog_of_them_is_built_verified_rendered_and_compared() {
    let place = Place::with_spec(SPEC);
    assert!(place.ok("build spec.toml --out out").starts_with("5 sums: 5 theorem"));
    for file in ["catalog.csv", "appendix.tex"] {
        assert!(place.ok(&format!("verify out/{file} --strict")).contains("5 confirmed, 0 wrong"));
    }
    place.ok("diff out/catalog.csv out/appendix.tex");
    place.ok("render out/catalog.csv --out again");
    assert_eq!(place.read("again/appendix.tex"), place.read("out/appendix.tex"));
    crate::latex::compile(&place, "out");
    place.write(
        "other.csv",
        place
            .read("out/catalog.csv")
            .replace("log(1-x)^2/2", "log(1-x)^2/3")
            .replace("3*zeta(3)/4", "zeta(3)"),
    );
    assert!(place.expect(1, "verify other.csv").out.contains("3 confirmed, 2 wrong"));
    assert!(place.expect(1, "diff out/catalog.csv other.csv").out.contains("2 changed"));
}

#[test]
fn a_false_integral_in_a_chain_is_found() {
    let place = Place::new();
    place.write(
        "a.tex",
        r"\[ \sum_{n=1}^\infty\frac{H_n}{n^2} = \int_0^1\frac{\ln^2(1+x)}{x}\,dx = 2\zeta(3) \]",
    );
    assert!(place.expect(1, "verify a.tex").out.contains("between sides 1 and 2 of 3"));
}

#[test]
fn integrals_that_may_be_meant_otherwise_are_not_called_wrong() {
    let place = Place::new();
    for statement in [
        r"\int_{-1}^1\frac{dx}{x} = 0",
        r"\int_0^1 x y\,dx = \frac{y}{3}",
        r"\int_0^\infty\sin x\,dx = 1",
        r"\int_0^{\pi/2}\frac{\left\{\tan(x)\right\}}{\tan(x)}\,dx = \frac{\pi}{2}-\frac12\ln\frac{\sinh\pi}{\pi}",
    ] {
        place.write("a.tex", format!("\\[ {statement} \\]"));
        assert!(
            place.run(&["verify", "a.tex"]).out.contains("0 confirmed, 0 wrong, 1 not checked"),
            "{statement}"
        );
    }
}
