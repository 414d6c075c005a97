//! The value of each measure, for one participant on one level.

use rescue_levels::level::PuzzleGraph;
use rescue_study::protocol::Measure;

use crate::metrics::Score;

/// `graph` is that of the score's level. `None` if the logs cannot say.
pub(super) fn value_of(
    measure: Measure,
    score: &Score,
    graph: Option<&PuzzleGraph>,
) -> Option<f64> {
    let thinking = score.tally.thinking;
    let graph = graph.filter(|_| score.has_moves_logged());
    Some(match measure {
        Measure::TotalSeconds => score.counted.total,
        Measure::Seconds => score.counted.flight,
        Measure::Completed => score.is_finished.into(),
        Measure::Deaths => score.tally.deaths.into(),
        Measure::Frustration => score.tally.frustration() as f64,
        Measure::WastedPresses => score.wasted_presses(graph?).into(),
        Measure::NetPerformance => score.net_performance() as f64,
        Measure::WastedMoves => score.wasted_moves(graph?).into(),
        Measure::ThinkingSeconds => thinking?.seconds.into(),
        Measure::MovesTried => thinking?.moves_tried.into(),
        Measure::HintsUsed => thinking?.hints_used.into(),
        Measure::BestMoveShare => score.best_move_share()?,
        Measure::FirstWrongMove => graph.map(|_| score.first_wrong_move())? as f64,
        Measure::FirstMoveSeconds => score.counted.first_move?.seconds(),
        Measure::PlanComplete => score.plan_complete()?.into(),
        Measure::LookingSeconds => thinking?.looking_seconds.into(),
    })
}
