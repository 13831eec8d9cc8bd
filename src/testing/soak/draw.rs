//! Random sums from the whole grammar, with a taste for its corners.

use fastrand::Rng;

pub struct Draw(pub Rng);

impl Draw {
    pub fn int(&mut self, range: std::ops::RangeInclusive<i64>) -> i64 {
        self.0.i64(range)
    }

    pub fn one_in(&mut self, n: u32) -> bool {
        self.0.u32(..n) == 0
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0.usize(..choices.len())]
    }

    /// A summand and its first index. It may diverge or have a pole in its range.
    pub fn sum(&mut self, has_extra_factors: bool) -> (String, i64) {
        if has_extra_factors {
            return (
                self.sum_with_extra_factors(),
                self.pick(&[1, 1, 1, 1, 1, 1, 0, 0, 2, 2, 3, 5, -2, 17, 60]),
            );
        }
        let summand = match self.int(0..=19) {
            0 => self.near_twins(),
            1 => self.difference(),
            2..=6 => self.several(Self::product_term),
            7 if self.one_in(8) => self.far_term(),
            7 => self.several(Self::double_term),
            8..=9 => self.kernel_term(),
            _ => self.several(Self::linear_term),
        };
        // A formula holds the skipped terms as one fraction, so long terms get no very late start.
        let is_short = !summand.contains("10^") && summand.len() < 50;
        let start = match self.int(0..=29) {
            0 if is_short => self.int(50..=1200),
            0 => self.int(10..=30),
            1..=3 => self.int(-6..=0),
            4..=15 => self.int(2..=9),
            _ => 1,
        };
        (summand, start)
    }

    fn several(&mut self, term: fn(&mut Self) -> String) -> String {
        let count = self.pick(&[1, 1, 1, 1, 2, 2, 3]);
        (0..count).map(|_| format!("{}*{}", self.coefficient(), term(self))).collect::<Vec<_>>().join(" + ")
    }

    pub fn coefficient(&mut self) -> String {
        match self.int(0..=29) {
            0 => format!("(10^{}+7)", self.int(20..=120)),
            1 => format!("(-1/2^{})", self.pick(&[127, 254, 400])),
            2..=12 => format!("({}/{})", self.int(-9..=9), self.int(1..=9)),
            _ => "1".into(),
        }
    }

    /// A factor of a denominator: integer, rational, close, far, huge or algebraic poles.
    pub fn pole(&mut self) -> String {
        match self.int(0..=59) {
            0 => format!("(k+{})", self.int(50..=400)),
            1 => format!("(5k-{})", 5 * self.int(20..=400) + 2),
            2 => format!("(10^{}*k+1)", self.int(3..=30)),
            3 => format!("((3k+1)(3k+1+10^-{}))", self.int(2..=40)),
            4 => format!("(k+10^-{})", self.int(5..=100)),
            5..=8 => format!("((k+({}))^2+({}))", self.int(-4..=4), self.pick(&[1, 2, 3, 7, -2, -3, -5])),
            9 => format!("(k^3+{}k+{})", self.int(0..=3), self.int(1..=5)),
            10..=33 => format!("(k+({}))", self.int(-4..=5)),
            _ => format!("({}k+({}))", self.pick(&[2, 2, 3, 4, 5, 6, 8, 10, 12]), self.int(-13..=13)),
        }
    }

    /// Zeros at small integers, where shifted harmonic numbers have their poles.
    pub fn zeros(&mut self) -> String {
        let count = self.pick(&[0, 0, 1, 1, 2]);
        (0..count).map(|_| format!("(k+({}))*", self.int(-4..=2))).collect()
    }

    fn shift(&mut self) -> i64 {
        if self.one_in(60) { self.int(-30..=30) } else { self.pick(&[0, 0, 0, 0, 1, -1, 2, -2, 3, -3]) }
    }

    fn power(&mut self) -> i64 {
        if self.one_in(150) { self.int(8..=40) } else { self.pick(&[1, 1, 1, 2, 2, 3, 4]) }
    }

    fn linear_term(&mut self) -> String {
        let top = if self.one_in(4) { "1".into() } else { format!("H(k+({}))", self.shift()) };
        let bottom: String =
            (0..self.int(1..=3)).map(|_| format!("{}^{}", self.pole(), self.power())).collect();
        format!("{}{top}/({bottom})", self.zeros())
    }

    /// Any product of harmonic numbers, with or without a sign, over poles with small denominators.
    fn product_term(&mut self) -> String {
        let step = self.pick(&[1, 1, 1, 1, 1, 2, 2, 3]);
        let sign = if step < 3 && self.one_in(3) { "(-1)^k*" } else { "" };
        let harmonic = |draw: &mut Self| {
            format!(
                "H({}k+({}),{})*",
                draw.pick(&[1, step]),
                draw.shift().clamp(-3, 3),
                draw.pick(&[1, 1, 2])
            )
        };
        let top: String = (0..self.pick(&[0, 1, 1, 2])).map(|_| harmonic(self)).collect();
        let pole = |draw: &mut Self| {
            format!("({}k+({}))^{}", draw.pick(&[1, step]), draw.int(-2..=3), draw.int(1..=2))
        };
        let bottom: String = (0..self.int(1..=2)).map(|_| pole(self)).collect();
        format!("{sign}{}{top}1/({bottom})", self.zeros())
    }

    /// Harmonic numbers with a step, over a far pole on either side.
    fn far_term(&mut self) -> String {
        let (step, order, shift) = (self.int(1..=3), self.int(1..=2), self.int(-900..=900));
        format!("H({step}k,{order})/({}k+({shift}))^2", self.pick(&[1, step]))
    }

    /// A sum that comes down to depth 2, at any level up to 14.
    fn double_term(&mut self) -> String {
        let (b, m) = (self.shift().clamp(-3, 3), self.int(2..=7));
        let top = match self.int(0..=3) {
            0 => format!("H(k+({b}))^2"),
            1 => format!("(-1)^k*H(k+({b}),{})", self.int(1..=2)),
            2 => format!("H(2k+({b}))"),
            _ => format!("H({m}k+({b}),{})", self.int(1..=2)),
        };
        format!(
            "{top}/(({m}k+({}))^{}(k+({}))^{})",
            self.int(-9..=9),
            self.int(1..=3),
            self.int(-2..=2),
            self.int(0..=1)
        )
    }

    /// A sum for one of the residue kernels, or one with polynomial parts that cancel.
    fn kernel_term(&mut self) -> String {
        let (b, power) = (self.shift().clamp(-3, 3), self.int(1..=2));
        let (x, pole) = (format!("(k+({b}))"), self.pole());
        let even = format!("({x}^2+({}))^{power}", self.pick(&["1", "2", "-3", "-1/25", "5/4"]));
        let centred = format!("({x}^2+{x}+{})^{power}", self.int(1..=3));
        match self.int(0..=8) {
            0 => format!("(-1)^k*{}1/({pole}^{power}{})", self.zeros(), self.pole()),
            1 => format!("(H({x})^2-H({x},2))/({pole}^{power}{})", self.pole()),
            2 => format!("(H({x})^3-3H({x})H({x},2)+2H({x},3))/{pole}^2"),
            3 => format!("{x}*H({x},2)/({even}{x}^2)"),
            4 => format!("H({x},3)/{even}"),
            5 => format!("(-1)^k*H({x})/{even}"),
            6 => format!("(-1)^k*(2{x}+1)*H({x})/{centred}"),
            7 => format!("H(2{x})/{even}"),
            _ => format!(
                "{}({x}*(H(2{x},2)-H({x},2)) - 1/2 + 3/(8k+({})))",
                self.pick(&["", "(-1)^k*"]),
                8 * self.int(-2..=2)
            ),
        }
    }

    /// Two terms that nearly cancel, beside one that does not.
    fn near_twins(&mut self) -> String {
        let (top, power) =
            (self.pick(&["1", "H(k)"]), if self.one_in(20) { self.int(20..=80) } else { self.int(2..=6) });
        let (m, tiny) = (10i64.pow(self.0.u32(1..=6)), self.int(3..=100));
        let twins = match self.one_in(2) {
            true => format!("{top}/({m}k+1)^{power} - {top}/({}k+1)^{power}", m + 1),
            false => format!("{top}/(k+10^-{tiny})^2 - {top}/(k+3*10^-{tiny})^2"),
        };
        format!("{twins} + {}/((k+1)(k+2))", self.int(0..=1))
    }

    /// Harmonic numbers that cancel but for their shifts.
    fn difference(&mut self) -> String {
        let (step, shift, apart) = (self.int(1..=3), self.shift(), self.int(1..=2));
        let order = if self.one_in(20) { self.int(10..=100) } else { self.int(1..=4) };
        let [a, b] = [shift, shift - apart].map(|b| format!("H({step}k+({b}),{order})"));
        let pole = if order > 4 { "(k+1)".into() } else { self.pole() };
        format!("({a} - {b})*{}/{pole}^{}", self.pick(&["1", "H(k)"]), self.int(1..=3))
    }
}
