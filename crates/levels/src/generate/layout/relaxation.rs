//! Lays out any planar graph. Tutte's method gives a drawing with no crossings, and forces then shrink it
//! until the rooms touch. In one step a point moves less than a third of its distance to any link, so it
//! never crosses one. Each door is a point too, at which its link may bend. Lengths are in cells.

use glam::{DVec2, Vec2};
use petgraph::graph::UnGraph;

use crate::generate::shapes::RoomShape;
use crate::generate::{stress, untangling};
use crate::graph::Door;
use crate::random::Random;

const ROUNDS: u32 = 600;
/// The last rounds have no gravity, so that nothing stays squeezed.
const SETTLING_ROUNDS: u32 = 120;
const LONGEST_STEP: f64 = 1.5;
const MOMENTUM: f64 = 0.85;
/// The space that a door needs around it, for its two fronts.
const DOOR_RADIUS: f64 = 2.7;
/// The least distance from a corridor's line to another room's door, and the least distance to another room.
const CORRIDOR_GAP: f64 = 4.6;
/// The least distance from a corridor's line to one of its own rooms or doors, which it may overlap.
const OWN_GAP: f64 = 1.5;
/// The push for each cell of overlap.
const PUSH: f64 = 0.12;
/// The pull for each cell of stretch.
const PULL: f64 = 0.06;
/// The pull has this limit, so that it cannot crush a room.
const MOST_PULL: f64 = 0.1;
const GRAVITY: f64 = 0.012;
/// The way from the start room to the exit is a line this long, which nothing crosses.
const EXIT_RAY: f64 = 2000.0;

/// What to draw, and how.
pub(super) struct DrawingRequest<'a> {
    pub links: &'a UnGraph<(), ()>,
    pub doors: &'a [Door],
    pub shapes: &'a [RoomShape],
    /// The direction of the exit.
    pub outward: Vec2,
    /// Gravity pulls the drawing towards this ratio of width to height.
    pub aspect: f32,
    /// Multiplies every gap.
    pub slack: f32,
}

pub(super) struct Drawing {
    pub rooms: Vec<Vec2>,
    pub doors: Vec<Vec2>,
}

/// A point that forces move: a room, a door, or the far end of the line to the exit.
#[derive(Clone, Copy)]
struct Body {
    at: DVec2,
    radii: DVec2,
    /// For a door, the indices of its two rooms. For a room, its own index twice.
    rooms: [usize; 2],
    velocity: DVec2,
    force: DVec2,
}

/// The line from a room to one of its doors. Both are given by their indices in the list of bodies.
#[derive(Clone, Copy)]
struct Spoke {
    room: usize,
    door: usize,
}

/// How far a body may move toward a spoke in one step, or a spoke's end toward a body.
struct Limit {
    body: usize,
    toward: DVec2,
    most: f64,
}

struct World {
    limits: Vec<Limit>,
    /// The rooms, then the doors, and last the far end of the line to the exit.
    bodies: Vec<Body>,
    /// The last spoke is the line to the exit.
    spokes: Vec<Spoke>,
    rooms: usize,
    slack: f64,
}

impl Body {
    fn new(at: DVec2, radii: DVec2, rooms: [usize; 2]) -> Self {
        Self { at, radii, rooms, velocity: DVec2::ZERO, force: DVec2::ZERO }
    }

    /// The distance from the body's middle to its rim, along the unit vector `way`.
    fn reach(&self, way: DVec2) -> f64 {
        (way / self.radii).length_recip()
    }
}

impl DrawingRequest<'_> {
    pub fn draw(&self, random: &mut Random) -> Drawing {
        let mut world = self.untangled(random);
        let outward = self.outward.as_dvec2();
        let squeeze = DVec2::new(1.0 / f64::from(self.aspect), self.aspect.into());
        for round in 0..ROUNDS {
            let fade =
                (f64::from(ROUNDS - round) / f64::from(SETTLING_ROUNDS) - 1.0).clamp(0.0, 1.0);
            // Pull and gravity start strong, to gather the rooms from the wide circle.
            let left = f64::from(ROUNDS - round) / f64::from(ROUNDS);
            world.begin_round(outward, GRAVITY * (fade + 8.0 * left * left * left) * squeeze);
            world.pull_spokes(MOST_PULL * (0.3 + 3.0 * left * left) / libm::pow(world.slack, 4.0));
            world.part_bodies();
            world.keep_off_spokes();
            world.step();
        }
        let mut points = world.bodies.iter().map(|body| body.at.as_vec2());
        Drawing {
            rooms: points.by_ref().take(world.rooms).collect(),
            doors: points.take(self.doors.len()).collect(),
        }
    }

    fn untangled(&self, random: &mut Random) -> World {
        let rooms = self.shapes.len();
        let slack = f64::from(self.slack);
        let largest = self
            .shapes
            .iter()
            .fold(0.0, |most, shape| f64::from(shape.radii.max_element()).max(most));
        let turn = self.outward.as_dvec2() * (8.0 + 0.9 * rooms as f64).max(3.0 * largest);
        let points = untangling::draw_exactly(self.links, &stress::springs(self.links), random);
        let room = |room: usize| {
            Body::new(turn.rotate(points[room]), self.shapes[room].radii.as_dvec2(), [room; 2])
        };
        let mut bodies: Vec<Body> = (0..rooms).map(room).collect();
        let mut spokes: Vec<Spoke> = Vec::new();
        for twins in self.doors.chunk_by(|one, other| (one.a, one.b) == (other.a, other.b)) {
            let ends = [twins[0].a.index(), twins[0].b.index()];
            let [from, to] = ends.map(|room| bodies[room].at);
            // Parallel doors start side by side, nearer to their link than any other room is.
            let others = (0..rooms).filter(|room| !ends.contains(room));
            let nearest =
                others.map(|room| (bodies[room].at - from).perp_dot((to - from).normalize()).abs());
            let aside = (to - from).perp().normalize()
                * nearest.filter(|&gap| gap > 1e-9).fold(1.0, f64::min)
                / 50.0;
            for twin in 0..twins.len() {
                spokes.extend(ends.map(|room| Spoke { room, door: bodies.len() }));
                bodies.push(Body::new(
                    from.midpoint(to) + aside * twin as f64,
                    DVec2::splat(DOOR_RADIUS * slack),
                    ends,
                ));
            }
        }
        spokes.push(Spoke { room: 0, door: bodies.len() });
        bodies.push(Body::new(DVec2::ZERO, DVec2::ONE, [0; 2]));
        World { limits: Vec::new(), bodies, spokes, rooms, slack }
    }
}

