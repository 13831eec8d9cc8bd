//! What a formula in letters writes into the record.

use super::fractions::Pole;
use super::names::Letters;
use crate::algebra::{Quotient, RationalFn};
use crate::base::error::Result;
use crate::exact::record::{Steps, counterterm};
use crate::exact::residue::Kernel;
use crate::formula::Formula;
use crate::series::{Product, Summand};
use crate::syntax::Expr;

/// A product of harmonic numbers in the index k.
pub fn written(product: &Product) -> Expr {
    Summand::single(product.clone(), RationalFn::linear_power(1, 0, 0)).to_expr()
}

impl Letters {
    /// An expression in k alone, in the index of this sum.
    pub fn in_own_index(&self, expr: &Expr) -> Expr {
        expr.with("k", &Expr::var(&self.0[0]))
    }

    /// (k + t)^`power`.
    pub fn power_of_pole(&self, t: &Quotient, power: u32) -> Expr {
        Expr::Add(vec![Expr::var(&self.0[0]), self.expr(t)]).simplified().power(power)
    }

    fn fraction(&self, c: &Quotient, t: &Quotient, power: u32) -> Expr {
        self.expr(c).over(self.power_of_pole(t, power)).simplified()
    }

    pub fn series(&self, body: Expr, start: i64) -> Expr {
        body.simplified().summed(&self.0[0], Expr::number(start), None)
    }

    /// Records the partial fractions of one term, and returns the pieces of its sum from `start`: one for each
    /// multiple pole, and one for all the simple poles.
    pub fn record_fractions(
        &self,
        product: &Product,
        rational: &Quotient,
        poles: &[Pole],
        start: i64,
        steps: &mut Steps,
    ) -> Vec<Expr> {
        let (mut all, mut simple, mut pieces) = (Vec::new(), Vec::new(), Vec::new());
        let numerator = self.in_own_index(&written(product));
        for pole in poles {
            for (power, c) in pole.powers() {
                all.push(self.fraction(c, &pole.t, power));
                if power == 1 {
                    simple.push(self.fraction(c, &pole.t, 1));
                } else {
                    let series =
                        self.series(numerator.clone().over(self.power_of_pole(&pole.t, power)), start);
                    pieces.push(multiple(self.expr(c), series));
                }
            }
        }
        steps.partial_fractions(self.expr(rational), all);
        if !simple.is_empty() {
            pieces.insert(0, self.series(numerator.times(Expr::sum(simple)), start));
        }
        pieces
    }

    /// The identity of a kernel at the pole -t. A divergent series is written with its counterterm.
    pub fn record_kernel(
        &self,
        kernel: Kernel,
        power: u32,
        t: &Quotient,
        formula: &Formula,
        steps: &mut Steps,
    ) -> Result<()> {
        let mut sums = Vec::new();
        for (c, product, point) in kernel.terms(power) {
            let (slope, offset) = point.line();
            let below = self.power_of_pole(&t.scaled(slope).shifted(offset)?, power);
            let mut body = self.in_own_index(&written(&product)).over(below);
            if power < product.least_gap() as u32 {
                body =
                    Expr::Add(vec![body, self.in_own_index(&counterterm(&product, 1).scaled(-1).to_expr())]);
            }
            sums.push(multiple(Expr::number(c), self.series(body, 0)));
        }
        steps.lemma(kernel.reason(), [Expr::sum(sums), formula.to_expr()]);
        Ok(())
    }
}

/// c times a series, with any sign in front and no factor 1.
fn multiple(c: Expr, series: Expr) -> Expr {
    match c {
        Expr::Neg(size) => multiple(*size, series).negated(),
        _ if c == Expr::number(1) => series,
        _ => c.times(series),
    }
}
