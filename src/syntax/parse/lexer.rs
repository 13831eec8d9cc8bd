//! From characters to tokens.

use super::words::{Command, command, keyword};
use super::{Dialect, unicode};
use crate::error::{Error, Result};
use crate::syntax::{Constant, Func};

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    /// An unsigned decimal, as written.
    Number(String),
    Name(String),
    Const(Constant),
    Func(Func),
    Symbol(&'static str),
    Frac,
    /// `\sqrt`, whose argument follows LaTeX's rules.
    Radical,
    Sum,
    Infinity,
    End,
}

const SYMBOLS: [&str; 29] = [
    "..", ">=", "<=", "==", "!=", "&&", "||", "+", "-", "*", "/", "^", "_", "(", ")", "[", "]", "{", "}",
    ",", "=", "'", ":", "%", "<", ">", "!", ".", ";",
];

struct Lexer<'a> {
    text: &'a str,
    dialect: Dialect<'a>,
    chars: Vec<char>,
    positions: Vec<usize>,
    at: usize,
    /// If `e` stands alone somewhere, `2e+1` is a sum, not twenty.
    e_is_a_name: bool,
    tokens: Vec<(Token, usize)>,
}

/// The tokens of `text` with their positions; the last is [`Token::End`].
pub fn tokens(text: &str, dialect: Dialect) -> Result<Vec<(Token, usize)>> {
    let (chars, positions) = unicode::to_ascii(text);
    let lone_e =
        |w: &[char]| w[1] == 'e' && !w[0].is_alphanumeric() && w[0] != '.' && !w[2].is_alphanumeric();
    let e_is_a_name = dialect.latex || chars.windows(3).any(lone_e);
    let mut lexer = Lexer { text, dialect, chars, positions, at: 0, e_is_a_name, tokens: Vec::new() };
    while lexer.at < lexer.chars.len() {
        lexer.step()?;
    }
    let mut tokens = lexer.tokens;
    // The punctuation of the sentence that the sum was copied from.
    while tokens.last().is_some_and(|(token, _)| matches!(token, Token::Symbol("." | "," | ";"))) {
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
        if c.is_ascii_digit() || (c == '.' && self.peek(1).is_ascii_digit()) {
            let number = self.number();
            self.push(Token::Number(number), start);
        } else if c.is_ascii_alphabetic() {
            self.word()?;
        } else if c == '\\' {
            self.latex_command()?;
        } else if self.looking_at("**") {
            self.at += 2;
            self.push(Token::Symbol("^"), start);
        } else if " $~".contains(c) || (c == '&' && !self.dialect.conditions) {
            self.at += 1;
        } else if let Some(symbol) = SYMBOLS.into_iter().find(|symbol| self.looking_at(symbol)) {
            self.at += symbol.len();
            self.push(Token::Symbol(symbol), start);
        } else {
            return Err(self.error(start, format!("unexpected character `{}`", c.escape_debug())));
        }
        Ok(())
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
        let sign = usize::from("+-".contains(self.peek(1)));
        if self.peek(0) == 'e' && self.peek(1 + sign).is_ascii_digit() && !self.e_is_a_name {
            number.extend(&self.chars[self.at..=self.at + sign]);
            self.at += 1 + sign;
            number += &self.take_while(char::is_ascii_digit);
        }
        number
    }

    /// A run of letters: one known word, or a product such as `mk` or `kH`.
    fn word(&mut self) -> Result<()> {
        let (first, word) = (self.at, self.ahead_while(char::is_ascii_alphanumeric));
        let mut letters = Vec::new();
        while self.peek(0).is_ascii_alphabetic() {
            let start = self.at;
            let names = self.dialect.names.iter().filter(|name| self.looking_at(name));
            let name =
                names.max_by_key(|name| name.len()).map(|name| (Token::Name(name.to_string()), name.len()));
            let run: String =
                self.chars[start..].iter().take(20).take_while(|c| c.is_ascii_alphabetic()).collect();
            // A keyword must end the run, or `kinf` and `link` would hide one.
            let known = keyword(&run).map(|token| (token, run.len()));
            let found = [name, known].into_iter().flatten().max_by_key(|(_, length)| *length);
            let (token, length) = found.unwrap_or_else(|| {
                let letter = &run[..1];
                (
                    keyword(letter).unwrap_or_else(|| {
                        letters.push(letter.to_string());
                        Token::Name(letter.into())
                    }),
                    1,
                )
            });
            self.at += length;
            let glued_digit = matches!(token, Token::Name(_)) && self.peek(0).is_ascii_digit();
            letters.dedup();
            if !self.dialect.latex && (glued_digit || letters.len() > 1) {
                return Err(self.error(
                    first,
                    format!("unknown name `{word}`; write products with `*` and powers with `^`"),
                ));
            }
            if token == Token::Const(Constant::Gamma) && self.peek(0) == '(' {
                return Err(self
                    .error(start, "`gamma` is Euler's constant; write `gamma*(...)` for a product".into()));
            }
            self.push(token, start);
        }
        Ok(())
    }

    /// Passes a `{...}` group and returns what is in it.
    fn braced(&mut self) -> Option<String> {
        self.take_while(|c| " *".contains(*c));
        if self.peek(0) != '{' {
            return None;
        }
        let mut depth = 0;
        let length = self.chars[self.at..].iter().position(|&c| {
            depth += i32::from(c == '{') - i32::from(c == '}');
            depth == 0
        })?;
        self.at += length + 1;
        Some(self.chars[self.at - length..self.at - 1].iter().collect())
    }

    fn latex_command(&mut self) -> Result<()> {
        let start = self.at;
        self.at += 1;
        let mut name = self.take_while(char::is_ascii_alphabetic);
        if name.is_empty() {
            name.push(self.peek(0));
            self.at += 1;
        }
        match command(&name) {
            None => return Err(self.error(start, format!("unknown command `\\{name}`"))),
            Some(Command::Token(token)) => self.push(token, start),
            Some(Command::Skip) => {}
            Some(Command::Size) => {
                self.skip_spaces();
                self.at += usize::from(self.peek(0) == '.');
            }
            Some(Command::SkipArgument) => {
                // Without braces the argument is one token, as in `\tag2` or `\tag\dagger`.
                if self.braced().is_none() {
                    let is_command = self.peek(0) == '\\';
                    self.at += 1;
                    self.take_while(|c| is_command && c.is_ascii_alphabetic());
                }
            }
            Some(Command::Font) => {
                let content = self.braced().unwrap_or_default();
                let token = match content.trim() {
                    "i" => Some(Token::Const(Constant::I)),
                    "G" | "M" => Some(Token::Name(content.trim().into())),
                    word => keyword(word.trim_start_matches("\\rm").trim()),
                };
                let token = token.ok_or_else(|| self.error(start, format!("unknown name `{content}`")))?;
                self.push(token, start);
            }
        }
        Ok(())
    }
}
