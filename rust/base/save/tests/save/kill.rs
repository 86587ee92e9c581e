//! Kills a real writer, and races others against it.

use std::hash::{BuildHasher, RandomState};
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::Stdio;
use std::time::{Duration, Instant};

use worldloom_save::ErrorKind;

use crate::support::*;

/// Moves to a state in which every part tells the step.
fn advance(game: &mut Game, step: i64) {
    game.world.seed = step / 2;
    game.data = step.to_string();
    for index in 0..40 {
        let last_change = step - (step + index) % 4;
        if last_change == step || !game.blobs.contains_key(&key(index as i32)) {
            game.edit(index as i32, last_change as u8);
        }
    }
    game.blobs.remove(&key((step % 40) as i32));
}

/// The step that the folder holds, which must be whole. Zero if there is no save.
fn saved_step(folder: &Path) -> i64 {
    let loaded = match load(folder) {
        Err(error) if error.kind == ErrorKind::NotFound => return 0,
        other => other.unwrap(),
    };
    let step = loaded.game_data.unwrap().parse().unwrap();
    let mut expected = Game::new(0, 0);
    advance(&mut expected, step);
    assert_eq!(loaded.world, expected.world);
    assert!(loaded.blobs == expected.blobs, "a mixture at step {step}");
    assert_eq!((loaded.damaged, loaded.warnings), (vec![], vec![]));
    step
}

/// Saves until it is killed, or nobody reads what it prints.
fn keep_saving(folder: &Path) {
    let mut game = Game::new(0, 0);
    let first = saved_step(folder) + 1;
    println!("\nready");
    for step in first.. {
        advance(&mut game, step);
        game.save(folder).unwrap();
        println!("{step}");
    }
}

#[test]
fn a_killed_writer_leaves_the_old_state_or_the_new() {
    if let Some(folder) = child_argument() {
        return keep_saving(&folder);
    }
    // The delays span a few saves, however fast this disk is.
    let start = Instant::now();
    drop(saved_game(40));
    let span = (start.elapsed() * 3).clamp(Duration::from_millis(10), Duration::from_millis(60));

    let (mut place, mut step) = (folder(), 0);
    for round in 0..100 {
        if round % 10 == 0 {
            (place, step) = (folder(), 0);
        }
        let mut writer = child(place.path()).stdout(Stdio::piped()).spawn().unwrap();
        let output = BufReader::new(writer.stdout.take().unwrap());
        let mut lines = output.lines().map(Result::unwrap);
        assert!(lines.any(|line| line == "ready"));
        std::thread::sleep(span * (RandomState::new().hash_one(round) % 1000) as u32 / 1000);
        assert_eq!(writer.try_wait().unwrap(), None, "the writer failed");
        writer.kill().unwrap();
        writer.wait().unwrap();

        let completed = lines.filter_map(|line| line.parse().ok()).last();
        let completed = completed.unwrap_or(step);
        // Reading a copy leaves the wreck for the next writer to recover.
        step = saved_step(copy_of(place.path()).path());
        assert!(step == completed || step == completed + 1);

        if round % 10 == 9 {
            Game::new(-1, 3).save_and_check(place.path());
            assert_eq!(file_names(place.path()), [STORE, WORLD]);
        }
    }
}

#[test]
fn a_load_during_two_writers_saves_is_never_a_mixture() {
    let place = folder();
    let save_steps = |steps: std::ops::Range<i64>| {
        let mut game = Game::new(0, 0);
        for step in steps {
            advance(&mut game, step);
            game.save(place.path()).unwrap();
        }
    };
    save_steps(1..2);
    std::thread::scope(|scope| {
        let writers = [2..40, 100..140].map(|steps| scope.spawn(|| save_steps(steps)));
        while !writers.iter().all(|writer| writer.is_finished()) {
            assert_ne!(saved_step(place.path()), 0);
        }
    });
    assert!([39, 139].contains(&saved_step(place.path())));
}
