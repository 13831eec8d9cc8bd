//! Times one cold evaluation, for `scripts/bench`: `formulas EXPRESSION DIGITS` prints the
//! seconds and the value. Each run is a new process, so no cache is warm.

use std::time::Instant;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    let expression = arguments.next().unwrap_or("psi(8,2/3)".into());
    let digits = arguments.next().map_or(Ok(1000), |digits| digits.parse())?;
    let threads = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let (seconds, value) = threads.install(|| {
        let clock = Instant::now();
        let value = eulersum::constant(&expression, digits);
        (clock.elapsed().as_secs_f64(), value)
    });
    println!("{seconds} {}", value?);
    Ok(())
}
