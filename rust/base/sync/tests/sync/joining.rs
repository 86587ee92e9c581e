use worldloom_sync::limits::WINDOW_BYTES;
use worldloom_sync::{ServerEvent, Stage};

use crate::game::Game;
use crate::toy::noise;

fn with_signs(count: i32) -> Game {
    let mut game = Game::new(1);
    (0..count).for_each(|cell| game.world.write(cell, noise(cell as u64, 1000)));
    game
}

#[test]
fn a_late_joiner_gets_the_settings_and_then_the_nearest_cells_first() {
    let mut game = with_signs(2000);
    (game.world.seed, game.world.settings) = (7, "hills".into());
    game.players[0].world.set(5, 9);
    game.players[0].options.focus = vec![[32.0 * 1500.5, 0.0]];
    while game.players[0].client.stage() < Stage::Playable {
        game.run(1);
    }
    let player = &game.players[0];
    assert_eq!((player.world.seed, &*player.world.settings), (7, "hills"));
    assert!((1496..=1504).all(|cell| player.world.arrivals.contains(&cell)));
    assert!(player.world.arrivals.len() < 300 && player.client.progress() < 0.2);

    game.players[0].options.focus = vec![[0.0; 2]];
    game.now *= 100;
    game.run(3);
    let arrivals = &game.players[0].world.arrivals;
    assert!(arrivals[1..].contains(&1) && !arrivals.contains(&800));
    game.settle();
    assert_eq!(game.players[0].world.get(5), 0);
    assert_eq!(game.players[0].world.arrivals.len(), 2001);
}

#[test]
fn settings_travel_only_when_they_differ_and_a_change_of_them_sends_no_cell_again() {
    let mut game = with_signs(50);
    game.world.seed = 3;
    game.settle();
    game.world.seed = 4;
    game.settle();
    assert_eq!(game.players[0].world.settings_taken, 0);
    game.world.settings = "flat".into();
    game.settle();
    game.players[0].world.settings = "my own".into();
    game.settle();
    let world = &game.players[0].world;
    assert_eq!((world.settings_taken, world.arrivals.len()), (2, 50));
}

#[test]
fn a_client_that_stalls_is_sent_a_bounded_amount_and_each_cell_once() {
    let mut game = with_signs(2000);
    game.run(2);
    for turn in 0..500 {
        game.world.write(1999, noise(turn, 1000));
        game.world.write(turn as i32, noise(turn, 900));
        game.serve(usize::MAX);
    }
    let waiting: usize = game.players[0].down.iter().map(Vec::len).sum();
    assert!((WINDOW_BYTES..3 * WINDOW_BYTES).contains(&waiting));
    game.settle();
    assert!(game.players[0].bytes_received < 2_300_000);
}

#[test]
fn another_version_scene_or_setting_is_refused_by_name_and_only_once() {
    type Change = fn(&mut Game);
    let cases: [(Change, &str); 4] = [
        (
            |it| it.options.game_version = "1.2".into(),
            "game_version \"1.2\"",
        ),
        (
            |it| it.world.marks.push(("the node Road".into(), 1)),
            "in the node Road",
        ),
        (|it| it.world.seed = 1, "in seed"),
        (|it| it.world.settings = "hills".into(), "in layers"),
    ];
    for (change, name) in cases {
        let mut game = Game::new(1);
        game.players[0].options.takes_settings = false;
        game.players[0].world.set(1, 1);
        change(&mut game);
        game.run(1000);
        let (player, told) = (&game.players[0], &game.server.events);
        assert!(matches!(player.refusals()[..], [reason] if reason.contains(name)));
        assert!(matches!(&told[..], [ServerEvent::Refused(0, reason)] if reason.contains(name)));
        assert_eq!(player.world.get(1), 1, "its own world is untouched");

        (game.world, game.options) = (Default::default(), Game::new(0).options);
        game.settle();
    }
}

#[test]
fn an_edit_for_a_world_that_the_server_has_left_is_refused() {
    let mut game = Game::joined(1);
    game.world.set(1, 1);
    game.settle();
    game.players[0].world.set(2, 2);
    game.play(0, 0);
    game.world.clear();
    game.settle();
    assert_eq!(game.world.digest(), 0);
    assert!(game.players[0].refusals()[0].contains("another world"));
}

#[test]
fn a_client_that_clears_its_edits_does_not_clear_the_servers() {
    let mut game = Game::joined(1);
    game.world.set(1, 1);
    game.settle();
    game.players[0].world.clear();
    game.settle();
    assert_eq!(game.players[0].world.get(1), 1);
}
