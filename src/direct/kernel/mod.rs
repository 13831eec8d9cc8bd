//! The vector kernel for long heads. Each lane works on its own k.
//!
//! The products of harmonic numbers are formed in `terms`. For moments, a run of them is added into iterated
//! running sums, which take only additions (`runs`); `plan` chooses the digits and bounds the error.
//! For a sum by itself they are divided (`quotients`).

mod digits;
mod grid;
mod plan;
mod products;
mod quotients;
mod runs;
mod tasks;
mod terms;

pub use quotients::Denominator;
pub use tasks::{Goal, Task, shared_cost};

use crate::base::error::{Error, Result};
use crate::numeric::Ball;
use pulp::{Simd, WithSimd};
use std::ops::Range;

/// The instructions that the head sum runs on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kernel {
    Avx512,
    /// With FMA.
    Avx2,
    Neon,
    /// GMP's integers, for any processor.
    Portable,
    /// The code of AVX-512 in plain arithmetic, to test it on any processor.
    #[cfg(test)]
    EightLanes,
}

impl Kernel {
    /// Nanoseconds for one product of two digits, roughly. The portable kernel has no such step.
    pub fn step_cost(self) -> Option<f64> {
        match self {
            Self::Avx512 => Some(0.11),
            Self::Avx2 => Some(0.18),
            Self::Neon => Some(0.35),
            #[cfg(test)]
            Self::EightLanes => Some(0.11),
            Self::Portable => None,
        }
    }

    pub fn is_available(self) -> bool {
        struct Probe;
        impl WithSimd for Probe {
            type Output = ();
            fn with_simd<S: Simd>(self, _: S) {}
        }
        self == Self::Portable || self.run(Probe).is_some()
    }

    /// `choice` if this processor has it; by default, the best that it has.
    pub fn select(choice: Option<Self>) -> Result<Self> {
        let best = || [Self::Avx512, Self::Avx2, Self::Neon].into_iter().find(|kernel| kernel.is_available());
        match choice {
            Some(kernel) if !kernel.is_available() => Err(Error::invalid(format!(
                "this processor cannot run the {kernel:?} kernel; leave out --kernel"
            ))),
            _ => Ok(choice.or_else(best).unwrap_or(Self::Portable)),
        }
    }

    /// The result of each task, unless the kernel is the portable one.
    pub(super) fn pass(self, block: &Range<i64>, tasks: &[Task]) -> Option<Vec<Vec<Ball>>> {
        self.run(tasks::Pass(block, tasks))
    }

    fn run<Op: WithSimd>(self, op: Op) -> Option<Op::Output> {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => pulp::x86::V4::try_new().map(|simd| Simd::vectorize(simd, op)),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => pulp::x86::V3::try_new().map(|simd| Simd::vectorize(simd, op)),
            #[cfg(target_arch = "aarch64")]
            Self::Neon => pulp::aarch64::Neon::try_new().map(|simd| Simd::vectorize(simd, op)),
            #[cfg(test)]
            Self::EightLanes => Some(Simd::vectorize(pulp::Scalar512b, op)),
            _ => None,
        }
    }
}
