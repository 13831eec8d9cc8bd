//! The small edits of a formula's text that undo a slip: a sign, a digit, a limit, an exponent, a lost factor.

use super::scan::{SUM_SIGNS, argument, group, skip_spaces, tokens};
use rug::Rational;
use std::ops::Range;

/// How many characters an excerpt shows on each side of an edit.
const MARGIN: usize = 24;

/// Commands whose argument is a word or a length, and holds no mathematics.
const WORDY: [&str; 8] =
    ["\\operatorname", "\\mathrm", "\\text", "\\textrm", "\\mbox", "\\begin", "\\end", "\\mathop"];

#[derive(Clone, Debug, PartialEq)]
pub struct Edit {
    range: Range<usize>,
    new: String,
}

/// A place where a number stands or could stand. The right one can be solved for.
pub enum Slot {
    Number(Range<usize>),
    /// Before a term.
    Coefficient(usize),
    /// Before the whole formula, in brackets.
    Factor,
}

/// The text of one side, with the tokens that an edit may touch.
pub struct Formula<'a> {
    text: &'a str,
    tokens: Vec<(usize, &'a str)>,
}

impl Edit {
    fn new(range: Range<usize>, new: impl Into<String>) -> Self {
        Self { range, new: new.into() }
    }

    pub fn apply(&self, text: &str) -> String {
        [&text[..self.range.start], &self.new, &text[self.range.end..]].concat()
    }

    /// The text around the edit, before and after it.
    pub fn excerpts(&self, text: &str) -> [String; 2] {
        let is_short = text.len() <= 3 * MARGIN;
        let start =
            if is_short { 0 } else { text.floor_char_boundary(self.range.start.saturating_sub(MARGIN)) };
        let end = if is_short { text.len() } else { text.floor_char_boundary(self.range.end + MARGIN) };
        let dots = |is_cut| if is_cut { "..." } else { "" };
        [&text[self.range.clone()], &self.new].map(|middle| {
            let (before, after) = (&text[start..self.range.start], &text[self.range.end..end]);
            let excerpt = [dots(start > 0), before, middle, after, dots(end < text.len())].concat();
            excerpt.split_whitespace().collect::<Vec<_>>().join(" ")
        })
    }

    /// Whether it only turns a sign, or puts a digit for a digit.
    pub fn is_minimal(&self, text: &str) -> bool {
        let (old, new) = (&text[self.range.clone()], self.new.as_str());
        (is_a_digit(old) && is_a_digit(new)) || [old, new].iter().all(|sign| ["+", "-", ""].contains(sign))
    }

    /// How many line breaks come before it.
    pub fn row(&self, text: &str) -> usize {
        text[..self.range.start].matches('\n').count()
    }
}

fn is_a_digit(token: &str) -> bool {
    matches!(token.as_bytes(), [b'0'..=b'9'])
}

fn latex(number: &Rational) -> String {
    if number.is_integer() {
        number.to_string()
    } else {
        format!("\\frac{{{}}}{{{}}}", number.numer(), number.denom())
    }
}

impl<'a> Formula<'a> {
    pub fn new(text: &'a str) -> Self {
        let (mut kept, mut word_ends) = (Vec::new(), 0);
        for (at, token) in tokens(text, 0).filter(|(_, token)| !token.trim().is_empty()) {
            if at >= word_ends {
                kept.push((at, token));
            }
            if WORDY.contains(&token) {
                word_ends = argument(text, at + token.len()).map_or(at, |(_, end)| end);
            }
        }
        Self { text, tokens: kept }
    }

