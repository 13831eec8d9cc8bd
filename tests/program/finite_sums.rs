//! Finite sums and tails, as functions of n.

use crate::latex::compile;
use crate::support::*;
use eulersum::{Evaluation, Options, Status, constant, eval};

fn in_n(text: &str) -> Evaluation {
    let mut options = Options::default();
    options.symbols = true;
    eval(text, &options).unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[test]
fn the_questions_that_people_asked() {
    let place = Place::new();
    let json = |arguments: &[&str]| {
        let run = place.run(&[&["eval", "--format", "json", "--digits", "38"], arguments].concat());
        serde_json::from_str::<serde_json::Value>(&run.out)
            .unwrap_or_else(|_| panic!("{arguments:?}: {}", run.err))
    };
    for row in rows(project("tests/data/wanted.csv")) {
        let (result, value) = (json(&[&row["typed"]]), rounded(&row["value"], 38));
        let allowed = match row["expected"].as_str() {
            "theorem" => &["theorem"][..],
            "formula" => &["theorem", "experimental"],
            _ => &["theorem", "experimental", "no-formula"],
        };
        assert!(allowed.contains(&result["status"].as_str().unwrap()), "{row:?}: {result}");
        let own = if row["at"].is_empty() {
            result
        } else {
            json(&[result["formula"].as_str().unwrap(), "--set", &row["at"].replace(' ', ",")])
        };
        assert_eq!(own["value"], value, "{row:?}");
    }
}

/// The formulas are in Knuth's "The Art of Computer Programming", 1.2.7, or are easily checked by induction.
#[test]
fn formulas_are_in_harmonic_numbers_where_those_suffice() {
    for (text, formula, least) in [
        ("sum(H(k)/k, k=1..n)", "H(n)^2/2 + H(n,2)/2", 0),
        ("sum(H(k), k=1..n)", "(n + 1)*H(n) - n", 0),
        ("sum(H(k)/(n+1-k), k=1..n)", "H(n+1)^2 - H(n+1,2)", 0),
        ("sum(1/(k*(n-k)), k=1..n-1)", "2*H(n-1)/n", 1),
        ("sum(binomial(n,k)*(-1)^k*H(k), k=0..n)", "-1/n", 1),
        ("sum(binomial(n,k)*(-1)^k/(2k+1), k=0..n)", "4^n/(binomial(2*n,n)*(2*n + 1))", 0),
        ("sum(1/k, k=n+1..2n)", "H(2*n) - H(n)", 0),
        ("sum(H(n)/n, n=1..k)", "H(k)^2/2 + H(k,2)/2", 0),
        ("sum(1/k, k=n+1..3n)", "H(3*n) - H(n)", 0),
        ("sum(1/(2k+1)^2, k=-n..n)", "2*O(n,2) + 1/(2*n + 1)^2", 0),
        ("sum(sum(1/(i*j), j=i..n), i=1..n)", "H(n)^2/2 + H(n,2)/2", 0),
        ("S(2,1,n) + S(1,2,n)", "H(n)*H(n,2) + H(n,3)", 0),
        ("sum(1/(k+100)^2, k=1..n)", "H(n+100,2) - H(100,2)", 0),
        ("sum(1/k, k=5..n)", "H(n) - 25/12", 4),
        ("sum(1/k, k=1000..n)", "H(n) - H(999)", 999),
        ("sum(k/k^4, k=n..infinity)", "zeta(3) - H(n-1,3)", 1),
        ("sum(k/k, k=n-1..n+2)", "4", 2),
        ("sum(1/(k^2+1), k=n+1..infinity)", "1/2 + pi*coth(pi)/2 - sum(1/(k^2+1), k=0..n)", 1),
        ("sum(k*k!, k=1..n)", "factorial(n)*(n + 1) - 1", 0),
        ("sum(1/k!, k=n..infinity)", "exp(1) - sum(1/factorial(k), k=0..n-1)", 0),
    ] {
        let result = in_n(text);
        assert_eq!(
            (result.status, result.formula.as_str(), result.start),
            (Status::Theorem, formula, least),
            "{text}"
        );
        assert_eq!(result.conditions, [format!("{} >= {least}", result.variable.unwrap())]);
    }
}

#[test]
fn a_sum_that_cannot_be_bettered_stays_and_says_so() {
    let simplest = in_n("sum(H(k)/(2*k+1)^2, k=1..n)");
    assert!(
        simplest.formula == simplest.summand && simplest.evidence.note.contains("as simple as it can be")
    );
    // A polynomial part is always summed.
    assert_eq!(in_n("sum(H(k)^4, k=1..n)").formula.matches("sum(H(j)/j^2").count(), 1);
    let kept = in_n("sum(binomial(n,k)/(2k+1), k=0..n)");
    assert!(!kept.formula.contains("binomial(n,") && kept.evidence.note.contains("do not telescope"));
    assert_eq!(
        constant(&kept.formula.replace("binomial", "C").replace('n', "3"), 20),
        constant("1+1+3/5+1/7", 20)
    );
}

#[test]
fn a_letter_outside_the_sums_is_an_index_if_the_series_converges() {
    let place = Place::new();
    assert!(place.ok("eval sum(1/k,k=1..n)/n^2").contains("formula  2*zeta(3)\n"));
    let run = place.expect(0, "eval n!*sum(1/k,k=1..n)");
    assert!(run.out.contains("formula  factorial(n)*H(n)\n") && run.err.contains("read as a function of n"));
}

#[test]
fn what_has_no_formula_is_refused_with_its_cause() {
    let place = Place::new();
    place.refuses("eval sum(1/k,k=n..infinity)", &["diverges"]);
    place.refuses("eval sum(1/(n-k),k=1..n)", &["at k = n", "division by zero"]);
    place.refuses("eval sum(k*H(k-1),k=0..n)", &["H has a pole at -1"]);
    place.refuses("eval sum(1/(k^2+1),k=1..n)", &["irrational pole", "--set n=10"]);
    place.refuses("eval sum(x^k/k,k=1..n)", &["--set x=2"]);
    place.refuses("eval sum(binomial(n,k)^2,k=0..n)", &["only one binomial(n,k)"]);
    // The inner sum is empty for i > n, and no difference of two sums.
    place.refuses("eval sum(sum(1/(i*j),j=i..n),i=1..2n)", &["not supported"]);
}

#[test]
fn a_range_that_sympy_would_reverse_is_left_out() {
    assert_eq!(in_n("Sum(k**2, (k, 5, n))").start, 4);
}

#[test]
fn a_table_of_them_is_built_set_verified_and_compared() {
    let place =
        Place::with_spec(&std::fs::read_to_string(project("tests/data/functions-of-n.toml")).unwrap());
    assert!(place.ok("build spec.toml --out out").contains("22 sums: 22 theorem"));
    compile(&place, "out");
    for file in ["out/catalog.csv", "out/appendix.tex"] {
        let report = place.ok(&format!("verify {file} --strict"));
        assert!(report.ends_with("22 confirmed, 0 wrong, 0 not checked\n"), "{report}");
    }
    place.ok("render out/catalog.csv --out again --title Finite");
    place.ok("render out/catalog.csv --out again --format html");
    assert!(place.ok("diff out/appendix.tex out/catalog.csv").contains("0 added, 0 removed, 0 changed"));

    let table = place.read("out/catalog.csv");
    let row = "\"sum(H(k), k=1..n)\",0,theorem,(n + 1)*H(n) - n,";
    let with = |formula: &str, least: i64| {
        assert!(table.contains(row), "{table}");
        place.write(
            "new.csv",
            table.replace(row, &format!("\"sum(H(i-1), i=2..n+1)\",{least},theorem,{formula},")),
        );
    };
    with("(n+1)*(H(n+1)-1)", 0);
    assert!(place.ok("diff out/catalog.csv new.csv").ends_with("0 changed, 1 rewritten, 21 the same\n"));
    with("(n + 1)*H(n) - n", 2);
    assert!(place.expect(1, "diff out/catalog.csv new.csv").out.contains("for n >= 2"));
    with("(n + 1)*H(n) - n + 1 - (-1)^n", 0);
    assert!(place.expect(1, "diff out/catalog.csv new.csv").out.contains("another value"));
    assert!(place.expect(1, "verify new.csv").out.contains("at n = 1,"));
}
