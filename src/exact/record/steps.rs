//! The steps of a proof, as equalities that a reader can follow.

use crate::algebra::{RationalFn, principal_parts};
use crate::formula::{Atom, Formula};
use crate::series::{Product, Rewriting, Term};
use crate::syntax::Expr;

/// Whether a proof keeps its steps. Writing them costs more than most proofs do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keep {
    Steps,
    FormulaOnly,
}

/// Expressions that are equal, and why.
#[derive(Clone, Debug)]
pub struct Step {
    pub reason: String,
    pub members: Vec<Expr>,
    /// A letter that stands for an integer, and the least value for which the step holds.
    pub from: Option<(String, i64)>,
}

impl Step {
    /// Members that read the same are written once.
    pub fn new(reason: &str, members: impl IntoIterator<Item = Expr>) -> Self {
        let mut members: Vec<Expr> = members.into_iter().collect();
        members.dedup_by_key(|member| member.to_string());
        Self { reason: reason.into(), members, from: None }
    }

    pub fn holding_from(self, letter: &str, least: i64) -> Self {
        Self { from: Some((letter.into(), least)), ..self }
    }

    fn ends(&self) -> [Option<String>; 2] {
        [self.members.first(), self.members.last()].map(|member| member.map(Expr::to_string))
    }
}

/// A derivation is printed in this order, although a proof knows its outline only after its lemmas.
pub struct Steps {
    pub keep: Keep,
    fractions: Vec<Step>,
    /// The whole sum, in the sums that the lemmas are about.
    outline: Option<Step>,
    lemmas: Vec<Step>,
}

impl Steps {
    pub fn new(keep: Keep) -> Self {
        Self { keep, fractions: Vec::new(), outline: None, lemmas: Vec::new() }
    }

    pub fn are_kept(&self) -> bool {
        self.keep == Keep::Steps
    }

    pub fn partial_fractions(&mut self, whole: Expr, fractions: Vec<Expr>) {
        if fractions.len() > 1 {
            self.fractions.push(Step::new("Partial fractions", [whole, Expr::sum(fractions)]));
        }
    }

    /// It stands before the outline, which rests on it.
    pub fn rewriting(&mut self, reason: &str, Rewriting { sum, formula, from }: &Rewriting) {
        if self.are_kept() {
            self.fractions.push(
                Step::new(reason, [sum.whole.clone(), formula.clone()]).holding_from(&sum.outer, *from),
            );
        }
    }

    /// Over Q, with the fractions at conjugate poles added up.
    pub fn partial_fractions_of<'a>(&mut self, terms: impl IntoIterator<Item = &'a Term>) {
        if !self.are_kept() {
            return;
        }
        let written = |r: RationalFn| Term::plain(Product::default(), r).to_expr();
        for Term { rational, .. } in terms {
            let mut fractions = vec![RationalFn::from(&rational.polynomial_part())];
            for part in principal_parts(rational) {
                fractions
                    .extend((1..=part.coefficients.len() as u32).rev().map(|power| part.fraction(power)));
            }
            fractions.retain(|fraction| !fraction.is_zero());
            self.partial_fractions(written(rational.clone()), fractions.into_iter().map(written).collect());
        }
    }

    pub fn outline(&mut self, reason: &str, members: impl FnOnce() -> [Expr; 2]) {
        if self.are_kept() {
            self.outline = Some(Step::new(reason, members()));
        }
    }

    pub fn lemma(&mut self, reason: &str, members: impl IntoIterator<Item = Expr>) {
        self.lemmas.push(Step::new(reason, members));
    }

    pub fn lemma_at(&mut self, place: usize, reason: &str, members: impl IntoIterator<Item = Expr>) {
        self.lemmas.insert(place, Step::new(reason, members));
    }

    /// A lemma between formulas, scaled so that the first begins with the coefficient 1.
    pub fn equation(&mut self, reason: &str, members: &[Formula]) {
        self.equation_at(self.next_lemma(), reason, members);
    }

    /// The place of the next lemma. One that is put there later stands before those that it rests on.
    pub fn next_lemma(&self) -> usize {
        self.lemmas.len()
    }

    pub fn equation_at(&mut self, place: usize, reason: &str, members: &[Formula]) {
        let Some((_, leading)) = members[0].terms().next() else { return };
        let factor = leading.clone().recip();
        self.lemma_at(place, reason, members.iter().map(|member| tidied(&member.scaled(&factor))));
    }

    /// All steps, each once, and the total unless the last one has said it.
    pub fn ending_in(self, sum: Expr, formula: Expr) -> Vec<Step> {
        if !self.are_kept() {
            return Vec::new();
        }
        let mut steps: Vec<Step> = Vec::new();
        for step in self.fractions.into_iter().chain(self.outline).chain(self.lemmas) {
            if step.members.len() > 1 && steps.iter().all(|earlier| earlier.members != step.members) {
                steps.push(step);
            }
        }
        let total = Step::new("The total", [sum, formula]);
        if steps.last().is_none_or(|last| last.ends() != total.ends()) {
            steps.push(total);
        }
        steps
    }
}

/// A formula as a step shows it. Beside zeta values alone, an even power of pi is one too.
pub fn tidied(formula: &Formula) -> Expr {
    let is_beyond_zeta =
        |atom: &Atom| matches!(atom, Atom::Log(_) | Atom::Beta(_) | Atom::Psi(..) | Atom::Sqrt(_));
    let formula =
        if formula.atoms().any(is_beyond_zeta) { formula.clone() } else { formula.in_zeta_values() };
    formula.sorted().to_expr()
}
