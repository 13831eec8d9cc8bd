//! A function of y in logarithms and classical polylogarithms, as far as those reach.
//!
//! Every word is a polynomial in Lyndon words. Li_n of a cross-ratio of y and three letters is one too, and so gives a
//! linear equation for the Lyndon words of the weight n. Those that no equation removes are multiple polylogarithms.
//! Through weight 3 none is left.

use super::factored::Factored;
use super::functions::polylog;
use super::names::{exponents_and_ratios, sign_of_power};
use super::ring::{Function, Shape, least_polynomial, point_of};
use super::snag::{Trial, not_quadratic};
use super::variable::{Variable, Written};
use crate::algebra::words::{first_lyndon_factor, shuffle};
use crate::algebra::{Integral, Letter, Poly, RationalFn, Surd, in_one_field};
use crate::formula::{Atom, Formula, Monomial};
use crate::syntax::{Expr, Func, Trig};
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// A longer word is not written in Lyndon words, and of the cross-ratios only y/a is tried for it.
const LONGEST_SPLIT: usize = 6;

/// A formula that holds from y = 0 to the first real letter.
pub struct InSymbols {
    pub written: Written,
    /// Whether it has a symbol, such as log y, that is not real for y < 0.
    pub is_one_sided: bool,
    /// Whether it has a multiple polylogarithm. Its series needs |y| < |a| for each letter a but 0.
    pub has_a_series: bool,
}

/// With j = 1 or i, half of log(1 + j y) - log(1 - j y) as j times a symbol that people know.
pub type Angle = Option<(Surd, Formula)>;

/// The cross-ratio `scale` l_zero/l_pole, where l is 1 at infinity.
struct CrossRatio {
    scale: Surd,
    zero: Option<Surd>,
    pole: Option<Surd>,
}

/// l_a at a point, or at infinity its coefficient of y. A map has two such factors, or one and a constant.
fn line_at(a: &Option<Surd>, y: &Option<Surd>) -> Surd {
    let (constant, slope) = match a {
        None => (1.into(), 0.into()),
        Some(a) if *a == 0.into() => (0.into(), 1.into()),
        Some(a) => (Surd::from(1), a.recip().negated()),
    };
    y.as_ref().map_or(slope.clone(), |y| &constant + &(&slope * y))
}

impl CrossRatio {
    fn numbers(&self) -> impl Iterator<Item = &Surd> {
        [&self.scale].into_iter().chain(&self.zero).chain(&self.pole)
    }

    fn factored(&self) -> Factored {
        let powers =
            [(&self.zero, 1), (&self.pole, -1)].into_iter().filter_map(|(a, e)| Some((a.clone()?, e.into())));
        Factored { scale: (&self.scale).into(), powers: powers.collect() }
    }

    fn at(&self, y: Surd) -> Option<Surd> {
        let [top, bottom] = [&self.zero, &self.pole].map(|a| line_at(a, &Some(y.clone())));
        (bottom != 0.into()).then(|| &self.scale * &(&top / &bottom))
    }

    /// Whether it is surely clear of the cut until y meets a letter. A real one is, if it begins so. Any other is real
    /// only at the roots of a quadratic polynomial.
    fn avoids_the_cut(&self) -> bool {
        let coefficients = |a: &Option<Surd>| [line_at(a, &Some(0.into())), line_at(a, &None)];
        let (top, bottom) = (coefficients(&self.zero).map(|c| &c * &self.scale), coefficients(&self.pole));
        let term = |i: usize, j: usize| (&top[i] * &bottom[j].conjugate()).b;
        let imaginary = Poly::new(vec![term(0, 0), term(0, 1) + term(1, 0), term(1, 1)]);
        if self.numbers().all(Surd::is_real) || imaginary.degree() == 0 {
            return true;
        }
        let is_harmless = |y: Surd| !y.is_real() || (y.b == 0 && self.at(y).is_none_or(|z| z.a <= 1));
        Surd::roots(&imaginary).is_some_and(|roots| roots.into_iter().all(is_harmless))
    }

    fn begins_at_one(&self) -> bool {
        self.at(0.into()) == Some(1.into())
    }

