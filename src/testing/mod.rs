//! What only tests need: helpers here, and random sums from end to end in `soak`.

mod soak;

use crate::numeric::{Ball, Mag};
use crate::series::Series;
use crate::syntax::parse;
use proptest::test_runner::{Config, RngSeed};
use rug::Integer;
use sha2::{Digest, Sha256};

/// The same cases on every run, unless `PROPTEST_CASES` or `PROPTEST_RNG_SEED` asks for others.
pub fn seeded(cases: u32) -> Config {
    let default = Config::default();
    let given = |name| std::env::var_os(name).is_some();
    Config {
        cases: if given("PROPTEST_CASES") { default.cases } else { cases },
        rng_seed: if given("PROPTEST_RNG_SEED") { default.rng_seed } else { RngSeed::Fixed(1734) },
        failure_persistence: None,
        max_shrink_iters: 50,
        ..default
    }
}

/// Number `index` of a stream of random numbers in [0,1), known to `bits` bits.
pub fn random_ball(seed: u64, index: usize, bits: u32) -> Ball {
    let blocks = bits.div_ceil(256);
    let bytes: Vec<u8> =
        (0..blocks).flat_map(|block| Sha256::digest(format!("{seed} {index} {block}"))).collect();
    let digits = Integer::from_digits(&bytes, rug::integer::Order::Msf) >> (256 * blocks - bits);
    Ball::from_fixed(&digits, bits.into(), Mag::pow2(-i64::from(bits)))
}

pub fn series_from(text: &str, start: i64) -> Series {
    crate::value::series(&parse(text).unwrap(), Some(start), &[]).unwrap()
}

pub fn series(text: &str) -> Series {
    series_from(text, 1)
}
