//! Things that stay where they are: gates, breakable rock, platforms, buttons, pads, hearts and exits.

use std::f32::consts::FRAC_PI_2;

use bevy::prelude::*;

use super::Clock;
use super::batch::{Batch, Depth, tint};
use super::light::Lamps;
use crate::game::session::{Happening, Session};
use crate::game::sim::GatePlan;
use crate::level::measures::TILE;
use crate::level::picture::art::{Cel, Sheet, Tint};
use crate::level::{ObjectId, ObjectKind};
use crate::random::scramble;

const GATE_SECONDS: f32 = 0.35;
const DAYLIGHT: Tint = Tint::hex(0xfff3c9);
const PAD_LIGHT: Tint = Tint::hex(0xffb457);

pub(super) fn draw(
    mut openness: Local<Vec<f32>>,
    mut happenings: MessageReader<Happening>,
    mut batch: ResMut<Batch>,
    mut lamps: ResMut<Lamps>,
    session: Res<Session>,
    clock: Res<Clock>,
) {
    let (sim, level) = (session.sim(), session.level());
    if happenings.read().filter(|happening| matches!(happening, Happening::Began)).count() > 0 {
        openness.clear();
    }
    openness.resize(sim.barriers.gates.len(), 0.0);
    for ((plan, gate), open) in
        sim.course.gates.iter().zip(&sim.barriers.gates).zip(openness.iter_mut())
    {
        *open = (*open + if gate.is_open { clock.delta } else { -clock.delta } / GATE_SECONDS)
            .clamp(0.0, 1.0);
        draw_gate(&mut batch, plan, *open);
        // The gate itself stops light, so each side has its own lamp.
        let beside = Vec2::new(plan.bounds.width as f32, plan.bounds.height as f32) * 4.0 + 5.0;
        let across = if plan.bounds.width < plan.bounds.height {
            beside.with_y(0.0)
        } else {
            beside.with_x(0.0)
        };
        [across, -across]
            .into_iter()
            .for_each(|side| lamps.add(plan.bounds.pixels().centre() + side, 10.0));
    }
    for tile in sim.barriers.breakable.tiles() {
        batch.cel(
            Sheet::Breakable.cel(scramble(tile.x, tile.y, 0) as usize),
            tile.centre(),
            Depth::Fixtures,
        );
    }

    for (id, object) in (0..).map(ObjectId).zip(level.objects()) {
        let at = object.centre();
        let bob = Vec2::Y * (1.5 * clock.wave(0.6)).round();
        match object.kind {
            ObjectKind::Platform => _ = batch.cel(Sheet::Platform.cel(0), at, Depth::Fixtures),
            ObjectKind::Button { color } => {
                let is_active = sim.active == Some(color);
                batch.cel(
                    Sheet::Button.cel(2 * color.index() + usize::from(is_active)),
                    at,
                    Depth::Fixtures,
                );
                batch.cel(
                    Cel::emblem(color),
                    at - Vec2::Y * 14.5 + if is_active { Vec2::Y * 2.0 } else { bob },
                    Depth::Fixtures,
                );
                batch.halo(
                    at,
                    38.0,
                    tint(Tint::of_door(Some(color))).with_alpha(if is_active { 0.5 } else { 0.2 }),
                );
                lamps.add(at - Vec2::Y * 8.0, 10.0);
            }
            ObjectKind::FuelPad => {
                batch.cel(Sheet::FuelPad.cel(clock.count(1.5)), at, Depth::Fixtures);
                batch.halo(at, 40.0, tint(PAD_LIGHT).with_alpha(0.16));
                lamps.add(at, 10.0);
            }
            ObjectKind::Heart if sim.hearts.contains(&id) => {
                batch.cel(Sheet::Heart.cel(0), at + bob, Depth::Fixtures);
                batch.halo(at, 20.0, tint(Tint::hex(0xf0384f)).with_alpha(0.3));
                lamps.add(at, 7.0);
            }
            ObjectKind::Exit => {
                batch.halo(at, 90.0, tint(DAYLIGHT).with_alpha(0.9));
                lamps.add(at, 18.0);
            }
            _ => {}
        }
    }
}

/// `open` runs from 0 to 1. An open gate leaves a faint trace, so that its color can still be read.
fn draw_gate(batch: &mut Batch, gate: &GatePlan, open: f32) {
    let area = gate.bounds.pixels();
    let (centre, is_upright) = (area.centre(), area.size.width < area.size.height);
    let along = if is_upright { Vec2::Y } else { Vec2::X };
    let half = area.size.vector().dot(along) / 2.0;
    let is_slab = gate.tiles.len() as i32 == gate.bounds.area();
    let color = tint(Tint::of_door(Some(gate.color)));
    let cel = Sheet::Gate.cel(gate.color.index());
    batch.halo(centre, half + 22.0, color.with_alpha(0.3 - 0.15 * open));
    for tile in &gate.tiles {
        let at = tile.centre();
        if open > 0.0 {
            batch.cel(cel, at, Depth::Halo).color = Color::WHITE.with_alpha(0.05);
        }
        // A slab parts in the middle and slides into the rock. A blob of door tiles shrinks away.
        let slid = at + along * (at - centre).dot(along).signum() * open * (half + TILE as f32);
        if is_slab && (slid - centre).dot(along).abs() < half + TILE as f32 / 2.0 {
            batch.cel(cel, slid, Depth::Gates);
        } else if !is_slab && open < 1.0 {
            batch.cel(cel, at, Depth::Gates).size *= 1.0 - open;
        }
    }
    for end in [-1.0, 1.0]
        .into_iter()
        .filter(|_| is_slab && gate.bounds.width.min(gate.bounds.height) <= 2)
    {
        let jamb = batch.cel(
            Sheet::Jamb.cel(gate.color.index()),
            centre + along * end * (half + 2.0),
            Depth::Fixtures,
        );
        jamb.angle = if is_upright { 0.0 } else { FRAC_PI_2 };
    }
    batch.cel(Cel::emblem(gate.color), centre, Depth::Gates).color =
        Color::WHITE.with_alpha(1.0 - 0.8 * open);
}
