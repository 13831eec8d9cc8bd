//! Sums with powers, binomials, tails, inner sums, constants and logarithms.

use crate::support::*;
use eulersum::{Status, constant};

#[test]
fn the_sums_that_people_asked_about() {
    for row in rows(project("tests/data/asked.csv")) {
        let (summand, kind) = (&row["summand"], &row["kind"]);
        let result = solved(summand, row["start"].parse().unwrap(), 40);
        assert_eq!(result.value, rounded(&row["value"], 40), "{summand}");
        if !kind.contains("factorial") && !kind.contains("log") {
            assert_eq!(constant(&result.formula, 40).unwrap(), result.value, "{summand}");
            assert!(result.status == Status::Theorem || kind.contains("binomial"), "{summand}");
        }
    }
}

/// Known values. The sum must have that status, and its formula and value must be that number.
#[test]
fn known_values() {
    for row in rows(project("tests/data/extra-factors.csv")) {
        let result = solved(&row["summand"], row["start"].parse().unwrap(), 30);
        assert_eq!(
            [&result.status.to_string(), &result.value],
            [&row["status"], &constant(&row["value"], 30).unwrap()],
            "{row:?}"
        );
        assert!(!result.formula.contains("mpl") && !result.formula.contains("sum("), "{}", result.formula);
    }
}

#[test]
fn powers_of_a_half_and_others_have_their_constants() {
    assert_eq!(
        solved("H(k)/(k^3*2^k)", 1, 20).formula,
        "polylog(4,1/2) + pi^4/720 + log(2)^4/24 - log(2)*zeta(3)/8"
    );
    assert_eq!(solved("H(k)/(k^3*3^k)", 1, 20).formula, "mpl(3,1,1/3,1) + polylog(4,1/3)");
    assert!(!solved("(-1)^k*H(k)/((2k+1)*3^k)", 1, 20).formula.contains(" I*"));
    for x in ["1/3", "-1/2", "4/5", "-1/4", "1/4"] {
        for top in [
            "H(k)/k^2",
            "H(k)^2/k",
            "H(k,2)/(k+1)",
            "Hbar(k)/k^2",
            "Hbar(k)*H(k)/k",
            "H(2k)/k^2",
            "H(k)/(2k+1)^2",
        ] {
            let result = solved(&format!("({x})^k*{top}"), 1, 20);
            assert!(result.status == Status::Theorem && !result.formula.contains("mpl"), "{result:?}");
        }
    }
}

#[test]
fn each_kind_works_at_2000_digits() {
    for (summand, known) in [
        ("H(k)/(k*2^k)", "pi^2/12"),
        ("binomial(2k,k)*H(k)/(4^k*k)", "pi^2/3"),
        ("(-1)^k/(k^3*binomial(2k,k))", "-2*zeta(3)/5"),
        ("(log(2)-Hbar(k))^2", "log(2)-log(2)^2"),
        ("psi(1,k+1/2)/k", "7*zeta(3)-pi^2*log(2)"),
        ("sum(H(j)/j^2,j=1..k)/k^2", "2*zeta(5)"),
        ("H(k/2)/k^2", "11*zeta(3)/8"),
        ("1/k-log(1+1/k)", "gamma"),
    ] {
        assert_eq!(solved(summand, 1, 2000).value, constant(known, 2000).unwrap(), "{summand}");
    }
}

#[test]
fn a_stated_number_of_terms_is_added_unless_they_cannot_matter() {
    let place = Place::new();
    assert!(place.ok("eval H(k)/2^k --terms 1e8").contains("fall geometrically, so only the first"));
    assert!(place.ok("eval H(k/2)*Hbar(k)/k^2 --terms 5001").contains("(5001 terms and a tail"));
    place.refuses("eval Hbar(k)/k^2 --terms 10", &["too few"]);
    place.write(
        "spec.toml",
        "terms = 9000\n[[family]]\nsums = ['Hbar(k)/k^2', 'O(k)/k^2', 'H(k)/3^k', 'H(k)/k^2']",
    );
    assert!(place.ok("build spec.toml --out out").starts_with("4 sums: 4 theorem"));
    let terms: Vec<bool> =
        rows(place.path("out/evidence.csv")).iter().map(|row| row["terms"] == "9000").collect();
    assert_eq!(terms, [true, true, false, true]);
}

#[test]
fn finite_sums_are_evaluated() {
    assert!(Place::new().ok("eval sum(H(k),k=1..4)").contains("formula  77/12\n"));
    for (sum, known) in [
        ("sum(H(k),k=1..100000)", "100001*H(100000)-100000"),
        ("sum(sum(H(j)/j,j=1..k)/(k(k+1)),k=1..3001)", "sum(H(k)/k*(1/k-1/3002),k=1..3001)"),
        ("sum(H(k/2)-H((k-2)/2),k=1..5000)", "2*H(5000)"),
        ("sum(binomial(30,k),k=0..30)", "2^30"),
        ("sum(log(k),k=1..4000)", "log(4000!)"),
        ("sum(1/k,k=5..1)", "0"),
    ] {
        assert_eq!(constant(sum, 30).unwrap(), constant(known, 30).unwrap(), "{sum}");
    }
}

#[test]
fn functions_have_the_values_that_pari_gives() {
    for row in rows(project("tests/data/functions.csv")) {
        for part in ["re", "im"].into_iter().filter(|part| row[*part] != "0") {
            assert_eq!(
                constant(&format!("{part}({})", row["expression"]), 30).unwrap(),
                rounded(&row[part], 30),
                "{row:?}"
            );
        }
        assert_eq!(constant(&row["expression"], 5).unwrap().ends_with("*I"), row["im"] != "0", "{row:?}");
    }
}

#[test]
fn diff_matches_sums_with_extra_factors_by_meaning() {
    let place = Place::new();
    place.write("a.csv", "summand,start,formula\nH(k)/2^k,1,2*log(2)\nO(k)/k^2,1,7*zeta(3)/4\n\"binomial(2k,k)/(k*4^k)\",1,2*log(2)\nHbar(k)/3^k,1,1");
    place.write("b.csv", "summand,start,formula\nH(n+1)*2^(-n-1),0,2*log(2)\n(H(2k)-H(k)/2)/k^2,1,7*zeta(3)/4\n(2k)!/(k!^2*k*4^k),1,2*log(2)\nH(k)/3^k,1,1");
    assert!(
        place
            .expect(1, "diff a.csv b.csv")
            .out
            .ends_with("1 added, 1 removed, 0 changed, 0 rewritten, 3 the same\n")
    );
}
