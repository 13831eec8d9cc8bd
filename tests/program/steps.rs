//! Derivations: `verify` confirms each line, and the LaTeX compiles.

use crate::latex::compile;
use crate::support::*;

const SUMS: [&str; 15] = [
    "H(k)/(k(2k+1)^2)",
    "H(k)/((2k+1)(3k+1))",
    "H(k)/(k(k^2+1))",
    "H(k)^2/(k+2)^3",
    "(-1)^k*H(k)/(k^2(k+1))",
    "H(k)/(k(k+3000))",
    "H(k)/(k^2*2^k)",
    "H(k)/(k(k+t)^2)",
    "H(k)*binomial(2k,k)/(k^2*4^k)",
    "sum(H(j)/j,j=1..k)/(k+1)^3",
    "H(k)/k-H(k)/(k+2)",
    "sum(H(k)/k,k=1..n)",
    "sum(H(k)/(n+1-k),k=1..n)",
    "sum(binomial(n,k)*H(k),k=0..n)",
    "sum(sum(1/(k*j*(k+j)^2),j=1..infinity),k=1..infinity)",
];

#[test]
fn verify_confirms_every_line() {
    let (place, mut all) = (Place::new(), String::new());
    for sum in SUMS {
        let text = place.ok(&format!("eval {sum} --steps"));
        let latex = place.ok(&format!("eval {sum} --steps --format latex"));
        let count = text.matches("\nstep ").count();
        for (name, content) in [("steps.txt", &text), ("steps.tex", &latex)] {
            place.write(name, content);
            let report = place.ok(&format!("verify {name} --strict"));
            assert!(
                report.ends_with(&format!("{count} confirmed, 0 wrong, 0 not checked\n")),
                "{sum}: {report}"
            );
        }
        all += &latex;
    }
    let page = format!(
        "\\documentclass{{article}}\\usepackage{{amsmath}}\\begin{{document}}\n{all}\\end{{document}}"
    );
    place.write("page/standalone.tex", page);
    compile(&place, "page");
}

#[test]
fn the_steps_give_their_reasons_and_a_changed_one_is_caught() {
    let place = Place::new();
    let text = place.ok("eval H(k)/(k(2k+1)^2) --steps");
    assert!(
        ["Partial fractions", "Theorem 1", "Theorem 2", "The total"].iter().all(|part| text.contains(part))
    );
    let (result, steps) = text.split_once("\nstep 1").unwrap();
    place.write("steps.txt", format!("{result}\nstep 1{}", steps.replacen("zeta(3)", "zeta(5)", 1)));
    assert!(place.expect(1, "verify steps.txt").out.contains(" 1 wrong"));
}

#[test]
fn sums_with_extra_factors_have_their_lemmas_too() {
    for sum in ["H(k)/(k^2*2^k)", "H(k)*binomial(2k,k)/(k^2*4^k)", "sum(H(j)/j,j=1..k)/(k+1)^3"] {
        let text = Place::new().ok(&format!("eval {sum} --steps"));
        assert!(text.matches("\nstep ").count() >= 3, "{text}");
    }
}

#[test]
fn a_search_has_no_steps() {
    let run = Place::new().expect(0, "eval binomial(2k,k)^2/(16^k*(k+1)) --steps");
    assert!(!run.out.contains("step 1") && run.err.contains("no proof"));
}
