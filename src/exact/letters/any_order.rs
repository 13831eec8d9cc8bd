//! Sums whose order is a letter, such as that of H(k)/(k+t)^p.
//!
//! The kernels of `residue` give a simple pole as a function of t. Each theorem here is the coefficient of e^(p-1) in that
//! function at t - e, by Leibniz's rule. `docs/method/residues.md` derives them.

use super::fractions;
use super::general::General;
use super::names::refusal;
use super::terms::Terms;
use crate::algebra::{Poly, Quotient};
use crate::base::error::{Error, Result};
use crate::series::{Harmonic, Product};
use crate::syntax::{Expr, Func, Separated, parse};
use rug::Rational;

/// The sum of H(k)/k^p, and that of H(k)/(k+1)^p.
const EULER: &str = "(p+2)*zeta(p+1)/2 - sum(zeta(j+1)*zeta(p-j), j=1..p-2)/2";
const EULER_AT_ONE: &str = "p*zeta(p+1)/2 - sum(zeta(j+1)*zeta(p-j), j=1..p-2)/2";
/// Theorem 2 of Bailey, McPhedran and Salvy: the sum of H(k)/(k+t)^p.
const LINEAR: &str = "(-1)^(p-1)*(psi(p,t) - 2*gamma*psi(p-1,t) - sum(binomial(p-1,j)*psi(j,t)*psi(p-1-j,t), j=0..p-1))/(2*factorial(p-1))";
/// The sum of (H(k)^2 - H(k,2))/(k+t)^p.
const SQUARE: &str = "((gamma+psi(0,t))^2 + zeta(2))*zeta(p,t) + p*(gamma+psi(0,t))*zeta(p+1,t) + p*(p+1)*zeta(p+2,t)/3 \
    - (gamma+psi(0,t))*sum(zeta(j,t)*zeta(p+1-j,t), j=2..p-1) - p*sum(zeta(j,t)*zeta(p+2-j,t), j=2..p)/2 \
    + sum(sum(zeta(j,t)*zeta(l,t)*zeta(p+2-j-l,t), l=2..p-j), j=2..p-1)/3";
/// The sums of H(k,2) and of (-1)^k H(k), over (k+t)^p less (-1)^p times those over (k+1-t)^p.
const REFLECTION: &str = "p*pi*cot(pi*t)*zeta(p+1,t) - p*(p+1)*zeta(p+2,t)/2 + zeta(2)*(zeta(p,t) - (-1)^p*zeta(p,1-t)) \
    + sum((p+1-j)*(zeta(j,t) + (-1)^j*zeta(j,1-t))*zeta(p+2-j,t), j=2..p)";
const REFLECTION_WITH_SIGNS: &str = "(gamma+psi(0,t))*(zeta(p,t/2) - zeta(p,(t+1)/2) - (-1)^p*(zeta(p,(1-t)/2) - zeta(p,1-t/2)))/2^p \
    + p*(zeta(p+1,t/2) - zeta(p+1,(t+1)/2))/2^(p+1) - pi*zeta(p,t)/sin(pi*t) \
    - sum((zeta(j,t/2) - zeta(j,(t+1)/2) - (-1)^j*(zeta(j,(1-t)/2) - zeta(j,1-t/2)))*zeta(p+1-j,t)/2^j, j=2..p-1)";
/// The most that an order may differ from a multiple of its letter.
const LONGEST_OFFSET: i32 = 12;

/// The sum of `factor` times `product` over (k + t)^`order`. With `is_doubled` the product is taken at 2k.
#[derive(Clone)]
struct Piece {
    factor: Expr,
    product: Product,
    is_doubled: bool,
    t: Quotient,
    order: Poly,
}

fn harmonic(order: u32, power: u32, alternating: bool) -> Product {
    Product { alternating, ..Product::of(Harmonic::of_order(order), power) }
}

impl General {
    /// The letter in an exponent of the index, if there is one.
    pub fn order_letter(&self) -> Option<&String> {
        let is_an_order = |node: &Expr, p: &str| matches!(node, Expr::Pow(base, exponent) if base.uses(self.index()) && exponent.uses(p));
        self.parameters().iter().find(|p| self.body.find(&|node| is_an_order(node, p)).is_some())
    }

    /// The least value of that letter for which every order is at least 2.
    pub(super) fn least_order(&self, p: &str) -> Result<i64> {
        let least = |piece: Piece| {
            ((2u32 - piece.order.coefficient(0).clone()) / piece.order.coefficient(1))
                .ceil()
                .numer()
                .to_i64_wrapping()
        };
        Ok(self.pieces(p)?.into_iter().map(least).max().unwrap_or(2))
    }

