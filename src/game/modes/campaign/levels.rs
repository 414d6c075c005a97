//! The levels that are built in, and their medals.

use std::sync::LazyLock;

use rescue_levels::generate::Request;
use rescue_levels::level::Theme;
use rescue_levels::level::picture::art::{Cel, Sheet};
use rescue_study::{LevelId, Tick};
use serde::Deserialize;

use crate::game::profile::{Progress, Record};

macro_rules! level_files {
    ($($name:literal)*) => { [$(include_str!(concat!("../../../../levels/", $name, ".json"))),*] };
}

/// The tutorial, then the first campaign.
const FILES: [&str; 13] =
    level_files!("tutorial" "01" "02" "03" "04" "05" "06" "07" "08" "09" "10" "11" "12");

/// A line of `levels/index.json`, which lists [`FILES`], or of a later campaign's index.
#[derive(Deserialize)]
pub struct Listing {
    pub name: String,
    pub id: LevelId,
    /// The times to beat, in seconds.
    pub gold: u32,
    pub silver: u32,
    pub depth: u32,
    pub plans: u32,
    /// The level's code. `None` if the level is a file.
    code: Option<String>,
    /// The idea that it teaches.
    pub lesson: Option<String>,
}

fn read(index: &str) -> Vec<Listing> {
    serde_json::from_str(index).expect("a test reads the index")
}

static FIRST: LazyLock<Vec<Listing>> =
    LazyLock::new(|| read(include_str!("../../../../levels/index.json")));
static SECOND: LazyLock<Vec<Listing>> =
    LazyLock::new(|| read(include_str!("../../../../levels/second-campaign.json")));

static CURRENT: LazyLock<Vec<Listing>> =
    LazyLock::new(|| read(include_str!("../../../../levels/campaign.json")));

/// Levels of the current campaign that share a theme.
pub struct Chapter {
    pub name: &'static str,
    pub theme: Theme,
    /// What is new in this chapter.
    pub subject: &'static str,
}

impl Chapter {
    pub const ALL: [Self; 4] = [
        Self { name: "The Moss Caves", theme: Theme::Moss, subject: "buttons" },
        Self { name: "The Frost Caves", theme: Theme::Frost, subject: "drafts" },
        Self { name: "The Ember Caves", theme: Theme::Ember, subject: "the cell" },
        Self { name: "The Fort", theme: Theme::Fort, subject: "all together" },
    ];

    pub fn levels(&self) -> impl Iterator<Item = CampaignLevel> {
        Campaign::Current
            .levels()
            .filter(|level| level.request().and_then(|request| request.theme) == Some(self.theme))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Campaign {
    Current,
    /// An earlier campaign, of buttons alone.
    Second,
    /// An earlier campaign, whose levels have one plan each.
    First,
}

/// The tutorial, or a level of a campaign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CampaignLevel {
    campaign: Campaign,
    /// Counted from 1. The tutorial is 0.
    number: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medal {
    Bronze,
    Silver,
    Gold,
}

impl Campaign {
    /// Such as "3 / 28".
    pub fn share_done(self, progress: &Progress) -> String {
        let done = self.levels().filter(|level| level.record(progress).is_some()).count();
        format!("{done} / {}", self.levels().count())
    }

    pub fn levels(self) -> impl Iterator<Item = CampaignLevel> {
        let length = match self {
            Self::Current => CURRENT.len(),
            Self::Second => SECOND.len(),
            Self::First => FIRST.len() - 1,
        };
        (1..=length).map(move |number| CampaignLevel { campaign: self, number })
    }
}

impl CampaignLevel {
    pub const TUTORIAL: Self = Self { campaign: Campaign::First, number: 0 };

    pub fn next(self) -> Option<Self> {
        let campaign = if self == Self::TUTORIAL { Campaign::Current } else { self.campaign };
        campaign.levels().nth(self.number)
    }

    /// The level that Continue opens. It is the tutorial until any built-in level is done. Then it is the level
    /// after the furthest one done, or else the first that was skipped. `None` once the campaign is finished.
    pub fn to_continue(progress: &Progress) -> Option<Self> {
        let is_done = |level: &Self| level.record(progress).is_some();
        let built_in = [Campaign::Current, Campaign::Second, Campaign::First]
            .into_iter()
            .flat_map(Campaign::levels);
        if !built_in.chain([Self::TUTORIAL]).any(|level| is_done(&level)) {
            return Some(Self::TUTORIAL);
        }
        let furthest = Campaign::Current.levels().filter(is_done).last();
        furthest
            .and_then(Self::next)
            .or_else(|| Campaign::Current.levels().find(|level| !is_done(level)))
    }

    pub fn ends_a_chapter(self) -> bool {
        let theme = |level: Self| level.request().and_then(|request| request.theme);
        self.campaign == Campaign::Current && self.next().and_then(theme) != theme(self)
    }

    pub fn is_finale(self) -> bool {
        self.campaign == Campaign::Current && self.next().is_none()
    }

    pub fn record(self, progress: &Progress) -> Option<&Record> {
        progress.records.get(&self.listing().id)
    }

    /// The level's small picture. Only the current campaign's levels have one.
    pub fn thumbnail(self) -> Option<Cel> {
        (self.campaign == Campaign::Current).then(|| Sheet::Thumbnail.cel(self.number - 1))
    }

    pub fn number(self) -> usize {
        self.number
    }

    pub fn title(self) -> String {
        let name = &self.listing().name;
        if self == Self::TUTORIAL { name.clone() } else { format!("{}. {name}", self.number) }
    }

    pub fn listing(self) -> &'static Listing {
        match self.campaign {
            Campaign::Current => &CURRENT[self.number - 1],
            Campaign::Second => &SECOND[self.number - 1],
            Campaign::First => &FIRST[self.number],
        }
    }

    /// The text of the level's file. `None` for a level that is generated from a request.
    pub fn file(self) -> Option<&'static str> {
        (self.campaign == Campaign::First).then(|| FILES[self.number])
    }

    pub fn request(self) -> Option<Request> {
        self.listing().code.as_ref()?.parse().ok()
    }

    pub fn medal(self, time: Tick) -> Medal {
        match time.seconds() {
            seconds if seconds <= self.listing().gold as f32 => Medal::Gold,
            seconds if seconds <= self.listing().silver as f32 => Medal::Silver,
            _ => Medal::Bronze,
        }
    }
}
