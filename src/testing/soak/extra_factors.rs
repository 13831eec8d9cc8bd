//! Random summands with powers, binomials, tails, inner sums, constants and logarithms.

use super::draw::Draw;

impl Draw {
    /// Most have a light weight and a low level, so that they get a proof to check.
    pub fn sum_with_extra_factors(&mut self) -> String {
        let count = self.pick(&[1, 1, 1, 2]);
        (0..count)
            .map(|_| format!("{}*{}", self.coefficient(), self.term_with_extra_factors()))
            .collect::<Vec<_>>()
            .join(" + ")
    }

    fn term_with_extra_factors(&mut self) -> String {
        let factors = match self.int(0..=11) {
            0..=2 => format!("{}*{}", self.geometric(), self.sequence()),
            3..=4 => format!("{}*{}", self.central(), self.plain_sequence()),
            5 => format!("{}*{}", self.factorials(), self.plain_sequence()),
            6 => format!("{}*{}", self.logarithm(), self.plain_sequence()),
            7..=8 => format!("{}*{}", self.sequence(), self.sequence()),
            _ => format!("{}{}", self.pick(&["", "(-1)^k*"]), self.sequence()),
        };
        let bottom: String =
            (0..self.int(0..=2)).map(|_| format!("/{}^{}", self.small_pole("k"), self.int(1..=2))).collect();
        format!("{}{factors}{bottom}", if self.one_in(4) { self.zeros() } else { String::new() })
    }

    fn small_pole(&mut self, index: &str) -> String {
        match self.int(0..=29) {
            0 if index == "k" => self.pole(),
            1..=6 => format!("(2*{index}+({}))", 2 * self.int(-2..=1) + 1),
            _ => format!("({index}+({}))", self.pick(&[0, 0, 0, 1, 1, 2, -1, 3])),
        }
    }

    fn argument(&mut self) -> String {
        format!("k+({})", self.pick(&[0, 0, 0, 1, -1, 2]))
    }

    fn geometric(&mut self) -> String {
        let x = self
            .pick(&["1/2", "1/2", "1/2", "-1/2", "1/3", "-1/3", "1/4", "-1/4", "2/3", "-4/5", "1/9", "3/7"]);
        format!("({x})^({})", self.argument())
    }

    fn central(&mut self) -> String {
        let binomial =
            self.pick(&["binomial(2k,k)", "binomial(2k,k)", "binomial(2k+1,k)", "binomial(2k-2,k-1)"]);
        format!("({binomial}/4^k)^({})", self.pick(&[1, 1, -1]))
    }

    fn factorials(&mut self) -> String {
        let choices = [
            "1/binomial(2k,k)",
            "(-1)^k/binomial(2k,k)",
            "binomial(2k,k)^2/16^k",
            "(-1)^k*binomial(2k,k)^3/64^k",
            "2^k/binomial(3k,k)",
            "(-3)^k/(k+1)!",
            "Gamma(k+1/3)/Gamma(k+5/4)",
            "binomial(1/2,k)",
            "binomial(-3,k)/5^k",
            "binomial(6,k)",
            "1/binomial(k+2,k)",
            "(2k-1)!!/(2k)!!",
            "Gamma(k/2+1)/Gamma(k/2+3/2)",
            "pochhammer(-1/3,k)/k!",
        ];
        self.pick(&choices).into()
    }

    fn logarithm(&mut self) -> String {
        self.pick(&["log(k)", "log(2k+1)", "log(1+1/k)", "(H(k)-log(k)-gamma)", "(-1)^k*log(k+2)^2"]).into()
    }

    fn plain_sequence(&mut self) -> String {
        let x = self.argument();
        match self.int(0..=6) {
            0 => format!("H({x},2)"),
            1 => format!("H(2*({x}))"),
            2 => format!("O({x})"),
            3 => "1".into(),
            _ => format!("H({x})"),
        }
    }

    fn sequence(&mut self) -> String {
        let (x, r) = (self.argument(), self.pick(&[1, 1, 2]));
        match self.int(0..=15) {
            0 => format!("Hbar({x},{r})"),
            1 => format!("(eta({r})-Hbar({x},{r}))"),
            2 => format!("(zeta(2)-H({x},2))"),
            3 => format!("(2H(2k)-H({x})-2log(2)-H(k))"),
            4 => format!("H(({x})/{})", self.pick(&[2, 2, 2, 3])),
            5 => format!(
                "psi({},{}*k+{})",
                r - 1,
                self.pick(&["1", "1", "2", "1/2"]),
                self.pick(&["1", "1/2", "3/2", "1/3"])
            ),
            6 => format!("zeta(2,{x}+1/2)"),
            7..=9 => self.inner_sum(&x),
            10 => self.pick(&["pi", "log(3)", "zeta(3)", "1/pi"]).into(),
            _ => self.plain_sequence(),
        }
    }

    fn inner_sum(&mut self, end: &str) -> String {
        let top = self.pick(&[
            "1",
            "H(j)",
            "(-1)^j",
            "2^-j",
            "2^j/2^k",
            "Hbar(j-1)",
            "sum(1/l,l=2..j)",
            "j",
            "(-1)^(k-j)",
        ]);
        let body = format!("{top}/{}^{}", self.small_pole("j"), self.int(1..=2));
        match self.int(0..=7) {
            0 => format!("sum({body},j={end}..oo)"),
            1 => format!("sum({body},j={end}..2k)"),
            _ => format!("sum({body},j={}..{end})", self.int(0..=3)),
        }
    }
}
