//! Text and LaTeX as HTML that adds no markup of its own, and the hashes that let a page's own scripts run.

use base64::prelude::{BASE64_STANDARD, Engine};
use math_core::{LatexToMathML, MathDisplay};
use sha2::{Digest, Sha256};

/// The HTML elements in which math-core sets `\textbf` and its like. All of MathML's begin with an m.
const TEXT_STYLES: [&str; 7] = ["b", "i", "em", "code", "span", "s", "u"];
/// math-core recurses into every group, so a longer title could exhaust the stack. It stays text.
const LONGEST_TITLE: usize = 1000;

/// `text` as the content of an element, or as an attribute in quotes.
pub fn escaped(text: &str) -> String {
    let entity = |c: char| if "<>&\"'".contains(c) { format!("&#{};", u32::from(c)) } else { c.into() };
    text.chars().map(entity).collect()
}

/// The MathML of `tex`. `None` if it has none, or if that would hold anything but mathematics.
pub fn mathml(tex: &str) -> Option<String> {
    let markup = converted(tex)?;
    let is_safe = !opens_a_tag(tex, &markup) && markup.split('<').skip(1).all(begins_with_a_harmless_tag);
    is_safe.then_some(markup)
}

fn converted(tex: &str) -> Option<String> {
    Some(LatexToMathML::default().convert_with_local_state(tex, MathDisplay::Inline).ok()?.mathml)
}

/// Whether a less-than sign of `tex` has reached `markup` unescaped, as one in `\operatorname` does.
/// Then `markup` has more of them than the MathML of the same formula with greater-than signs.
fn opens_a_tag(tex: &str, markup: &str) -> bool {
    let turned = tex.replace('<', ">").replace("\\lt", "\\gt").replace("\\gtimes", "\\ltimes");
    let signs = |markup: &str| markup.matches('<').count();
    turned != tex && converted(&turned).is_none_or(|other| signs(&other) != signs(markup))
}

/// Whether the text after a `<` begins with a tag that only sets mathematics. `\eqref` makes a link,
/// and `\label` makes an id, which could take the place of one of the page's own.
fn begins_with_a_harmless_tag(text: &str) -> bool {
    let Some((tag, _)) = text.split_once('>') else { return false };
    let name = tag.trim_matches('/').split(' ').next().unwrap_or("");
    (name.starts_with('m') || TEXT_STYLES.contains(&name)) && !tag.contains(" id=") && !tag.contains(" href=")
}

/// A title. The parts of `tex` between dollars are set as mathematics; if any cannot be, `text` is shown.
pub fn heading(text: &str, tex: &str) -> String {
    if tex.is_empty() || tex.len() > LONGEST_TITLE {
        return escaped(text);
    }
    let part = |(i, part): (usize, &str)| {
        if i % 2 == 1 { mathml(part) } else { (!part.contains('\\')).then(|| escaped(part)) }
    };
    let set: Option<String> = tex.split('$').enumerate().map(part).collect();
    set.unwrap_or_else(|| escaped(text))
}

/// The value of `script-src` that lets the scripts of a template run, and no others. It is made from
/// the template's source and not from its output, so nothing in a catalog can get into it.
pub fn script_sources(template: &str) -> String {
    let mut sources = Vec::new();
    for rest in template.split("<script>").skip(1) {
        // A browser reads every line end as a line feed.
        let script = rest.split("</script>").next().unwrap_or("").replace("\r\n", "\n");
        sources.push(format!("'sha256-{}'", BASE64_STANDARD.encode(Sha256::digest(script))));
    }
    if sources.is_empty() { "'none'".into() } else { sources.join(" ") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mathematics_is_set() {
        for tex in [r"\operatorname{Li}_2(x), x<1", r"a \lt b \ltimes c", r"\text{<b>}", r"\textbf{x}\!y"] {
            assert!(mathml(tex).is_some(), "{tex}");
        }
    }

    #[test]
    fn nothing_else_is() {
        for tex in [
            r"\operatorname{<script>f()</script>}",
            r"\operatorname*{\lt b>}",
            r"\operatorname{x</mo><mi>y</mi><mo>}",
            r"\operatorname\text{<i>}",
            r"\operatorname<",
            r"\eqref{data}",
            r"\begin{align} x \label{data} \end{align}",
        ] {
            assert_eq!(mathml(tex), None, "{tex}");
        }
    }

    /// The hash is from OpenSSL.
    #[test]
    fn a_script_is_named_by_its_hash() {
        assert_eq!(
            script_sources("<script>alert('Hello, world.');</script>"),
            "'sha256-qznLcsROx4GACP2dm0UCKCzCG+HiZ1guq6ZZDob/Tng='"
        );
    }
}
