//! An integral from a fixed point up to a letter, as a formula in that letter.
//!
//! A chart t = f(y) puts the fixed point at y = 0. The primitive in the ring then holds up to the first singular point.

use super::factored::roots;
use super::integration::integral_from_zero;
use super::polylogarithms::{Angle, in_symbols};
use super::reading::{Reader, Y, product, rational_function};
use super::ring::point_of;
use super::snag::{Trial, not_quadratic};
use super::substitutions::{frequency, is_circular, is_exponential, y};
use super::tangents::Tangent;
use super::variable::{Variable, identity, to_expr};
use crate::algebra::{RationalFn, Surd, in_one_field};
use crate::exact::obstacle::{Attempt, out_of_reach};
use crate::exact::range::{InRange, Range};
use crate::formula::{Atom, Formula};
use crate::syntax::{Definite, Expr, Func, Trig};
use rug::Rational;

struct Chart {
    /// The variable of the integral in terms of y, and y in terms of the letter.
    t: Expr,
    y: Variable,
    angle: Angle,
    /// Whether t grows with y.
    is_upward: bool,
    /// Whether it serves for y < 0 too.
    is_straight: bool,
    /// The y at which it ends, or else t at y = infinity if that is finite.
    last: Option<Surd>,
    at_infinity: Option<Expr>,
}

fn call(func: Func, x: Expr) -> Expr {
    Expr::Call(func, vec![x])
}

impl Chart {
    fn upward(t: Expr, y: Variable) -> Self {
        Self { t, y, angle: None, is_upward: true, is_straight: false, last: None, at_infinity: None }
    }

    /// t at an end of the range of y, where `None` stands for infinity.
    fn t_at(&self, y: Option<&Surd>) -> Option<Expr> {
        let Some(y) = y else { return self.at_infinity.clone() };
        let t = Formula::of_constant(&self.t.with(Y, &Formula::from(y).to_expr())).ok()?;
        Some(t.with_functions_worked_out().to_expr())
    }
}

/// The same variable, if it is a rational function of the letter. Composing that with a formula makes it shorter.
fn composed(y: &Variable) -> Option<Variable> {
    let Variable::Base(expr) = y else { return None };
    let [x] = expr.free_names()[..] else { return None };
    Some(Variable::Base(Expr::var(x)).mapped(rational_function(expr, x)?))
}

/// The charts from a finite point a to u, in the direction of the `sign`.
fn straight_charts(a: &Expr, u: &Expr, sign: i32) -> [Chart; 2] {
    let distance = Variable::Base(Expr::number(sign).times(u.clone().minus(a.clone())).simplified_in_order());
    let t = |way: Expr| Expr::Add(vec![a.clone(), Expr::number(sign).times(way)]);
    let root = distance.clone().root();
    [
        Chart { is_upward: sign > 0, is_straight: true, ..Chart::upward(t(y()), distance) },
        Chart { is_upward: sign > 0, ..Chart::upward(t(y().power(2)), root) },
    ]
}

/// The charts from 0 up to u that take exp, sin and cos, or a root of 1 - t, 1 + t or 1 - t^2 away.
fn charts_from_zero(integral: &Definite, u: &Expr) -> Vec<Chart> {
    let (mut charts, base, rest) = (Vec::new(), || Variable::Base(u.clone()), || Expr::number(1).minus(y()));
    for c in frequency(integral, is_circular).into_iter().flat_map(|c| [c.clone(), c.scaled((1, 2))]) {
        let angle = c.to_expr().times(u.clone()).simplified_in_order();
        charts.push(Chart {
            angle: Some((Surd::sqrt(&(-1).into()), Atom::Other(angle.clone()).into())),
            at_infinity: Some((&c.inverse() * &Atom::Pi.into()).scaled((1, 2)).to_expr()),
            ..Chart::upward(
                call(Func::Arc(Trig::Tan), y()).over(c.to_expr()),
                Variable::Base(call(Func::Trig(Trig::Tan), angle)),
            )
        });
    }
    if let Some(c) = frequency(integral, is_exponential) {
        let own = falling_exponential(&c, u).mapped(RationalFn::linear_power(-1, 1, 1));
        charts.push(Chart {
            last: Some(1.into()),
            ..Chart::upward(call(Func::Log, rest()).over(c.to_expr()).negated(), own)
        });
    }
    for tangent in [Tangent::Whole, Tangent::Half] {
        let (z, t) =
            (base().mapped(identity().pow(2)), Variable::Base(y()).argument(&tangent.z(Rational::ONE)));
        charts.push(Chart {
            angle: tangent.angle(&z, 1),
            last: (tangent == Tangent::Half).then(|| 1.into()),
            at_infinity: Some(Expr::number(1)),
            ..Chart::upward(call(Func::Sqrt, t), tangent.y(&z, 1))
        });
    }
    for sign in [-1, 1] {
        // 1 + sign t is the square of 1 + sign y.
        let line = RationalFn::linear_power(sign, 1, 1);
        let t = Variable::Base(y()).argument(&line.clone().pow(2)).plus(-1).times(Expr::number(sign));
        let own = base().mapped(line).root().mapped(RationalFn::linear_power(sign, -sign, 1));
        charts.push(Chart { last: (sign < 0).then(|| 1.into()), ..Chart::upward(t, own) });
    }
    charts
}

/// exp(-c u).
fn falling_exponential(c: &Formula, u: &Expr) -> Variable {
    Variable::Base(call(Func::Exp, c.to_expr().times(u.clone()).negated().simplified_in_order()))
}

