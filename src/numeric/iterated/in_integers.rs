//! The two halves of an iterated integral whose poles are at 0 and at roots of unity.
//!
//! This is a second path beside `in_balls`, and stays because it is faster: one series reaches the cut, and its
//! coefficients obey a recurrence in small integers. `docs/performance.md` has the ratio.

use super::graph::{Edge, Halves, Integrand, last_node};
use crate::algebra::{Form, Letter, Poly, Surd, common_level, in_one_field};
use crate::numeric::{Ball, Complex, Mag};
use rug::{Assign, Integer, Rational};

/// The series are bounded on a circle that is this many times nearer to the first pole than to the centre.
const NEARNESS: u32 = 63;
/// The residues of a form add up to at most this in size.
const RESIDUES: u32 = 2;

fn letters(integrand: &Integrand) -> Option<Vec<&Letter>> {
    match integrand {
        Integrand::Letter(letter) => Some(vec![letter]),
        Integrand::Difference(first, second) => Some(vec![first, second]),
        Integrand::Pole(_) => None,
    }
}

/// A and B, for the form A + sqrt(d) B.
fn rational_forms(integrand: &Integrand) -> Option<[Form; 2]> {
    let less = |first: &Form, second: &Form| Form {
        numerator: &first.numerator - &second.numerator,
        ..first.clone()
    };
    let each = letters(integrand)?.into_iter().map(Letter::forms);
    each.reduce(|first, second| [0, 1].map(|part| less(&first[part], &second[part])))
}

