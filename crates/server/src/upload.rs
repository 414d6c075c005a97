//! Turns what a browser sends into what is stored. The levels, conditions and questions are taken from the
//! study itself, so a participant can supply only their flights and answers.

use std::path::Path;

use rescue_study::participation::StudyStep;
use rescue_study::protocol::{Itinerary, Reply, StudyTask};
use rescue_study::{Answer, Attempt, Participant, Participation, PlayLog, journal};

use super::caves;
use super::refusal::Refusal;

/// Reads a play log. With `is_journal`, it reads the journal that a closed tab left behind.
pub(super) fn read(
    body: &[u8],
    is_journal: bool,
    sender: &Participant,
) -> Result<PlayLog, Refusal> {
    let text =
        str::from_utf8(body).map_err(|_| Refusal::Malformed("is not UTF-8 text".to_owned()))?;
    let log = if is_journal {
        journal::read(text).map(|opened| opened.log)
    } else {
        PlayLog::parse(text)
    };
    let log = log.map_err(|cause| {
        Refusal::Malformed(format!("has a log that {cause:.300}", cause = cause.to_string()))
    })?;
    if log.participant.as_ref() != Some(sender) {
        return Err(Refusal::NotOwn);
    }
    if log.attempts.len() > 1 {
        return Err(Refusal::Malformed("has more than one attempt".to_owned()));
    }
    Ok(log)
}

/// A log of `attempt` alone. `folder` is the sender's.
pub(super) fn attempt_log(
    attempt: Attempt,
    sender: &Participant,
    itinerary: &Itinerary,
    folder: &Path,
) -> Result<PlayLog, Refusal> {
    let trial = itinerary.trials().find(|trial| attempt.visit.as_ref() == Some(&trial.visit));
    let played = caves::level_of(trial.ok_or_else(Refusal::unassigned)?, folder)?;
    if played.id != attempt.level {
        return Err(Refusal::unassigned());
    }
    Ok(PlayLog {
        participant: Some(sender.clone()),
        levels: vec![played],
        attempts: vec![attempt],
        ..PlayLog::empty()
    })
}

pub(super) fn participation(
    sent: &Participation,
    stored: &Participation,
    itinerary: &Itinerary,
) -> Participation {
    let mut kept = itinerary.begin(stored.consented);
    kept.completed = sent.completed.max(stored.completed).min(kept.levels);
    let stopped = stored.stopped_at().or(sent.stopped_at());
    let stopped: Option<StudyStep> = stopped.map(|step| itinerary.task_at(step).step());
    itinerary.move_to(&mut kept, sent.at(), stopped);
    for task in itinerary.tasks() {
        let StudyTask::Answer(occasion) = task else { continue };
        // Answers on a sheet that has been handed in are final, whatever an old tab sends later.
        let source = if task.step() < stored.at() { stored } else { sent };
        for question in itinerary.study.questions_on(occasion) {
            let given = source
                .answers
                .iter()
                .find(|answer| answer.asked == *occasion && answer.question == question.text);
            let reply = given.map(|answer| {
                answer
                    .choice_index()
                    .map_or_else(|| Reply::Text(answer.answer.clone()), Reply::Choice)
            });
            kept.answers.extend(reply.and_then(|reply| question.answered(occasion, &reply)));
        }
    }
    // The researcher may have reworded or removed a question since it was answered.
    let is_still_asked = |answer: &Answer| {
        let mut questions = itinerary.study.questions_on(&answer.asked).iter();
        questions.any(|question| question.text == answer.question)
    };
    kept.answers.extend(stored.answers.iter().filter(|old| !is_still_asked(old)).cloned());
    kept
}
