//! Double and triple sums, sums over all integers, and sums with cos, zeta or 1/k!.

use crate::support::*;
use eulersum::{Options, Status, constant, eval};

fn has(status: Status, cases: &[(&str, &str)]) {
    let mut options = Options::default();
    options.digits = 30;
    for (text, known) in cases {
        let result = eval(text, &options).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!((result.status, result.value), (status, constant(known, 30).unwrap()), "{text}");
    }
}

/// The first values are Tornheim's and Mordell's.
#[test]
fn double_and_triple_sums_are_theorems() {
    has(
        Status::Theorem,
        &[
            (r"\sum_{m,n\ge1}\frac1{mn(m+n)}", "2*zeta(3)"),
            (r"\sum_{m,n\ge1}\frac1{m^2n+mn^2}", "2*zeta(3)"),
            (r"\sum_{m,n\ge1}\frac1{m^2n^2(m+n)^2}", "pi^6/2835"),
            (r"\sum_{l,m,n\ge1}\frac1{lmn(l+m+n)}", "6*zeta(4)"),
            (r"\sum_{m,n\ge1}\frac{H_{m+n}}{mn(m+n)}", "2*sum(H(k)*H(k-1)/k^2, k=1..infinity)"),
            (r"\sum_{m,n\ge1}\frac1{(2m-1)(2n-1)(m+n)}", "2*log(2)"),
            (r"\sum_{m,n\ge1}\frac1{mn(m+2n)}", "sum(H(2k)/(2k^2), k=1..infinity)"),
            (r"\sum_{m,n\ge1}\frac{H_{m+n}-H_n}{nm^3}", "zeta(2)*zeta(3)-zeta(5)/2"),
            (r"\sum_{l,m,n\ge1}\frac1{(l+m+n)^5}", "(zeta(3)-3*zeta(4)+2*zeta(5))/2"),
            (r"\sum_{m=1}^\infty\sum_{n\ge1, n\ne m}\frac1{m^2n(m-n)}", "sum((H(k)-2/k)/k^3, k=1..infinity)"),
            ("sum(binomial(k,j)*H(j), j=1..k)/3^k", "3*log(2)"),
        ],
    );
}

#[test]
fn the_order_of_summation_is_the_written_one() {
    has(
        Status::Theorem,
        &[
            (r"\sum_{m=1}^\infty\sum_{n=1}^\infty\frac{m-n}{(m+n)^3}", "-1/2"),
            (r"\sum_{n=1}^\infty\sum_{m=1}^\infty\frac{m-n}{(m+n)^3}", "1/2"),
        ],
    );
}

#[test]
fn sums_over_all_integers_are_theorems() {
    has(
        Status::Theorem,
        &[
            (r"\sum_{n=-\infty}^\infty\frac1{n^2+1}", "pi*coth(pi)"),
            ("Sum[(-1)^k/(3k+1), {k, -Infinity, Infinity}]", "pi/(3*sin(pi/3))"),
            ("sum(2^(-abs(k)), k=-infinity..infinity)", "3"),
            (r"\sum_{n\in\mathbb Z, n\ne0}\frac1{n^2}", "pi^2/3"),
            ("sum(2^k, k=-infinity..3)", "16"),
        ],
    );
    let place = Place::new();
    assert!(place.ok("eval sum(1/(k+t)^2,k=-infinity..infinity)").contains("t is not an integer"));
    place.refuses("eval sum(1/(k+t),k=-infinity..infinity)", &["does not converge"]);
}

#[test]
fn short_periods_and_exponentials_are_theorems() {
    has(
        Status::Theorem,
        &[
            ("sin(2*pi*k/3)/k", "pi/6"),
            ("cos(k*pi/3)/k^2", "pi^2/36"),
            ("cos(k*pi/2+1)/k", "-cos(1)*log(2)/2-sin(1)*pi/4"),
            ("1/k!", "exp(1)-1"),
            ("k^2*3^k/k!", "12*exp(3)"),
            ("(-2)^k/(2k+1)!", "sin(sqrt(2))/sqrt(2)-1"),
            ("cos(k*pi/2)/k!", "cos(1)-1"),
        ],
    );
}

/// Those with zeta are in section 25.8 of the DLMF.
#[test]
fn other_angles_and_zeta_get_values_and_a_search() {
    has(
        Status::Experimental,
        &[
            ("sin(k)/k", "(pi-1)/2"),
            ("sin(k)^2/k^2", "(pi-1)/2"),
            ("(-1)^k*cos(2k)/k^2", "1-pi^2/12"),
            ("sum((-1)^k*zeta(k)/k, k=2..infinity)", "gamma"),
            ("zeta(2k)/(k*4^k)", "log(pi/2)"),
            ("sum(zeta(2k)/((2k+1)*(2k+2)*4^k), k=0..infinity)", "-7*zeta(3)/(4*pi^2)"),
        ],
    );
    has(
        Status::NoFormula,
        &[
            ("cos(k)/k", "-log(2*sin(1/2))"),
            ("sin(k)/k!", "exp(cos(1))*sin(sin(1))"),
            ("sin(sqrt(2)*k+1)/(k*3^k)", "im(-exp(I)*log(1-exp(I*sqrt(2))/3))"),
        ],
    );
    Place::new().refuses("eval sin(k)^2/k", &["diverges"]);
}

#[test]
fn the_harmonic_sums_of_a_document_are_vermaserens_unless_it_has_its_own() {
    let (place, claim) = (Place::new(), r"\[ \sum_{N=1}^\infty \frac{S_1(N)}{N^2} = 2\zeta(3) \]");
    place.write("plain.tex", claim);
    assert!(place.ok("verify plain.tex --strict").ends_with("1 confirmed, 0 wrong, 0 not checked\n"));
    let own = r"Let $S_p(N) = \sum_{k=1}^N k^p$. \[ \sum_{N=1}^\infty \frac{S_1(N)}{N^4} = \frac{\zeta(2)+\zeta(3)}2 \]";
    place.write("own.tex", own);
    assert!(place.ok("verify own.tex").contains("1 confirmed, 0 wrong"));
}
