//! Looking for one small edit that makes a false equation true.
//!
//! A real error is nearly always one edit from the truth, and a misreading is far from it. So an edit that
//! works at every point is both the correction to print and evidence that the equation was read as meant.

use super::compare::{self, Printed};
use super::fault::Correction;
use super::judge::{self, Judged};
use super::points::{Values, substituted};
use super::{symbols, zetas};
use crate::audit::manuscript::edits::{Edit, Formula, Slot};
use crate::audit::manuscript::{Content, Identity};
use crate::numeric::decimal::Fit;
use crate::numeric::{Complex, Mag};
use crate::syntax::Expr;
use rug::Rational;
use std::time::Instant;

/// An edit is first tried to this many bits, at one or two points.
const BITS: u32 = 128;
/// A longer side has too many edits for one of them to mean much.
const LONGEST_TEXT: usize = 2000;
/// The largest numerator or denominator of a coefficient that is put in.
const HEIGHT: u32 = 16;

/// Which edits will do.
pub struct Wanted<'a> {
    /// Whether only a changed sign or digit will.
    pub is_minimal: bool,
    /// A further test of the edited equation.
    pub accept: &'a dyn Fn(&Identity) -> bool,
    /// No further edit is begun after this.
    pub deadline: Instant,
}

/// The search on one side of an equation with two members.
struct Search<'a> {
    link: &'a Identity,
    side: usize,
    /// Points where it fails.
    probes: &'a [Values],
    /// The value of the other side at each, unless it is digits.
    targets: Vec<Option<Complex>>,
}

fn value(expr: &Expr, probe: &Values) -> Option<Complex> {
    let expr = substituted(expr, probe.iter().map(|(letter, _)| letter), probe.iter().map(|(_, x)| x));
    // An edit that turns a sum backwards only strikes it out.
    if judge::has_a_backward_sum(&expr) {
        return None;
    }
    crate::value::at_precision(&expr, BITS).ok().filter(Complex::is_finite)
}

/// The positive fraction that `x` is to 60 bits, if its denominator is at most `bound`.
fn as_fraction(x: &Complex, bound: u32) -> Option<Rational> {
    let x = x.re.mid().to_rational().filter(|x| *x > 0)?;
    let with_denominator = |d: u32| Rational::from(&x * d).round() / d;
    let is_near = |guess: &Rational| Rational::from(guess - &x).abs() << 60 < x;
    (1..=bound).map(with_denominator).find(is_near)
}

