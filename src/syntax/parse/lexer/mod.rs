//! From characters to tokens. Start at [`tokens`]; `latex` has the commands of LaTeX.

mod latex;

use super::dialect::Dialect;
use super::lookup::lookup;
use super::token::Token;
use super::words::{GREEK, keyword};
use super::{Context, differentials, is_plain_letter, noise, statement, unicode};
use crate::base::error::{Error, Result};
use crate::syntax::Constant;

const SYMBOLS: [&str; 31] = [
    "...", "..", ":=", ">=", "<=", "==", "!=", "&&", "||", "+", "-", "*", "/", "^", "_", "(", ")", "[", "]",
    "{", "}", ",", "=", "'", ":", "%", "<", ">", "!", ".", ";",
];

struct Lexer<'a> {
    text: &'a str,
    context: Context<'a>,
    dialect: Dialect,
    chars: Vec<char>,
    positions: Vec<usize>,
    at: usize,
    /// If `e` stands alone somewhere, `2e+1` is a sum, not twenty.
    e_is_a_name: bool,
    tokens: Vec<(Token, usize)>,
}

/// The tokens of `text` with their positions; the last is [`Token::End`].
pub fn tokens(text: &str, context: Context, dialect: Dialect) -> Result<Vec<(Token, usize)>> {
    let (chars, positions) = unicode::to_ascii(text);
    let lone_e =
        |w: &[char]| w[1] == 'e' && !w[0].is_alphanumeric() && w[0] != '.' && !w[2].is_alphanumeric();
    let e_is_a_name = context.latex || chars.windows(3).any(lone_e);
    let mut lexer =
        Lexer { text, context, dialect, chars, positions, at: 0, e_is_a_name, tokens: Vec::new() };
    if !context.latex && !context.conditions {
        lexer.at = statement::assignment_length(&lexer.chars);
    }
    while lexer.at < lexer.chars.len() {
        lexer.step()?;
        if let Some((Token::Unsupported(what), _)) = lexer.tokens.last() {
            return Err(Error::unsupported(what));
        }
    }
    let has_an_integral_sign = lexer.has_an_integral_sign();
    let mut tokens = lexer.tokens;
    if has_an_integral_sign {
        differentials::join(&mut tokens)?;
    }
    if context.latex {
        noise::unwrap_names(&mut tokens);
    }
    noise::join_indices(&mut tokens);
    // The punctuation of the sentence that the sum was copied from.
    while tokens.last().is_some_and(|(token, _)| matches!(token, Token::Symbol("." | "," | ";" | ":"))) {
        tokens.pop();
    }
    tokens.push((Token::End, text.trim_end().chars().count()));
    Ok(tokens)
}