    fn token(&self, i: usize) -> &'a str {
        self.tokens.get(i).map_or("", |(_, token)| token)
    }

    fn before(&self, i: usize) -> &'a str {
        i.checked_sub(1).map_or("", |i| self.token(i))
    }

    fn range(&self, i: usize) -> Range<usize> {
        self.tokens[i].0..self.tokens[i].0 + self.tokens[i].1.len()
    }

    /// Whether the token is an argument without braces, as the 2 of `x^2` and of `\frac12`.
    fn is_bare_argument(&self, i: usize) -> bool {
        let takes_two = |token: &str| token.ends_with("frac") || token.ends_with("binom");
        let is_second = i > 1 && takes_two(self.token(i - 2)) && self.before(i) != "{";
        ["^", "_", "\\sqrt"].contains(&self.before(i)) || takes_two(self.before(i)) || is_second
    }

    /// Puts a sum or a product in the place of one token, in such brackets as it needs.
    fn replaced(&self, i: usize, new: &str) -> Edit {
        let stands_alone = ["", "{", "(", ",", "=", "+"].contains(&self.before(i))
            && ["", "}", ")", "\\right", ",", "+", "-"].contains(&self.token(i + 1));
        Edit::new(
            self.range(i),
            match () {
                _ if self.is_bare_argument(i) || self.before(i) == "}" && self.token(i + 1) == "{" => {
                    format!("{{{new}}}")
                }
                _ if stands_alone => new.into(),
                _ => format!("({new})"),
            },
        )
    }

    fn signs(&self, i: usize) -> Vec<Edit> {
        let is_first = ["", "{", "(", "["].contains(&self.before(i));
        let (at, is_a_sign) = (self.tokens[i].0, ["+", "-"].contains(&self.token(i)));
        match self.token(i) {
            "-" if is_first => vec![Edit::new(self.range(i), "")],
            "-" => vec![Edit::new(self.range(i), "+")],
            "+" => vec![Edit::new(self.range(i), "-")],
            _ if is_first && !is_a_sign => vec![Edit::new(at..at, "-")],
            _ => Vec::new(),
        }
    }

    /// Any other digit. A factor or an exponent 0 would make a term vanish, and that is no small edit.
    fn digits(&self, i: usize) -> Vec<Edit> {
        let is_alone = !is_a_digit(self.before(i)) && !is_a_digit(self.token(i + 1));
        let is_added = ["+", "-"].contains(&self.before(i))
            && ["}", ")", "\\right", ",", "+", "-", ""].contains(&self.token(i + 1));
        let is_a_limit = ["=", "_", "<", ">", "\\le", "\\leq", "\\ge", "\\geq"].contains(&self.before(i))
            || ["<", "\\le", "\\leq"].contains(&self.token(i + 1));
        let is_all = self.tokens.len() == 1
            || (self.before(i) == "(" && [")", "\\right"].contains(&self.token(i + 1)));
        let is_a_factor = !self.is_bare_argument(i)
            && self.token(i + 1).starts_with(|c: char| c.is_alphabetic() || "\\(".contains(c));
        let mut edits = Vec::new();
        if is_alone && is_added {
            edits.push(Edit::new(self.tokens[i - 1].0..self.range(i).end, ""));
        }
        if is_alone && is_a_factor {
            edits.push(Edit::new(self.range(i), ""));
        }
        let least = u8::from(is_alone && !is_a_limit && !is_all);
        let others = (least..=9).map(|digit| digit.to_string()).filter(|digit| digit != self.token(i));
        edits.extend(others.map(|digit| Edit::new(self.range(i), digit)));
        if is_a_digit(self.token(i + 1)) {
            let swapped = format!("{}{}", self.token(i + 1), self.token(i));
            edits.push(Edit::new(self.tokens[i].0..self.range(i + 1).end, swapped));
        }
        edits
    }

    /// A letter shifted, doubled or squared, or another one of `letters`.
    fn letters(&self, i: usize, letters: &[&str]) -> Vec<Edit> {
        let own = self.token(i);
        let mut edits: Vec<Edit> = [format!("{own}+1"), format!("{own}-1"), format!("2{own}")]
            .iter()
            .map(|new| self.replaced(i, new))
            .collect();
        if !self.is_bare_argument(i) {
            edits.extend(["^2", "!"].map(|mark| Edit::new(self.range(i), format!("{own}{mark}"))));
        }
        edits.extend(
            letters.iter().filter(|other| **other != own).map(|other| Edit::new(self.range(i), *other)),
        );
        edits
    }

    /// A root or a square that a denominator has lost.
    fn of_a_group(&self, i: usize) -> Vec<Edit> {
        let is_below = !["^", "_", "", "{"].contains(&self.before(i)) && !self.before(i).starts_with('\\');
        let Some(inside) = group(self.text, self.tokens[i].0).filter(|_| is_below) else { return Vec::new() };
        let old = &self.text[inside.clone()];
        [format!("\\sqrt{{{old}}}"), format!("({old})^2")].map(|new| Edit::new(inside.clone(), new)).into()
    }

    /// A factor that the terms of a sum have lost.
    fn factors(&self, i: usize) -> Vec<Edit> {
        let mut at = self.range(i).end;
        at += if self.text[at..].starts_with("\\limits") { "\\limits".len() } else { 0 };
        let mut index = None;
        while let Some(mark @ ("_" | "^")) =
            self.text.get(skip_spaces(self.text, at)..=skip_spaces(self.text, at))
        {
            let Some((script, end)) = argument(self.text, skip_spaces(self.text, at) + 1) else { break };
            index = index.or(tokens(script, 0)
                .map(|(_, token)| token)
                .find(|token| mark == "_" && is_a_letter(token)));
            at = end;
        }
        let forms = [" K ", " \\frac1K ", " \\frac1{K!} ", " (-1)^K "];
        index
            .into_iter()
            .flat_map(|index| forms.map(|form| Edit::new(at..at, form.replace('K', index))))
            .collect()
    }

    /// The edits that need no solving, the likeliest first. `letters` are those that may be taken for each other.
    pub fn edits(&self, letters: &[&str]) -> Vec<Edit> {
        let all = || 0..self.tokens.len();
        let marks = all().filter_map(|i| {
            let new = match self.token(i) {
                "!" => "",
                "<" => "\\le ",
                ">" => "\\ge ",
                "\\le" | "\\leq" => "<",
                "\\ge" | "\\geq" => ">",
                ")" => ")^2",
                _ => return None,
            };
            Some(Edit::new(self.range(i), new))
        });
        let groups = all().filter(|&i| self.token(i) == "{").flat_map(|i| self.of_a_group(i));
        let signs = all().flat_map(|i| self.signs(i));
        let digits = all().filter(|&i| is_a_digit(self.token(i))).flat_map(|i| self.digits(i));
        let of_letters =
            all().filter(|&i| letters.contains(&self.token(i))).flat_map(|i| self.letters(i, letters));
        let factors = all().filter(|&i| SUM_SIGNS.contains(&self.token(i))).flat_map(|i| self.factors(i));
        signs.chain(digits).chain(of_letters).chain(marks).chain(groups).chain(factors).collect()
    }

    pub fn slots(&self) -> Vec<Slot> {
        let (mut slots, mut i) = (Vec::new(), 0);
        while i < self.tokens.len() {
            let length = (i..)
                .take_while(|&j| is_a_digit(self.token(j)) && (j == i || !self.is_bare_argument(j - 1)))
                .count();
            let begins_a_term =
                ["", "+", "-"].contains(&self.before(i)) && !["+", "-"].contains(&self.token(i));
            if length > 0 && !["^", "_"].contains(&self.before(i)) {
                slots.push(Slot::Number(self.tokens[i].0..self.range(i + length - 1).end));
            } else if begins_a_term {
                slots.push(Slot::Coefficient(self.tokens[i].0));
            }
            i += length.max(1);
        }
        slots.push(Slot::Factor);
        slots
    }

    /// The number that stands in a slot.
    pub fn value(&self, slot: &Slot) -> Rational {
        match slot {
            Slot::Number(range) => self.text[range.clone()].parse().unwrap_or_default(),
            _ => Rational::from(1),
        }
    }

    pub fn filled(&self, slot: &Slot, number: &Rational) -> Edit {
        match slot {
            Slot::Number(range) => {
                let first = self.tokens.partition_point(|(at, _)| *at < range.start);
                let is_plain = number.is_integer() && !self.is_bare_argument(first);
                Edit::new(
                    range.clone(),
                    if is_plain { latex(number) } else { format!("{{{}}}", latex(number)) },
                )
            }
            Slot::Coefficient(at) => Edit::new(*at..*at, latex(number)),
            Slot::Factor => {
                Edit::new(0..self.text.len(), format!("{}\\left({}\\right)", latex(number), self.text))
            }
        }
    }

    /// Its letters, indices included.
    pub fn latin_letters(&self) -> impl Iterator<Item = &'a str> {
        self.tokens.iter().map(|(_, token)| *token).filter(|token| is_a_letter(token))
    }
}

fn is_a_letter(token: &str) -> bool {
    matches!(token.as_bytes(), [b'a'..=b'z' | b'K'..=b'N'])
}
