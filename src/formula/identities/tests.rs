use super::*;
use crate::syntax::{Expr, parse};
use crate::testing::seeded;
use crate::value;
use proptest::prelude::*;

fn reduced(text: &str) -> String {
    Reduced::new(&Formula::expand(&parse(text).unwrap())).formula().to_expr().to_string()
}

#[test]
fn known_identities_are_proved() {
    for zero in [
        "psi(3,1/2) - 4*psi(1,1/2)^2",
        "psi(1,1/4) + psi(1,3/4) - 4*psi(1,1/2)",
        "psi(1,1/6) + psi(1,2/3) - 4*psi(1,1/3)",
        "psi(1,1/5) + psi(1,2/5) + psi(1,3/5) + psi(1,4/5) - 24*zeta(2)",
        "psi(1,1/1000) + psi(1,501/1000) - 4*psi(1,1/500)",
        "psi(1,1/4) - pi^2 - 8*catalan",
        "psi(0,2/3) - psi(0,1/3) - sqrt(3)*pi/3",
        "psi(1,5/2) - 3*zeta(2) + 40/9",
        "psi(0,1/2) + gamma + 2*log(2)",
        "(psi(0,3/4) - psi(0,1/4))^2 - 2*psi(1,1/2)",
        "(psi(0,2/3) - psi(0,1/3))^2 - 2*zeta(2)",
        "psi(0,7/8) - psi(0,1/8) - psi(0,5/8) + psi(0,3/8) - 2*pi",
    ] {
        assert_eq!(reduced(zero), "0", "{zero}");
    }
}

#[test]
fn constants_that_are_only_close_both_stay() {
    let close = "psi(69,1/100000) - psi(69,1/100001)";
    assert_eq!(reduced(close), close);
}

proptest! {
    #![proptest_config(seeded(200))]
    #[test]
    fn a_normal_form_has_the_value_of_its_constant(
        n in -200i32..200, m in prop_oneof![2i32..32, 32i32..500], q in 0u32..7, r in 0u32..3,
    ) {
        prop_assume!(n % m != 0);
        let constant = Monomial::of([q, r].map(|order| Atom::Psi((n, m).into(), order)));
        let form = polygamma::normal_form(&constant).to_expr();
        let difference = value::at_precision(&Expr::Add(vec![form, constant.to_expr().negated()]), 512).unwrap();
        prop_assert!(difference.lower().is_zero() && difference.rad().exponent() < -300);
    }
}
