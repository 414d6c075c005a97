use rand::RngExt;
use rescue_platform::threads::Cancel;

use super::*;
use crate::graph::State;
use crate::random::stream;

/// A random tree with a few more doors, and a few pins.
fn pins(seed: u64, rooms: u8) -> Pins {
    let mut random = stream(seed, "pins", 0);
    let mut doors: Vec<Door> = (1..rooms)
        .map(|room| {
            Door::new(RoomId(room - random.random_range(1..=room.min(4))), RoomId(room), None)
        })
        .collect();
    doors.extend(
        (0..rooms - 5).step_by(7).map(|room| Door::new(RoomId(room), RoomId(room + 5), None)),
    );
    let mut pins = Pins {
        doors: doors
            .into_iter()
            .map(|door| DoorPin { door, is_pinned: false, draft_to: None })
            .collect(),
        rooms: vec![RoomPin::default(); rooms.into()],
    };
    pins.doors[2].is_pinned = true;
    pins.doors[4] = DoorPin {
        door: Door { color: Some(Color::Red), ..pins.doors[4].door },
        is_pinned: true,
        draft_to: None,
    };
    pins.rooms[3] =
        RoomPin { buttons: Some(vec![]), people: Some(2), enemies: None, ..RoomPin::default() };
    pins.rooms[5] = RoomPin {
        buttons: Some(vec![Color::Green]),
        people: Some(0),
        enemies: None,
        ..RoomPin::default()
    };
    pins
}

fn reach(graph: &RoomGraph, from: State) -> Vec<State> {
    let (mut seen, mut next) = (vec![from], 0);
    while let Some(&state) = seen.get(next) {
        for state in graph.successors(state) {
            if !seen.contains(&state) {
                seen.push(state);
            }
        }
        next += 1;
    }
    seen
}

#[test]
fn a_puzzle_keeps_its_pins_and_a_plain_search_finds_every_room_in_reach_of_every_state() {
    for (seed, rooms) in (0..).zip([9, 12, 20, 33, 80]) {
        let pins = pins(seed, rooms);
        let locking = Locking::new(&pins, 3, PuzzleTarget::STANDARD);
        let Locked { graph, people, measures, .. } = locking
            .solve(
                Search::Mcts,
                &Budget::new(1500, Cancel::default()),
                &mut stream(seed, "locks", 0),
            )
            .unwrap();
        assert_eq!(measures, graph.measures(&people).ok());
        assert!(measures.unwrap().depth >= 4, "{rooms}: {measures:?}");
        for (pin, door) in pins.doors.iter().zip(graph.doors()) {
            assert_eq!(pin.door, if pin.is_pinned { *door } else { Door { color: None, ..*door } });
        }
        let own = |room| {
            graph
                .buttons()
                .iter()
                .filter(|button| button.room == RoomId(room))
                .map(|button| button.color)
                .collect::<Vec<_>>()
        };
        assert_eq!(
            (own(3), own(5), own(0).contains(&Color::EXIT)),
            (vec![], vec![Color::Green], false)
        );
        assert!(people.contains(&RoomId(3)) && !people.contains(&RoomId(5)));
        for state in reach(&graph, State::START) {
            let onward = reach(&graph, state);
            assert!(
                onward.contains(&State::GOAL)
                    && graph.rooms().all(|room| onward.iter().any(|state| state.room == room))
            );
        }
        assert_eq!((graph.assess().traps, graph.solutions(3).is_empty()), (0, false));
    }
}