/// The edges in rational forms. With a d, node i becomes 2i and 2i + 1, for the two parts of x + sqrt(d) y.
fn in_parts(edges: Vec<Edge<[Form; 2]>>, d: Option<&Integer>) -> Vec<Edge<Form>> {
    let Some(d) = d else { return edges.iter().map(|edge| edge.with(edge.form[0].clone())).collect() };
    let mut all = Vec::new();
    for edge in &edges {
        // Node 0 is 1, and has no second part.
        for (from, by) in
            [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().filter(|(from, _)| edge.from > 0 || *from == 0)
        {
            let weight = if from + by == 2 { edge.weight.clone() * d } else { edge.weight.clone() };
            all.push(Edge {
                from: 2 * edge.from + from,
                to: 2 * edge.to + (from + by) % 2,
                weight,
                form: edge.form[by].clone(),
            });
        }
    }
    all.retain(|edge| !edge.form.numerator.is_zero());
    all
}

/// `None` if some pole is elsewhere. At level N it costs about prec * max(1, N/4) terms for each edge, in linear memory.
pub fn halves(edges: &[Edge], prec: u32) -> Option<Halves> {
    let all_letters: Option<Vec<_>> = edges.iter().map(|edge| letters(&edge.form)).collect();
    let all_letters = all_letters?.concat();
    let level = common_level(all_letters.iter().copied())?;
    let points: Vec<Surd> =
        all_letters.iter().filter_map(|letter| letter.point()).filter(|a| a.b != 0).collect();
    let d = in_one_field(&points).then(|| points.first().map(|a| Integer::from(&a.d)))?;
    let (mut forwards, mut backwards) = (Vec::new(), Vec::new());
    let (last, one_minus_t) = (last_node(edges), Poly::linear(-1, 1));
    let reflected = |form: &Form| Form {
        numerator: form.numerator.compose(&one_minus_t),
        denominator: form.denominator.compose(&one_minus_t),
    };
    for edge in edges {
        let forms = rational_forms(&edge.form)?;
        backwards.push(edge.reversed(last, forms.each_ref().map(reflected)));
        forwards.push(edge.with(forms));
    }
    // No other pole is nearer to 1 than this, since 2 sin(pi/N) >= 6/N.
    let distance = Rational::from((6, level.max(6)));
    // Both halves then reach the same share of their radius.
    let cut = (distance + 1u32).recip();
    let ratio = Mag::of_rational(&(cut.clone() * Rational::from((NEARNESS + 1, NEARNESS))));
    let up_to = |edges, end: &Rational| {
        let mut values = half(in_parts(edges, d.as_ref()), end, ratio, prec);
        let Some(d) = &d else { return values.into_iter().map(Complex::from).collect() };
        let root = Ball::of(&*d.as_neg(), prec + 32).sqrt();
        values.resize(2 * (last + 1), Ball::zero(prec));
        values.chunks(2).map(|parts| Complex::new(parts[0].clone(), &parts[1] * &root)).collect()
    };
    Some(Halves { from_zero: up_to(forwards, &cut), from_one: up_to(backwards, &(1 - cut.clone())) })
}

/// The latest coefficients of a series, in fixed point. They get shorter as they fall.
struct Window(Vec<Integer>);

impl Window {
    fn new(length: usize) -> Self {
        Self(vec![Integer::new(); length.next_power_of_two()])
    }

    fn slot(&self, n: usize) -> usize {
        n & (self.0.len() - 1)
    }

    /// Adds the sum of c_i times coefficient n - i.
    fn convolve(&self, polynomial: &[(usize, Integer)], n: usize, sum: &mut Integer) {
        for (i, c) in polynomial.iter().filter(|(i, _)| *i <= n) {
            add_multiple(sum, c, &self.0[self.slot(n - i)]);
        }
    }
}

fn add_multiple(sum: &mut Integer, factor: &Integer, value: &Integer) {
    match factor.to_i8() {
        Some(1) if sum.is_zero() => sum.assign(value),
        Some(1) => *sum += value,
        Some(-1) => *sum -= value,
        _ => *sum += factor * value,
    }
}

/// An edge at work: f = A g / B, coefficient by coefficient, where the form is A(v) / (v B(v)) dv.
struct Recurrence {
    edge: Edge<Form>,
    /// The terms of A and of B(0) - B, with their powers.
    a: Vec<(usize, Integer)>,
    b: Vec<(usize, Integer)>,
    divisor: Integer,
    outputs: Window,
}

impl Recurrence {
    /// The variable is v = t / `end`.
    fn new(edge: Edge<Form>, end: &Rational) -> Self {
        let top = &edge.form.numerator * &Poly::linear(1, 0);
        let vanishes = usize::from(*edge.form.denominator.coefficient(0) == 0);
        let [top, bottom] = [&top, &edge.form.denominator]
            .map(|p| Poly::new(p.coefficients()[vanishes..].to_vec()).compose(&Poly::linear(end, 0)));
        let [top, bottom] = [&top, &bottom].map(|p| p.scaled(&bottom.coefficient(0).clone().recip()));
        let all = top.coefficients().iter().chain(bottom.coefficients());
        let divisor = all.fold(Integer::from(1), |lcm, c| lcm.lcm(c.denom()));
        let [a, b] = [top, &Poly::constant(1) - &bottom].map(|p| {
            let integers = p.coefficients().iter().map(|c| (c.clone() * &divisor).into_numer_denom().0);
            integers.enumerate().filter(|(_, c)| *c != 0).collect()
        });
        Self { edge, a, b, divisor, outputs: Window::new(bottom.degree()) }
    }

    fn degree(&self) -> usize {
        self.b.last().map_or(0, |(i, _)| *i)
    }

    /// Adds the weight times coefficient `n` of f to `sum`.
    fn add_next(&mut self, inputs: &Window, n: usize, scratch: &mut Integer, sum: &mut Integer) {
        if self.b.is_empty() && self.divisor == 1 && self.edge.weight == 1 {
            return inputs.convolve(&self.a, n, sum);
        }
        scratch.assign(0);
        inputs.convolve(&self.a, n, scratch);
        self.outputs.convolve(&self.b, n, scratch);
        divide(scratch, &self.divisor);
        add_multiple(sum, &self.edge.weight, scratch);
        let slot = self.outputs.slot(n);
        std::mem::swap(scratch, &mut self.outputs.0[slot]);
    }
}

/// By a positive integer, with an error below 1.
fn divide(value: &mut Integer, divisor: &Integer) {
    match divisor.to_u64() {
        _ if divisor.is_power_of_two() => *value >>= divisor.significant_bits() - 1,
        Some(word) => *value /= word,
        None => *value /= divisor,
    }
}

/// For each node, the integrals from 0 to `end` along the paths from node 0 to it.
fn half(mut edges: Vec<Edge<Form>>, end: &Rational, ratio: Mag, prec: u32) -> Vec<Ball> {
    edges.sort_by_key(|edge| edge.to);
    let mut bounds = vec![Mag::ZERO; edges.last().map_or(0, |edge| edge.to) + 1];
    bounds[0] = Mag::ONE;
    let gain = |edge: &Edge<Form>| Mag::of_integer(&edge.weight) * Mag::of((RESIDUES * NEARNESS).into());
    for edge in &edges {
        let step = bounds[edge.from] * gain(edge);
        bounds[edge.to] += step;
    }
    let largest = bounds.iter().copied().fold(Mag::ONE, Mag::max);
    let terms = ((f64::from(prec + 16) + largest.log2()) / -ratio.log2()) as u32 + 1;
    let mut steps: Vec<Recurrence> = edges.into_iter().map(|edge| Recurrence::new(edge, end)).collect();

    // For each node, the sum of the errors of all its coefficients, in units of the last bit.
    let (mut errors, count) = (vec![Mag::ZERO; bounds.len()], Mag::of(f64::from(terms + 1)));
    for step in &steps {
        let own = count * Mag::ONE.over(Mag::ONE.minus_down(ratio)).pow(step.degree() as u32);
        let error = errors[step.edge.from] * gain(&step.edge) + own * Mag::of_integer(&step.edge.weight);
        errors[step.edge.to] += error + count;
    }
    let bits = i64::from(prec) + 16 + errors.iter().copied().fold(Mag::ONE, Mag::max).exponent();

    let length = steps.iter().flat_map(|step| &step.a).map(|(i, _)| i + 1).max().unwrap_or(1);
    let mut series: Vec<Window> = bounds.iter().map(|_| Window::new(length)).collect();
    let (mut sums, [mut scratch, mut sum]) = (vec![Integer::new(); bounds.len()], Default::default());
    sums[0] = Integer::from(1) << bits as u32;
    series[0].0[0] = sums[0].clone();
    for n in 1..=terms as usize {
        let slot = series[0].slot(n);
        series[0].0[slot].assign(0);
        for into in steps.chunk_by_mut(|a, b| a.edge.to == b.edge.to) {
            Integer::assign(&mut sum, 0);
            into.iter_mut()
                .for_each(|step| step.add_next(&series[step.edge.from], n, &mut scratch, &mut sum));
            sum /= n;
            sums[into[0].edge.to] += &sum;
            std::mem::swap(&mut sum, &mut series[into[0].edge.to].0[slot]);
        }
    }
    let rest = ratio.pow(terms + 1).over(Mag::ONE.minus_down(ratio));
    let ball = |((sum, bound), error): ((&Integer, Mag), Mag)| {
        Ball::from_fixed(sum, bits, bound * rest + error.shift(-bits)).with_prec(prec + 32)
    };
    sums.iter().zip(bounds).zip(errors).map(ball).collect()
}
