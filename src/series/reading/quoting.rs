//! Messages in the user's own words.
//!
//! To read an inner sum or H(k/2), the index is replaced by a k + b. An error then names the rewritten text.

use crate::base::error::Error;
use crate::syntax::Expr;

/// The error, with each part of `rewritten` that it quotes put back as it stands in `typed`.
/// The two must have the same shape, but where something was substituted.
pub fn as_typed(error: Error, rewritten: &Expr, typed: &Expr) -> Error {
    let mut pairs = Vec::new();
    changed_parts(rewritten, typed, &mut pairs);
    pairs.sort_by_key(|(new, _)| std::cmp::Reverse(new.len()));
    requoted(error, &pairs)
}

/// The texts of the calls, powers, sums and products that differ, new and old.
fn changed_parts(new: &Expr, old: &Expr, pairs: &mut Vec<(String, String)>) {
    let (parts, old_parts) = (new.children(), old.children());
    // A lone letter or number would be found inside the words of the message.
    if new == old || parts.is_empty() || old_parts.is_empty() {
        return;
    }
    pairs.push((format!("{new:#}"), format!("{old:#}")));
    if std::mem::discriminant(new) == std::mem::discriminant(old) && parts.len() == old_parts.len() {
        parts.into_iter().zip(old_parts).for_each(|(new, old)| changed_parts(new, old, pairs));
    }
}

fn requoted(error: Error, pairs: &[(String, String)]) -> Error {
    match error {
        Error::Invalid(message) => Error::Invalid(replaced(&message, pairs)),
        Error::At { place, cause } => requoted(*cause, pairs).at(replaced(&place, pairs)),
        other => other,
    }
}

/// The longest quotation is put back first, and what has been put back is not searched again.
fn replaced(message: &str, pairs: &[(String, String)]) -> String {
    let Some(at) = pairs.iter().position(|(new, _)| message.contains(new)) else { return message.into() };
    let (new, old) = &pairs[at];
    let between: Vec<String> = message.split(new).map(|part| replaced(part, &pairs[at + 1..])).collect();
    between.join(old)
}
