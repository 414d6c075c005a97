//! Percentiles, and the memory that this process holds.

use std::time::Duration;

/// The time in milliseconds that `share` of the times are under. `share` runs from 0 to 1.
pub fn percentile(times: &[Duration], share: f64) -> f64 {
    let mut sorted = times.to_vec();
    sorted.sort();
    sorted[((sorted.len() - 1) as f64 * share).round() as usize].as_secs_f64() * 1e3
}

/// A process's memory. `field` is `VmRSS` for its present size, or `VmHWM` for its peak. Only Linux reports
/// them.
pub fn megabytes(process: &str, field: &str) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let line = status.lines().find(|line| line.starts_with(field))?;
    Some(line.split_whitespace().nth(1)?.parse::<f64>().ok()? / 1024.0)
}

/// This process's memory, as text.
pub fn memory(field: &str) -> String {
    megabytes("self", field).map_or("unknown".to_owned(), |megabytes| format!("{megabytes:.1} MB"))
}
