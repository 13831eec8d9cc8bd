//! A trial of the vector kernel on this processor, before it is given a long head.

use super::job::{self, Job};
use super::kernel::Kernel;
use super::moments::Accuracy;
use crate::algebra::RationalFn;
use crate::base::memo::Memo;
use crate::base::panics::contained;
use crate::base::progress::note;
use crate::numeric::Ball;
use crate::series::{Harmonic, Product, Summand};

/// Several digits to a number, and under a millisecond.
const BITS: u32 = 256;
/// What the bounds of a short block may lose.
const SLACK: i64 = 64;

/// Both kinds of work, with a square and a sign, on a block that does not fill all the lanes.
fn jobs() -> [Job; 2] {
    let product = Product { alternating: true, ..Product::of(Harmonic::of_order(1), 2) };
    let (summand, block) = (Summand::single(product.clone(), RationalFn::linear_power(2, 1, -3)), 4096..4397);
    [
        Job::Moments(product, block.clone(), Accuracy { bits: BITS, reach: 1 }),
        Job::Explicit(summand, block, BITS),
    ]
}

/// `kernel` if `run`, which stands for it, gives what the portable one does. Otherwise the portable one, with a warning.
fn after_a_trial(kernel: Kernel, run: impl Fn(&[&Job]) -> Vec<Vec<Ball>>) -> Kernel {
    let jobs = jobs();
    let expected = job::run(&jobs.each_ref(), Kernel::Portable).concat();
    let found = contained(|| Ok(run(&jobs.each_ref()).concat())).unwrap_or_default();
    let agrees =
        |(own, other): (&Ball, &Ball)| own.overlaps(other) && own.rad().exponent() < SLACK - i64::from(BITS);
    if found.len() == expected.len() && found.iter().zip(&expected).all(agrees) {
        return kernel;
    }
    note(format_args!(
        "warning: the {kernel:?} kernel differs from the portable one on this processor, so the portable one is used, which is slower; please report it"
    ));
    Kernel::Portable
}

/// The kernel to use for `chosen`. A process tries each one once.
pub fn trusted(chosen: Kernel) -> Kernel {
    static VERDICTS: Memo<Kernel, Kernel> = Memo::new(8);
    if chosen == Kernel::Portable {
        return chosen;
    }
    *VERDICTS.get(chosen, || after_a_trial(chosen, |jobs| job::run(jobs, chosen)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::Mag;

    #[test]
    fn a_sound_kernel_stays_and_a_faulty_one_gives_way() {
        let own = Kernel::select(None).unwrap();
        assert_eq!([own, Kernel::EightLanes].map(trusted), [own, Kernel::EightLanes]);
        let faults: [fn(&mut Vec<Vec<Ball>>); 4] = [
            |all| all[0][3] += &Ball::of(1, 64).shift(-200),
            |all| all[1][0] = all[1][0].clone().widen(Mag::ONE),
            |all| drop(all.pop()),
            |_| panic!("a fault of the kernel"),
        ];
        for fault in faults {
            let run = |jobs: &[&Job]| {
                let mut all = job::run(jobs, own);
                fault(&mut all);
                all
            };
            assert_eq!(after_a_trial(Kernel::Avx512, run), Kernel::Portable);
        }
    }
}
