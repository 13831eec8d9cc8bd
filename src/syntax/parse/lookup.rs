//! Which table of names gives a word its meaning.

use super::dialect::Dialect;
use super::names::{NAMES, Name};
use super::token::Token;
use super::words::{is_ours, keyword};

/// The lines that may give `word` its meaning, in a text that shows `dialect`. `bracket` is the one after it.
///
/// The dialect's own table comes first, and then our own names. People mix systems, so any other word may be from
/// any table: as it is spelled there, or else in other capitals.
pub fn lookup(word: &str, bracket: Option<char>, dialect: Dialect) -> Vec<&'static Name> {
    let small = word.to_ascii_lowercase();
    let Some(all) = NAMES.get(&small) else { return Vec::new() };
    // In Mathematica round brackets only group, so `Catalan (1 + Pi)` is a product.
    if dialect == Dialect::Mathematica
        && bracket == Some('(')
        && matches!(keyword(word), Some(Token::Const(_)))
    {
        return Vec::new();
    }
    let those = |test: &dyn Fn(&Name) -> bool| {
        let found: Vec<&Name> = all.iter().filter(|name| test(name)).collect();
        Some(found).filter(|found| !found.is_empty())
    };
    let is_exact = |name: &Name| {
        name.spelling == word && (!name.is_a_function() || name.usage[word.len()..].chars().next() == bracket)
    };
    // One letter before a round bracket is a factor, unless it is that system's own function: n (n+1) is not N(n+1).
    if word.len() == 1 {
        return those(&|name| is_exact(name) && (name.dialect == dialect || bracket == Some('[')))
            .unwrap_or_default();
    }
    let is_plain = |name: &Name| name.dialect == Dialect::Plain && bracket.is_some();
    let nothing_if_ours = |spelling| is_ours(spelling).then(Vec::new);
    those(&|name| name.dialect == dialect && is_exact(name))
        .or_else(|| those(&|name| is_plain(name) && name.spelling == word))
        .or_else(|| nothing_if_ours(word))
        .or_else(|| those(&is_exact))
        .or_else(|| those(&is_plain))
        .or_else(|| nothing_if_ours(&small))
        .or_else(|| those(&|_| bracket.is_some()))
        .unwrap_or_default()
}