    fn argument(&self, variable: &Variable) -> Expr {
        if self.numbers().all(|z| z.b == 0) {
            let line = |a: &Option<Surd>| Poly::linear(line_at(a, &None).a, line_at(a, &Some(0.into())).a);
            return variable
                .argument(&RationalFn::quotient(&line(&self.zero), &line(&self.pole)).scaled(&self.scale.a));
        }
        let line = |a: &Option<Surd>| a.as_ref().map_or(Formula::constant(1), |a| variable.line(a));
        let top = (&line(&self.zero) * &(&self.scale).into()).to_expr();
        if self.pole.is_none() { top } else { top.over(line(&self.pole).to_expr()) }
    }

    /// With y = tan t and its pole at i or -i, it is of the first degree in exp(2 i t) or its inverse.
    fn in_the_angle(&self, angle: &Angle) -> Option<Expr> {
        let ((j, t), pole) = (angle.as_ref()?, self.pole.as_ref()?);
        if j.is_real() || (pole != j && *pole != j.conjugate()) {
            return None;
        }
        let (constant, at_zero) = (self.at(pole.conjugate())?, self.at(0.into())?);
        let turn = Formula::call(Func::Exp, vec![(&Formula::from(pole) * t).scaled(-2).to_expr()]);
        Some((&Formula::from(&constant) + &(&turn * &(&(&at_zero - &constant)).into())).to_expr())
    }

    fn symbol(&self, n: u32, variable: &Variable, angle: &Angle) -> Formula {
        in_parts(self.numbers(), |turn| {
            let turned = Self {
                scale: turn(&self.scale),
                zero: self.zero.as_ref().map(turn),
                pole: self.pole.as_ref().map(turn),
            };
            Expr::Call(
                Func::Polylog,
                vec![
                    Expr::number(n),
                    turned.in_the_angle(angle).unwrap_or_else(|| turned.argument(variable)),
                ],
            )
        })
    }
}

/// A call with these numbers in it, in real symbols. Of two conjugates, that one is named whose first complex number lies
/// above the axis. `call` makes it, with the function that is to be applied to each number.
fn in_parts<'a>(
    numbers: impl IntoIterator<Item = &'a Surd>,
    call: impl Fn(fn(&Surd) -> Surd) -> Expr,
) -> Formula {
    let Some(side) = numbers.into_iter().find(|z| !z.is_real()).map(|z| z.b.cmp0()) else {
        return Atom::Other(call(Surd::clone)).into();
    };
    let call = call(if side == Ordering::Less { Surd::conjugate } else { Surd::clone });
    let imaginary = &Formula::from(Atom::I) * &Formula::call(Func::Im, vec![call.clone()]);
    &Formula::call(Func::Re, vec![call]) + &imaginary.scaled(side as i32)
}

/// The cross-ratios that are finite at y = 0, the most wanted first: those that vanish there, and last those that are 1.
fn cross_ratios(letters: &BTreeSet<Surd>, variable: &Variable) -> Vec<CrossRatio> {
    let points: Vec<Option<Surd>> = letters.iter().cloned().map(Some).chain([None]).collect();
    let mut all = Vec::new();
    for zero in &points {
        for pole in points.iter().filter(|pole| *pole != zero && **pole != Some(0.into())) {
            for one in points.iter().filter(|one| *one != zero && *one != pole) {
                let scale = &line_at(pole, one) / &line_at(zero, one);
                all.push(CrossRatio { scale, zero: zero.clone(), pole: pole.clone() });
            }
        }
    }
    all.retain(CrossRatio::avoids_the_cut);
    all.sort_by_cached_key(|ratio| {
        let is_complex = !ratio.numbers().all(Surd::is_real);
        (
            ratio.begins_at_one(),
            is_complex,
            ratio.zero != Some(0.into()),
            ratio.argument(variable).to_string().len(),
        )
    });
    all
}

struct Symbols<'a> {
    variable: &'a Variable,
    angle: &'a Angle,
    /// Words in logarithms and unknown Lyndon words.
    split: HashMap<Integral, Formula>,
    unknowns: BTreeMap<Atom, Integral>,
    one_sided: BTreeSet<Atom>,
}

