use rand::RngExt;

use super::*;
use crate::random::stream;

/// The problem of finding the word whose lowest `bits` are all set. A `floor` above 0 makes it impossible.
struct AllOnes {
    bits: u32,
    weight: f32,
    floor: f32,
}

impl Problem for AllOnes {
    type State = u64;

    fn start(&self, _: &mut Random) -> u64 {
        0
    }

    fn neighbor(&self, state: &u64, random: &mut Random) -> u64 {
        self.child(state, random.random_range(0..self.bits), random)
    }

    fn cost(&self, state: &u64) -> f32 {
        (self.bits - state.count_ones()) as f32 * self.weight + self.floor
    }

    fn branching(&self, _: &u64) -> u32 {
        self.bits
    }

    fn child(&self, state: &u64, index: u32, _: &mut Random) -> u64 {
        state ^ 1 << index
    }

    fn cross(&self, first: &u64, second: &u64, random: &mut Random) -> u64 {
        let mask = u64::MAX << random.random_range(0..self.bits);
        first & mask | second & !mask
    }
}

fn each_strategy(problem: AllOnes, budget: Budget) -> [Outcome<u64>; 10] {
    macro_rules! run {
        ($($strategy:ident)*) => { [$(<$strategy>::default().search(&problem, &budget, &mut stream(1, "test", 0))),*] };
    }
    run!(BreadthFirst DepthFirst Uct AStar Mcts MilestoneMcts HillClimbing Annealing Evolution Genetic)
}

#[test]
fn every_strategy_finds_a_shallow_answer_and_only_informed_ones_a_deep_one() {
    let budget = || Budget::new(50_000, Cancel::default());
    let shallow = each_strategy(AllOnes { bits: 4, weight: 0.2, floor: 0.0 }, budget());
    assert!(shallow.iter().all(|outcome| outcome.state == 15), "{shallow:?}");
    assert_eq!(shallow[0].depth, 4, "breadth first finds it at the least depth");
    let deep = each_strategy(AllOnes { bits: 64, weight: 4.0, floor: 0.0 }, budget());
    assert_eq!(
        deep.map(|outcome| outcome.is_solved()),
        [false, false, false, true, true, true, true, true, true, true]
    );
}

#[test]
fn every_strategy_stops_at_its_budget_or_when_cancelled() {
    let hopeless = || AllOnes { bits: 8, weight: 0.1, floor: 0.1 };
    assert_eq!(
        each_strategy(hopeless(), Budget::new(777, Cancel::default()))
            .map(|outcome| outcome.evaluations),
        [777; 10]
    );
    let cancel = Cancel::default();
    cancel.cancel();
    assert_eq!(
        each_strategy(hopeless(), Budget::new(777, cancel)).map(|outcome| outcome.evaluations),
        [1; 10]
    );
}

#[test]
fn an_agent_gets_only_as_far_as_its_moves_take_it() {
    let agent = Uct { exploration: Exploration::Fixed(0.2), rollout_moves: 0, enough: Some(0.0) };
    let play = |moves| {
        agent.play(
            &AllOnes { bits: 6, weight: 0.1, floor: 0.0 },
            moves,
            300,
            &Budget::new(u32::MAX, Cancel::default()),
            &mut stream(1, "test", 0),
        )
    };
    assert_eq!((play(3).state.count_ones(), play(20).state), (3, 63));
}

/// The first move picks one of two valleys. The easier start leads to a floor of 1, and only the other to 0.
struct Valleys;

impl Problem for Valleys {
    type State = (Option<bool>, u32);

    fn start(&self, _: &mut Random) -> Self::State {
        (None, 0)
    }

    fn neighbor(&self, &(valley, steps): &Self::State, random: &mut Random) -> Self::State {
        (valley.or_else(|| Some(random.random_bool(0.1))), steps + 1)
    }

    fn cost(&self, &(valley, steps): &Self::State) -> f32 {
        10_u32.saturating_sub(steps).max(u32::from(valley != Some(true))) as f32
    }
}

#[test]
fn the_milestone_tree_goes_back_on_a_choice_that_a_chain_of_its_rollouts_keeps() {
    let budget = Budget::new(200_000, Cancel::default());
    let mcts = MilestoneMcts::default();
    let chain = Chained { rollout: mcts.rollout, patience: u32::MAX };
    let mut stuck = 0;
    for seed in 0..10 {
        let found = mcts.search(&Valleys, &budget, &mut stream(seed, "test", 0));
        assert!(found.is_solved() && found.tree.last().unwrap().cost == 0.0);
        assert!(found.tree.iter().enumerate().all(|(index, node)| node.parent < Some(index)));
        if !chain.search(&Valleys, &budget, &mut stream(seed, "test", 0)).is_solved() {
            stuck += 1;
            assert!(found.tree.iter().filter(|node| node.parent == Some(0)).count() > 1);
        }
    }
    assert!(stuck >= 5, "{stuck}");
}
