//! Texts that are easy to misread, and sums that are easy to give up on. The values are from PARI/GP.

use crate::support::*;
use eulersum::Status;

#[test]
fn a_text_gets_the_value_that_was_meant_or_a_refusal() {
    let place = Place::new();
    for row in rows(project("tests/data/readings.csv")) {
        let mut arguments = vec!["eval", &row["typed"], "--digits", "40"];
        if !row["from"].is_empty() {
            arguments.extend(["--from", &row["from"]]);
        }
        let Run { code, out, err } = place.run(&arguments);
        let is_right = code == 0 && out.contains(&format!("value    {}\n", row["value"]));
        let is_refused = code == 2 && out.is_empty() && !err.contains("internal error");
        assert!(is_right || (is_refused && row["may_refuse"] == "yes"), "{}: {out}{err}", row["typed"]);
    }
}

#[test]
fn a_letter_in_a_limit_is_an_index_only_where_something_says_so() {
    let place = Place::with_spec("digits = 10\n[[family]]\nsums = ['sum(1/k^3, k=n..infinity)']");
    assert!(
        place.ok("eval sum(1/k^3,k=n..infinity)").contains("formula  zeta(3) - H(n-1,3)\nwhere    n >= 1\n")
    );
    assert!(place.ok("eval sum(1/k^3,k=n..infinity) --set n=2 --digits 5").contains("value    2.0206e-1"));
    assert!(place.ok("eval sum(1/k^3,k=n..infinity) --from 1").contains("formula  zeta(2)\n"));
    let in_k = place.expect(0, "eval sum(1/j^3,j=k..infinity)");
    assert!(in_k.out.contains("formula  zeta(2)\n") && in_k.err.contains("read as a summand in k"));
    place.ok("build spec.toml --out out");
    assert_eq!(rows(place.path("out/catalog.csv"))[0]["formula"], "zeta(2)");
}

#[test]
fn only_the_sum_as_typed_can_diverge_or_have_a_pole() {
    for (summand, from, formula) in [
        ("sum(k/j-k/(j+1),j=k..infinity)/k^2", 1, "zeta(2)"),
        ("sum(1/((k+1)*j)-1/(k*(j+1))+1/(k*(k+1)*(j+2)),j=k..infinity)/k^2", 1, "2*zeta(2) - 3"),
        ("sum(1/(j-3),j=k+3..2*k+3)/k^2", 1, "7*zeta(3)/4"),
        ("(1+sum(1/j,j=0..-1))/k^2", 1, "zeta(2)"),
        ("1/(k-3)!", 0, "exp(1)"),
    ] {
        assert_eq!(solved(summand, from, 20).formula, formula, "{summand}");
    }
}

#[test]
fn a_message_about_a_formula_in_letters_has_the_typed_index() {
    Place::new().refuses("eval summation(x**n/(n+a),(n,1,oo))", &["x^n is not supported"]);
}

#[test]
fn the_precision_follows_the_cancellation() {
    let place = Place::new();
    let latex = place.ok("eval (-1)^k*1000^(2k)/(2k)! --from 0 --digits 10 --format latex");
    assert!(latex.contains("% value: 5.623790763e-1"), "{latex}");
    assert_eq!(solved("(-3000)^k/k!", 0, 10).value, "1.307839019e-1303");
}

#[test]
fn a_bound_is_not_set_as_a_value() {
    let place = Place::new();
    for zero in ["1/(4k^2+1)+1/((2k-1)^2+1)-1/(k^2+1)", "sin(1)^2+cos(1)^2-1"] {
        let latex = place.ok(&format!("eval {zero} --format latex"));
        assert!(latex.contains(r"&= 0\pm10^{-") && !latex.contains(r"\approx"), "{latex}");
    }
    let proved = place.ok("eval zeta(2)-pi^2/6 --format latex");
    assert!(proved.contains("&= 0\n") && !proved.contains(r"\approx"), "{proved}");
}

#[test]
fn no_search_settles_a_tie() {
    for (sign, value) in [('+', "6.3e-5"), ('-', "6.2e-5")] {
        let result = solved(&format!("(1{sign}1/3^k)/(k*(k+1))"), 16000, 2);
        assert_eq!((result.status, result.value.as_str()), (Status::NoFormula, value));
    }
    let tie = solved("sum(1/j!,j=k+1..infinity)/4", 1, 1);
    assert_eq!((tie.status, tie.value.as_str()), (Status::Experimental, "2.5e-1"));
    assert!(tie.evidence.note.contains("one more digit"));
}

#[test]
fn geometric_terms_outrun_their_poles() {
    for (summand, value) in [
        ("H(k)/((k+10^30)*2^k)", "1.3862943611198906188e-30"),
        ("(-99/100)^k*k^3/(2k-10^9-1)^3", "-1.2498737393544468361e-28"),
        ("sum(1/((j^2+10^16)*10^j),j=1..k)/k^2", "1.7136847508320390338e-17"),
        ("sum(1/((j^2+10^16)*10^j),j=k..infinity)/k^2", "1.1401976788821235141e-17"),
        ("binomial(2k,k)/((k^2+10^20)*5^k)", "1.2360679774997896961e-20"),
    ] {
        assert_eq!(solved(summand, 1, 20).value, value, "{summand}");
    }
}
