//! Reduced constants, short formulas and general theorems. Each expected formula is in the literature,
//! but for the order of its terms, unless its test says otherwise.

use crate::support::*;
use serde_json::Value;

fn json(text: &str, flags: &[&str]) -> Value {
    let run = Place::new().run(&[&["eval", "--format", "json"], flags, &["--", text]].concat());
    let result: Value = serde_json::from_str(&run.out).unwrap_or_else(|_| panic!("{text}: {}", run.err));
    assert_eq!(result["status"], "theorem", "{text}");
    result
}

fn formula(text: &str) -> String {
    json(text, &[])["formula"].as_str().unwrap().into()
}

fn assert_formulas(cases: &[(&str, &str)]) {
    cases.iter().for_each(|(text, expected)| assert_eq!(formula(text), *expected, "{text}"));
}

fn count_of_terms(formula: &str) -> usize {
    1 + formula.matches(" + ").count() + formula.matches(" - ").count()
}

#[test]
fn a_constant_is_reduced() {
    assert_formulas(&[
        ("mzv(4,2)", "zeta(3)^2 - 4*zeta(6)/3"),
        ("polylog(3,1/2)", "log(2)^3/6 + 7*zeta(3)/8 - pi^2*log(2)/12"),
        ("re(polylog(3,1-I))", "35*zeta(3)/64 + pi^2*log(2)/32"),
        ("mzv(2,1)-zeta(3)", "0"),
        ("mzv(3,1,3,1)/pi^8", "1/1814400"),
        ("4*atan(1/5)-atan(1/239)", "pi/4"),
    ]);
    let place = Place::new();
    assert!(place.ok("eval zeta(3)").contains("already reduced"));
    assert!(!place.ok("eval mzv(2,1)").contains("already reduced"));
}

#[test]
fn a_constant_is_reduced_in_the_chosen_basis() {
    let [named, multiple] = ["constants", "mzv"].map(|basis| json("mzv(2,6)", &["--basis", basis]));
    assert!(named["formula"].as_str().unwrap().contains("M(2,6)"), "{named}");
    assert!(multiple["formula"].as_str().unwrap().contains("mzv(5,3)"), "{multiple}");
    assert_eq!(named["value"], multiple["value"]);
}

#[test]
fn logarithms_and_arctangents_are_collected() {
    assert_formulas(&[
        ("H(k)/(k*3^k)", "polylog(2,1/3) + log(3/2)^2/2"),
        ("binomial(2k,k)*H(k)/8^k", "2*sqrt(2)*log((1+sqrt(2))/2)"),
        ("(-1)^(k-1)/(2k-1)*(16/5^(2k-1)-4/239^(2k-1))", "pi"),
        ("sum((4/(8k+1)-2/(8k+4)-1/(8k+5)-1/(8k+6))/16^k,k=0..infinity)", "pi"),
    ]);
    assert!(count_of_terms(&formula("H(k)/(k^2*3^k)")) <= 5);
}

/// The identities of Ramanujan and Landen are in Lewin's "Polylogarithms and associated functions".
#[test]
fn functional_equations_remove_polylogarithms() {
    assert_formulas(&[
        ("1/(k^2*3^k)-1/(6*k^2*9^k)", "pi^2/18 - log(3)^2/6"),
        ("polylog(2,-1/8)+polylog(2,1/9)", "-log(9/8)^2/2"),
        ("polylog(2,sqrt(2)-1)-polylog(2,1-sqrt(2))", "-log(1+sqrt(2))^2/2 + pi^2/8"),
    ]);
    for text in
        ["polylog(2,1/4)+polylog(2,1/9)/3", "polylog(2,-1/2)+polylog(2,1/9)/6", "polylog(3,(3-sqrt(5))/2)"]
    {
        assert!(!formula(text).contains("polylog"), "{text}");
    }
    let with_a_root = formula("H(k)/(2^k*(2k+1)^2)");
    assert!(
        with_a_root.starts_with("sqrt(2)*(") && with_a_root.matches("polylog").count() <= 4,
        "{with_a_root}"
    );
    // One wrong coefficient, and nothing cancels.
    assert!(formula("polylog(2,1/3)-polylog(2,1/9)/5").contains("polylog"));
}

#[test]
fn even_denominators_give_cotangents() {
    assert_formulas(&[
        ("1/(k^2-a^2)", "-pi*cot(pi*a)/(2*a) + 1/(2*a^2)"),
        ("1/(k^2+a^2)", "pi*coth(pi*a)/(2*a) - 1/(2*a^2)"),
    ]);
    let quartic = formula("1/(k^4+1)");
    assert!(!["psi", "rootsum", "I"].iter().any(|word| quartic.contains(word)), "{quartic}");
    assert_eq!(eulersum::constant(&quartic, 20).unwrap(), "5.7847757966713683832e-1");
}

