//! Printed values.

use super::marks::Relation;
use crate::numeric::decimal::Decimal;

/// Reads `0.8289\ldots`, `3.93\times10^{-1}`, `1.202\,056` or the bound `0\pm10^{-650}`.
pub fn digits(text: &str, relation: Relation) -> Option<Decimal> {
    if text.len() > 1_000_000 || text.contains('(') {
        return None;
    }
    let mut bare: String = text.split_whitespace().collect();
    for noise in
        ["\\\\", "\\ldots", "\\cdots", "\\dots", "...", "…", "\\,", "\\;", "\\quad", "~", "&", "{", "}"]
    {
        bare = bare.replace(noise, "");
    }
    if let Some(exponent) = bare.strip_prefix("0\\pm10^-") {
        return Decimal::parse(&format!("0e-{exponent}"));
    }
    let number = bare.replace("\\times10^", "e").replace("\\cdot10^", "e");
    (number.contains('.') || relation == Relation::Approximate).then(|| Decimal::parse(&number))?
}