/// The charts from `fixed`, or else from infinity, to u. `sign` is 1 if u is the upper limit.
fn charts(integral: &Definite, fixed: Option<&Expr>, u: &Expr, sign: i32) -> Vec<Chart> {
    let Some(a) = fixed else {
        let inverse =
            Chart::upward(Expr::number(-sign).over(y()), Variable::Base(Expr::number(-sign).over(u.clone())));
        let mut charts = vec![Chart { is_upward: sign > 0, at_infinity: Some(Expr::number(0)), ..inverse }];
        if let Some(c) = frequency(integral, is_exponential).map(|c| c.scaled(-sign)) {
            let t = call(Func::Log, y()).over(c.to_expr()).negated();
            charts.push(Chart { is_upward: sign > 0, ..Chart::upward(t, falling_exponential(&c, u)) });
        }
        return charts;
    };
    let mut charts = Vec::from(straight_charts(a, u, sign));
    if *a == Expr::number(0) {
        charts.extend(charts_from_zero(integral, u));
    }
    charts.extend(straight_charts(a, u, -sign));
    charts
}

/// The least of the positive numbers among `points`.
fn least_positive(points: impl Iterator<Item = Surd>) -> Trial<Option<Surd>> {
    let positive: Vec<Surd> = points.filter(|a| a.is_real() && a.sign().is_gt()).collect();
    if !in_one_field(&positive) {
        return Err(not_quadratic());
    }
    Ok(positive.into_iter().min_by(|a, b| (a - b).sign()))
}

/// log(exp(z)) is z, since z is real.
fn without_logs_of_exponentials(expr: &Expr) -> Expr {
    match expr.map(without_logs_of_exponentials) {
        Expr::Call(Func::Log, inner) if matches!(inner[0], Expr::Call(Func::Exp, _)) => {
            inner[0].children()[0].clone()
        }
        Expr::Pow(base, n) if matches!((&*base, &*n), (Expr::Neg(_), Expr::Int(_))) => {
            Expr::number(-1).raised((*n).clone()).times(base.children()[0].clone().raised(*n))
        }
        other => other,
    }
}

/// `sign` times the integral from `fixed` to u.
fn in_chart(
    integral: &Definite,
    chart: &Chart,
    (fixed, u): (Option<&Expr>, &Expr),
    sign: i32,
) -> Trial<InRange> {
    let mut reader = Reader::default();
    let integrand = product(
        &reader.read(&integral.body.with(&integral.variable, &chart.t))?,
        &reader.read(&chart.t)?.derivative(),
    )?;
    let primitive = integral_from_zero(&integrand)?.scaled(sign);
    // The sign of a root is settled near 0 in the base of a variable, so beside one that must stay y.
    let y = composed(&chart.y).filter(|_| primitive.radical().is_none()).unwrap_or_else(|| chart.y.clone());
    let formula = in_symbols(&primitive, &y, &chart.angle)?;
    let is_two_sided = chart.is_straight && !formula.is_one_sided && !reader.points.contains(&0.into());
    let (mut points, mut has_a_pole_at_zero) = (reader.points, false);
    for (shape, r) in primitive.terms() {
        for a in shape.word.iter().map(point_of) {
            let radius = if a.is_real() { a.clone() } else { Surd::sqrt(&a.norm()) };
            points.extend([radius.negated(), radius].into_iter().filter(|_| formula.has_a_series).chain([a]));
        }
        for (f, _) in r.side(-1) {
            has_a_pole_at_zero |= *f.coefficient(0) == 0;
            points.extend(roots(f)?);
        }
    }
    let far = chart.t_at(least_positive(points.iter().chain(&chart.last).cloned())?.as_ref());
    let near = match is_two_sided && !has_a_pole_at_zero {
        true => chart.t_at(least_positive(points.iter().map(Surd::negated))?.map(|y| y.negated()).as_ref()),
        false => fixed.cloned(),
    };
    let (low, high) = if chart.is_upward { (near, far) } else { (far, near) };
    let formula = without_logs_of_exponentials(&to_expr(&formula.written, y.base())).simplified_in_order();
    Ok(InRange { formula, range: Range { of: u.clone(), low, high, lacks_zero: false } })
}

/// The integral must be real, and the caller must check that it converges at one point of the range.
pub fn up_to_a_letter(integral: &Definite, x: &str) -> Attempt<InRange> {
    let moves = |limit: &Option<Expr>| limit.as_ref().is_some_and(|limit| limit.uses(x));
    let is_in_the_integrand = integral.variable != x && integral.body.uses(x);
    let (fixed, u, sign) = match (&integral.lower, &integral.upper) {
        _ if is_in_the_integrand => return Err(out_of_reach(format!("{x} stands in an integrand"))),
        (lower, Some(u)) if u.uses(x) && !moves(lower) => (lower.as_ref(), u, 1),
        (Some(u), upper) if !moves(upper) => (upper.as_ref(), u, -1),
        _ => return Err(out_of_reach(format!("{x} stands in both limits of an integral"))),
    };
    let mut why = None;
    for chart in charts(integral, fixed, u, sign) {
        match in_chart(integral, &chart, (fixed, u), sign) {
            Ok(formula) => return Ok(formula),
            Err(snag) => why = why.or(Some(snag)),
        }
    }
    Err(why.map_or_else(|| out_of_reach("no substitution applies"), Into::into))
}
