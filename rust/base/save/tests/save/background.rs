//! The saving thread.

use std::sync::mpsc::channel;
use std::thread;

use crate::support::*;

fn outcomes(game: &mut Game) -> Vec<Option<usize>> {
    let finished = std::iter::from_fn(|| game.saver.poll());
    let counts = finished.map(|save| save.result.ok().map(|saved| saved.written_blobs));
    counts.collect()
}

#[test]
fn saves_run_in_order_on_another_thread() {
    let (mut game, place) = (Game::new(1, 1), folder());
    let (release, gate) = channel();
    let main_thread = thread::current().id();
    let mut held = game.snapshot();
    held.encode = Box::new(move |_, bytes| {
        assert_ne!(thread::current().id(), main_thread);
        let () = gate.recv().unwrap();
        Ok(bytes.clone())
    });
    game.saver.save_in_background(place.path(), held);
    (0..2).for_each(|index| game.edit(index, 2));
    game.saver.save_in_background(place.path(), game.snapshot());
    assert!(game.saver.poll().is_none() && game.saver.is_busy());

    release.send(()).unwrap();
    (1..4).for_each(|index| game.edit(index, 3));
    assert_eq!(game.save_and_check(place.path()), 3);
    assert_eq!(outcomes(&mut game), [Some(1), Some(2)]);
    assert!(!game.saver.is_busy());
}

#[test]
fn the_next_save_makes_up_for_a_failed_one() {
    let (mut game, place) = saved_game(5);
    game.edit(1, 9);
    game.blobs.remove(&key(2));
    let mut failing = game.snapshot();
    failing.encode = Box::new(|_, _| panic!("a bug in the encoder"));
    game.saver.save_in_background(place.path(), failing);
    game.edit(3, 9);
    game.saver.save_in_background(place.path(), game.snapshot());
    game.saver.wait();
    assert_eq!(outcomes(&mut game), [None, Some(2)]);
    game.assert_saved_in(place.path());
}

#[test]
fn loading_and_dropping_wait_for_every_save() {
    let (mut game, place) = (Game::new(1, 100), folder());
    game.saver.save_in_background(place.path(), game.snapshot());
    assert!(load_with(&mut game.saver, place.path()).unwrap().blobs == game.blobs);

    for value in 2..5 {
        game.edit(0, value);
        game.saver.save_in_background(place.path(), game.snapshot());
    }
    drop(std::mem::take(&mut game.saver));
    game.assert_saved_in(place.path());
}
