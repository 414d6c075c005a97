//! Makes the caves that an expedition offers next, while the one before them is flown.

use std::sync::Arc;

use bevy::prelude::*;
use rescue_levels::generate::Request;
use rescue_levels::level::{Level, PuzzleGraph};

use super::rules::Cave;
use super::{Chosen, ExpeditionLevel, Expeditions};
use crate::background::work::Generate;
use crate::background::{BackgroundTask, Pool};
use crate::game::session::{Directing, Session};
use crate::game::states::{Page, Submenu};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Offers>().add_systems(Update, prefetch.after(Directing));
}

/// A cave that is ready to be flown.
pub struct Offer {
    /// The cave. If the seed that was asked for gave no level, its request has a later seed.
    pub cave: Cave,
    pub level: Arc<Level>,
    pub par: u32,
}

struct Order {
    wanted: Cave,
    tried: Request,
    task: BackgroundTask<Option<Offer>>,
    made: Option<Offer>,
}

impl Order {
    fn new(wanted: Cave, tried: Request) -> Self {
        let task = BackgroundTask::generate(Pool::Compute, Generate(tried), move |generated| {
            let level = Some(generated.ok()?.level).filter(|level| wanted.accepts(level))?;
            let par = PuzzleGraph::of(&level).ok()?.par();
            let cave = Cave { request: tried, ..wanted };
            Some(Offer { cave, level: level.into(), par })
        });
        Self { wanted, tried, task, made: None }
    }
}

#[derive(Resource, Default)]
pub struct Offers(Vec<Order>);

impl Offers {
    /// `None` while it is being made.
    pub fn get(&self, cave: Cave) -> Option<&Offer> {
        let mut made = self.0.iter().filter_map(|order| Some((order.wanted, order.made.as_ref()?)));
        made.find(|(wanted, offer)| cave == *wanted || cave == offer.cave).map(|(_, offer)| offer)
    }
}

fn prefetch(
    mut offers: ResMut<Offers>,
    expeditions: Res<Expeditions>,
    chosen: Res<Chosen>,
    session: Option<Res<Session>>,
    page: Res<State<Page>>,
) {
    let is_flown =
        session.is_some_and(|session| session.mission.of_mode::<ExpeditionLevel>().is_some());
    let is_wanted = is_flown || **page == Submenu::Expedition.into();
    let Some(expedition) =
        expeditions.shown(*chosen).filter(|_| is_wanted).map(|id| &expeditions.all[&id])
    else {
        return;
    };
    let mut wanted: Vec<Cave> =
        expedition.current_cave().into_iter().chain(expedition.next_caves()).collect();
    wanted.retain(|_| !expedition.is_over());
    let is_for = |order: &Order, cave: Cave| cave == order.wanted || cave.request == order.tried;
    offers.0.retain(|order| wanted.iter().any(|&cave| is_for(order, cave)));
    for cave in wanted {
        if !offers.0.iter().any(|order| is_for(order, cave)) {
            offers.0.push(Order::new(cave, cave.request));
        }
    }
    for order in &mut offers.0 {
        match order.task.poll() {
            Some(None) => *order = Order::new(order.wanted, order.tried.later(1)),
            Some(made) => order.made = made,
            None => {}
        }
    }
}
