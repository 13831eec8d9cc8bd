//! Partial fractions in k of a product of rational functions of linear forms. The coefficients are rational in n.

use crate::algebra::{Poly, RationalFn};
use crate::exact::obstacle::Attempt;
use crate::exact::sums::{Line, rational_poles};
use rug::ops::Pow;
use rug::{Integer, Rational};

/// m = `sign` k + `slope` n, for a sign of 1 or -1.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Form {
    pub sign: i64,
    pub slope: i64,
}

impl Form {
    /// Its value where k is on a line.
    pub fn along(self, k: Line) -> Line {
        Line::new(self.sign * k.slope + self.slope, self.sign * k.offset)
    }

    /// The same form with `index` in the place of k.
    pub fn in_terms_of(self, index: Self) -> Self {
        let sign = self.sign * index.sign;
        Self { sign, slope: self.slope - sign * index.slope }
    }
}

#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Fraction {
    /// A power of k, which is the first form.
    Power(usize),
    /// 1/(m + z)^`order`, for the m of form number `form`.
    Pole { form: usize, z: Rational, order: u32 },
}

impl Fraction {
    pub fn form(&self) -> usize {
        if let Self::Pole { form, .. } = self { *form } else { 0 }
    }

    /// The fraction as a function of its own form.
    pub fn function(&self) -> RationalFn {
        match self {
            Self::Power(degree) => RationalFn::linear_power(1, 0, *degree as i32),
            Self::Pole { z, order, .. } => RationalFn::inverse_power(z, *order),
        }
    }
}

/// The product of two power series, to the length of the first.
fn cauchy_product(a: &[RationalFn], b: &[RationalFn]) -> Vec<RationalFn> {
    (0..a.len()).map(|n| RationalFn::sum((0..=n).map(|i| a[i].clone().mul(&b[n - i])).collect())).collect()
}

/// The Taylor series in e of r(`sign` e + `centre`), where the centre is a line in n that is not constant.
fn taylor_series(r: &RationalFn, sign: i64, centre: &Poly, length: usize) -> Vec<RationalFn> {
    let (mut derivative, mut series) = (r.clone(), Vec::new());
    for i in 1..=length {
        series.push(derivative.at_linear(centre));
        if i < length {
            derivative = derivative.derivative().scaled((sign, i as i64));
        }
    }
    series
}

/// The coefficients of k^-gap, k^-(gap+1), ... in r(m), by the binomial series of each (sign k + slope n)^e.
fn series_at_infinity(r: &RationalFn, form: Form, length: usize) -> Vec<RationalFn> {
    let mut series = vec![Poly::default(); length];
    for (l, c) in r.series_at_infinity(length).into_iter().enumerate() {
        let e = -r.gap() - l as i32;
        for i in 0..length - l {
            let size = Rational::from(form.sign).pow(e - i as i32) * Integer::from(e).binomial(i as u32) * &c;
            series[l + i] = &series[l + i] + &Poly::linear(form.slope, 0).pow(i as u32).scaled(&size);
        }
    }
    series
        .iter()
        .map(|polynomial| if polynomial.is_zero() { RationalFn::default() } else { polynomial.into() })
        .collect()
}

/// The product of r_i(m_i) in fractions, and the least n from which no two of its poles meet.
///
/// The principal part at a pole of one factor is its own, times the Taylor series of the others there.
pub fn of_product(factors: &[&RationalFn], forms: &[Form]) -> Attempt<(Vec<(Fraction, RationalFn)>, i64)> {
    let poles = factors.iter().map(|r| rational_poles(r)).collect::<Attempt<Vec<_>>>()?;
    let (mut terms, mut from) = (polynomial_part(factors, forms), 0);
    for (i, pole) in poles.iter().enumerate().flat_map(|(i, own)| own.iter().map(move |pole| (i, pole))) {
        let mut series: Vec<RationalFn> =
            pole.coefficients.iter().rev().cloned().map(RationalFn::from).collect();
        for j in (0..factors.len()).filter(|&j| j != i) {
            // With e = m_i + z, the other form is sign (e - z) + slope n.
            let Form { sign, slope } = forms[j].in_terms_of(forms[i]);
            let centre = Poly::linear(slope, -pole.z.clone() * sign);
            series = cauchy_product(&series, &taylor_series(factors[j], sign, &centre, series.len()));
            let meetings = poles[j].iter().map(|other| -(centre.coefficient(0).clone() + &other.z) / slope);
            from = meetings
                .filter(Rational::is_integer)
                .map(|n| n.numer().to_i64_wrapping() + 1)
                .fold(from, i64::max);
        }
        let fraction = |order| Fraction::Pole { form: i, z: pole.z.clone(), order };
        terms.extend((1..).map(fraction).zip(series.into_iter().rev()));
    }
    Ok((terms, from))
}

fn polynomial_part(factors: &[&RationalFn], forms: &[Form]) -> Vec<(Fraction, RationalFn)> {
    let Ok(degree) = usize::try_from(-factors.iter().map(|r| r.gap()).sum::<i32>()) else {
        return Vec::new();
    };
    let each = factors.iter().zip(forms).map(|(r, form)| series_at_infinity(r, *form, degree + 1));
    let product = each.reduce(|a, b| cauchy_product(&a, &b)).unwrap_or_default();
    (0..).map(Fraction::Power).zip(product.into_iter().rev()).collect()
}
