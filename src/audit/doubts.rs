//! The doubts that an equation raises by its own form. Those of its letters are in `letters`.

use super::claims::has_the_field;
use super::judge::{self, Judged};
use crate::audit::manuscript::{Content, Doubt, Identity, Member, Relation};
use crate::base::error::Error;
use crate::syntax::{Expr, Func, exact_value};

/// The most digits of a value that may be only a rough one.
const ROUGH_DIGITS: usize = 8;
/// Digits within this share of the value are surely meant as that value.
const NEAR: f64 = 0.1;

fn is_a_number(side: &Expr) -> bool {
    matches!(exact_value(side, &[]), Ok(Some(_)))
}

/// Whether it is plainly an equation between fractions.
pub fn is_rational(link: &Identity) -> bool {
    let may_be_irrational = |node: &Expr| match node {
        Expr::Call(func, _) => *func < Func::Harmonic && *func != Func::Product,
        Expr::Pow(_, exponent) => matches!(**exponent, Expr::Div(..)),
        _ => matches!(node, Expr::Const(_) | Expr::Sum { end: None, .. }),
    };
    link.sides().all(|side| side.free_names().is_empty()) && !link.has(may_be_irrational)
}

/// The doubts that come from the signs and members between the two sides.
pub fn of_the_signs(link: &Identity, between: &[Member]) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    let has_letters = !judge::letters(link).is_empty();
    let is_unknown = |member: &Member| matches!(member.content, Err(Error::Syntax { .. }));
    let (last, skipped) = (&between[between.len() - 1], &between[..between.len() - 1]);
    if skipped.iter().any(|member| has_letters || is_unknown(member)) {
        doubts.push(Doubt::slight("a step between its sides could not be checked"));
    }
    if skipped.iter().any(|member| member.content.is_ok() && member.expr().is_none()) {
        doubts.push(Doubt::serious("a rounded value stands between its sides"));
    }
    if link.in_table && has_letters {
        doubts.push(Doubt::serious("the cells of its table may not be meant as equal"));
    }
    if between.iter().any(|member| member.relation == Relation::Equivalent) {
        doubts.push(Doubt::grave("it may be meant as a congruence or a definition"));
    }
    // A finite sum is often estimated, and a series is computed.
    if let (Relation::Approximate, Ok(Content::Digits(digits))) = (last.relation, &last.content)
        && digits.digits() as usize <= ROUGH_DIGITS
        && (is_rational(link) || !last.text.contains('.'))
    {
        doubts.push(Doubt::grave("it may be meant as a rough value"));
    }
    doubts
}

/// Whether it is a product whose last factor lacks the index, and so may be meant outside it.
fn may_end_sooner(node: &Expr) -> bool {
    let Expr::Call(Func::Product, list) = node else { return false };
    let Expr::Sum { index, body, .. } = &list[0] else { return false };
    match &**body {
        Expr::Mul(factors) => factors.last().is_some_and(|last| !last.uses(index)),
        Expr::Div(_, bottom) => !bottom.uses(index),
        other => matches!(other, Expr::Add(_)),
    }
}

/// The doubts that come from what kind of equation it is, and from how it fails.
pub fn of_the_kind(link: &Identity, chain: &Identity, judged: &Judged) -> Vec<Doubt> {
    let (mut doubts, fault) = (Vec::new(), &judged.finding.faults[0]);
    let has_letters = !judged.letters.is_empty();
    let name = link.members.iter().find(|member| member.is_a_defined_name());
    if let Some(name) = name.filter(|_| has_letters || (link.inline && link.sides().any(is_a_number))) {
        let why = format!("it may define {} anew, or be a case", name.text);
        doubts.push(if link.inline && has_letters && !link.sides().all(has_the_field) {
            Doubt::baseless(why)
        } else {
            Doubt::unfounded(why)
        });
    }
    if link.has(may_end_sooner) {
        doubts.push(Doubt::slight("it is not sure which factors belong to its product"));
    }
    if has_letters && !link.has(|node| matches!(node, Expr::Sum { .. })) {
        doubts.push(Doubt::slight("it has no sum, and may be an equation to solve"));
    }
    // Plain algebra is one edit from much that is true, so it is judged only beside a sum that was read.
    if !chain.sides().any(has_the_field) {
        let why = "the sum or integral of its chain could not be read";
        doubts.extend([Doubt::unfounded(why)].into_iter().chain(has_letters.then(|| Doubt::grave(why))));
    }
    if !fault.has_values() && !has_letters {
        doubts.push(Doubt::slight("a sum or an integral with no value may be meant formally"));
    } else if judged.lacks_values {
        doubts.push(Doubt::unfounded(fault.what.clone()));
    }
    let has_branches = |node: &Expr| match node {
        Expr::Pow(base, exponent) => {
            !matches!((&**base, &**exponent), (Expr::Call(Func::Exp, _), _) | (_, Expr::Int(_)))
        }
        _ => matches!(node, Expr::Call(Func::Log | Func::Sqrt | Func::Polylog | Func::Arc(_), _)),
    };
    if !fault.is_real && link.has(has_branches) {
        doubts.push(Doubt::grave("its values are not real, and may lie on another branch"));
    }
    doubts
}

