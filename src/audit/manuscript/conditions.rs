//! The conditions on a statement's letters, from the text around it.

use super::member::parse_latex;
use super::scan::{has_sum, tokens, words};
use crate::syntax::{Expr, Func, exact_value};
use rug::Rational;

/// Words that restrict letters. One that is not understood leaves the conditions in doubt.
const RESTRICTIONS: [&str; 11] = [
    "divisible",
    "divides",
    "odd",
    "even",
    "parity",
    "prime",
    "primes",
    "coprime",
    "distinct",
    "sufficiently",
    "except",
];
/// Words that may stand between a letter and what is said of it.
const LINKS: [&str; 16] = [
    "weight",
    "order",
    "index",
    "each",
    "is",
    "be",
    "are",
    "an",
    "any",
    "all",
    "both",
    "arbitrary",
    "two",
    "given",
    "fixed",
    "non",
];
const QUALITIES: [&str; 12] = [
    "not",
    "integer",
    "integers",
    "noninteger",
    "nonintegers",
    "natural",
    "positive",
    "negative",
    "nonnegative",
    "odd",
    "even",
    "real",
];

/// Words that restrict nothing.
const PLAIN_WORDS: [&str; 28] = [
    "for",
    "let",
    "if",
    "then",
    "and",
    "where",
    "with",
    "we",
    "have",
    "get",
    "obtain",
    "find",
    "the",
    "following",
    "holds",
    "every",
    "that",
    "show",
    "prove",
    "one",
    "has",
    "it",
    "thus",
    "hence",
    "so",
    "number",
    "numbers",
    "identity",
];

#[derive(Clone, Default)]
pub struct Conditions {
    /// Each is 1 where it holds, and 0 elsewhere.
    pub tests: Vec<Expr>,
    /// Those such as `q = 2`, which the text may name only as a case.
    pub cases: Vec<(String, Rational)>,
    pub integers: Vec<String>,
    /// The letters whose range is stated, and those that a sign of inequality bounds.
    pub stated: Vec<String>,
    pub bounded: Vec<String>,
    /// The numbers that the conditions name.
    pub edges: Vec<Rational>,
    /// What may be a condition, and was not understood.
    pub unread: Option<String>,
    pub mentions_convergence: bool,
    /// Whether every word around it is known to restrict nothing, or was understood.
    pub is_understood: bool,
}

fn call(func: Func, arguments: &[&Expr]) -> Expr {
    Expr::Call(func, arguments.iter().map(|&argument| argument.clone()).collect())
}

fn is_integer(x: &Expr) -> Expr {
    call(Func::Equal, &[&call(Func::Floor, &[x]), x])
}

fn relation(sign: &str, a: &Expr, b: &Expr) -> Option<Expr> {
    let not = |test: Expr| call(Func::Not, &[&test]);
    Some(match sign.trim_start_matches('\\').trim_end_matches("slant") {
        "<" | "lt" => call(Func::Less, &[a, b]),
        ">" | "gt" => call(Func::Less, &[b, a]),
        "le" | "leq" | "leqq" | "≤" => not(call(Func::Less, &[b, a])),
        "ge" | "geq" | "geqq" | "≥" => not(call(Func::Less, &[a, b])),
        "=" => call(Func::Equal, &[a, b]),
        "ne" | "neq" | "≠" => not(call(Func::Equal, &[a, b])),
        _ => return None,
    })
}

fn is_relation(token: &str) -> bool {
    relation(token, &Expr::number(0), &Expr::number(0)).is_some()
        || ["\\in", "\\notin", "\\equiv", "\\mid", "\\nmid"].contains(&token)
}

/// The parts of `text` between the `marks` that stand outside all brackets, each with the mark before it.
fn split(text: &str, is_mark: impl Fn(&str) -> bool) -> Vec<(&str, &str)> {
    let (mut parts, mut depth, mut start, mut before) = (Vec::new(), 0, 0, "");
    for (at, token) in tokens(text, 0).chain([(text.len(), "")]) {
        depth += i32::from(["(", "[", "{", "\\{"].contains(&token))
            - i32::from([")", "]", "}", "\\}"].contains(&token));
        if token.is_empty() || (depth == 0 && is_mark(token)) {
            parts.push((before, text[start..at].trim()));
            (start, before) = (at + token.len(), token);
        }
    }
    parts
}

/// A side of a condition, if rational values of its letters give it a rational value.
fn operand(text: &str) -> Option<Expr> {
    let mut text = ["\\left", "\\right"]
        .iter()
        .fold(text.replace("\\lvert", "|").replace("\\rvert", "|"), |text, size| text.replace(size, " "));
    while text.matches('|').count() >= 2 {
        text = text.replacen('|', " abs(", 1).replacen('|', ")", 1);
    }
    let expr = parse_latex(&text).or_else(|_| parse_latex(&format!("\\gcd{text}"))).ok()?;
    fn real(expr: &Expr) -> Expr {
        if let Expr::Call(Func::Re, inner) = expr { real(&inner[0]) } else { expr.map(real) }
    }
    let expr = real(&expr);
    expr.find(&|node| {
        matches!(node, Expr::Const(_) | Expr::Sum { .. })
            || matches!(node, Expr::Call(func, _) if *func < Func::Floor)
    })
    .is_none()
    .then_some(expr)
}

