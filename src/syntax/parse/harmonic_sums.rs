//! Vermaseren's harmonic sums (Int. J. Mod. Phys. A 14), as `S(2,1,n)` or `S_{2,1}(n)`.

use super::parser::Parser;
use crate::base::error::{Error, Result};
use crate::base::limits::{self, check};
use crate::syntax::{Expr, Func, exact_value};

/// The letters for its variables. They limit its depth.
const INDICES: [&str; 12] = ["j", "l", "m", "p", "q", "r", "s", "t", "u", "v", "w", "x"];

/// What is written after the S.
struct Written {
    indices: Vec<i32>,
    argument: Expr,
    power: Option<Expr>,
}

fn nonzero_integers(list: &[Expr]) -> Option<Vec<i32>> {
    let integer =
        |expr: &Expr| exact_value(expr, &[]).ok()?.filter(|a| a.is_integer() && *a != 0)?.numer().to_i32();
    list.iter().map(integer).collect()
}

/// S_(a,b,...)(n) is the sum of sign(a)^j S_(b,...)(j) / j^|a| over j from 1 to n.
fn nested(indices: &[i32], argument: Expr, letters: &[&str]) -> Expr {
    let (order, alternates) = (indices[0].unsigned_abs(), indices[0] < 0);
    if indices.len() == 1 {
        let arguments = vec![argument, Expr::number(order)];
        let single = Expr::Call(if alternates { Func::Hbar } else { Func::Harmonic }, arguments).simplified();
        return if alternates { single.negated() } else { single };
    }
    let j = Expr::var(letters[0]);
    let mut top = vec![nested(&indices[1..], j.clone(), &letters[1..])];
    if alternates {
        top.insert(0, Expr::number(-1).raised(j.clone()));
    }
    Expr::fraction(top, vec![j.power(order)]).summed(letters[0], Expr::number(1), Some(argument))
}

impl Parser<'_> {
    /// The harmonic sum after an S, if integer indices and an argument come next.
    pub fn harmonic_sum(&mut self) -> Result<Option<Expr>> {
        let mut trial = self.clone();
        let Some(Written { indices, argument, power }) = trial.indices_and_argument() else {
            return Ok(None);
        };
        let has_subscript = self.sees("_");
        *self = trial;
        if let [a] = indices[..]
            && a.unsigned_abs() > 10
            && has_subscript
        {
            return Err(Error::invalid(format!(
                "S_{{{a}}} is ambiguous: put commas between several indices, or write H(n,{a}) for one"
            )));
        }
        let letters: Vec<&str> = INDICES.into_iter().filter(|letter| !argument.uses(letter)).collect();
        check("the depth of a harmonic sum", indices.len(), letters.len())?;
        for a in &indices {
            check("an index of a harmonic sum", a.unsigned_abs(), limits::HARMONIC_ARGUMENT)?;
        }
        // Elsewhere S is Stirling's number, a sum of powers or Nielsen's polylogarithm.
        if self.is_document() || argument.free_names().is_empty() {
            self.note("S is read as Vermaseren's harmonic sum".into());
        }
        let sum = nested(&indices, argument, &letters);
        Ok(Some(if let Some(power) = power { sum.raised(power) } else { sum }))
    }

    fn indices_and_argument(&mut self) -> Option<Written> {
        if !self.eat("_") {
            // In a document, S(2,n) is more often Stirling's.
            let mut list =
                (self.sees_two_arguments() && !self.is_document()).then(|| self.bracketed_list())?.ok()?;
            let argument = list.pop()?;
            return Some(Written { indices: nonzero_integers(&list)?, argument, power: None });
        }
        let list =
            if self.sees("{") { self.bracketed_list().ok()? } else { vec![self.latex_argument().ok()?] };
        let mut power = None;
        if self.eat("^") {
            if self.sees_an_order() {
                return None;
            }
            power = Some(self.latex_argument().ok()?);
        }
        let [argument] = self.sees("(").then(|| self.bracketed_list())?.ok()?.try_into().ok()?;
        Some(Written { indices: nonzero_integers(&list)?, argument, power })
    }
}
