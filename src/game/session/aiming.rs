//! Finds levels of a given difficulty off the main thread, starting as soon as the next is known.

use std::sync::Arc;

use bevy::prelude::*;

use super::{Loader, Session};
use crate::difficulty::{Aim, Model, Steered};
use crate::game::background::Background;
use crate::game::profile::Notice;
use crate::generate::GenerateError;

#[derive(Resource)]
pub struct Predictor(pub Arc<Model>);

impl Default for Predictor {
    fn default() -> Self {
        Self(Model::built_in().clone().into())
    }
}

#[derive(Resource, Default)]
pub(super) struct Aiming(Background<Aim, Result<Steered, GenerateError>>);

pub(super) fn steer(
    mut aiming: ResMut<Aiming>,
    mut loader: ResMut<Loader>,
    mut notices: MessageWriter<Notice>,
    session: Option<Res<Session>>,
    predictor: Res<Predictor>,
) {
    let wanted = loader.wanted_aim();
    let ahead = session
        .filter(|session| session.is_cleared && loader.is_idle())
        .and_then(|session| session.next()?.aim());
    let Some(aim) = wanted.or(ahead) else { return aiming.0.clear() };
    let model = predictor.0.clone();
    let done = aiming.0.get(aim, move |cancel| aim.steer_with(&model, cancel, |_| {}));
    if let Some(done) = done.filter(|_| wanted.is_some()) {
        notices.write_batch(
            done.iter().filter_map(|steered| steered.shortfall(aim.target)).map(Notice::Long),
        );
        loader
            .deliver(done.clone().map(|steered| steered.level).map_err(|error| error.to_string()));
    }
}
