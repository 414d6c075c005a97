//! Icicles, flame vents and beams, which warn and then hurt.

use bevy::prelude::*;
use rescue_levels::level::hazards::{Beat, Hazard};
use rescue_levels::level::measures::HULL;

use super::health::Harm;
use super::{
    Cue, CueKind, CurrentCourse, CurrentSwitches, Hull, LevelObject, Position, SimStep, SimSystems,
};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(SimStep, act.after(SimSystems::Shots).before(SimSystems::People));
}

#[derive(Component)]
pub struct Cycle {
    pub hazard: Hazard,
    /// Where the hazard is in its cycle, or `None` while it skips one. It skips any cycle whose warning began
    /// before it had power, so it never hurts without a whole warning.
    pub beat: Option<Beat>,
}

fn act(
    mut cycles: Query<(&LevelObject, &mut Cycle)>,
    hull: Single<&Position, With<Hull>>,
    switches: Res<CurrentSwitches>,
    course: Res<CurrentCourse>,
    mut harm: Harm,
) {
    for (_, mut cycle) in cycles.iter_mut().sort::<&LevelObject>() {
        let Cycle { hazard, beat: before } = *cycle;
        let beat = hazard.beat(harm.flight.tick.0);
        let joins_in = before.is_some() || matches!(beat, Beat::Calm(_));
        cycle.beat = Some(beat).filter(|_| joins_in && hazard.has_power(switches.0));
        let cue = match cycle.beat {
            Some(Beat::Warning(0.0)) => Some(CueKind::HazardWarning),
            Some(Beat::Harm(0.0)) => Some(CueKind::HazardStrike),
            _ => None,
        };
        harm.cues.write_batch(cue.map(|kind| Cue { kind, at: hazard.object.centre() }));
        if let Some(area) = cycle.beat.and_then(|beat| hazard.harm(beat))
            && course.level.frame().touch(hull.current, HULL, area.centre(), area.size)
        {
            harm.hurt(hazard.spec.cause, hull.current);
        }
    }
}

#[cfg(test)]
mod tests {
    use rescue_levels::graph::Color;
    use rescue_levels::level::{Object, ObjectKind, Pixel, sketch};
    use rescue_study::play::{Cause, EventKind, Intent};

    use crate::game::Flight;

    /// The tick and the cause of the first hit on a hull that stays in the hazard's box.
    fn first_hit(symbol: char, shift: i32, button: Option<Color>) -> Option<(u32, Cause)> {
        let mut level = sketch::level(&["#####", &format!("#.{symbol}.#"), "#####"]);
        level.objects[0].at.x += shift;
        level.start = level.objects[0].at + Pixel::new(-8, 16);
        level.objects.extend(button.map(|color| {
            Object::new(ObjectKind::Button { color }, level.start + Pixel::new(0, 8))
        }));
        let mut flight = Flight::new(&level);
        (1..600).find_map(|tick| {
            flight.step(Intent::default()).iter().find_map(|event| match event.kind {
                EventKind::Damage { cause } => Some((tick, cause)),
                _ => None,
            })
        })
    }

    #[test]
    fn each_hazard_gives_a_whole_warning_wherever_its_cycle_starts_and_the_log_names_it() {
        for (symbol, cause) in [('I', Cause::Icicle), ('V', Cause::Vent), ('R', Cause::Beam)] {
            for shift in -17..18 {
                let (tick, logged) = first_hit(symbol, shift, Some(Color::Red)).unwrap();
                assert!(tick > 48 && logged == cause, "{symbol} {shift}: {tick} {logged:?}");
            }
        }
    }

    #[test]
    fn a_beam_is_harmless_while_its_doors_are_shut() {
        assert_eq!([first_hit('R', 0, None), first_hit('R', 0, Some(Color::Blue))], [None, None]);
    }
}
