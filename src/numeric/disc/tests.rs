use super::Disc;
use crate::numeric::{Ball, Complex, Mag};
use crate::syntax::parse;

type Function = fn(&Disc) -> Option<Disc>;

const FUNCTIONS: [(&str, Function); 13] = [
    ("1/z", Disc::recip),
    ("z^5", |z| Some(z.pow(5))),
    ("exp(z)", |z| Some(z.exp())),
    ("1/(exp(4*z)-1)", |z| z.exp().pow(4).plus(&Disc::integer(-1, 128)).recip()),
    ("log(z)", Disc::log),
    ("sqrt(z)", Disc::sqrt),
    ("cos(z)", |z| Some(z.cos_sin()[0].clone())),
    ("sin(z)", |z| Some(z.cos_sin()[1].clone())),
    ("atan(z)", Disc::atan),
    ("polylog(2,z)", |z| z.polylog(2)),
    ("polylog(5,z)", |z| z.polylog(5)),
    ("psi(0,z)", |z| z.psi(0)),
    ("psi(2,z)", |z| z.psi(2)),
];

/// In units of 1/256.
fn point(re: i32, im: i32) -> Complex {
    let part = |n: i32| Ball::of(n, 128).shift(-8);
    if im == 0 { part(re).into() } else { Complex::new(part(re), part(im)) }
}

/// By the evaluator of formulas.
fn value(function: &str, re: i32, im: i32) -> Complex {
    let z = if im == 0 { format!("({re})/256") } else { format!("(({re})+({im})*I)/256") };
    crate::value::at_precision(&parse(function).unwrap().with("z", &parse(&z).unwrap()), 200).unwrap()
}

fn holds(disc: &Disc, z: &Complex) -> bool {
    let distance = Disc::from(z - &disc.centre);
    let own = Disc::from(z.clone());
    distance.least <= disc.radius && own.least <= disc.most && own.most >= disc.least
}

#[test]
fn the_image_of_a_disc_holds_the_values_on_its_rim() {
    let mut random = fastrand::Rng::with_seed(1);
    for (name, function) in FUNCTIONS {
        let mut tried = 0;
        for _ in 0..40 {
            let (re, im, r) =
                (random.i32(-1200..1200), random.i32(-1..=1) * random.i32(0..600), 5 << random.u32(0..7));
            let Some(image) = function(&Disc::around(point(re, im), Mag::of(r.into()).shift(-8))) else {
                continue;
            };
            for (x, y) in [(5, 0), (-5, 0), (3, 4), (-4, -3), (0, 5)] {
                assert!(holds(&image, &value(name, re + x * r / 5, im + y * r / 5)), "{name} {re} {im} {r}");
            }
            tried += 1;
        }
        assert!(tried >= 10, "{name}");
    }
}

#[test]
fn the_image_of_a_point_is_narrow() {
    let points = [
        (3, 0),
        (70, 0),
        (90, 0),
        (255, 0),
        (-100, 0),
        (-700, 0),
        (-3000, 0),
        (1, 250),
        (400, -30),
        (-5, 800),
    ];
    for (name, function) in FUNCTIONS {
        for (re, im) in points {
            let Some(image) = function(&point(re, im).into()) else {
                assert!(re < 0 && ["log(z)", "sqrt(z)"].contains(&name), "{name} {re} {im}");
                continue;
            };
            assert!(holds(&image, &value(name, re, im)), "{name} {re} {im}");
            assert!(image.radius < image.most.shift(-105), "{name} {re} {im}");
        }
    }
}

#[test]
fn gamma_is_held_on_the_axis() {
    for (re, r) in [(100, 0), (100, 40), (-300, 20), (5000, 900)] {
        let image = Disc::around(point(re, 0), Mag::new(r.into(), -8)).gamma().unwrap();
        assert!([-r, r].iter().all(|step| holds(&image, &value("Gamma(z)", re + step, 0))), "{re}");
        assert!(r > 0 || image.radius < Mag::pow2(-110));
    }
}

#[test]
fn a_disc_that_meets_a_cut_or_a_pole_has_no_image() {
    let disc = |re, im| Disc::around(point(re, im), Mag::pow2(-3));
    assert!(
        disc(20, 0).recip().is_none() && disc(-500, 20).log().is_none() && disc(20, 500).atan().is_none()
    );
    assert!(disc(240, 0).polylog(3).is_none() && disc(900, 20).polylog(3).is_none());
    assert!(disc(-500, 0).psi(0).is_none() && disc(20, 0).gamma().is_none() && disc(20, 900).abs().is_none());
}
