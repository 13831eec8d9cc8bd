use super::*;
use crate::direct;
use crate::exact::proof;
use crate::exact::residue;
use crate::formula::{Atom, Formula, Reduced};
use crate::numeric::{Ball, Mag};
use crate::series::Series;
use crate::syntax::parse;
use crate::testing::{random_ball, seeded, series, series_from};
use proptest::prelude::*;

fn settings(digits: u32, basis: Basis) -> Settings {
    Settings::new(digits, basis)
}

fn solved(series: &Series, settings: &Settings) -> Evaluation {
    solve(series.into(), settings, || direct::to_accuracy(series, settings.bits()))
}

/// The result when `fault` has been at the direct sum, and `change` at the formula.
fn tampered(
    text: &str,
    fault: impl FnOnce(&mut Direct),
    change: impl FnOnce(Formula) -> Formula,
) -> Evaluation {
    let (series, settings) = (series(text), settings(280, Basis::Polygamma));
    let mut direct = direct::to_accuracy(&series, settings.bits()).unwrap();
    fault(&mut direct);
    let derive = |basis| {
        let mut derivation = proof::derive(&series, basis, Keep::FormulaOnly)?;
        if let Derivation::Proved(theorem) = &mut derivation {
            let formula = change(theorem.reduced.formula().clone());
            (theorem.printed, theorem.reduced) = (formula.to_expr(), Reduced::new(&formula));
        }
        Ok(derivation)
    };
    solve_with((&series).into(), &settings, || Ok(direct), derive)
}

#[test]
fn the_check_can_fail() {
    let text = "H(k)/(3k+2)^4";
    let term_500 = value::to_accuracy(&parse("H(500)/1502^4").unwrap(), 1000).unwrap();
    let slightly = |ball: &Ball| ball + &Ball::of(1, 64).shift(-930);
    let one_more = |formula: Formula| &formula + &Formula::from(Atom::Psi((2, 3).into(), 4)).scaled((1, 972));
    assert_eq!(tampered(text, |_| (), |formula| formula).status, Status::Theorem);
    for faulty in [
        tampered(text, |direct| direct.head -= &term_500, |formula| formula),
        tampered(text, |direct| direct.tail = slightly(&direct.tail), |formula| formula),
        tampered(text, |direct| direct.tail = direct.tail.clone().widen(Mag::pow2(-900)), |formula| formula),
        tampered(text, |_| (), one_more),
        tampered(text, |_| (), |formula| formula.scaled((973, 972))),
        tampered("H(k)^2/k^3", |direct| direct.head -= &term_500, |formula| formula),
        tampered("H(k)^3/(k^2+1)", |direct| direct.head -= &term_500, |formula| formula),
        // As if one entry of a table were wrong.
        tampered("H(k)^4/k^4", |_| (), |formula| &formula + &Formula::zeta(8).scaled((1, 1 << 30))),
    ] {
        assert_eq!((faulty.status, faulty.formula.as_str(), faulty.value.as_str()), (Status::Failed, "", ""));
        assert!(!faulty.evidence.note.is_empty());
    }
}

#[test]
fn pslq_alone_rejects_a_wrong_coefficient() {
    let series = series("H(k)/(3k+2)^4");
    let mut source = DirectValue::new((&series).into(), direct::to_accuracy(&series, 100).unwrap()).unwrap();
    let wrong = Reduced::new(&residue::closed_form(&series).scaled((973, 972)));
    let error = recovery::witness(&wrong, &mut source, &mut Evidence::default()).unwrap_err();
    assert_eq!(error.to_string(), "the digits that PSLQ saw refute the theorem's coefficients");
}

#[test]
fn a_panic_fails_its_sum_with_a_note() {
    let in_formula = tampered("H(k)/k^2", |_| (), |_| panic!("no\nformula"));
    let in_direct =
        solve((&series("H(k)/k^2")).into(), &settings(9, Basis::Constants), || panic!("no {}", "sum"));
    for (result, note) in [(in_formula, "internal error: no formula"), (in_direct, "internal error: no sum")]
    {
        assert_eq!((result.status, result.formula.as_str(), result.value.as_str()), (Status::Failed, "", ""));
        assert!(result.evidence.note.starts_with(note), "{}", result.evidence.note);
    }
}

