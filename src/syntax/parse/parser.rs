//! The parser's place in its tokens, and what it has assumed so far. The rules begin in `grammar`.

use super::assumptions::{Assumption, Proviso};
use super::dialect::Dialect;
use super::lexer;
use super::range::Range;
use super::token::Token;
use super::{Context, Symbol};
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::syntax::Expr;
use std::rc::Rc;

#[derive(Clone)]
pub struct Parser<'a> {
    text: &'a str,
    /// The text again, by the positions that tokens have.
    chars: Rc<[char]>,
    pub(super) context: Context<'a>,
    pub dialect: Dialect,
    pub(super) tokens: Vec<(Token, usize)>,
    is_latex: bool,
    pub(super) at: usize,
    depth: usize,
    /// Whether the next `|` closes an absolute value.
    pub(super) is_between_bars: bool,
    /// The token that holds what is left of a number whose first digit was taken.
    pub(super) leftover: Option<usize>,
    pub(super) assumptions: Vec<Assumption>,
    pub provisos: Vec<Proviso>,
    pub symbols_used: Vec<usize>,
    /// Sums under a chain such as `m>n>0`, each with the range that its highest letter would have.
    pub chains: Vec<(Expr, Range)>,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, context: Context<'a>) -> Result<Self> {
        let dialect = match context {
            Context { latex: true, .. } => Dialect::Latex,
            Context { conditions: true, .. } => Dialect::Plain,
            _ => Dialect::of(text),
        };
        Ok(Self {
            text,
            chars: text.chars().collect(),
            context,
            dialect,
            tokens: lexer::tokens(text, context, dialect)?,
            is_latex: dialect == Dialect::Latex || (dialect == Dialect::Plain && text.contains(['\\', '$'])),
            at: 0,
            depth: 0,
            is_between_bars: false,
            leftover: None,
            assumptions: Vec::new(),
            provisos: Vec::new(),
            symbols_used: Vec::new(),
            chains: Vec::new(),
        })
    }

    pub fn is_document(&self) -> bool {
        self.context.latex
    }

    pub fn symbols(&self) -> &'a [Symbol] {
        self.context.symbols
    }

    /// Whether two tokens that follow each other anywhere in the text pass `test`.
    pub fn has_pair(&self, test: impl Fn(&Token, &Token) -> bool) -> bool {
        self.tokens.windows(2).any(|pair| test(&pair[0].0, &pair[1].0))
    }

    /// Whether a sum or an integral anywhere in the text has this index.
    pub fn is_index(&self, name: &str) -> bool {
        self.has_pair(|first, second| match (first, second) {
            (Token::Name(own), Token::Symbol("=" | ">=" | ">" | "<=" | "<" | "in")) => own == name,
            (Token::Differential(own), _) => own == name,
            _ => false,
        })
    }

    pub fn has_conditions(&self) -> bool {
        self.context.conditions
    }

    pub fn is_parameter(&self, name: &str) -> bool {
        self.context.names.contains(&name)
    }

    /// Whether the token before the last one is `^` or `_`, so that the last one is a script.
    pub fn took_a_script(&self) -> bool {
        self.at > 1 && matches!(self.tokens[self.at - 2].0, Token::Symbol("^" | "_"))
    }

    /// Whether the bracket that comes next is `\{`.
    pub fn sees_a_set_brace(&self) -> bool {
        self.sees("(") && self.chars.get(self.position()) == Some(&'\\')
    }

    /// The text from `position` up to the next token, as it was typed.
    pub fn typed_since(&self, position: usize) -> String {
        let typed: String = self.chars.iter().take(self.position()).skip(position).collect();
        typed.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    pub fn is_latex(&self) -> bool {
        self.is_latex
    }

    pub fn assume(&mut self, assumption: Assumption) {
        if !self.assumptions.contains(&assumption) {
            self.assumptions.push(assumption);
        }
    }

    /// Records a guess.
    pub fn note(&mut self, guess: String) {
        self.assume(Assumption::Guess(guess));
    }

    pub fn note_a_close_call(&mut self, guess: String) {
        self.assume(Assumption::CloseCall(guess));
    }

    /// The tokens that are left; the last is [`Token::End`].
    pub fn rest(&self) -> impl Iterator<Item = &Token> {
        self.tokens[self.at..].iter().map(|(token, _)| token)
    }

    /// The tokens after the next one, each with the number of brackets open before it.
    pub fn ahead(&self) -> impl Iterator<Item = (i32, &Token)> {
        let nested = self.rest().scan(0, |depth, token| {
            let before = *depth;
            match token {
                Token::Symbol("(" | "[" | "{") => *depth += 1,
                Token::Symbol(")" | "]" | "}") => *depth -= 1,
                _ => {}
            }
            Some((before, token))
        });
        nested.skip(1)
    }

    pub fn peek(&self) -> &Token {
        &self.tokens[self.at].0
    }

    pub fn previous(&self) -> Option<&Token> {
        self.at.checked_sub(1).map(|last| &self.tokens[last].0)
    }

    /// The letters that the last token was typed as.
    pub fn last_word(&self) -> String {
        let position = self.at.checked_sub(1).map_or(0, |last| self.tokens[last].1);
        self.chars.iter().skip(position).take_while(|c| c.is_ascii_alphabetic()).collect()
    }

    /// Whether a space comes before the next token.
    pub fn sees_a_space(&self) -> bool {
        self.position().checked_sub(1).and_then(|at| self.chars.get(at)).is_some_and(|c| c.is_whitespace())
    }

    pub fn advance(&mut self) -> Token {
        let token = self.peek().clone();
        self.at += usize::from(token != Token::End);
        token
    }

    pub fn sees(&self, symbol: &str) -> bool {
        matches!(self.peek(), Token::Symbol(s) if *s == symbol)
    }

    pub fn eat(&mut self, symbol: &str) -> bool {
        let found = self.sees(symbol);
        self.at += usize::from(found);
        found
    }

    pub fn expect(&mut self, symbol: &str) -> Result<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.error(format!("expected `{symbol}`"))) }
    }

    pub fn position(&self) -> usize {
        self.tokens[self.at].1
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        self.error_at(self.position(), message)
    }

    pub fn error_at(&self, position: usize, message: impl Into<String>) -> Error {
        Error::syntax(self.text, position, message)
    }

    /// Passes an opening bracket of any kind, and returns the one that closes it.
    pub fn open(&mut self) -> Option<&'static str> {
        [("(", ")"), ("[", "]"), ("{", "}")]
            .into_iter()
            .find(|(open, _)| self.eat(open))
            .map(|(_, close)| close)
    }

    /// Every recursion of the grammar passes through here.
    pub fn nested(&mut self, rule: impl FnOnce(&mut Self) -> Result<Expr>) -> Result<Expr> {
        if self.depth > limits::NESTING {
            return Err(self.error(format!("the nesting is too deep; the limit is {}", limits::NESTING)));
        }
        self.depth += 1;
        let expr = rule(self);
        self.depth -= 1;
        expr
    }
}
