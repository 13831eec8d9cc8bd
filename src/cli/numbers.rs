//! A list of numbers as people and their algebra systems write them.

use crate::base::error::{Error, Result};
use crate::base::files::normal_number;
use crate::base::limits;
use crate::numeric::decimal::Decimal;
use crate::relation::Datum;
use crate::syntax::{exact_value, parse};
use crate::value;
use rug::Rational;

/// A decimal with at most this many digits, such as 1.0 or 0.25, is taken as exact.
const EXACT_DIGITS: u32 = 5;
/// The digits of an expression, if no decimal and no flag asks for others.
const DEFAULT_DIGITS: u32 = 100;
/// What Mathematica's bare backtick stands for.
const MACHINE_DIGITS: u32 = 15;
/// A line of this many bare digits, after a decimal that fills its line, is the rest of that decimal.
const WRAPPED_DIGITS: usize = 10;

pub struct Numbers {
    pub data: Vec<Datum>,
    /// The significant digits of each number that is not exact.
    pub digits: Vec<u32>,
}

enum Number {
    Exact(Rational),
    /// With the digits that it says are right, if it says.
    Rounded(Decimal, Option<u32>),
    Expression(crate::syntax::Expr),
}

/// One number to a line, or a list in brackets. `#` begins a comment. `most` limits the digits used.
pub fn read(name: &str, text: &str, most: Option<u32>) -> Result<Numbers> {
    let items = items(text);
    let at = |line: usize| move |error: Error| error.at(format!("{name}:{line}"));
    limits::check("the count of numbers", items.len(), limits::RELATION_SIZE).map_err(|e| e.at(name))?;
    if let Some(line) = wrapped_line(&items) {
        return Err(at(line)(Error::invalid(
            "this looks like the rest of a number that was wrapped; join the lines or end the first with \\, \
             and if it is an integer, write /1 after it",
        )));
    }
    let numbers =
        items.iter().map(|(line, item)| number(item).map_err(at(*line))).collect::<Result<Vec<_>>>()?;
    if numbers.len() < 2 {
        return Err(Error::invalid(format!(
            "a relation needs at least two numbers; there are {}",
            numbers.len()
        ))
        .at(name));
    }
    let longest = numbers
        .iter()
        .filter_map(|n| if let Number::Rounded(x, _) = n { Some(x.digits()) } else { None })
        .max();
    let computed = most.or(longest.filter(|&d| d > EXACT_DIGITS).map(|d| d + 5)).unwrap_or(DEFAULT_DIGITS);
    let (mut read, mut scale) = (Numbers { data: Vec::new(), digits: Vec::new() }, rug::Integer::from(1));
    for (number, (line, _)) in numbers.into_iter().zip(items) {
        let (datum, digits) = datum(number, most, computed.min(limits::DIGITS)).map_err(at(line))?;
        scale = scale.lcm(datum.value.denom()).lcm(datum.error.denom());
        let bits = scale.significant_bits().max(datum.value.numer().significant_bits());
        if u64::from(bits) > limits::RELATION_DIGITS * 10 / 3 {
            let limit = limits::RELATION_DIGITS;
            return Err(at(line)(Error::Limit(format!(
                "the number is too long; the limit is {limit} digits"
            ))));
        }
        read.data.push(datum);
        read.digits.extend(digits);
    }
    Ok(read)
}

/// The text of each number, with the line where it begins.
fn items(text: &str) -> Vec<(usize, String)> {
    let mut lines: Vec<(usize, String)> = Vec::new();
    for (i, line) in text.lines().enumerate() {
        let line = line.split('#').next().unwrap_or("").trim();
        match lines.last_mut() {
            // Mathematica ends a broken line with a backslash, and may begin the next with `>`.
            Some((_, open)) if open.ends_with('\\') => {
                *open = format!("{}{}", &open[..open.len() - 1], line.trim_start_matches(['>', ' ']))
            }
            _ if line.trim_matches([',', ';']).is_empty() => {}
            _ => lines.push((i + 1, line.into())),
        }
    }
    list_items(&lines).unwrap_or(lines)
}

/// The items of `{a, b}` or `[a, b]`, perhaps after a prompt such as `%1 =`.
fn list_items(lines: &[(usize, String)]) -> Option<Vec<(usize, String)>> {
    let first = lines.first()?.1.rsplit_once('=').map_or(lines[0].1.as_str(), |(_, rest)| rest).trim_start();
    let first = first.strip_prefix(['{', '['])?;
    let (mut items, mut depth) = (vec![(lines[0].0, String::new())], 0);
    for (i, (line, text)) in lines.iter().enumerate() {
        for (at, c) in if i == 0 { first } else { text }.char_indices() {
            depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
            if depth < 0 {
                let rest = &if i == 0 { first } else { text }[at + 1..];
                items.retain(|(_, item)| !item.trim().is_empty());
                return (i + 1 == lines.len() && rest.trim_matches([';', '~', ' ']).is_empty())
                    .then_some(items);
            } else if c == ',' && depth == 0 {
                items.push((*line, String::new()));
            } else {
                items.last_mut()?.1.push(c);
            }
        }
    }
    None
}