#[test]
fn dependent_constants_are_found_across_poles() {
    for (text, dropped) in [
        ("H(k)/(2k+1)^3", 1),
        ("H(k)/((2k+1)^4*(4k+1)^4)", 1),
        ("H(k)/((3k+1)^4*(6k+1)^4)", 0),
        ("H(k)/((2k+1)^3*(4k+1)^3*(4k+3)^3)", 6),
    ] {
        let result = solved(&series(text), &settings(30, Basis::Polygamma));
        assert_eq!((result.status, result.evidence.pslq.as_str()), (Status::Theorem, "whole"));
        assert_eq!(result.evidence.constants_dropped.split_terminator("; ").count(), dropped, "{text}");
    }
}

#[test]
fn a_search_without_a_needed_constant_finds_nothing() {
    for (text, withheld) in [
        ("H(k)^2/k^6", "M(2,6)"),
        ("H(k)^3/k^4", "zeta(7)"),
        ("(-1)^k*H(k)/k^3", "polylog(4,1/2)"),
        ("(-1)^k*H(k)/(2k+1)", "catalan"),
    ] {
        let series = series(text);
        let mut value = |bits| Ok(direct::to_accuracy(&series, bits)?.value());
        let mut basis = basis::Profile::of(&series).bases().pop().unwrap();
        assert!(
            experiment::in_basis(&mut value, basis.clone(), 900, u64::MAX, &mut Evidence::default())
                .unwrap()
                .is_some()
        );
        basis.retain(|constant| constant.to_expr().to_string() != withheld);
        for bits in (0..2400).step_by(256) {
            assert_eq!(
                experiment::in_basis(&mut value, basis.clone(), bits, u64::MAX, &mut Evidence::default()),
                Ok(None),
                "{text}"
            );
        }
    }
}

/// Factors with repeated, complex, close, far and integer poles, none at 4 or beyond.
fn factor() -> impl Strategy<Value = String> {
    let base = prop_oneof![
        (2..13, -30..30).prop_map(|(m, n)| format!("{m}*k+{n}*{m}+1")),
        (1..7, 1..7).prop_map(|(m, n)| format!("{m}*k+{n}")),
        (-3..6).prop_map(|n| format!("k+{n}")),
        (-5..6, 1..30).prop_map(|(a, b)| format!("(k+{a})^2+{b}")),
        (-5..6, prop::sample::select(vec![2, 3, 5, 7])).prop_map(|(a, b)| format!("(k+{a})^2-{b}")),
        (1..4, 1..9).prop_map(|(a, b)| format!("k^3+{a}*k+{b}")),
        (2..9).prop_map(|e| format!("(3*k+1)*(3*k+1+1/10^{e})")),
        (100..3000).prop_map(|n| format!("5*k-5*{n}-2")),
    ];
    (base, 1..4).prop_map(|(base, power)| format!("({base})^{power}"))
}

fn linear_sum() -> impl Strategy<Value = Series> {
    let top = prop::sample::select(vec!["H(k)", "H(k+1)", "H(k-2)", "1", "(H(k)-3)", "(k-5)*H(k)/(k+1)"]);
    (top, factor(), factor(), 4i64..8)
        .prop_map(|(top, a, b, start)| series_from(&format!("{top}/({a}*{b})"), start))
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_routes_agree_on_random_rational_functions(series in linear_sum(), named: bool, digits in 5u32..120) {
        let result = solved(&series, &settings(digits, if named { Basis::Constants } else { Basis::Polygamma }));
        prop_assert_eq!(result.status, Status::Theorem, "{} {:?}", result.summand, result.evidence);
        prop_assert!(result.evidence.digits_agreed >= Some(digits));
    }

    #[test]
    fn printing_then_parsing_changes_nothing(series in linear_sum()) {
        prop_assert_eq!(&series_from(&series.text(), series.start()), &series);
        for formula in [residue::closed_form(&series).to_expr_over_one_denominator(), residue::Residues::of(&series, residue::Constants::Named).formula().to_expr()] {
            let again = parse(&formula.to_string()).unwrap();
            prop_assert_eq!(again.to_string(), formula.to_string());
            prop_assert_eq!(Formula::expand(&again), Formula::expand(&formula));
        }
    }

    #[test]
    fn a_random_number_gets_no_formula(seed: u64, bits in 0u32..1500, weight in 3u32..10) {
        let basis = basis::Profile::of(&series(&format!("H(k)^2/k^{}", weight - 1))).bases().pop().unwrap();
        let found = experiment::in_basis(&mut |bits| Ok(random_ball(seed, 0, bits + 64)), basis, bits, u64::MAX, &mut Evidence::default());
        prop_assert_eq!(found, Ok(None));
    }
}