impl Conditions {
    /// Those in `context` that concern `letters`.
    pub fn read(context: &str, letters: &[String]) -> Self {
        let mut reader = Reader {
            found: Self { mentions_convergence: context.contains("converg"), ..Self::default() },
            letters,
        };
        let pieces: Vec<&str> = context.split('$').collect();
        // Text and mathematics take turns. Letters that only "and" or a comma divides are spoken of together.
        let (mut group, mut before, mut understood) = (Vec::new(), pieces[0], 0);
        for pair in pieces[1..].chunks(2) {
            group.extend(reader.mathematics(pair[0]));
            let after = pair.get(1).copied().unwrap_or(".");
            if !["", ",", "and", ", and"].contains(&after.trim()) {
                understood += reader.qualities(&std::mem::take(&mut group), before, after);
                before = after;
            }
        }
        let all = pieces.iter().step_by(2).flat_map(|text| words(text)).collect::<Vec<_>>();
        let restricts = |&(i, word): &(usize, &String)| {
            RESTRICTIONS.contains(&word.as_str()) && all.get(i + 1).is_none_or(|next| next != "harmonic")
        };
        if let Some((_, word)) = all.iter().enumerate().filter(restricts).nth(understood) {
            reader.found.unread.get_or_insert(word.clone());
        }
        let is_known =
            |word: &String| [&PLAIN_WORDS[..], &LINKS, &QUALITIES].concat().contains(&word.as_str());
        reader.found.is_understood = reader.found.unread.is_none() && all.iter().all(is_known);
        reader.found
    }
}

struct Reader<'a> {
    found: Conditions,
    letters: &'a [String],
}

