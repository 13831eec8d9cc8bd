//! Formulas as a person would write them. The values are from PARI/GP.

use crate::support::*;
use eulersum::{Status, constant};

#[test]
fn a_real_sum_has_a_short_real_formula() {
    for (summand, from, part, value) in [
        ("1/(k^2+1)", 1, "coth(pi)", "1.076674047468581174134050794750000490445656266"),
        ("1/(k^2-2)", 1, "cot(", "-5.681040770062008255298160911259734709870927026e-2"),
        ("(-1)^k/(k^2+1)", 1, "h(pi)", "-3.639854725089334185248817081639812220796408183e-1"),
        ("H(k)/(k^2+1)", 1, "im(", "1.792363426894272110843809757596224400848347528"),
        ("1/((8k+1)(8k+7))", 0, "sqrt(2)", "1.580099081614199892808025911112540954752456477e-1"),
        ("1/((12k+1)(12k+11))", 0, "sqrt(3)", "9.770486166568533357256267949571227471038781286e-2"),
        ("H(k)/(k(k+3000))", 1, "H(2999)", "1.310158476603474102144529852516297029711729621e-2"),
        ("H(k)/(2k-10007)^2", 1, "500", "2.244107316232759788181264764276405213705979523e1"),
        ("H(k,2)/(k(k+1))", 1000, "H(", "1.644434066931559719805808023672216006317124884e-3"),
        ("H(k)/(2k+1)^2", 1000000, "999999", "3.848181555716165781604527817404566298441357396e-6"),
    ] {
        let sum = solved(summand, from, 30);
        let formula = &sum.formula;
        assert!(sum.status == Status::Theorem && formula.len() <= 300, "{summand}: {formula:.400}");
        assert!(formula.contains(part) && (part == "im(" || !formula.contains('I')), "{summand}: {formula}");
        assert_eq!(
            [sum.value, constant(formula, 30).unwrap()],
            [0; 2].map(|_| rounded(value, 30)),
            "{summand}"
        );
    }
}

#[test]
fn a_harmonic_number_with_a_step_over_a_far_pole_is_a_theorem() {
    for (summand, from, value) in [
        ("H(2k)/(k-500)^2", 502, "4.841216015956379523132912282202633500198474851"),
        ("H(2k)/(2k-1001)^2", 1, "1.846838642159964515264194804394548013164606558e1"),
    ] {
        let sum = solved(summand, from, 30);
        assert_eq!((sum.status, sum.value), (Status::Theorem, rounded(value, 30)), "{summand}");
    }
}

#[test]
fn the_polygamma_basis_is_not_rewritten() {
    let text = Place::new().ok("eval 1/(k^2+1) --basis polygamma");
    assert!(text.contains("psi(0,I)") && !text.contains("coth"), "{text}");
}
