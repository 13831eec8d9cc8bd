//! Letting a sum with wide factors in: its constants must be real, and it must be proved to converge.
//!
//! Balls can prove that a coefficient of the expansion is not zero, and so that the sum diverges. Only
//! exact algebra can prove that one is zero. Where neither does, the sum is refused.

use crate::direct::wide;
use crate::error::{Error, Result};
use crate::formula::{Atom, Formula, Reduced};
use crate::limits;
use crate::nested::{Naming, Prover};
use crate::proof;
use crate::series::asymptotic::{Exact, Expander, Growth};
use crate::series::{Draft, Inner, Reading, Series, Summand, Term, ValueOf, steady};
use crate::syntax::{Bindings, Expr};
use rug::Rational;
use std::cell::RefCell;

/// The powers of 1/k that are expanded exactly, in turn.
const LENGTHS: [usize; 4] = [3, 6, 12, 20];
/// The bits of the numerical tests, besides those that the sum's own numbers ask for.
const BITS: u32 = 128;
/// The reading is compared with the text only if the sum starts before this.
const CHEAP_START: i64 = 300;

/// Reads a summand or a whole sum. `value` gives the values of the constants that it has.
pub fn series(expr: &Expr, from: Option<i64>, bindings: Bindings, value: ValueOf) -> Result<Series> {
    let draft = match Reading::of(expr, from, bindings)? {
        Reading::Plain(series) => return Ok(series),
        Reading::Wide(draft) => draft,
    };
    let bodies = draft.parts.iter().flat_map(Summand::terms).flat_map(Term::with_bodies);
    let constants: Vec<Formula> = bodies.map(Term::constant).chain(draft.early.iter().cloned()).collect();
    let atoms: std::collections::BTreeSet<Expr> =
        constants.iter().flat_map(Formula::atoms).map(Atom::to_expr).collect();
    for constant in atoms.iter().chain(&draft.tails) {
        if !value(constant, BITS + constant.detail_bits())
            .map_err(|error| error.at(format!("in {constant:#}")))?
            .is_finite()
        {
            return Err(Error::invalid(format!("{constant:#} is undefined or too large")));
        }
    }
    let bits = BITS + 2 * draft.body.detail_bits();
    let test = |summand, summed| Test { summand, summed, index: draft.index, bits, value }.run();
    if draft.parts.len() > 1 {
        draft.parts.iter().try_for_each(|part| test(part, false))?;
    }
    test(&draft.summand, true)?;
    check_reading(&draft, value)?;
    Ok(Series::admitted(draft, value))
}

/// Both routes start from the summand as it was read, so two of its terms are compared with the text.
fn check_reading(draft: &Draft, value: ValueOf) -> Result<()> {
    let (stride, first) = (draft.parts.len() as i64, draft.start.max(1));
    if first * stride > CHEAP_START {
        return Ok(());
    }
    let terms = (first * stride..(first + 2) * stride).map(|k| draft.body.with_values(&[("k", k)]));
    // A factor may vanish where another has a pole.
    let Ok(written) = value(&Expr::sum(terms.collect()), BITS) else { return Ok(()) };
    if written.overlaps(&wide::finite(&draft.summand, first..=first + 1, BITS, value)) {
        return Ok(());
    }
    Err(Error::Internal(format!("{:#} was misread", draft.body)))
}

/// Whether a summand tends to 0, or if `summed`, whether its sum converges.
struct Test<'a> {
    summand: &'a Summand,
    summed: bool,
    index: char,
    bits: u32,
    value: ValueOf,
}

impl Test<'_> {
    fn run(&self) -> Result<()> {
        let slowest = (0, Rational::from(limits::SLOWEST_RATIO));
        let is_slow =
            |term: &Term| !term.product.alternating && term.pace() > slowest && term.pace() < steady();
        if self.summand.terms().iter().any(is_slow) {
            return Err(Error::Limit(format!(
                "the ratio of the terms is too near to 1; the limit is {}",
                slowest.1
            )));
        }
        let symbol = |inner: &Inner| Atom::Other(Expr::Var(format!("{inner:?}"))).into();
        if self.is_proved(&symbol) {
            return Ok(());
        }
        let expansion = wide::expansion(self.summand, self.bits, self.value);
        if let Some((growth, power, logs, _)) =
            expansion.large(self.summed).into_iter().find(|(.., c)| !c.contains_zero())
        {
            return Err(Error::Diverges(self.behaviour(growth, power, logs)));
        }
        let prover = RefCell::new(Prover::new(Naming::Classical));
        let limit = |inner: &Inner| {
            prover
                .borrow_mut()
                .regularised(std::slice::from_ref(&inner.body), inner.first)
                .unwrap_or_else(|_| symbol(inner))
        };
        if self.is_proved(&limit) {
            return Ok(());
        }
        Err(Error::invalid(
            "the sum converges only if its terms cancel at infinity, and that could be neither proved nor refuted; \
             where a constant less a finite sum is a tail, write it as sum(f, j=k+1..infinity)",
        ))
    }

    fn is_proved(&self, limit: &dyn Fn(&Inner) -> Formula) -> bool {
        for length in LENGTHS {
            let slow = self.summand.terms().iter().filter(|term| term.pace() >= steady());
            let expansion = Expander::new(Exact { length, limit }).terms(slow);
            if !expansion.large(self.summed).into_iter().all(|(.., c)| is_zero(c)) {
                return false;
            }
            if expansion.has_small_rest(self.summed) {
                return true;
            }
        }
        false
    }

    fn behaviour(&self, growth: &Growth, power: i32, logs: usize) -> String {
        let (k, (factorials, ratio)) = (Expr::Var(self.index.into()), growth.pace());
        if (factorials, ratio.clone()) > steady() {
            let like =
                if factorials > 0 { "a factorial".into() } else { Expr::number(ratio).raised(k).to_string() };
            return format!("its terms grow like {like}");
        }
        let decay = growth.fraction.clone() + power;
        let mut sides = [Vec::new(), Vec::new()];
        sides[0].extend(
            (logs > 0).then(|| Expr::Call(crate::syntax::Func::Log, vec![k.clone()]).power(logs as u32)),
        );
        let size = decay.clone().abs();
        sides[usize::from(decay > 0)]
            .extend((size != 0).then(|| if size == 1 { k } else { k.raised(Expr::number(size)) }));
        match sides {
            [top, bottom] if decay > 0 => {
                format!("its terms fall off no faster than {}", Expr::fraction(top, bottom))
            }
            [top, _] if top.is_empty() => "its terms do not tend to 0".into(),
            [top, _] => format!("its terms grow like {}", Expr::product(top)),
        }
    }
}

fn is_zero(coefficient: &Formula) -> bool {
    coefficient.is_zero() || {
        let named = proof::in_known_constants(coefficient, Naming::Classical);
        Reduced::new(&named).formula().is_zero()
    }
}