impl Search<'_> {
    fn text(&self) -> &str {
        &self.link.members[self.side].text
    }

    /// The equation after an edit, if that can be read, has the same letters and still has two sides.
    fn edited(&self, edit: &Edit) -> Option<Identity> {
        let mut link = self.link.clone();
        let member = &mut link.members[self.side];
        member.rewrite(edit.apply(&member.text));
        zetas::apply(link.zeta, member);
        member.content.as_ref().ok()?;
        symbols::close_chains(&mut link, self.side);
        let link = judge::with_imaginary_unit(&link);
        let (before, after) = (judge::letters(self.link), judge::letters(&link));
        let is_kept = |letter: &String| {
            let sides = |link: &Identity| link.sides().filter(|side| side.uses(letter)).count();
            after.contains(letter) && sides(&link) >= sides(self.link)
        };
        let says_nothing = link.members[0].expr() == link.members[1].expr();
        (!says_nothing && before.len() == after.len() && before.iter().all(is_kept)).then_some(link)
    }

    /// Whether an edited equation holds at one of the probes. The other may lie outside its range.
    fn passes(&self, link: &Identity) -> bool {
        let contents = [self.side, 1 - self.side].map(|side| link.members[side].content.as_ref().ok());
        self.probes.iter().zip(&self.targets).any(|(probe, target)| match (contents, target) {
            ([Some(Content::Exact(expr)), _], Some(target)) => {
                value(expr, probe).is_some_and(|own| (&own - target).lower() == Mag::ZERO)
            }
            ([Some(Content::Exact(expr)), Some(Content::Digits(digits))], _) => value(expr, probe)
                .is_some_and(|own| compare::digits_fit(&own, digits, Printed::InText) == Fit::Yes),
            ([Some(Content::Digits(digits)), _], Some(target)) => {
                compare::digits_fit(target, digits, Printed::InText) == Fit::Yes
            }
            _ => false,
        })
    }

    /// The numbers that would make it true at the first probe, if the side is linear in the slot or in its inverse.
    ///
    /// With f(c) = a + b c, the target t is met at c + s, where s = (t - f(c)) / (f(c+1) - f(c)).
    /// With f(c) = a + b/c it is met at c(c+1) / (c+1-s).
    fn solved(&self, formula: &Formula, slot: &Slot, now: &Complex) -> Option<Vec<Edit>> {
        let (c, target) = (formula.value(slot), self.targets[0].as_ref()?);
        let next = c.clone() + 1;
        let moved =
            value(self.edited(&formula.filled(slot, &next))?.members[self.side].expr()?, &self.probes[0])?;
        let step = &(target - now) / &(&moved - now);
        let ball = |x: &Rational| Complex::from(crate::numeric::Ball::of(x, BITS + 64));
        let roots = [&ball(&c) + &step, &ball(&(c.clone() * &next)) / &(&ball(&next) - &step)];
        let is_small =
            |x: &Rational| *x.numer() <= HEIGHT || (matches!(slot, Slot::Number(_)) && x.is_integer());
        let numbers =
            roots.iter().filter(|root| root.is_finite()).filter_map(|root| as_fraction(root, HEIGHT));
        Some(numbers.filter(|x| is_small(x) && *x != c).map(|x| formula.filled(slot, &x)).collect())
    }

    /// The first edit after which the equation is confirmed.
    fn run(&self, letters: &[&str], wanted: &Wanted) -> Option<Correction> {
        let formula = Formula::new(self.text());
        let now = self.link.members[self.side].expr().and_then(|expr| value(expr, &self.probes[0]));
        let slots = formula.slots();
        let solved = slots.iter().filter_map(|slot| self.solved(&formula, slot, now.as_ref()?)).flatten();
        let works = |edit: &Edit| {
            self.edited(edit).is_some_and(|link| {
                self.passes(&link)
                    && judge::judge(&link).is_ok_and(|judged| judged.holds_widely())
                    && (wanted.accept)(&link)
            })
        };
        let edits =
            formula.edits(letters).into_iter().chain(solved).take_while(|_| Instant::now() < wanted.deadline);
        let edit = edits.filter(|edit| !wanted.is_minimal || edit.is_minimal(self.text())).find(works)?;
        let [old, new] = edit.excerpts(self.text());
        let line = self.link.members[self.side].lines.start() + edit.row(self.text());
        Some(Correction { line, old, new, is_minimal: edit.is_minimal(self.text()) })
    }
}

/// An edit of an equation with two members that `judged` found false. A formula is tried before a sum.
pub fn find(link: &Identity, judged: &Judged, wanted: &Wanted) -> Option<Correction> {
    let formulas: Vec<Formula> = link.members.iter().map(|member| Formula::new(&member.text)).collect();
    let mut letters: Vec<&str> = formulas.iter().flat_map(Formula::latin_letters).collect();
    letters.sort_unstable();
    letters.dedup();
    let mut sides = [1, 0];
    sides.sort_by_key(|&side| link.members[side].has_sum);
    let probes = judged.probes();
    let is_editable = |&side: &usize| {
        link.members[side].text.len() <= LONGEST_TEXT && !link.members[side].is_a_defined_name()
    };
    sides.into_iter().filter(is_editable).find_map(|side| {
        let other = link.members[1 - side].expr();
        let targets: Vec<_> = probes.iter().map(|probe| value(other?, probe)).collect();
        if other.is_some() && targets.iter().all(Option::is_none) {
            return None;
        }
        Search { link, side, probes: &probes, targets }.run(&letters, wanted)
    })
}
