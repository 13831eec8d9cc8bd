//! Times one cold evaluation, for `scripts/bench`: `formulas EXPRESSION DIGITS` prints the
//! seconds and the value. Each run is a new process, so no cache is warm.

use std::time::Instant;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    let expression = arguments.next().unwrap_or("psi(8,2/3)".into());
    let digits = arguments.next().map_or(Ok(1000), |digits| digits.parse())?;
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    // GMP probes the processor at its first call; for the peers that is part of start-up.
    eulersum::constant("1/3", digits)?;
    let clock = Instant::now();
    let value = eulersum::constant(&expression, digits)?;
    println!("{} {value}", clock.elapsed().as_secs_f64());
    Ok(())
}