fn wrapped_line(items: &[(usize, String)]) -> Option<usize> {
    let widest = items.iter().map(|(_, item)| item.len()).max()?;
    let is_rest = |pair: &&[(usize, String)]| {
        let (before, rest) = (&pair[0].1, &pair[1].1);
        let Some((whole, fraction)) = before.split_once('.') else { return false };
        let is_full = before.len() >= widest.max(20) && fraction.bytes().all(|b| b.is_ascii_digit());
        // An integer of the decimal's own size is more likely meant as a number.
        is_full && rest.bytes().all(|b| b.is_ascii_digit()) && rest.len().abs_diff(whole.len()) > 1
    };
    let suspects: Vec<_> = items.windows(2).filter(is_rest).map(|pair| &pair[1]).collect();
    let is_telling = |rest: &str| suspects.len() > 1 || rest.len() >= WRAPPED_DIGITS || rest.starts_with('0');
    suspects.iter().find(|(_, rest)| is_telling(rest)).map(|(line, _)| *line)
}

/// A decimal, with a power of ten as any system writes it, and Mathematica's mark of precision.
fn decimal(item: &str) -> Option<Number> {
    // Groups of digits have one length; two numbers on a line rarely do.
    let is_group = |group: &str| group.len() <= 16 && !group.contains(['.', ',']);
    if !item.split_whitespace().skip(1).all(is_group)
        || (item.contains(char::is_whitespace) && !item.contains(['.', ',']))
    {
        return None;
    }
    let text = normal_number(item).replace("**", "^");
    let (mantissa, power) = ["*^", "*10^", "×10^"].iter().find_map(|mark| text.split_once(mark)).unzip();
    let mantissa = mantissa.unwrap_or(&text);
    let (digits, mark) =
        mantissa.split_once('`').map_or((mantissa, None), |(digits, mark)| (digits, Some(mark)));
    let power = power.map_or(String::new(), |power| format!("e{}", power.trim_matches(['(', ')', '{', '}'])));
    let number = Decimal::parse(&format!("{digits}{power}"))?;
    let stated = match mark.map(|mark| (mark, mark.strip_prefix('`'))) {
        None if !digits.contains(['.', 'e', 'E', 'd', 'D']) => return Some(Number::Exact(number.value())),
        None => None,
        Some(("", _)) => Some(f64::from(MACHINE_DIGITS)),
        // Two backticks count places after the point.
        Some((_, Some(places))) => Some(places.parse::<f64>().ok()? + number.places_before_point() as f64),
        Some((precision, None)) => Some(precision.parse().ok()?),
    };
    Some(Number::Rounded(number, stated.map(|digits| (digits as u32).clamp(1, limits::DIGITS))))
}

fn number(item: &str) -> Result<Number> {
    let item = item.trim().trim_end_matches([',', ';', '\t', ' ']);
    if let Some(number) = decimal(item) {
        return Ok(number);
    }
    let refusal = |why: String| {
        Error::invalid(format!(
            "`{item:.40}` is not a number ({why}); give one to a line, and begin other lines with #"
        ))
    };
    let expr = parse(item).map_err(|error| refusal(error.brief()))?;
    if let Some(name) = expr.unknowns().first() {
        return Err(refusal(format!("`{name}` has no value")));
    }
    let mut runs = item.split(|c: char| !c.is_ascii_digit() && c != '.');
    if runs.any(|run| run.contains('.') && Decimal::parse(run).is_some_and(|x| x.digits() > EXACT_DIGITS)) {
        return Err(refusal("the error of a rounded decimal inside an expression is not known".into()));
    }
    Ok(exact_value(&expr, &[])?.map_or(Number::Expression(expr), Number::Exact))
}

/// The number with its error, and its digits unless it is exact.
fn datum(number: Number, most: Option<u32>, computed: u32) -> Result<(Datum, Option<u32>)> {
    let exact = |value| Ok((Datum { value, error: Rational::new() }, None));
    let (number, digits) = match number {
        Number::Exact(value) => return exact(value),
        Number::Rounded(x, None)
            if x.digits() <= EXACT_DIGITS && most.is_none_or(|most| most > x.digits()) =>
        {
            return exact(x.value());
        }
        Number::Rounded(x, stated) => {
            let digits = stated.unwrap_or(x.digits());
            (x, digits.min(most.unwrap_or(u32::MAX)))
        }
        Number::Expression(expr) => {
            let digits = value::digits(&expr, computed)?;
            let real = Decimal::parse(&digits.text).filter(|_| !digits.near_zero);
            (
                real.ok_or_else(|| {
                    Error::invalid(format!("{expr:#} is not real, or cannot be told from zero"))
                })?,
                computed,
            )
        }
    };
    Ok((Datum { value: number.value(), error: number.unit_of_digit(digits) }, Some(digits)))
}
