//! A formula in n, before it is checked.

use crate::exact::record::Step;
use crate::series::Grouped;
use crate::syntax::Expr;

/// A formula that is proved for every n from `from` on. It may hold for smaller ones too.
#[derive(Clone)]
pub struct Derived {
    pub formula: Expr,
    pub from: i64,
    pub proof: String,
    pub note: Option<&'static str>,
    /// If they are kept, the steps but for the total.
    pub steps: Vec<Step>,
}

impl Derived {
    /// A formula that holds wherever the text does as it was read.
    pub(super) fn of(formula: Expr, grouped: &Grouped) -> Self {
        let recurrences = if grouped.rewritings.is_empty() { "" } else { "recurrences, and " };
        Self {
            formula,
            from: grouped.first * grouped.parts.len() as i64,
            proof: format!("{recurrences}nested sums up to a limit"),
            note: None,
            steps: Vec::new(),
        }
    }
}
