//! A heading, as text and perhaps as LaTeX.

use crate::base::error::{Error, Result};

#[derive(Clone, Debug, Default)]
pub struct Title {
    pub text: String,
    /// LaTeX that is set as it stands, or empty.
    pub tex: String,
}

impl Title {
    /// Where there is only LaTeX, it also serves as the text. It must not break out of the braces around it.
    pub fn new(text: Option<&str>, tex: Option<&str>) -> Result<Self> {
        let tex = tex.unwrap_or("").split_whitespace().collect::<Vec<_>>().join(" ");
        let (mut depth, mut in_math, mut characters) = (0, false, tex.chars());
        let refusal = |what: &str| Err(Error::invalid(format!("the LaTeX title `{tex}` has {what}")));
        while let Some(c) = characters.next() {
            match c {
                '\\' if characters.next().is_none() => return refusal("a backslash at its end"),
                '%' => return refusal("a %, which begins a comment; write \\%"),
                '$' => in_math = !in_math,
                '{' => depth += 1,
                '}' if depth == 0 => return refusal("a } that closes nothing"),
                '}' => depth -= 1,
                _ => {}
            }
        }
        if depth > 0 || in_math {
            return refusal("a { or a $ that is never closed");
        }
        Ok(Self {
            text: text.filter(|text| !text.trim().is_empty() || tex.is_empty()).unwrap_or(&tex).into(),
            tex,
        })
    }
}