impl Symbols<'_> {
    /// G(a) is log l_a. For 1/a = p + i q, its imaginary part is the integral of -q/|l_a|^2.
    fn log(&mut self, a: &Surd) -> Formula {
        let f = least_polynomial(a);
        if *a == 0.into() {
            let log = self.variable.log(&(&f).into());
            self.one_sided.extend(log.atoms().cloned());
            return log;
        }
        let norm = RationalFn::from(&f.scaled(&f.coefficient(0).clone().recip()));
        if let Some((j, angle)) =
            self.angle.as_ref().filter(|(j, _)| in_one_field([j, a]) && (j * a).pow(2) == 1.into())
        {
            let product = Poly::new(vec![1.into(), 0.into(), -j.pow(2).a]);
            return &self.variable.log(&(&product).into()).scaled((1, 2)) - &(angle * &(&a.recip()).into());
        }
        if a.is_real() {
            let line = self.variable.line(a).to_expr();
            return if a.b == 0 { self.variable.log(&norm) } else { Formula::call(Func::Log, vec![line]) };
        }
        let above = if a.b > 0 { a.recip().conjugate() } else { a.recip() };
        let (p, over_q) = (Formula::constant(&above.a), Formula::from(&above).imaginary_part().inverse());
        let argument = &(&self.variable.line(&0.into()).scaled(above.norm()) - &p) * &over_q;
        let angle =
            &Formula::call(Func::Arc(Trig::Tan), vec![argument.to_expr()]) + &(&p * &over_q).arctangent();
        &self.variable.log(&norm).scaled((1, 2)) + &(&angle * &Atom::I.into()).scaled(a.b.cmp0() as i32)
    }

    /// G(u) G(v) is the total of their shuffles. For a first Lyndon factor u, all others come before u v.
    fn of_word(&mut self, word: &[Letter]) -> Formula {
        if let Some(known) = self.split.get(word) {
            return known.clone();
        }
        let (u, v) = first_lyndon_factor(word);
        let stays_whole =
            word.len() > LONGEST_SPLIT && word[0] == Letter::Zero && word[word.len() - 1] != Letter::Zero;
        let value = match word {
            [] => Formula::constant(1),
            [letter] => self.log(&point_of(letter)),
            _ if v.is_empty() || stays_whole => {
                let unknown = Atom::Other(Expr::Var(format!("#{}", self.unknowns.len())));
                self.unknowns.insert(unknown.clone(), word.to_vec());
                unknown.into()
            }
            _ => {
                let mut others = shuffle(u, v);
                let count = others.remove(word).unwrap_or(1);
                let mut parts = vec![&self.of_word(u) * &self.of_word(v)];
                parts.extend(others.into_iter().map(|(other, times)| self.of_word(&other).scaled(-times)));
                parts.into_iter().sum::<Formula>().scaled((1, count))
            }
        };
        self.split.entry(word.to_vec()).or_insert(value).clone()
    }

    /// The symbol of Li_n, less its words. `None` if it begins on its cut.
    fn equation(&mut self, n: u32, ratio: &CrossRatio) -> Option<Formula> {
        let complement = Function::number(1).minus(&ratio.factored().to_function().ok()?).factored().ok()?;
        let words = polylog(n, &ratio.factored(), &complement).ok()?;
        let symbol = ratio.symbol(n, self.variable, self.angle);
        self.one_sided
            .extend(symbol.atoms().filter(|atom| ratio.begins_at_one() && **atom != Atom::I).cloned());
        let term = |(shape, r): (Shape, RationalFn)| {
            &self.of_word(&shape.word) * &Formula::term(shape.constant, r.scale())
        };
        Some(&symbol - &words.into_iter().map(term).sum())
    }

    /// The unknowns of the weight n that cross-ratios give. Each equation removes its deepest one.
    fn solved(&mut self, n: usize, ratios: &[CrossRatio]) -> BTreeMap<Atom, Formula> {
        let mut equations: Vec<(Atom, Formula)> = Vec::new();
        let alone = |atom: &Atom| Monomial::of([atom.clone()]);
        let is_plain = |ratio: &&CrossRatio| {
            n <= LONGEST_SPLIT || (ratio.zero == Some(0.into()) && ratio.pole.is_none())
        };
        for ratio in ratios.iter().filter(is_plain) {
            let Some(mut equation) = self.equation(n as u32, ratio) else { continue };
            for (pivot, earlier) in &equations {
                equation = &equation - &earlier.scaled(equation.coefficient(&alone(pivot)));
            }
            let own = self
                .unknowns
                .iter()
                .filter(|(atom, word)| word.len() == n && *equation.coefficient(&alone(atom)) != 0);
            let depth = |word: &Integral| word.iter().filter(|letter| **letter != Letter::Zero).count();
            let Some((pivot, _)) = own.max_by_key(|(_, word)| (depth(word), *word)) else { continue };
            equation = equation.scaled(equation.coefficient(&alone(pivot)).clone().recip());
            for (_, earlier) in &mut equations {
                *earlier = &*earlier - &equation.scaled(earlier.coefficient(&alone(pivot)));
            }
            equations.push((pivot.clone(), equation));
        }
        equations
            .into_iter()
            .map(|(pivot, equation)| (pivot.clone(), &Formula::from(pivot) - &equation))
            .collect()
    }

    /// G(w; y) is G(w/y; 1).
    fn series(&self, word: &Integral) -> Formula {
        let (exponents, ratios) = exponents_and_ratios(&word.iter().map(point_of).collect::<Vec<_>>());
        let symbol = in_parts(&ratios, |turn| {
            let first = CrossRatio { scale: turn(&ratios[0]), zero: Some(0.into()), pole: None }
                .argument(self.variable);
            let others = ratios[1..].iter().map(|ratio| Formula::from(&turn(ratio)).to_expr());
            Expr::Call(
                Func::Mpl,
                exponents.iter().map(|s| Expr::number(*s)).chain([first]).chain(others).collect(),
            )
        });
        symbol.scaled(sign_of_power(ratios.len()))
    }
}