impl Lexer<'_> {
    fn peek(&self, ahead: usize) -> char {
        self.chars.get(self.at + ahead).copied().unwrap_or('\0')
    }

    fn looking_at(&self, text: &str) -> bool {
        text.chars().enumerate().all(|(i, c)| self.peek(i) == c)
    }

    fn ahead_while(&self, keep: impl Fn(&char) -> bool) -> String {
        self.chars.iter().skip(self.at).take_while(|c| keep(c)).collect()
    }

    fn take_while(&mut self, keep: impl Fn(&char) -> bool) -> String {
        let taken = self.ahead_while(keep);
        self.at += taken.chars().count();
        taken
    }

    /// Whether an integral that is no call has begun.
    fn has_an_integral_sign(&self) -> bool {
        let is_one =
            |pair: &[(Token, usize)]| matches!(pair, [(Token::Integral, _), (Token::Symbol("_" | "^"), _)]);
        self.tokens.windows(2).any(is_one)
    }

    fn skip_spaces(&mut self) {
        self.take_while(|c| *c == ' ');
    }

    fn push(&mut self, token: Token, start: usize) {
        self.tokens.push((token, self.positions[start]));
    }

    fn error(&self, start: usize, message: String) -> Error {
        Error::syntax(self.text, self.positions[start], message)
    }

    fn step(&mut self) -> Result<()> {
        let (start, c) = (self.at, self.peek(0));
        if let Some(length) = noise::length(&self.chars[start..]).filter(|_| !self.context.conditions) {
            self.at += length;
        } else if let Some((token, length)) = noise::wrapped_word(&self.chars[start..]) {
            self.at += length;
            self.push(token, start);
        } else if c == '.' && self.peek(1).is_ascii_digit() && self.follows_a_factor() {
            let digits: String = self.chars[start + 1..].iter().take_while(|c| c.is_ascii_digit()).collect();
            return Err(self.error(start, format!("this is ambiguous: write *{digits} or *0.{digits}")));
        } else if c.is_ascii_digit() || (c == '.' && self.peek(1).is_ascii_digit()) {
            let number = self.number();
            self.push(Token::Number(number), start);
        } else if self.dialect == Dialect::Maxima && self.looking_at("minf") {
            self.at += "minf".len();
            self.push(Token::Symbol("-"), start);
            self.push(Token::Infinity, start);
        } else if let Some((token, length)) = self.listed_word() {
            self.at += length;
            self.push(token, start);
        } else if c.is_ascii_alphabetic() {
            self.word()?;
        } else if c == '\\' {
            self.latex_command()?;
        } else if c == '|' && (self.context.latex || self.has_an_integral_sign()) {
            self.at += 1;
            self.push(Token::Symbol("|"), start);
        } else if self.looking_at("**") {
            self.at += 2;
            self.push(Token::Symbol("^"), start);
        } else if " $~".contains(c)
            || (c == '?' && self.chars[start + 1..].iter().all(|c| " $".contains(*c)))
            || (c == '&' && !self.context.conditions)
        {
            self.at += 1;
        } else if let Some(symbol) = SYMBOLS.into_iter().find(|symbol| self.looking_at(symbol)) {
            self.at += symbol.len();
            self.push(Token::Symbol(symbol), start);
        } else {
            return Err(self.error(start, format!("unexpected character `{}`", c.escape_debug())));
        }
        Ok(())
    }

    /// Whether a dot here could be a sign of multiplication, as in `n.2^n`.
    fn follows_a_factor(&self) -> bool {
        self.tokens.last().is_some_and(|(token, _)| {
            matches!(
                token,
                Token::Name(_) | Token::Const(_) | Token::Number(_) | Token::Symbol(")" | "]" | "}" | "!")
            )
        })
    }

    fn number(&mut self) -> String {
        let mut number = self.take_while(char::is_ascii_digit);
        // An integer too long for one line of LaTeX goes on after `\backslash`.
        while self.looking_at("\\backslash") {
            self.at += "\\backslash".len();
            let layout =
                [" ", "&", "*", "\\\\", "\\quad", "\\nonumber", "\\right.", "\\left.", "\\hspace{1em}"];
            while let Some(skipped) = layout.iter().find(|text| self.looking_at(text)) {
                self.at += skipped.len();
            }
            number += &self.take_while(char::is_ascii_digit);
        }
        if self.peek(0) == '.' && self.peek(1).is_ascii_digit() {
            self.at += 1;
            number = format!("{number}.{}", self.take_while(char::is_ascii_digit));
        }
        // `1./k` makes a float in PARI/GP and Python.
        if self.peek(0) == '.' && "/*+-^),]}".contains(self.peek(1)) && !self.context.latex {
            self.at += 1;
        }
        let sign = usize::from("+-".contains(self.peek(1)));
        if self.peek(0) == 'e' && self.peek(1 + sign).is_ascii_digit() && !self.e_is_a_name {
            number.extend(&self.chars[self.at..=self.at + sign]);
            self.at += 1 + sign;
            number += &self.take_while(char::is_ascii_digit);
        }
        number
    }

    /// The token for `word` if the tables of names have it. `length` characters are between here and its arguments.
    fn listed(&self, word: &str, length: usize) -> Option<Token> {
        let mut later = self.chars.iter().skip(self.at + length).copied().filter(|c| *c != ' ');
        let bracket = match later.next() {
            Some('\\') if later.by_ref().take(4).eq("left".chars()) => later.next(),
            next => next,
        };
        let found = lookup(word, bracket.filter(|c| "([".contains(*c)), self.dialect);
        let name = found.first()?;
        if ["sum", "product"].contains(&name.meaning) {
            return keyword(name.meaning);
        }
        Some(Token::Foreign(found))
    }

    /// A whole word that the tables of names have, with its length. In a document, letters are a product.
    fn listed_word(&self) -> Option<(Token, usize)> {
        if self.context.latex || self.context.conditions {
            return None;
        }
        let mut word = String::from(self.peek(0));
        word.extend(self.chars[self.at + 1..].iter().take_while(|c| c.is_ascii_alphanumeric() || **c == '_'));
        let is_parameter = |name: &str| self.context.names.contains(&name);
        let is_of_parameters = is_parameter(&word) || word.split_inclusive(|_| true).all(is_parameter);
        // Alone, S and N are letters, unless the text shows their system.
        let is_a_letter = word.len() == 1 && !matches!(self.dialect, Dialect::Mathematica | Dialect::Sympy);
        if is_of_parameters || is_a_letter {
            return None;
        }
        self.listed(&word, word.len()).map(|token| (token, word.len()))
    }

    /// A run of letters: one known word, or a product such as `mk` or `kH`.
    fn word(&mut self) -> Result<()> {
        let (first, word) = (self.at, self.ahead_while(char::is_ascii_alphanumeric));
        let long = self.ahead_while(|c| c.is_ascii_alphanumeric() || *c == '_');
        let is_plain_text = self.dialect != Dialect::Latex;
        let is_name = self.context.names.contains(&long.as_str());
        if let Some(token) = keyword(&word).filter(|_| !is_name && word.ends_with(char::is_numeric)) {
            self.at += word.len();
            self.push(token, first);
            return Ok(());
        }
        if is_plain_text && !is_name && self.is_a_numbered_index(&word) {
            self.at += word.len();
            self.push(Token::Name(format!("{}_{}", &word[..1], &word[1..])), first);
            return Ok(());
        }
        if word.len() == 7
            && word.starts_with('A')
            && word[1..].chars().all(|c| c.is_ascii_digit())
            && !is_name
        {
            return Err(Error::unsupported(format!("the sequence {word}, given by its number,")));
        }
        // Beside parameters m and u, `mu` is their product.
        let strangers =
            word.split("").filter(|letter| !letter.is_empty() && !self.context.names.contains(letter));
        if is_plain_text && !is_name && GREEK.contains(&word.as_str()) && strangers.count() > 1 {
            self.at += word.len();
            self.push(Token::Name(word), first);
            return Ok(());
        }
        let mut letters = Vec::new();
        while self.peek(0).is_ascii_alphabetic() {
            let start = self.at;
            // As in `kHarmonicNumber[k]`.
            let is_glued =
                start > first && self.peek(0).is_ascii_uppercase() && self.peek(1).is_ascii_lowercase();
            if let Some((token, length)) = self.listed_word().filter(|_| is_glued) {
                self.at += length;
                self.push(token, start);
                break;
            }
            let names = self.context.names.iter().filter(|name| self.looking_at(name));
            let name =
                names.max_by_key(|name| name.len()).map(|name| (Token::Name(name.to_string()), name.len()));
            let run: String =
                self.chars[start..].iter().take(20).take_while(|c| c.is_ascii_alphabetic()).collect();
            // A keyword must end the run, or `kinf` and `link` would hide one.
            let known = keyword(&run).map(|token| (token, run.len()));
            let found = [known, name].into_iter().flatten().max_by_key(|(_, length)| *length);
            let (token, length) = found.unwrap_or_else(|| {
                let letter = &run[..1];
                (
                    keyword(letter).unwrap_or_else(|| {
                        if letter != "d" || !self.has_an_integral_sign() {
                            letters.push(letter.to_string());
                        }
                        Token::Name(letter.into())
                    }),
                    1,
                )
            });
            self.at += length;
            // `n2^n` is a product, and `n2` may be a square that has lost its place.
            let digits = self.ahead_while(char::is_ascii_digit).len();
            let glued_digit = matches!(token, Token::Name(_)) && digits > 0 && self.peek(digits) != '^';
            let is_argument = matches!(self.tokens.last(), Some((Token::Frac | Token::Stack(_), _)));
            letters.dedup();
            let most_letters = if !is_plain_text || self.is_multiple_of_a_letter(&word) { 2 } else { 1 };
            // In LaTeX, `lmn` is a product if each of its letters also stands elsewhere.
            let is_a_product = letters.len() <= most_letters
                || (!is_plain_text && letters.iter().all(|letter| !self.stands_only_once(letter, first)));
            if !self.context.latex && ((glued_digit && !is_argument) || !is_a_product) {
                return Err(self.error(
                    first,
                    format!("unknown name `{word}`; write products with `*` and powers with `^`"),
                ));
            }
            let is_function =
                matches!(token, Token::Func(_) | Token::Reciprocal(_) | Token::Const(Constant::Gamma))
                    && length > 1;
            if is_plain_text
                && is_function
                && letters.iter().any(|letter| self.stands_only_once(letter, first))
            {
                let (letter, function) = word.split_at(start - first);
                return Err(self.error(
                    first,
                    format!("unknown name `{word}`; for a product, write {letter}*{function}"),
                ));
            }
            self.push(token, start);
        }
        Ok(())
    }

    /// Whether a word such as `k1` begins a range somewhere in the text.
    fn is_a_numbered_index(&self, word: &str) -> bool {
        let is_numbered = word.len() == 2 && word.ends_with(|c: char| c.is_ascii_digit());
        let ranges = || [format!("{word}="), format!("{{{word},"), format!(",({word},"), format!(",{word},")];
        is_numbered && ranges().iter().any(|range| self.text.replace(' ', "").contains(range))
    }

    /// Whether the letter at `at` stands nowhere else by itself. Then `isqrt` or `lgamma` is one word.
    fn stands_only_once(&self, letter: &str, at: usize) -> bool {
        let is_letter = |i: usize| self.chars.get(i).is_some_and(char::is_ascii_alphabetic);
        let is_alone = |i: usize| i != at && (i == 0 || !is_letter(i - 1)) && !is_letter(i + 1);
        !self.chars.iter().enumerate().any(|(i, c)| letter.starts_with(*c) && is_alone(i))
    }

    /// Whether a word is one such as `mk` or `an`, and no argument follows.
    fn is_multiple_of_a_letter(&self, word: &str) -> bool {
        word.len() == 2 && is_plain_letter(&word[..1]) && word.ends_with(['k', 'n']) && self.peek(0) != '('
    }
}
