//! The value of each measure, for one participant on one level.

use crate::level::PuzzleGraph;
use crate::study::metrics::Score;
use crate::study::protocol::Measure;

impl Measure {
    /// `graph` is that of the score's level. `None` if the logs cannot say.
    pub(super) fn of(self, score: &Score, graph: Option<&PuzzleGraph>) -> Option<f64> {
        let thinking = score.tally.thinking;
        let graph = graph.filter(|_| score.has_moves_logged());
        Some(match self {
            Self::TotalSeconds => score.counted.total,
            Self::Seconds => score.counted.flight,
            Self::Completed => score.is_finished.into(),
            Self::Deaths => score.tally.deaths.into(),
            Self::Frustration => score.tally.frustration() as f64,
            Self::WastedPresses => score.wasted_presses(graph?).into(),
            Self::NetPerformance => score.net_performance() as f64,
            Self::WastedMoves => score.wasted_moves(graph?).into(),
            Self::ThinkingSeconds => thinking?.seconds.into(),
            Self::MovesTried => thinking?.moves_tried.into(),
            Self::HintsUsed => thinking?.hints_used.into(),
            Self::BestMoveShare => score.best_move_share()?,
            Self::FirstWrongMove => graph.map(|_| score.first_wrong_move())? as f64,
            Self::FirstMoveSeconds => score.counted.first_move?.seconds(),
            Self::PlanComplete => score.plan_complete()?.into(),
            Self::LookingSeconds => thinking?.looking_seconds.into(),
        })
    }
}
