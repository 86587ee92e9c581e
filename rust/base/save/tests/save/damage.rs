//! Damaged blobs, pages and files.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use worldloom_save::{ErrorKind, Key, Saver};

use crate::support::*;

const PAGE: usize = 4096;

fn kept_blobs(folder: &Path) -> Vec<Vec<u8>> {
    let database = database(folder);
    let mut statement = database.prepare("SELECT data FROM kept_blobs").unwrap();
    let rows = statement.query_map([], |row| row.get(0)).unwrap();
    rows.map(Result::unwrap).collect()
}

fn damaged_keys(folder: &Path) -> Vec<Key> {
    let damaged = load(folder).unwrap().damaged;
    damaged.into_iter().map(|(key, _)| key).collect()
}

#[test]
fn the_checksum_covers_the_key() {
    for change in ["x = 50", "z = 8", "kind = 'terrain'"] {
        let (_, place) = saved_game(5);
        run_sql(
            place.path(),
            &format!("UPDATE blobs SET {change} WHERE x = 2"),
        );
        let loaded = load(place.path()).unwrap();
        assert_eq!((loaded.blobs.len(), loaded.damaged.len()), (4, 1));
    }
}

#[test]
fn a_damaged_blob_outlives_edits_and_moves() {
    let (_, first) = saved_game(5);
    run_sql(first.path(), "UPDATE blobs SET data = x'0102' WHERE x = 2");
    let (mut game, _) = Game::load(first.path());
    game.save(first.path()).unwrap();
    assert_eq!(damaged_keys(first.path()), [key(2)]);

    drop(first);
    let second = folder();
    game.save(second.path()).unwrap();
    assert_eq!(damaged_keys(second.path()), [key(2)]);

    game.edit(2, 9);
    assert_eq!(game.save_and_check(second.path()), 1);
    game.save_and_check(second.path());
    assert_eq!(kept_blobs(second.path()), [[1, 2]]);

    for mut game in [game, Game::load(second.path()).0] {
        let third = folder();
        game.save_and_check(third.path());
        assert_eq!(kept_blobs(third.path()), [[1, 2]]);
    }
}

#[test]
fn a_refused_blob_stays_for_a_game_that_can_read_it() {
    let (original, first) = saved_game(5);
    let mut game = Game::new(1, 0);
    let decode = |_: &(), key: &Key, bytes: &[u8]| match key.cell[0] {
        2 => Err("unknown block".to_owned()),
        _ => Ok(Arc::new(bytes.to_vec())),
    };
    let loaded = game.saver.load(first.path(), |_| Ok(()), decode).unwrap();
    assert_eq!(loaded.damaged, [(key(2), "unknown block".into())]);
    game.blobs = loaded.blobs;
    for place in [first, folder()] {
        game.save(place.path()).unwrap();
        original.assert_saved_in(place.path());
    }
}

#[test]
fn refused_settings_change_nothing() {
    let (mut game, place) = saved_game(5);
    let (_, other) = saved_game(1);
    let refuse = |_: &_| Err::<(), _>("caves: too deep".to_owned());
    let result = Saver::load(&mut game.saver, other.path(), refuse, |_, _, _| {
        Ok(Arc::new(()))
    });
    assert!(
        result
            .unwrap_err()
            .to_string()
            .ends_with("world.json: caves: too deep")
    );
    assert_eq!(game.save_and_check(place.path()), 0);
}

#[test]
fn any_damaged_page_but_the_first_loses_only_its_own_rows() {
    let (original, whole) = saved_game(60);
    let bytes = files(whole.path()).remove(STORE).unwrap();
    for page in 1..bytes.len() / PAGE {
        let place = copy_of(whole.path());
        let mut damaged = bytes.clone();
        damaged[page * PAGE..][..PAGE].fill(0xa5);
        fs::write(place.path().join(STORE), &damaged).unwrap();

        let (mut game, loaded) = Game::load(place.path());
        assert!(!loaded.warnings.is_empty(), "page {page}");
        assert!(loaded.blobs.iter().all(|(k, v)| original.blobs[k] == *v));
        assert_eq!(loaded.blobs.len() + loaded.damaged.len(), 60, "page {page}");
        let is_root_of_blobs = page == 4;
        assert!(loaded.damaged.len() <= 4 || is_root_of_blobs, "page {page}");

        game.save_and_check(place.path());
        assert!(files(place.path()).values().any(|file| *file == damaged));
        assert_eq!(game.save_and_check(place.path()), 0);
    }
}

#[test]
fn damage_after_the_load_is_repaired_from_memory() {
    let (mut game, place) = saved_game(60);
    let path = place.path().join(STORE);
    let modified = fs::metadata(&path).unwrap().modified().unwrap();
    let mut bytes = fs::read(&path).unwrap();
    bytes[8 * PAGE..].fill(0);
    fs::write(&path, &bytes).unwrap();
    let file = fs::File::options().write(true).open(&path).unwrap();
    file.set_modified(modified).unwrap();

    game.edit(30, 9);
    assert_eq!(game.save_and_check(place.path()), 60);
    assert!(files(place.path()).values().any(|file| *file == bytes));
}

#[test]
fn a_changed_byte_never_passes_for_data() {
    let (original, whole) = saved_game(12);
    let bytes = files(whole.path()).remove(STORE).unwrap();
    // A page's structure lies at its ends.
    let offsets = [0, 3, 4, 6, 8, 9, 11, 16, 28, 60, 3075, 3078, 4090, 4095];
    for start in (0..bytes.len()).step_by(PAGE) {
        for offset in offsets {
            let place = copy_of(whole.path());
            let mut damaged = bytes.clone();
            damaged[start + offset] ^= 0x41;
            fs::write(place.path().join(STORE), &damaged).unwrap();
            if load(place.path()).is_err() {
                assert_eq!(start, 0);
                refusal(place.path());
                continue;
            }
            let (mut game, loaded) = Game::load(place.path());
            assert!(loaded.blobs.iter().all(|(k, v)| original.blobs[k] == *v));
            let is_reported = !loaded.damaged.is_empty() || !loaded.warnings.is_empty();
            assert!(is_reported || loaded.blobs == original.blobs);
            game.save(place.path()).unwrap();
            assert!(load(place.path()).unwrap().blobs == game.blobs);
        }
    }
}

#[test]
fn a_store_beyond_use_is_never_overwritten() {
    let spoilers: [fn(&mut Vec<u8>); 3] = [
        |bytes| bytes[..100].fill(0),
        |bytes| bytes[100..PAGE].fill(0xa5),
        |bytes| bytes.truncate(3 * PAGE),
    ];
    for spoil in spoilers {
        let (mut game, place) = saved_game(20);
        let mut bytes = files(place.path()).remove(STORE).unwrap();
        spoil(&mut bytes);
        fs::write(place.path().join(STORE), &bytes).unwrap();
        assert_eq!(refusal(place.path()).kind, ErrorKind::Damaged);
        assert_eq!(
            game.save(place.path()).unwrap_err().kind,
            ErrorKind::Damaged
        );
        assert_eq!(game.save_and_check(folder().path()), 20);
    }
}
