//! The search's changes to a layout's puzzle, and the repairs that follow each.

use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom};

use super::{Flaw, Locking};
use crate::graph::space::{Rooms, Space};
use crate::graph::{Button, Color, RoomGraph, RoomId, State};
use crate::random::Random;

impl Locking<'_> {
    pub(super) fn change(&self, graph: &mut RoomGraph, people: &mut [RoomId], random: &mut Random) {
        let color = self.palette().choose(random).copied().unwrap_or(Color::EXIT);
        let room = RoomId(random.random_range(0..graph.rooms));
        let free_doors = (0..graph.doors.len()).filter(|&index| !self.pins.doors[index].is_pinned);
        let free_button = (0..graph.buttons.len())
            .filter(|&index| self.may_have(graph.buttons[index]))
            .choose(random);
        match (random.random_range(0..100), free_button) {
            (0..35, _) => {
                if let Some(index) = free_doors.choose(random) {
                    graph.doors[index].color = Some(color);
                }
            }
            (35..45, _) => {
                if let Some(index) =
                    free_doors.filter(|&index| graph.doors[index].color.is_some()).choose(random)
                {
                    graph.doors[index].color = None;
                }
            }
            (45..70, Some(index)) => {
                let old = graph.buttons.swap_remove(index);
                let beside =
                    graph.doors.iter().filter_map(|door| door.beyond(old.room)).choose(random);
                self.add_one(graph, beside.into_iter().map(|room| Button { room, ..old }), random);
            }
            (70..85, Some(index)) => _ = graph.buttons.swap_remove(index),
            (85..90, _) if self.may_wait_in(room) && !people.contains(&room) => {
                // A person is never moved out of a dead end, because nothing else would bring the player
                // there.
                let is_passage = |room: RoomId| {
                    graph.doors.iter().filter_map(|door| door.beyond(room)).count() > 1
                };
                let movable = people.iter_mut().filter(|old| {
                    self.may_wait_in(**old) && (is_passage(**old) || !is_passage(room))
                });
                if let Some(old) = movable.choose(random) {
                    *old = room;
                }
            }
            _ => _ = self.add_one(graph, [Button { room, color }].into_iter(), random),
        }
    }

    /// Adds one of `options`, in a room with as few buttons as any. Returns whether it could.
    fn add_one(
        &self,
        graph: &mut RoomGraph,
        options: impl Iterator<Item = Button>,
        random: &mut Random,
    ) -> bool {
        let crowd = |button: &Button| {
            graph.buttons.iter().filter(|other| other.room == button.room).count()
        };
        let options =
            options.filter(|&button| self.may_have(button) && !graph.buttons.contains(&button));
        let emptiest = itertools::Itertools::min_set_by_key(options, crowd);
        graph.buttons.extend(emptiest.choose(random));
        !emptiest.is_empty()
    }

    /// Mends up to `most` flaws.
    pub(super) fn repair(&self, graph: &mut RoomGraph, most: usize, random: &mut Random) {
        for _ in 0..most {
            let space = Space::of(graph);
            let Some(&flaw) = graph.flaws_in(&space).choose(random) else { return };
            let buttons_in = |rooms: Rooms| {
                rooms.each().flat_map(|room| {
                    self.palette().iter().map(move |&color| Button { room, color })
                })
            };
            match flaw {
                Flaw::Shut(door) => {
                    let reached = space.reachable().rooms();
                    let near = space.area(State { room: door.a, active: door.color }) & reached;
                    self.add_one(
                        graph,
                        buttons_in(near).filter(|button| Some(button.color) == door.color),
                        random,
                    );
                }
                Flaw::Trap(state) => {
                    let alive = space.alive();
                    let area = space.area(state);

                    let ways_out =
                        buttons_in(area).filter(|button| alive.contains(button.pressed()));
                    if !self.add_one(graph, ways_out, random) {
                        let ways_on = buttons_in(area)
                            .filter(|button| !(space.area(button.pressed()) - area).is_empty());
                        self.add_one(graph, ways_on, random);
                    }
                }
                Flaw::Idle(button) if self.may_have(button) => {
                    graph.buttons.retain(|&other| other != button)
                }
                Flaw::Idle(button) => {
                    let others = buttons_in(space.area(State { room: button.room, active: None }));
                    self.add_one(graph, others.filter(|other| other.color != button.color), random);
                }
            }
        }
    }
}
