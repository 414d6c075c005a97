//! The record of a flight that is still going on, which grows a line at a time.
//!
//! The first line is a play log with the attempt so far. Each later line is an attempt that holds
//! only what has happened since, so the cost of a line does not depend on the length of play.

use rescue_platform::json;

use super::attempt::Attempt;
use super::log::{LogError, PlayLog};
use crate::play::{Outcome, QuitReason};

pub const EXTENSION: &str = "jsonl";

/// What could be read of a file.
pub struct Opened {
    pub log: PlayLog,
    /// Why the rest of the file could not be read.
    pub loss: Option<DamagedLine>,
}

#[derive(Debug, thiserror::Error)]
#[error("line {number} is damaged, so only the first {seconds:.0} s were read")]
pub struct DamagedLine {
    number: usize,
    seconds: f32,
}

impl Attempt {
    /// The part after `tick` and after the first `thoughts`, for a line of a journal.
    #[doc(hidden)]
    pub fn since(&self, tick: crate::play::Tick, thoughts: usize) -> Self {
        use super::thinking::Thinking;
        Self {
            thinking: self.thinking.as_ref().map(|all| Thinking {
                milliseconds: all.milliseconds,
                events: all.events[thoughts..].to_vec(),
                // A clock reading can be added after its tick has been written to the journal.
                clock: all.clock.iter().copied().filter(|reading| reading.tick >= tick).collect(),
            }),
            events: self.events[self.events.partition_point(|event| event.tick <= tick)..].to_vec(),
            path: self.path[tick.0 as usize + 1..].to_vec(),
            input: self.input.tail(self.ticks.0 - tick.0),
            checksums: self.checksums[(tick.0 / Self::CHECKSUM_TICKS) as usize..].to_vec(),
            checkpoint: None,
            visit: None,
            devices: self.devices.clone(),
            ..*self
        }
    }

    fn leads_to(&self, part: &Self) -> bool {
        let ticks = part.path.len() as u64;
        part.level == self.level
            && part.input.ticks() == ticks
            && u64::from(self.ticks.0) + ticks == u64::from(part.ticks.0)
    }
}

/// Reads a journal up to the first line that is damaged or does not continue the one before. A last line that
/// is cut short is no loss to warn of, since a kill can do that.
pub fn read(text: &str) -> Result<Opened, LogError> {
    let text = text.replace("\r\n", "\n");
    let mut lines =
        (1..).zip(text.split(['\n', '\r'])).filter(|(_, line)| !line.trim().is_empty()).peekable();
    let mut log = PlayLog::parse(lines.next().map_or("", |(_, line)| line))?;
    let Some(attempt) = log.attempts.last_mut() else { return Ok(Opened { log, loss: None }) };
    let interrupted =
        |outcome: Outcome| (outcome == Outcome::Quit).then_some(QuitReason::Interrupted);
    attempt.quit_reason = interrupted(attempt.outcome);
    while let Some((number, line)) = lines.next() {
        let Some(part) =
            json::from_text::<Attempt>(line).ok().filter(|part| attempt.leads_to(part))
        else {
            let is_cut_short = lines.peek().is_none() && !text.ends_with(['\n', '\r']);
            let loss = DamagedLine { number, seconds: attempt.seconds() };
            return Ok(Opened { log, loss: (!is_cut_short).then_some(loss) });
        };
        attempt.pilot = part.pilot;
        attempt.outcome = part.outcome;
        attempt.ticks = part.ticks;
        attempt.quit_reason = interrupted(part.outcome);
        attempt.stakes = part.stakes;
        for intent in part.input.intents() {
            attempt.input.push(intent);
        }
        if let Some((all, new)) = attempt.thinking.as_mut().zip(part.thinking) {
            all.milliseconds = new.milliseconds;
            all.events.extend(new.events);
            all.clock.extend(new.clock);
            all.clock.dedup();
        }
        attempt.devices.extend(part.devices);
        attempt.events.extend(part.events);
        attempt.path.extend(part.path);
        attempt.checksums.extend(part.checksums);
    }
    Ok(Opened { log, loss: None })
}