impl Reader<'_> {
    fn concerns(&self, expr: &Expr) -> bool {
        expr.free_names().iter().any(|name| self.letters.iter().any(|letter| letter == name))
    }

    fn add(&mut self, test: Expr, states_a_range: bool) {
        let names: Vec<String> = test.free_names().into_iter().map(String::from).collect();
        if names.iter().all(|name| self.letters.contains(name)) {
            self.found.stated.extend(names.into_iter().filter(|_| states_a_range));
            self.found.tests.push(test);
        } else if self.concerns(&test) {
            self.found.unread.get_or_insert(format!("a condition on {}", names.join(", ")));
        }
    }

    fn integer(&mut self, x: &Expr, least: Option<i32>) {
        if let Expr::Var(name) = x {
            self.found.integers.push(name.clone());
        }
        self.add(is_integer(x), false);
        if let Some(least) = least {
            self.add(call(Func::Less, &[&Expr::number(least - 1), x]), true);
        }
    }

    /// Reads `m, n \geq 1, \gcd(m,n) = 1`, and returns what words around it could speak of.
    fn mathematics(&mut self, text: &str) -> Vec<Expr> {
        let text = text
            .replace("\\not\\in", "\\notin")
            .replace("\\not=", "\\ne ")
            .replace("\\,", " ")
            .replace("\\;", " ")
            .replace("\\ ", " ");
        let text = text.trim_matches(|c: char| c.is_whitespace() || ".,?~".contains(c));
        let bare = text.replace("\\left", "").replace("\\right", "");
        let inside = bare
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'))
            .filter(|_| split(&bare, is_relation).len() == 1);
        let text = inside.unwrap_or(text);
        let (mut subjects, mut waiting) = (Vec::new(), Vec::new());
        let is_a_list = text.contains("dots") || text.contains("...");
        for (_, item) in split(text, |token| token == ",").into_iter().filter(|(_, item)| !has_sum(item)) {
            let sides = split(item, is_relation);
            let first = operand(sides[0].1);
            waiting.extend(first.clone().filter(|first| !first.free_names().is_empty()));
            if sides.len() > 1 {
                let others = std::mem::take(&mut waiting);
                if self.chain(&sides, &others, is_a_list).is_none()
                    && (sides[1].0 != "=" || first.is_some_and(|first| self.concerns(&first)))
                {
                    let mentions = tokens(item, 0).any(|(_, token)| {
                        self.letters.iter().any(|letter| letter == token.trim_start_matches('\\'))
                    });
                    self.found.unread = self.found.unread.take().or(mentions.then(|| item.into()));
                }
                subjects.extend(
                    others.into_iter().chain(
                        sides[1..]
                            .iter()
                            .filter_map(|(_, side)| operand(side))
                            .filter(|x| matches!(x, Expr::Var(_))),
                    ),
                );
            }
        }
        subjects.extend(waiting);
        subjects
    }

    /// One chain of relations. Its first holds for all of `firsts`, if there are any.
    fn chain(&mut self, sides: &[(&str, &str)], firsts: &[Expr], is_a_list: bool) -> Option<()> {
        let mut lefts = if firsts.is_empty() { vec![operand(sides[0].1)?] } else { firsts.to_vec() };
        for &(sign, side) in &sides[1..] {
            if sign.ends_with("in") {
                return lefts.iter().try_for_each(|x| self.membership(x, sign == "\\in", side));
            }
            let right = operand(side)?;
            for left in &lefts {
                let is_start = is_a_list && sign == "=";
                if let (false, "=", Expr::Var(letter), Ok(Some(x))) =
                    (is_start, sign, left, exact_value(&right, &[]))
                {
                    self.found.cases.extend(self.letters.contains(letter).then(|| (letter.clone(), x)));
                    continue;
                }
                if is_start {
                    self.integer(left, None);
                }
                self.add(relation(if is_start { "\\ge" } else { sign }, left, &right)?, true);
                self.found
                    .bounded
                    .extend([left, &right].iter().flat_map(|side| side.free_names()).map(String::from));
                self.found
                    .edges
                    .extend([left, &right].into_iter().filter_map(|side| exact_value(side, &[]).ok()?));
            }
            lefts = vec![right];
        }
        Some(())
    }

    fn membership(&mut self, x: &Expr, is_in: bool, set: &str) -> Option<()> {
        let bare: String = set
            .replace("\\mathbb", "")
            .replace("\\left", "")
            .replace("\\right", "")
            .chars()
            .filter(|c| !"{} ".contains(*c))
            .collect();
        match (is_in, bare.as_str()) {
            (true, "N" | "Z^+" | "Z_+" | "N^+" | "N^*" | "Z_>0") => self.integer(x, Some(1)),
            (true, "N_0") => self.integer(x, Some(0)),
            (true, "Z") => self.integer(x, None),
            (true, "R" | "C" | "Q") => {}
            _ if (!is_in && bare.contains(['Z', 'N']))
                || (is_in
                    && bare.contains("\\setminus")
                    && bare.contains(['Z', 'N'])
                    && bare.starts_with(['R', 'C'])) =>
            {
                self.add(call(Func::Not, &[&is_integer(x)]), true);
            }
            (true, _) if bare.starts_with(['(', '[']) && bare.ends_with([')', ']']) => {
                let plain = set.replace("\\left", "").replace("\\right", "");
                let (low, high) = plain.trim().get(1..plain.trim().len() - 1)?.split_once(',')?;
                let signs = [
                    if bare.starts_with('(') { ">" } else { "\\ge" },
                    if bare.ends_with(')') { "<" } else { "\\le" },
                ];
                for (sign, end) in
                    signs.into_iter().zip([low, high]).filter(|(_, end)| !end.contains("\\infty"))
                {
                    self.chain(&[("", ""), (sign, end)], std::slice::from_ref(x), false)?;
                }
            }
            _ => return None,
        }
        Some(())
    }

    /// What the words just before and after say of `subjects`. Returns how many restrictions that took in.
    fn qualities(&mut self, subjects: &[Expr], before: &str, after: &str) -> usize {
        let is_part = |word: &String| {
            QUALITIES.contains(&word.as_str()) || LINKS.contains(&word.as_str()) || word.starts_with("number")
        };
        let marks = [',', '.', ';', ':'];
        let mut said: Vec<String> =
            words(before.rsplit(marks).next().unwrap_or("")).into_iter().rev().take_while(is_part).collect();
        said.extend(words(after.split(marks).next().unwrap_or("")).into_iter().take_while(is_part));
        said.pop_if(|word| word == "not");
        let has = |start: &str| said.iter().any(|word| word.starts_with(start));
        let parity = [("even", 0), ("odd", 1)]
            .into_iter()
            .find(|(word, _)| has(word) && !has("not") && !subjects.is_empty());
        let least = if has("nonnegative") || (has("non") && has("negative")) {
            Some(0)
        } else {
            (has("positive") || has("natural")).then_some(1)
        };
        let is_denied =
            has("noninteger") || (has("integer") && (has("not") || (has("non") && least.is_none())));
        // In "p > 1 and t not an integer", p has had its say.
        let is_singular = is_denied && !has("integers") && !has("nonintegers");
        let has_a_bound = |x: &Expr| self.found.bounded.iter().any(|letter| x.uses(letter));
        let is_meant =
            |x: &&Expr| self.concerns(x) && !(is_singular && has_a_bound(x) && subjects.last() != Some(x));
        for x in subjects.iter().filter(is_meant).collect::<Vec<_>>() {
            if is_denied {
                self.add(call(Func::Not, &[&is_integer(x)]), true);
            } else if has("negative") && least.is_none() {
                self.found.unread.get_or_insert("negative".into());
            } else if has("integer") || has("natural") || parity.is_some() {
                self.integer(x, least);
            } else if least.is_some() {
                self.add(call(Func::Less, &[&Expr::number(0), x]), true);
            }
            if let Some((_, rest)) = parity {
                self.add(is_integer(&x.clone().plus(rest).over(Expr::number(2))), false);
            }
        }
        usize::from(parity.is_some())
    }
}