impl World {
    /// Every body but the far end of the line to the exit, which is fixed.
    fn movable(&self) -> usize {
        self.bodies.len() - 1
    }

    /// Gravity draws the rooms together, and the start room to the side that it leaves by.
    fn begin_round(&mut self, outward: DVec2, gravity: DVec2) {
        let start = self.bodies[0].at;
        let last = self.movable();
        self.bodies[last].at = start + outward * EXIT_RAY;
        for body in &mut self.bodies {
            body.force = DVec2::ZERO;
        }
        let middle =
            self.bodies[..self.rooms].iter().map(|body| body.at).sum::<DVec2>() / self.rooms as f64;
        let mut beyond: f64 = 0.0;
        for body in &mut self.bodies[1..self.rooms] {
            body.force += (middle - body.at).normalize_or_zero() * gravity;
            beyond = beyond.max((body.at - start).dot(outward));
        }
        let lead = outward * (PULL * beyond).min(2.0 * MOST_PULL);
        self.bodies[0].force += lead;
    }

    fn pull_spokes(&mut self, most: f64) {
        for &Spoke { room, door } in &self.spokes[..self.spokes.len() - 1] {
            let (way, length) =
                (self.bodies[door].at - self.bodies[room].at).normalize_and_length();
            let stretch = length - self.bodies[room].reach(way);
            let force =
                way * if stretch > 0.0 { (PULL * stretch).min(most) } else { PUSH * stretch };
            self.bodies[room].force += force;
            self.bodies[door].force -= force;
        }
    }

    fn part_bodies(&mut self) {
        for second in 1..self.movable() {
            let (earlier, later) = self.bodies.split_at_mut(second);
            let other = &mut later[0];
            for (first, body) in earlier.iter_mut().enumerate() {
                let apart = other.at - body.at;
                if apart.abs().cmplt(body.radii + other.radii).all()
                    && !other.rooms.contains(&first)
                {
                    let (way, length) = apart.normalize_and_length();
                    let force = way * PUSH * (body.reach(way) + other.reach(way) - length).max(0.0);
                    body.force -= force;
                    other.force += force;
                }
            }
        }
    }

    fn keep_off_spokes(&mut self) {
        let gap = CORRIDOR_GAP * self.slack;
        for &Spoke { room, door } in &self.spokes {
            let from = self.bodies[room].at;
            let to = self.bodies[door].at;
            let along = to - from;
            let middle = from.midpoint(to);
            let near = along.abs() / 2.0 + gap.max(3.0 * LONGEST_STEP);
            for index in 0..self.movable() {
                let body = &self.bodies[index];
                if (body.at - middle).abs().cmpgt(near + body.radii).any()
                    || index == room
                    || index == door
                {
                    continue;
                }
                let share = ((body.at - from).dot(along) / along.length_squared()).clamp(0.0, 1.0);
                let (way, length) = (body.at - from - along * share).normalize_and_length();
                let is_own = body.rooms.contains(&room) || self.bodies[door].rooms.contains(&index);
                let wanted = if is_own {
                    OWN_GAP
                } else if index < self.rooms {
                    gap.max(0.8 * body.reach(way) + gap / 3.0)
                } else {
                    gap
                };
                // The force has no upper limit, so that other bodies can never press this one onto a spoke.
                let force = way * PUSH * (wanted - length).max(0.0) * (wanted / length).min(1e6);
                for (body, part, toward) in
                    [(index, 1.0, -way), (room, share - 1.0, way), (door, -share, way)]
                {
                    self.bodies[body].force += force * part;
                    if length < 3.0 * LONGEST_STEP {
                        self.limits.push(Limit { body, toward, most: length / 3.0 });
                    }
                }
            }
        }
    }

    /// Moves each body. It first slides along any spoke that is in its way, and then stops short of any that
    /// still is.
    fn step(&mut self) {
        for body in &mut self.bodies {
            body.velocity = (MOMENTUM * body.velocity + body.force).clamp_length_max(LONGEST_STEP);
        }
        for &Limit { body, toward, most } in &self.limits {
            let velocity = &mut self.bodies[body].velocity;
            *velocity -= toward * (velocity.dot(toward) - most).max(0.0);
        }
        for Limit { body, toward, most } in self.limits.drain(..) {
            let velocity = &mut self.bodies[body].velocity;
            if velocity.dot(toward) > most {
                *velocity *= most / velocity.dot(toward);
            }
        }
        for body in &mut self.bodies {
            body.at += body.velocity;
        }
    }
}