    fn pieces(&self, p: &str) -> Result<Vec<Piece>> {
        let pieces = self
            .body
            .separated(p, self.index())
            .and_then(|terms| terms.iter().map(|term| self.piece(term)).collect());
        let is_free = |index: &str| !self.letters.0.iter().any(|letter| letter == index);
        pieces.filter(|_| self.start >= 0 && is_free("j") && is_free("l")).ok_or_else(|| self.no_theorem(p))
    }

    fn no_theorem(&self, p: &str) -> Error {
        refusal(format!(
            "the order {p}, but in 1, (-1)^k, H(k), H(k)^2, H(k,2), (-1)^k*H(k) or H(2k) over one linear factor,"
        ))
    }

    fn piece(&self, term: &Separated) -> Option<Piece> {
        let ([(base, slope)], k) = (&term.powers[..], Expr::var(self.index())) else { return None };
        let line = self
            .letters
            .quotient(base)
            .ok()
            .filter(|line| line.degree() == 1 && *slope < 0 && slope.is_integer())?;
        let [t] = <[_; 1]>::try_from(fractions::places(&line.pow(-1).ok()?, &self.letters).ok()?).ok()?;
        let at = |x: Expr| Expr::Call(Func::Harmonic, vec![x]);
        let single = term.in_x.replaced(&at(Expr::number(2).times(k.clone())), &at(k.clone()));
        let [(product, rational)] =
            <[_; 1]>::try_from(Vec::from_iter(Terms::read(&single, &self.letters).ok()?.0)).ok()?;
        let without_k = |x: Quotient| Some(self.letters.expr(&x)).filter(|x| !x.uses(self.index()));
        let (offset, c) = (-LONGEST_OFFSET..=LONGEST_OFFSET)
            .find_map(|d| Some((d, without_k(rational.times(&line.pow(d).ok()?))?)))?;
        let order = Poly::linear(-slope.clone(), offset);
        let leading = line.numerator().ok()?.coefficients().pop()?;
        let m = without_k(line.over(&(&line.numerator().ok()?).into()).ok()?.times(&(&leading).into()))?;
        let factor = Expr::Mul(vec![term.in_k.clone(), c])
            .over(m.raised(Expr::polynomial(&order, self.order_letter()?)));
        Some(Piece { factor, product, is_doubled: single != term.in_x, t, order })
    }

    /// A theorem at the pole and the order of a piece.
    fn instance(&self, theorem: &str, t: &Quotient, order: &Expr) -> Result<Expr> {
        let hidden = parse(theorem)?.with("t", &Expr::var("#t")).with("p", order);
        Ok(self.with_plain_points(&hidden.with("#t", &self.letters.expr(t))))
    }

    /// Each argument in its shortest form, and zeta(s,1) as zeta(s).
    fn with_plain_points(&self, expr: &Expr) -> Expr {
        match expr.map(|child| self.with_plain_points(child)) {
            Expr::Call(func @ (Func::Zeta | Func::Psi), list) if list.len() == 2 => {
                let point = self
                    .letters
                    .quotient(&list[1])
                    .map_or(list[1].clone(), |point| self.letters.expr(&point));
                let is_riemanns = func == Func::Zeta && point == Expr::number(1);
                Expr::Call(
                    func,
                    [list[0].clone()].into_iter().chain((!is_riemanns).then_some(point)).collect(),
                )
            }
            other => other,
        }
    }

    fn series_of(&self, product: &Product, t: &Quotient, order: &Expr) -> Expr {
        let top = self.letters.in_own_index(&super::steps::written(product));
        top.over(self.letters.power_of_pole(t, 1).raised(order.clone()))
    }