#[test]
fn a_logarithm_of_the_index_gives_derivatives_of_zeta() {
    assert_formulas(&[
        ("log(k)/k^2", "-zeta'(2)"),
        ("log(k)^2/k^3", "zeta''(3)"),
        ("(-1)^k*log(k)/k", "-log(2)^2/2 + gamma*log(2)"),
    ]);
    // From PARI/GP.
    for (text, value) in [
        ("zeta'(2)", "-9.37548254315843753702574094568e-1"),
        ("zeta''(3)", "2.39746917305387184244176549839e-1"),
        ("zeta'(-1)", "-1.65421143700450929213919660243e-1"),
    ] {
        assert_eq!(eulersum::constant(text, 30).unwrap(), value, "{text}");
    }
}

#[test]
fn the_polygamma_basis_keeps_the_poles_of_a_square() {
    let [own, named] = ["polygamma", "constants"].map(|basis| json("H(k)^2/(6k+1)^6", &["--basis", basis]));
    let formula = own["formula"].as_str().unwrap();
    assert_eq!((count_of_terms(formula), &own["value"]), (17, &named["value"]));
    assert_eq!(formula.matches("psi(").count(), formula.matches(",1/6)").count(), "{formula}");
}

#[test]
fn a_double_sum_that_is_left_stands_in_the_formula_with_its_reflection() {
    for (text, left) in [
        ("H(k)^2/(k+t)^3", "sum(H(k,2)/(k+t)^3, k=1..infinity)"),
        ("(-1)^k*H(k)/(k+t)^2", "sum((-1)^k*H(k)/(k+t)^2, k=1..infinity)"),
        ("H(2k)/(k+t)^2", "sum((-1)^k*H(k)/(k+2*t)^2, k=1..infinity)"),
    ] {
        let result = json(text, &[]);
        assert!(result["formula"].as_str().unwrap().contains(left), "{result}");
        assert!(result["evidence"]["note"].as_str().unwrap().contains("by reflection sum("), "{result}");
    }
}

#[test]
fn an_order_may_be_a_letter() {
    Place::new().refuses("eval H(k)/k^p --from 0", &["pole at k = 0"]);
    assert_formulas(&[("H(k)/k^q", "(q + 2)*zeta(q+1)/2 - sum(zeta(j+1)*zeta(q-j), j=1..q-2)/2")]);
    // The formulas are checked at three orders. These are others.
    for (text, point) in [
        ("H(k)/(k+t)^p", "t=-5/3,p=3"),
        ("H(k)/(m*k+n)^p", "m=3,n=7,p=9"),
        ("H(k)^2/(k+t)^p", "t=3/4,p=7"),
        ("H(2k)/(k+t)^p", "t=1/5,p=4"),
        ("H(k)^2/(k+1)^p", "p=3"),
        ("H(2k)/(2k+1)^(p+1)", "p=2"),
        ("H(k,2)*(1/(k+t)^p-(-1)^p/(k+1-t)^p)", "t=1/3,p=8"),
    ] {
        let value = |text: &str| {
            let run =
                Place::new().run(&["eval", "--format", "json", "--digits", "25", "--set", point, "--", text]);
            serde_json::from_str::<Value>(&run.out).expect(&run.err)["value"].clone()
        };
        assert_eq!(value(&formula(text)), value(text), "{text}");
    }
}

#[test]
fn the_sequel_opens_with_its_theorems_and_is_short() {
    let all = rows(project("catalog/sequel/catalog.csv"));
    assert_eq!(all[0]["summand"], "H(k)/(k+t)^p");
    let squares: Vec<_> = all.iter().filter(|row| row["family"].starts_with("Squares")).collect();
    assert_eq!(squares.len(), 55);
    squares.iter().for_each(|row| assert!(count_of_terms(&row["formula"]) <= 20, "{row:?}"));
}

#[test]
fn a_new_constant_is_marked_and_has_its_value() {
    let place = Place::new();
    let own = place.ok("eval (-1)^k*H(k)/(2k+1)^4 --format latex");
    assert!(own.contains(r"\text{(defines a new constant)}"), "{own}");
    let value = eulersum::constant("mhz(-4,1,1/2,0)", 20).unwrap();
    assert!(own.contains(&format!(r"\zeta(\bar4,1;1/2,0) \approx {}", &value[..21])), "{own}");
    assert!(!place.ok("eval H(k)^2/(3k+1)^2 --format latex").contains("defines"));
}
