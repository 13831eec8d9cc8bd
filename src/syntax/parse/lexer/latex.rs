//! The commands of LaTeX.

use super::{Lexer, Token};
use crate::base::error::{Error, Result};
use crate::syntax::Constant;
use crate::syntax::parse::token::Stack;
use crate::syntax::parse::words::{Command, FONTS, command, keyword};

impl Lexer<'_> {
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

    /// Passes a group, or else one token, as in `\tag2` or `\tag\dagger`, and returns it.
    fn argument(&mut self) -> String {
        self.braced().unwrap_or_else(|| {
            let (first, second) = (self.peek(0), self.peek(1));
            self.at += 1;
            match (first, second.is_ascii_alphabetic()) {
                ('\\', true) => format!("\\{}", self.take_while(char::is_ascii_alphabetic)),
                ('\\', false) => {
                    self.at += 1;
                    format!("\\{second}")
                }
                _ => first.into(),
            }
        })
    }

    /// The brackets, the thickness of the rule and the style of a `\genfrac`.
    fn general_fraction(&mut self, start: usize) -> Result<()> {
        let [open, _close, rule, _style] = [(); 4].map(|()| self.argument());
        let has_no_rule = rule.contains('0') && !rule.contains(|c| ('1'..='9').contains(&c));
        let token = match (Stack::in_bracket(open.trim()), has_no_rule) {
            (Some(kind), true) => Token::Stack(kind),
            (None, false) if open.trim().is_empty() => Token::Frac,
            _ => {
                return Err(Error::unsupported(
                    "a \\genfrac that is no fraction, binomial or Stirling number",
                ));
            }
        };
        self.push(token, start);
        Ok(())
    }

    /// Reads a matrix of two rows and one column as `\binom` and its like, by putting braces round each row.
    fn column(&mut self, start: usize) -> Result<()> {
        let name = self.argument();
        let (rest, end) = (self.ahead_while(|_| true), format!("\\end{{{name}}}"));
        let body = rest.split_once(&end).map_or("", |(body, _)| body);
        let rows: Vec<&str> = body.split("\\\\").filter(|row| !row.trim().is_empty()).collect();
        let (Some(kind), [top, bottom], false) = (Stack::in_bracket(&name), &rows[..], body.contains('&'))
        else {
            return Err(Error::unsupported(format!("the environment {name} inside a formula")));
        };
        if kind != Stack::Binomial && !self.text.contains("\\sum") {
            return Err(Error::unsupported("a matrix"));
        }
        let braced = format!("{{{top}}}{{{bottom}}}");
        let room = body.chars().count() + end.chars().count();
        self.chars.splice(self.at..self.at + room, braced.chars().chain(std::iter::repeat(' ')).take(room));
        self.push(Token::Stack(kind), start);
        Ok(())
    }

    /// Puts a comma between the rows of the group that comes next. Its braces go if others hold it.
    fn rows_as_a_list(&mut self) {
        self.skip_spaces();
        let open = self.at;
        if self.braced().is_none() {
            return;
        }
        let close = std::mem::replace(&mut self.at, open) - 1;
        for at in open..close {
            if self.chars[at..at + 2] == ['\\', '\\'] {
                self.chars[at..at + 2].copy_from_slice(&[',', ' ']);
            }
        }
        if matches!(self.tokens.last(), Some((Token::Symbol("{"), _))) {
            (self.chars[open], self.chars[close]) = (' ', ' ');
        }
    }

    /// Reads `\mathrm{d}` or `\text{dx}` after an integral sign, and the empty `\mathop{}` that spaces it.
    fn differential_in_a_font(&mut self, font: &str, content: &str, start: usize) -> bool {
        let letters = content.trim_start_matches("\\rm").replace([' ', '~'], "");
        let is_one = letters.is_empty() || (letters.starts_with('d') && letters.len() <= 2);
        if !is_one || FONTS.contains(&font) || !self.has_an_integral_sign() {
            return false;
        }
        letters.chars().for_each(|letter| self.push(Token::Name(letter.into()), start));
        true
    }

    pub(super) fn latex_command(&mut self) -> Result<()> {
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
                // As in `\Big{(}`.
                if self.peek(0) == '{' && self.peek(2) == '}' && "()[]/|.".contains(self.peek(1)) {
                    self.chars[self.at + 2] = ' ';
                    self.at += 1;
                }
                self.at += usize::from(self.peek(0) == '.');
            }
            Some(Command::SkipArgument) => drop(self.argument()),
            Some(Command::GeneralFraction) => self.general_fraction(start)?,
            Some(Command::Rows) => self.rows_as_a_list(),
            Some(Command::Environment) => self.column(start)?,
            Some(Command::Font) => {
                let content = self.braced().unwrap_or_else(|| self.take_while(char::is_ascii_alphabetic));
                if self.differential_in_a_font(&name, content.trim(), start) {
                    return Ok(());
                }
                let (word, script) = content.split_at(content.find('_').unwrap_or(content.len()));
                let token = match word.trim() {
                    // A letter in another font is another letter.
                    word if FONTS.contains(&name.as_str()) && (word != "H" || name != "mathcal") => {
                        let font = name.replace("wide", "");
                        (word.len() == 1).then(|| Token::Name(format!("\\{font}{{{word}}}")))
                    }
                    "odd" | "is odd" => Some(Token::Symbol("odd")),
                    "even" | "is even" => Some(Token::Symbol("even")),
                    "i" => Some(Token::Const(Constant::I)),
                    "e" => Some(Token::UprightE),
                    letter @ ("G" | "M") => Some(Token::Name(letter.into())),
                    word => {
                        let word = word.trim_start_matches("\\rm").trim();
                        self.listed(word, 0).filter(|_| word.len() > 1).or_else(|| keyword(word))
                    }
                };
                let token = token.ok_or_else(|| self.error(start, format!("unknown name `{content}`")))?;
                self.push(token, start);
                // In `\operatorname{Li_4}` the script is read as if it stood outside.
                if !script.is_empty() {
                    self.chars[self.at - 1] = ' ';
                    self.at -= script.chars().count() + 1;
                }
            }
        }
        Ok(())
    }
}
