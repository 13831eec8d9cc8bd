//! The `forms` of a result in JSON: its LaTeX and its SymPy. The Python module is built on them.

use crate::base::error::Result;
use crate::output::export::{Exporter, System, sections};
use crate::output::render::Statement;
use crate::syntax::Expr;
use serde_json::{Map, Value, json};

fn sympy(formula: &Expr, letters: &[String]) -> Result<Value> {
    let mut exporter = Exporter::new(System::Sympy);
    let code = exporter.expression(formula, letters)?;
    let needed = sections(System::Sympy).filter(|(name, _)| exporter.needs().contains(name));
    let definitions: Vec<&str> = needed.map(|(_, text)| text).collect();
    let names: Map<_, _> = letters.iter().map(|letter| (exporter.letter(letter), json!(letter))).collect();
    Ok(
        json!({"definitions": definitions, "symbols": exporter.declarations(), "letters": names, "formula": code}),
    )
}

/// A formula that SymPy cannot take has the reason in its place.
pub fn forms(statement: &Statement, formula: Option<&Expr>, letters: &[String]) -> Value {
    let code =
        formula.map(|formula| sympy(formula, letters).unwrap_or_else(|why| json!({"error": why.brief()})));
    json!({"latex": statement.on_one_line(), "display": statement.aligned(), "sympy": code})
}
