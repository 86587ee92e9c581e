use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use worldloom_edits::AnyChannel;
use worldloom_sync::{Client, Server};

use crate::game::{FORBIDDEN, Game};
use crate::toy::noise;

#[test]
fn of_two_edits_in_a_frame_only_the_refused_one_is_taken_back() {
    let mut game = Game::joined(2);
    game.world.set(32 * FORBIDDEN, 4);
    game.settle();
    game.players[0].world.set(32 * FORBIDDEN, 1);
    game.players[0].world.set(0, 2);
    game.players[0].world.write(0, b"rude".into());
    game.settle();
    assert_eq!([0, 32 * FORBIDDEN].map(|x| game.world.get(x)), [2, 4]);
    let refusals = game.players[0].refusals();
    assert_eq!(refusals, ["that is private", "a sign is rude"]);
    assert_eq!(game.players[1].world.arrivals, [FORBIDDEN, 0]);
}

#[test]
fn an_own_edit_stays_on_show_while_others_edit_the_same_cell() {
    let mut game = Game::joined(2);
    game.players[0].world.set(1, 1);
    game.play(0, 0);
    let held_up = std::mem::take(&mut game.players[0].up);
    game.players[1].world.set(2, 2);
    game.run(3);
    assert_eq!([1, 2].map(|x| game.players[0].world.get(x)), [1, 2]);
    assert_eq!(game.world.get(1), 0);
    game.players[0].up = held_up;
    game.settle();
    assert_eq!([1, 2].map(|x| game.world.get(x)), [1, 2]);
    assert_eq!(game.players[0].world.arrivals, [0], "it is not made twice");
}

#[test]
fn a_burst_of_edits_waits_for_the_rate_and_none_is_lost() {
    let mut game = Game::joined(1);
    game.options.cells_per_second = 200.0;
    (10..3010).for_each(|cell| game.players[0].world.set(32 * cell, 1));
    game.run(125);
    let taken = game.world.layer.tiles.cell_count();
    assert!((500..=650).contains(&taken), "{taken} cells in two seconds");
    game.settle();
    assert_eq!(game.world.layer.tiles.cell_count(), 3000);
}

#[test]
fn large_cells_go_in_pieces_at_the_rate_and_a_huge_one_is_taken_back() {
    let mut game = Game::joined(1);
    (10..20).for_each(|cell| game.players[0].world.write(cell, noise(1, 400_000)));
    game.players[0].world.write(20, vec![1; 600_000]);
    game.run(250);
    assert!((2..=4).contains(&game.world.layer.signs.cell_count()));
    game.settle();
    assert_eq!(game.world.layer.signs.cell_count(), 10);
    assert!(game.players[0].refusals()[0].contains("cannot be sent"));
}

#[test]
fn a_client_that_loses_its_server_takes_back_what_was_not_answered() {
    let mut game = Game::joined(1);
    game.world.set(1, 1);
    game.settle();
    (0..200).for_each(|x| game.players[0].world.set(x, 5));
    game.play(0, 0);
    let player = &mut game.players[0];
    player.client.leave(&mut player.world);
    assert_eq!(player.world.digest(), game.world.digest());
    assert_eq!(player.refusals().len(), 129);
}

#[derive(Clone, Debug)]
enum Act {
    /// By a client, or by the server if there is none of that number.
    Set(usize, i32, u8),
    Write(usize, i32, usize),
    Fill(usize, u8),
    Clear(usize),
    Reconfigure(usize, u8),
    Run(usize, usize),
    Restart(usize),
}

fn act() -> impl Strategy<Value = Act> {
    let who = || 0..4usize;
    prop_oneof![
        30 => (who(), -40..140, 0..3u8).prop_map(|(a, b, c)| Act::Set(a, b, c)),
        6 => (who(), 0..5, 0..40_000usize).prop_map(|(a, b, c)| Act::Write(a, b, c)),
        1 => (who(), 0..3u8).prop_map(|(a, b)| Act::Fill(a, b)),
        1 => who().prop_map(Act::Clear),
        2 => (who(), 0..4u8).prop_map(|(a, b)| Act::Reconfigure(a, b)),
        60 => (who(), 0..6usize).prop_map(|(a, b)| Act::Run(a, b)),
        1 => who().prop_map(Act::Restart),
    ]
}

fn perform(game: &mut Game, act: Act, session: u64) {
    let (Act::Set(who, ..)
    | Act::Write(who, ..)
    | Act::Fill(who, _)
    | Act::Clear(who)
    | Act::Reconfigure(who, _)
    | Act::Run(who, _)
    | Act::Restart(who)) = act;
    let is_client = who < game.players.len();
    let world = (game.players.get_mut(who)).map_or(&mut game.world, |it| &mut it.world);
    match act {
        Act::Set(_, x, value) => world.set(x, value),
        Act::Write(_, cell, length) => world.write(cell, noise(session, length)),
        Act::Fill(_, value) => (0..300).for_each(|cell| world.set(32 * cell + 7, value)),
        Act::Clear(_) => world.clear(),
        Act::Reconfigure(_, to) if to < 2 => world.seed = to.into(),
        Act::Reconfigure(_, to) => world.settings = to.to_string(),
        Act::Run(_, count) if is_client => game.play(who, count),
        Act::Run(_, count) => game.serve(count),
        // The new node gets what was on its way to the old one.
        Act::Restart(_) if is_client => game.players[who].client = Client::new(session),
        Act::Restart(_) => {
            game.server.close();
            let outbox = std::mem::take(&mut game.server.outbox);
            game.server = Server::default();
            game.server.outbox = outbox;
        }
    }
}

proptest! {
    #![proptest_config(Config {
        cases: 400,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn all_agree_in_the_end_whatever_happens_in_whatever_order(
        acts in prop::collection::vec(act(), 0..400),
        has_joined: bool,
        is_slow: bool,
    ) {
        let mut game = if has_joined { Game::joined(3) } else { Game::new(3) };
        game.is_slow = is_slow;
        for (index, act) in (1..).zip(acts) {
            perform(&mut game, act, 1000 * index);
        }
        game.settle();
    }

    #[test]
    fn every_edit_that_is_allowed_lasts_and_never_flickers(
        acts in prop::collection::vec((0..4usize, 0..4usize, any::<bool>()), 0..600),
    ) {
        let (mut game, mut made) = (Game::joined(3), Vec::new());
        for (who, count, is_edit) in acts {
            let x = made.len() as i32;
            if !is_edit {
                perform(&mut game, Act::Run(who, count), 0);
            } else if x < 32 * FORBIDDEN {
                perform(&mut game, Act::Set(who, x, 1), 0);
                made.push((who, x));
            }
            for &(who, x) in &made {
                prop_assert!(game.players.get(who).is_none_or(|it| it.world.get(x) == 1));
            }
        }
        game.settle();
        prop_assert!(made.iter().all(|(_, x)| game.world.get(*x) == 1));
    }
}
