//! Which statements are ours to judge: those with a sum, an integral, a function of this field, or a name for one.
//!
//! Any other equation, such as `f(x) = x^2` or `c = 1`, is most often a definition, a case or a problem.

use crate::audit::manuscript::Identity;
use crate::syntax::{Expr, Func};

pub fn is_of_the_field(func: Func) -> bool {
    use Func::*;
    func.is_harmonic()
        || matches!(
            func,
            Zeta | ZetaDerivative(_) | Beta | Eta | Psi | Polylog | M | Mzv | Mhz | Mpl | Gamma | Bernoulli
        )
}

/// Whether an expression has a sum, an integral or a function of the field.
pub fn has_the_field(expr: &Expr) -> bool {
    let is_one = |node: &Expr| match node {
        Expr::Call(func, _) => is_of_the_field(*func),
        _ => matches!(node, Expr::Sum { .. } | Expr::Integral(_)),
    };
    expr.find(&is_one).is_some()
}

/// Marks the claims that show only once the definitions are known.
pub fn mark(identity: &mut Identity) {
    let read = identity.members.iter().filter(|member| member.content.is_ok()).count();
    let has_a_function = read > 1 && identity.sides().any(has_the_field);
    let names_a_sum = (read > 1 || !identity.inline)
        && identity.borrowed.iter().any(|name| name.is_of_a_sum && name.is_in_force);
    identity.is_a_claim |= identity.objection.is_none() && (has_a_function || names_a_sum);
}
