//! Each bound must hold a known value, and be as narrow as was asked for.

use super::integral;
use crate::base::error::Result;
use crate::numeric::Complex;
use crate::syntax::{Expr, parse};
use crate::value::at_precision;

fn quadrature(text: &str, prec: u32) -> Result<Complex> {
    let Expr::Integral(definite) = parse(text)? else { panic!("{text} is no integral") };
    Ok(integral(&definite, prec, at_precision)?.value)
}

/// The values are classical, or follow from a primitive.
#[test]
fn bounds_hold_the_value_and_are_narrow() {
    for (text, formula) in [
        ("int(1/(1+x^2), x=0..1)", "pi/4"),
        ("int(log(x)^3/(1-x), x=0..1)", "-pi^4/15"),
        ("int(x^100*log(1-x)^2, x=0..1)", "(H(101)^2 + H(101,2))/101"),
        ("int(x^(-9/10), x=0..1)", "10"),
        ("int(1/sqrt(1-x^2), x=-1..1)", "pi"),
        ("int(polylog(2,x)/x, x=0..1)", "zeta(3)"),
        ("int(log(Gamma(x)), x=0..1)", "log(2*pi)/2"),
        ("int(psi(1,x), x=1..2)", "1"),
        ("int(x^3/(exp(x)-1), x=0..infinity)", "pi^4/15"),
        ("int(exp(-x)*log(x), x=0..infinity)", "-gamma"),
        ("int(exp(-x^2), x=-infinity..infinity)", "sqrt(pi)"),
        ("int(1/(1+x^3), x=0..infinity)", "2*pi/sqrt(27)"),
        ("int(sin(x)/x, x=0..infinity)", "pi/2"),
        ("int(log(abs(x-1/3)), x=0..1)", "2*log(2)/3 - log(3) - 1"),
        ("int(log(x)/(x-1), x=0..2)", "pi^2/4"),
        ("int(1/(x^2+1/10^8), x=-1..1)", "2*10^4*atan(10^4)"),
        ("int(exp(I*x), x=0..1)", "I - I*exp(I)"),
    ] {
        for prec in [64, 300] {
            let (ours, known) =
                (quadrature(text, prec).unwrap(), at_precision(&parse(formula).unwrap(), 2 * prec).unwrap());
            assert!((&ours - &known).lower().is_zero(), "{text} misses {formula} at {prec} bits");
            assert!(
                ours.rad() <= known.upper().shift(4 - i64::from(prec)),
                "{text} is too wide at {prec} bits"
            );
        }
    }
}

#[test]
fn an_integral_without_a_value_is_named() {
    for (text, cause) in [
        ("int(1/x, x=0..1)", "diverges at x = 0"),
        ("int(log(x)/(1-x)^2, x=0..1)", "diverges at x = 1"),
        ("int(1/(x*log(x)), x=2..infinity)", "diverges at infinity"),
        ("int(sin(x), x=0..infinity)", "diverges at infinity"),
        ("int(1/(2*x-1), x=0..1)", "pole at x = 1/2, inside the range"),
        ("int(tan(x), x=0..2)", "pole at x = pi/2, inside the range"),
    ] {
        let error = quadrature(text, 64).unwrap_err();
        assert!(error.denies_a_value() && error.to_string().contains(cause), "{text}: {error}");
    }
}

#[test]
fn what_cannot_be_bounded_is_refused_and_not_denied() {
    for text in ["int(1/(x*log(x)^2), x=0..1/2)", "int(sin(1/x), x=0..1)", "int(log(x), x=-1..1)"] {
        let error = quadrature(text, 64).unwrap_err();
        assert!(!error.denies_a_value() && error.to_string().contains("not supported"), "{text}: {error}");
    }
}
