//! The measures that every comparison of conditions has. Each scale is one more.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Seconds,
    Completed,
    Deaths,
    Frustration,
    WastedPresses,
    NetPerformance,
    WastedMoves,
    ThinkingSeconds,
    MovesTried,
    HintsUsed,
    BestMoveShare,
    FirstWrongMove,
    FirstMoveSeconds,
    PlanComplete,
    LookingSeconds,
    TotalSeconds,
}

impl Measure {
    pub const ALL: [Self; 16] = {
        use Measure::*;
        [
            TotalSeconds,
            Seconds,
            Completed,
            Deaths,
            Frustration,
            WastedPresses,
            NetPerformance,
            WastedMoves,
            ThinkingSeconds,
            MovesTried,
            HintsUsed,
            BestMoveShare,
            FirstWrongMove,
            FirstMoveSeconds,
            PlanComplete,
            LookingSeconds,
        ]
    };

    /// The measure's column in `scores.csv`, such as `wasted_moves`.
    pub fn name(self) -> String {
        let words = format!("{self:?}").chars().fold(String::new(), |mut name, letter| {
            name.extend((letter.is_uppercase() && !name.is_empty()).then_some('_'));
            name.push(letter);
            name
        });
        words.to_lowercase()
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|measure| measure.name() == name)
    }
}

impl Measure {
    /// What a report leads with, unless the study names another.
    pub const MAIN: Self = Self::TotalSeconds;

    /// The measure's name in words, with its unit.
    pub fn title(self) -> &'static str {
        match self {
            Self::TotalSeconds => "Total time (s)",
            Self::Seconds => "Time in flight (s)",
            Self::Completed => "Share of levels finished",
            Self::Deaths => "Crashes",
            Self::Frustration => "Crashes plus hits",
            Self::WastedPresses => "Wasted presses",
            Self::NetPerformance => "Net performance",
            Self::WastedMoves => "Wasted moves",
            Self::ThinkingSeconds => "Time on the map (s)",
            Self::MovesTried => "Moves tried on the map",
            Self::HintsUsed => "Hints used",
            Self::BestMoveShare => "Share of best moves",
            Self::FirstWrongMove => "Number of the first wrong move",
            Self::FirstMoveSeconds => "Time to the first move (s)",
            Self::PlanComplete => "Share of plans complete at take-off",
            Self::LookingSeconds => "Time looking before take-off (s)",
        }
    }

    /// Whether each level gives a yes or a no.
    pub fn is_yes_or_no(self) -> bool {
        matches!(self, Self::Completed | Self::PlanComplete)
    }

    /// Whether only people can give this measure. Simulated pilots have no map, and no real time.
    pub fn needs_people(self) -> bool {
        use Measure::*;
        matches!(
            self,
            ThinkingSeconds
                | MovesTried
                | HintsUsed
                | FirstMoveSeconds
                | PlanComplete
                | LookingSeconds
        )
    }
}
