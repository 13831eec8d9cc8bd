//! What a document means by a zeta of several arguments.

use super::readings::{double, everywhere, hurwitz, reversed};
use crate::audit::manuscript::{Content, Identity, Manuscript, Member, MultipleZeta};
use crate::syntax::{Expr, Func};

/// Letters that stand for the exponents of a double zeta value, not for Hurwitz's point.
const EXPONENTS: &str = "bijklmnpqrs";

/// Takes a zeta of two exponents for the double zeta value. `around` are the indices of the sums around it,
/// each with whether its sum is finite. `is_defined` says that the document has defined the double value.
fn with_double_zetas(expr: &Expr, around: &[(&str, bool)], is_defined: bool) -> Expr {
    let is_exponent = |x: &Expr| {
        let names = x.free_names();
        let runs_through = |is_finite| names.iter().any(|name| around.contains(&(name, is_finite)));
        let is_other = |node: &Expr| {
            !matches!(node, Expr::Int(_) | Expr::Var(_) | Expr::Add(_) | Expr::Neg(_) | Expr::Mul(_))
        };
        let is_customary = names.iter().all(|name| EXPONENTS.contains(&name[..1]));
        x.find(&is_other).is_none()
            && !runs_through(false)
            && (is_customary || is_defined || runs_through(true))
    };
    match expr {
        Expr::Sum { index, end, .. } => expr
            .map(|child| with_double_zetas(child, &[around, &[(index, end.is_some())]].concat(), is_defined)),
        Expr::Call(Func::Zeta, list) if list.get(1).is_some_and(is_exponent) => double(expr.clone()),
        _ => expr.map(|child| with_double_zetas(child, around, is_defined)),
    }
}

/// Whether a definition such as `\zeta(a,b) = \sum_{0<m<n} 1/(m^a n^b)` puts the smallest index first.
fn is_ascending(identity: &Identity) -> Option<bool> {
    let [name, sum, ..] = &identity.members[..] else { return None };
    let bare: String = sum
        .text
        .replace("\\limits", "")
        .replace("\\lt", "<")
        .replace("\\gt", ">")
        .split_whitespace()
        .collect();
    let rest = bare
        .strip_prefix("\\sum_{")
        .filter(|_| name.text.starts_with("\\zeta") && name.text.contains(','))?;
    let mut depth = 1;
    let (range, body) = rest.split_at(rest.find(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth == 0
    })?);
    let plain = ["\\leq", "\\le", "\\geq", "\\ge", "\\cdots", "\\ldots", "\\dots"]
        .iter()
        .fold(range.to_string(), |text, word| text.replace(word, ","));
    let indices: Vec<&str> =
        plain.split(['<', '>', ',']).filter(|part| part.starts_with(char::is_alphabetic)).collect();
    let raised = |index: &str| body.find(&format!("{index}^"));
    let (first, last) = (raised(indices.first()?)?, raised(indices.last()?)?);
    (range.contains(['<', '>']) && first != last).then_some(range.contains('<') == (first < last))
}

/// Gives the zetas of a member that was just read this meaning.
pub fn apply(meaning: MultipleZeta, member: &mut Member) {
    let Ok(Content::Exact(expr)) = &mut member.content else { return };
    *expr = match meaning {
        MultipleZeta::Usual => with_double_zetas(expr, &[], false),
        MultipleZeta::Hurwitz => everywhere(expr, hurwitz),
        MultipleZeta::LargestIndexFirst => with_double_zetas(expr, &[], true),
        MultipleZeta::LargestIndexLast => everywhere(&with_double_zetas(expr, &[], true), reversed),
    };
}

/// Gives each zeta of several arguments the document's meaning, or else the usual one, which the result then names.
pub fn settle(manuscript: &mut Manuscript, is_hurwitz: bool) -> Option<String> {
    let mut order = manuscript.identities.iter().find_map(is_ascending);
    let is_ours = manuscript.identities.iter().all(|identity| identity.is_ours);
    let (is_stated, mut is_used) = (order.is_some() || is_hurwitz || is_ours, false);
    let is_multiple = |node: &Expr| matches!(node, Expr::Call(Func::Mzv, _));
    for identity in &mut manuscript.identities {
        if let Some(own) = is_ascending(identity) {
            (order, identity.objection, identity.is_a_claim) = (Some(own), Some("it is a definition"), false);
        }
        identity.zeta = match order {
            Some(true) => MultipleZeta::LargestIndexLast,
            Some(false) => MultipleZeta::LargestIndexFirst,
            None if is_hurwitz => MultipleZeta::Hurwitz,
            None => MultipleZeta::Usual,
        };
        identity.members.iter_mut().for_each(|member| apply(identity.zeta, member));
        is_used |= identity.objection.is_none() && identity.has(is_multiple);
    }
    let assumption = "a zeta of several integers is read as the multiple or double zeta value, with the largest index first";
    (is_used && !is_stated).then(|| assumption.into())
}