    /// The sum of a piece from 1 on, without its factor. A double sum that no kernel reaches stays.
    fn without_its_factor(&self, piece: &Piece, order: &Expr) -> Result<Option<Expr>> {
        let open = |product: &Product, t: &Quotient| {
            self.series_of(product, t, order).summed(self.index(), Expr::number(1), None)
        };
        let (t, theorem) = (&piece.t, |text: &str, t: &Quotient| self.instance(text, t, order));
        let integer = t.as_rational().filter(|t| t.is_integer()).map(|t| t.numer().to_i64_wrapping());
        let product = &piece.product;
        Ok(Some(match (piece.is_doubled, integer) {
            (false, Some(0)) if *product == harmonic(1, 1, false) => theorem(EULER, t)?,
            (false, Some(1)) if *product == harmonic(1, 1, false) => theorem(EULER_AT_ONE, t)?,
            (_, Some(..=0)) => return Ok(None),
            (false, _) if *product == harmonic(1, 1, false) => theorem(LINEAR, t)?,
            (false, _) if *product == harmonic(1, 2, false) => {
                Expr::Add(vec![open(&harmonic(2, 1, false), t), theorem(SQUARE, t)?])
            }
            (false, _) if [harmonic(2, 1, false), harmonic(1, 1, true)].contains(product) => open(product, t),
            // The sum of f(2k) is that of (1 + (-1)^k) f(k)/2.
            (true, _) if *product == harmonic(1, 1, false) => {
                let both = Expr::Add(vec![
                    open(&harmonic(1, 1, true), &t.scaled(2)),
                    theorem(LINEAR, &t.scaled(2))?,
                ]);
                Expr::number(2).raised(order.clone().plus(-1)).times(both)
            }
            _ => return Ok(None),
        }))
    }

    fn sum_of(&self, piece: &Piece, p: &str) -> Result<Expr> {
        let (order, first) = (Expr::polynomial(&piece.order, p), piece.t.shifted(self.start)?);
        let integer =
            piece.t.as_rational().filter(|t| t.is_integer()).and_then(|t| t.numer().as_neg().to_i64());
        if let Some(pole) = integer.filter(|pole| *pole >= self.start) {
            let index = self.typed_index.chars().next().unwrap_or('k');
            return Err(Error::PoleInRange { index, pole, from: pole.saturating_add(1) });
        }
        if piece.product.harmonics.is_empty() {
            let theorem = match (piece.product.alternating, first.as_rational()) {
                (false, _) => "zeta(p,t)",
                (true, Some(t)) if t == Rational::ONE => "(1 - 2^(1-p))*zeta(p)",
                (true, _) => "(zeta(p,t/2) - zeta(p,(t+1)/2))/2^p",
            };
            return Ok(Expr::number(piece.product.sign_at(self.start))
                .times(self.instance(theorem, &first, &order)?));
        }
        let whole = self
            .without_its_factor(piece, &order)?
            .filter(|_| !piece.is_doubled || self.start <= 1)
            .ok_or_else(|| self.no_theorem(p))?;
        let early = (1..self.start).map(|k| {
            self.series_of(&piece.product, &piece.t, &order).with_values(&[(self.index(), k)]).negated()
        });
        Ok(Expr::sum([whole].into_iter().chain(early).collect()))
    }

    /// The formula of two pieces at t and 1 - t, if their signs are those of a reflection.
    fn by_reflection(&self, [own, other]: [&Piece; 2], p: &str) -> Option<Expr> {
        let order = Expr::polynomial(&own.order, p);
        let is_mirror = own.t.scaled(-1).distance_from(&other.t).is_some_and(|distance| distance == -1);
        let is_alike = (&own.product, &own.order) == (&other.product, &other.order)
            && !own.is_doubled
            && !other.is_doubled;
        let sign = |exponent: Expr| own.factor.clone().times(Expr::number(-1).raised(exponent));
        let signs =
            [sign(order.clone()).negated(), sign(order.clone().plus(1)), sign(order.clone().plus(-1))];
        let has_the_sign = signs.iter().any(|factor| factor.simplified() == other.factor.simplified());
        let theorem = [(harmonic(2, 1, false), REFLECTION), (harmonic(1, 1, true), REFLECTION_WITH_SIGNS)]
            .into_iter()
            .find(|(product, _)| *product == own.product)?
            .1;
        let formula = self.instance(theorem, &own.t, &order).ok()?;
        (is_mirror && is_alike && has_the_sign && self.start <= 1).then(|| own.factor.clone().times(formula))
    }

    pub(super) fn at_any_order(&self, p: &str) -> Result<Expr> {
        let pieces = self.pieces(p)?;
        if let [a, b] = &pieces[..]
            && let Some(formula) = self.by_reflection([a, b], p).or_else(|| self.by_reflection([b, a], p))
        {
            return Ok(formula.simplified_in_order());
        }
        let each = pieces.iter().map(|piece| Ok(piece.factor.clone().times(self.sum_of(piece, p)?)));
        Ok(Expr::sum(each.collect::<Result<_>>()?).simplified_in_order())
    }
}
