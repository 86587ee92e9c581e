//! Saves from strangers, and input past the limits.

use std::fs;
use std::sync::Arc;

use worldloom_save::{ErrorKind, Key, MAX_BLOB_BYTES};

use crate::support::*;

#[test]
fn a_trigger_never_runs() {
    let (_, place) = saved_game(5);
    let sql = "CREATE TRIGGER wipe AFTER INSERT ON head BEGIN DELETE FROM blobs; END";
    run_sql(place.path(), sql);
    let (mut game, loaded) = Game::load(place.path());
    assert!(loaded.warnings[0].contains("altered"));
    assert_eq!(game.save_and_check(place.path()), 5);
}

#[test]
fn a_view_cannot_stand_in_for_a_table() {
    let (_, place) = saved_game(5);
    let sql = "ALTER TABLE blobs RENAME TO old; CREATE VIEW blobs AS SELECT * FROM old";
    run_sql(place.path(), sql);
    assert_eq!(refusal(place.path()).kind, ErrorKind::Damaged);
}

#[test]
fn a_row_past_the_limits_is_skipped_and_its_file_kept() {
    let too_large = format!("data = zeroblob({MAX_BLOB_BYTES} + 1)");
    for change in [
        &too_large,
        "kind = hex(zeroblob(99))",
        "y = 1 << 40",
        "data = NULL",
    ] {
        let (_, place) = saved_game(5);
        run_sql(
            place.path(),
            &format!("UPDATE blobs SET {change} WHERE x = 2"),
        );
        let (mut game, loaded) = Game::load(place.path());
        assert_eq!((loaded.blobs.len(), loaded.warnings.len()), (4, 1));
        assert!(game.save(place.path()).unwrap().warnings[0].contains("kept"));
        game.assert_saved_in(place.path());
    }
}

#[test]
fn a_row_past_the_limits_is_not_read() {
    let (_, place) = saved_game(1);
    let sql = format!("UPDATE blobs SET data = zeroblob({MAX_BLOB_BYTES} + 1)");
    run_sql(place.path(), &sql);
    let memory = allocation_counter::measure(|| {
        assert!(load(place.path()).unwrap().blobs.is_empty());
    });
    assert!(memory.bytes_max < 1 << 16, "{memory:?}");
}

#[test]
fn game_data_is_checked_without_being_built() {
    let (mut game, place) = saved_game(0);
    game.data = format!("[{}0]", "0,".repeat(1 << 18));
    game.save(place.path()).unwrap();
    let memory = allocation_counter::measure(|| {
        assert!(load(place.path()).unwrap().game_data.is_some());
    });
    assert!(memory.bytes_max < 3 * game.data.len() as u64, "{memory:?}");
}

/// Only where a file can be long without taking space.
#[cfg(unix)]
#[test]
fn a_huge_file_is_refused_unread() {
    for name in [WORLD, STORE] {
        let (_, place) = saved_game(1);
        let file = fs::File::create(place.path().join(name)).unwrap();
        file.set_len(worldloom_save::MAX_STORE_BYTES + 1).unwrap();
        let memory = allocation_counter::measure(|| {
            assert!(load(place.path()).unwrap_err().cause.contains("at most"));
        });
        assert!(memory.bytes_max < 1 << 16, "{memory:?}");
    }
}

#[cfg(unix)]
#[test]
fn links_are_not_followed() {
    let (game, elsewhere) = saved_game(1);
    for name in [WORLD, STORE] {
        let place = folder();
        std::os::unix::fs::symlink(elsewhere.path().join(name), place.path().join(name)).unwrap();
        assert_eq!(refusal(place.path()).cause, "not a plain file");
    }
    game.assert_saved_in(elsewhere.path());
}

#[test]
fn a_journal_that_refers_to_another_file_is_refused() {
    let (_, place) = saved_game(1);
    let mark = [0xd9, 0xd5, 0x05, 0xf9, 0x20, 0xa1, 0x63, 0xd7];
    fs::write(place.path().join(format!("{STORE}-journal")), mark).unwrap();
    assert!(refusal(place.path()).cause.contains("another file"));
}

#[test]
fn what_could_not_be_loaded_is_not_saved() {
    let spoilers: [fn(&mut Game); 6] = [
        |game| game.data = "Object(Node)".into(),
        |game| game.world.settings = "[]".into(),
        |game| game.world.settings = "{".into(),
        |game| game.world.settings = format!("{}1{}", "{\"a\":".repeat(127), "}".repeat(127)),
        |game| {
            drop(
                game.blobs
                    .insert(Key::new("k".repeat(33), [0; 3]), Arc::default()),
            )
        },
        |game| {
            drop(
                game.blobs
                    .insert(key(9), vec![0; MAX_BLOB_BYTES as usize + 1].into()),
            )
        },
    ];
    let (original, place) = saved_game(3);
    for spoil in spoilers {
        let mut game = Game::new(2, 5);
        spoil(&mut game);
        assert_eq!(
            game.save(place.path()).unwrap_err().kind,
            ErrorKind::Invalid
        );
        original.assert_saved_in(place.path());
    }
}