/// The doubts of an equation without letters, one side of which is a bare number.
pub fn of_a_number(link: &Identity, judged: &Judged) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    let has_digits = link.sides().count() < 2;
    if !judged.letters.is_empty() || !(has_digits || link.sides().any(is_a_number)) {
        return doubts;
    }
    let printed = link.members.iter().find_map(|member| match &member.content {
        Ok(Content::Digits(digits)) => Some(digits.value().to_f64()),
        _ => None,
    });
    let truth = judged.finding.faults[0].values.first().and_then(|value| value.parse::<f64>().ok());
    if printed.zip(truth).is_some_and(|(printed, truth)| (printed - truth).abs() > NEAR * truth.abs()) {
        doubts.push(Doubt::slight("its digits are far from the value, and may be meant otherwise"));
    }
    let may_be_a_letter =
        |node: &Expr| matches!(node, Expr::Const(_) | Expr::Var(_) | Expr::Call(Func::Exp, _));
    let is_a_finite_sum_of_them = |node: &Expr| match node {
        Expr::Sum { end: Some(_), body, index, .. } => {
            body.with(index, &Expr::number(1)).find(&may_be_a_letter).is_some()
        }
        _ => false,
    };
    if link.has(is_a_finite_sum_of_them) {
        doubts.push(Doubt::slight("a constant in its sum may be a letter with another value"));
    }
    doubts
}

/// The doubt that the text may leave out terms of a sum, as "n odd" does beside it.
pub fn of_the_index(link: &Identity) -> Option<Doubt> {
    let mut indices = Vec::new();
    for side in link.sides() {
        side.visit(&mut |node| {
            if let Expr::Sum { index, .. } = node {
                indices.push(index.clone());
            }
        });
    }
    let mathematics =
        || link.context.split('$').skip(1).step_by(2).map(|text| text.trim_start_matches([' ', ',', '(']));
    let is_spoken_of = |index: &&String| {
        mathematics().any(|text| {
            text.strip_prefix(index.as_str()).is_some_and(|rest| !rest.starts_with(char::is_alphabetic))
        })
    };
    let holds_over = |index: &str, rest: i32| {
        let thinned = link.rewritten(|side| with_parity(side, index, rest));
        judge::holds(&thinned)
    };
    match indices.iter().filter(is_spoken_of).find(|index| holds_over(index, 0) || holds_over(index, 1)) {
        Some(index) => {
            Some(Doubt::grave(format!("it holds if {index} takes only odd values or only even ones")))
        }
        None => indices.contains(&"p".into()).then(|| Doubt::slight("p may run over the primes")),
    }
}

/// The expression with each sum over `index` kept to the values that leave `rest` modulo 2.
fn with_parity(expr: &Expr, index: &str, rest: i32) -> Expr {
    match expr.map(|child| with_parity(child, index, rest)) {
        Expr::Sum { index: own, start, end, body } if own == index => {
            let sign = Expr::number(-1).raised(Expr::var(index).plus(rest));
            body.times(sign.plus(1).over(Expr::number(2))).summed(index, *start, end.map(|end| *end))
        }
        other => other,
    }
}

/// The doubt that a function which nothing vouches for raises.
pub fn of_a_function(func: Func, link: &Identity, judged: &Judged) -> Doubt {
    let why = format!("nothing near it shows that {} is the usual function", func.name());
    let has_a_constant = link.has(|node| matches!(node, Expr::Const(_) | Expr::Call(Func::Log, _)));
    let is_lonely = |letter: &String| link.sides().any(|side| !side.uses(letter));
    // B is a name for anything, and Bernoulli's numbers come with factorials, binomials or zeta.
    let has_company =
        link.has(|node| matches!(node, Expr::Call(Func::Factorial | Func::Binomial | Func::Zeta, _)));
    match link.has_sum() {
        _ if judged.letters.iter().any(is_lonely) => Doubt::baseless(why),
        _ if func == Func::Bernoulli && !has_company && !link.names_bernoulli => Doubt::baseless(why),
        true => Doubt::slight(why),
        false if has_a_constant || !judged.letters.is_empty() => Doubt::unfounded(why),
        false => Doubt::baseless(why),
    }
}
