//! Formulas in letters.

use crate::support::*;
use eulersum::{Options, Status, constant, eval};

fn general(sum: &str) -> Result<eulersum::Evaluation, eulersum::Error> {
    let mut options = Options::default();
    options.symbols = true;
    eval(sum, &options)
}

#[test]
fn formulas_are_the_known_ones_and_state_their_conditions() {
    for (sum, formula, conditions) in [
        ("H(k)/(k+t)^2", "psi(0,t)*psi(1,t) + gamma*psi(1,t) - psi(2,t)/2", "t != 0, -1, -2, ..."),
        ("1/((k+a)(k+a+1))", "1/(a + 1)", "a != -1, -2, -3, ..."),
        ("H(k)/((k+a)(k+a+1))", "(psi(0,a+1) + gamma)/a", "a != 0, -1, -2, ..."),
        ("1/(k^2-a^2)", "-pi*cot(pi*a)/(2*a) + 1/(2*a^2)", "a is not an integer"),
        ("1/(mk+n)^2", "psi(1,(m+n)/m)/m^2", "m != 0; n/m != -1, -2, -3, ..."),
        (
            "1/(k^2+(a+b)k+a*b)",
            "(psi(0,a+1) - psi(0,b+1))/(a - b)",
            "a != b; a != -1, -2, -3, ...; b != -1, -2, -3, ...",
        ),
    ] {
        let result = general(sum).unwrap();
        assert_eq!((result.formula.as_str(), result.conditions.join("; ").as_str()), (formula, conditions));
    }
}

/// The formula of one case comes from other code, and its value from the direct sum.
#[test]
fn a_general_formula_gives_each_case() {
    for sum in [
        "k*H(k)/(3*k+t)^4",
        "(-1)^k/(2k+t)^3",
        "(H(k)^2-H(k,2))/(k(k+t))",
        "(H(k)^3-3H(k)H(k,2)+2H(k,3))/((k+t)(2k+1))",
        "H(k)^2/((k+t)(k+t+2))",
        "H(k,2)/(k(k^2-t^2))",
        "H(k,3)/((k+t)(k+1-t))",
        "(-1)^k*H(k)/(k^2-t^2)^2",
        "H(2k)/(k^2-t^2)",
        "H(k)^2/(k+t)^2",
        "H(k,2)/(k^2-t^2)",
        "H(k)/(k^2+t^2)",
        "sum(H(k+2)/((k-1)(t*k+1)), k=3..infinity)",
        "sum(H(k+2)/(k^3-t^2*k+3k^2-3t^2), k=-2..infinity)",
    ] {
        let result = general(sum).unwrap();
        let at = |text: &str| -> String {
            let is_a_mark = |c: char| !c.is_alphabetic();
            let word = |piece: &str| {
                if piece.trim_end_matches(is_a_mark) == "t" {
                    piece.replace('t', "(2/5)")
                } else {
                    piece.into()
                }
            };
            text.split_inclusive(is_a_mark).map(word).collect()
        };
        assert_eq!(result.status, Status::Theorem, "{sum}");
        assert_eq!(
            constant(&at(&result.formula), 50).unwrap(),
            eval(&at(sum), &Options::default()).unwrap().value,
            "{sum}"
        );
    }
}

#[test]
fn what_has_no_general_formula_is_named() {
    for (sum, cause) in [
        ("H(k,3)*H(k)/(k+t)^2", "/(k+t)^2 is left"),
        ("H(k)/(k^3+a)", "no factors linear in k"),
        ("H(k)/(k+t)", "does not converge"),
        ("H(k)^3/k^s", "the order s"),
        ("H(k)/((k-2)(k+t))", "pole at k = 2"),
        ("h(k)/k^3", "unknown function `h`"),
    ] {
        assert!(general(sum).unwrap_err().to_string().contains(cause), "{sum}");
    }
    assert!(eval("H(k)/(k+t)^2", &Options::default()).is_err());
}

#[test]
fn set_gives_one_case() {
    let place = Place::new();
    let lines = |line| place.ok(line).lines().take(3).map(String::from).collect::<Vec<_>>();
    assert_eq!(lines("eval H(k)/(k+t)^p --set t=1/3 --set p=3"), lines("eval H(k)/(k+1/3)^3"));
    assert!(place.ok("eval H(k)/((k+a)(k+b)) --set b=1/2").contains("where    2*a != 1; a != 0"));
    place.refuses("eval H(k)/(k+t)^2 --set s=1", &["no free letter `s`"]);
    place.refuses("eval H(k)/(k+t)^2 --set k=1", &["index"]);
    place.refuses("eval H(k)/(k+t)^2 --set t", &["LETTER=VALUE"]);
}

#[test]
fn a_catalog_may_open_with_general_formulas() {
    let place = Place::new();
    let spec = place.read(&project("tests/data/general.toml"));
    place.write("spec.toml", &spec);
    place.ok("build spec.toml --out out");
    let summands: Vec<_> =
        rows(place.path("out/catalog.csv")).into_iter().map(|row| row["summand"].clone()).collect();
    assert_eq!(
        [&summands[0], &summands[5], &summands[14]],
        ["H(k)/(k+t)^2", "H(k)/(2*k+1)^2", "H(k)/(3*k+2)^2"]
    );
    for style in ["paper", "modern", "table"] {
        place.ok(&format!("render out/catalog.csv --out {style} --style {style}"));
        assert!(
            place
                .ok(&format!("verify {style}/appendix.tex"))
                .ends_with("15 confirmed, 0 wrong, 0 not checked\n")
        );
    }
    assert_eq!(place.read("out/appendix.tex"), place.read("paper/appendix.tex"));
    place.write("false.csv", place.read("out/catalog.csv").replacen("psi(2,t)/2", "psi(2,t)/3", 1));
    assert!(place.expect(1, "verify false.csv").out.starts_with("false.csv:2: wrong: at t = "));
    assert!(place.expect(1, "diff out/catalog.csv false.csv").out.contains("1 changed"));
    place.write("spec.toml", spec.replace("symbols = [\"t\"]", ""));
    place.refuses("build spec.toml --out out", &["unknown parameter `t`"]);
}

#[test]
fn too_many_sums_in_letters_are_refused_before_any_formula_is_derived() {
    // The first sum diverges, which only its derivation would show.
    let family = |sums: &str, last: u32| {
        format!("[[family]]\nsymbols = ['t']\nsums = [{sums}]\nfor = ['n in 1..{last}']\n")
    };
    for last in [1000, 900_000] {
        let place = Place::with_spec(&(family("'1/(k+t)'", 1) + &family("'H(k)/((k+t)^2*(k+t+n))'", last)));
        place.refuses("build spec.toml --dry-run", &["sums with symbols is 1001; the limit is 1000"]);
    }
    // A sum counts once, in whatever spelling.
    let place = Place::with_spec(&family("'1/((k+t)*(k+t+1))', '1/(k+t) - 1/(k+t+1)', '1/(k+t)^2'", 600));
    assert!(place.ok("build spec.toml --dry-run").starts_with("2 sums"));
}
