//! What no honest peer sends.

use worldloom_sync::{Stage, packet};

use crate::game::Game;

/// The start of a message with one request.
const REQUEST: [u8; 2] = [5, 1];

fn packets(message: &[u8]) -> Vec<Vec<u8>> {
    let mut all = Vec::new();
    packet::split(message, |packet| all.push(packet));
    all
}

fn request(batch: &[u8]) -> Vec<Vec<u8>> {
    packets(&[&REQUEST[..], &[batch.len() as u8], batch].concat())
}

#[test]
fn a_client_that_sends_damage_or_too_much_is_shut_out_and_the_others_play_on() {
    let tile = [0, 0, 0, 0, 2, 1, 1];
    let mut flipped = request(&tile);
    flipped[0][6] ^= 1;
    let cases = [
        (flipped, "checksum"),
        (vec![vec![]], "does not start"),
        (vec![vec![0; 20_000]], "bytes in a packet"),
        (vec![vec![1, 0, 0]], "piece"),
        (packets(&[99]), "no kind"),
        (packets(&vec![5; 8 << 20]), "bytes"),
        (request(&[tile, tile].concat()), "twice"),
        (request(&[7, 0, 0, 0, 1, 1]), "unknown kind"),
        (vec![request(&tile); 129].concat(), "requests at once"),
        (vec![packets(&[3, 0]); 500].concat(), "too often"),
    ];
    for (sent, cause) in cases {
        let mut game = Game::joined(2);
        game.players[0].up.extend(sent);
        let memory = allocation_counter::measure(|| game.serve(usize::MAX));
        assert!(memory.bytes_max < 200_000, "{cause}: {memory:?}");
        assert!(
            matches!(game.offences()[..], [it] if it.contains(cause)),
            "{cause}"
        );
        assert_eq!(game.world.digest(), 0);

        game.players[1].world.set(9, 9);
        game.run(200);
        assert_eq!([0, 1].map(|i| game.players[i].world.get(9)), [0, 9]);
        assert!(game.players[0].refusals()[0].contains(cause));
    }
}

#[test]
fn a_request_with_one_bad_cell_changes_none() {
    let mut game = Game::joined(1);
    let batch = [[0, 0, 0, 0, 2, 1, 1], [0, 2, 0, 0, 2, 40, 1]].concat();
    game.players[0].up.extend(request(&batch));
    game.serve(usize::MAX);
    assert_eq!((game.world.digest(), game.players[0].down.len()), (0, 1));
}

#[test]
fn starting_again_and_again_does_not_make_the_server_send_the_world_each_time() {
    let mut game = Game::new(1);
    game.world.set(1, 1);
    for _ in 0..40 {
        game.run(6);
        let player = &mut game.players[0];
        player.client.leave(&mut player.world);
    }
    // Each join clears the cell and brings it again.
    assert!(game.players[0].world.arrivals.len() <= 2 * 6);
    game.settle();
}

#[test]
fn a_client_leaves_a_server_that_sends_damage_and_comes_back() {
    let cases = [
        (vec![vec![0, 0, 1, 2, 3, 4, 5]], "checksum"),
        (packets(&[18, 1, 0]), "not made"),
        (
            packets(&[18, 0, 0, 0, 0, 0, 2, 1, 1, 0, 2, 0, 0, 1, 1]),
            "outside its row",
        ),
        (packets(b"\x12\x00\x01\x00\x00\x00\x05\x01rude"), "rude"),
    ];
    for (sent, cause) in cases {
        let mut game = Game::joined(1);
        game.players[0].down.extend(sent);
        game.play(0, usize::MAX);
        let player = &game.players[0];
        assert!(player.refusals()[0].contains(cause), "{cause}");
        assert_eq!(
            (player.client.stage(), player.world.digest()),
            (Stage::Waiting, 0)
        );
        game.settle();
    }
}

#[test]
fn a_hello_of_a_later_protocol_is_answered_with_both_versions() {
    let mut game = Game::new(1);
    let hello = [&[0; 9][..], b"\x07\x059.0.0", b"whatever comes then"].concat();
    game.players[0].up.extend(packets(&hello));
    game.serve(usize::MAX);
    game.play(0, usize::MAX);
    let reason = game.players[0].refusals()[0];
    assert!(reason.contains("Worldloom version") && reason.contains("9.0.0"));
}