/// The product of the l_a of a radical of square roots, as a rational function of x.
fn radicand(shape: &Shape, variable: &Variable) -> Option<RationalFn> {
    let powers = shape.radical.iter().map(|(a, e)| (a.clone(), e.clone() * 2u32)).collect();
    let square = Factored { scale: Formula::constant(1), powers }.to_function().ok()?;
    variable.in_x(&square.as_rational()?)
}

/// A real function of y, in symbols.
pub fn in_symbols(function: &Function, variable: &Variable, angle: &Angle) -> Trial<InSymbols> {
    let letters: BTreeSet<Surd> =
        function.keys().flat_map(|shape| &shape.word).map(point_of).chain([0.into()]).collect();
    if function.weight() > 1 && !in_one_field(&letters) {
        return Err(not_quadratic());
    }
    let (split, unknowns, one_sided) = Default::default();
    let mut symbols = Symbols { variable, angle, split, unknowns, one_sided };
    let mut groups = BTreeMap::<_, Vec<Formula>>::new();
    for (shape, r) in function.terms() {
        let value = &symbols.of_word(&shape.word) * &Formula::term(shape.constant.clone(), r.scale());
        let key = (
            radicand(shape, variable).ok_or_else(not_quadratic)?,
            r.clone().scaled(r.scale().clone().recip()),
        );
        groups.entry(key).or_default().push(value);
    }
    let (keys, mut values): (Vec<_>, Vec<Formula>) =
        groups.into_iter().map(|(key, parts)| (key, parts.into_iter().sum())).unzip();
    let ratios = if function.weight() > 1 { cross_ratios(&letters, variable) } else { Vec::new() };
    for n in (2..=function.weight()).rev() {
        if values
            .iter()
            .flat_map(Formula::atoms)
            .any(|atom| symbols.unknowns.get(atom).is_some_and(|word| word.len() == n))
        {
            let solved = symbols.solved(n, &ratios);
            values.iter_mut().for_each(|value| *value = value.substitute(|atom| solved.get(atom).cloned()));
        }
    }
    let named = |value: &Formula| {
        value.substitute(|atom| Some(symbols.series(symbols.unknowns.get(atom)?))).real_part()
    };
    let written: Written = keys
        .iter()
        .zip(&values)
        .map(|((radicand, r), value)| variable.written(&named(value), radicand, r))
        .sum();
    let atoms = || written.keys().flat_map(|(monomial, _)| monomial.powers()).map(|(atom, _)| atom);
    let is_a_series =
        |atom: &Atom| atom.to_expr().find(&|node| matches!(node, Expr::Call(Func::Mpl, _))).is_some();
    let (is_one_sided, has_a_series) =
        (atoms().any(|atom| symbols.one_sided.contains(atom)), atoms().any(is_a_series));
    Ok(InSymbols { written, is_one_sided, has_a_series })
}
