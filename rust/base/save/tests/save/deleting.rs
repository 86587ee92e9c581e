//! Deleting a save takes all of it, and nothing else.

use std::fs;

use worldloom_save::{ErrorKind, delete, list};

use crate::support::{STORE, WORLD, saved_game};

#[test]
fn a_save_goes_with_its_copies_and_its_folder() {
    let (_, place) = saved_game(3);
    for name in [
        "edits.sqlite.00c0ffee.kept",
        "world.json.0000000000000001.new",
    ] {
        fs::write(place.path().join(name), "left by a crash").unwrap();
    }
    delete(place.path()).unwrap();
    assert!(!place.path().exists());
    assert_eq!(delete(place.path()).unwrap_err().kind, ErrorKind::NotFound);
}

#[test]
fn a_damaged_save_goes_but_the_games_own_files_stay() {
    let (_, place) = saved_game(3);
    fs::write(place.path().join(STORE), [7; 5000]).unwrap();
    let own = ["picture.png", "world.json.bak", "world.json.notes.kept"];
    for name in own {
        fs::write(place.path().join(name), "mine").unwrap();
    }
    delete(place.path()).unwrap();
    assert!(own.iter().all(|name| place.path().join(name).exists()));
    assert_eq!(fs::read_dir(place.path()).unwrap().count(), own.len());
}

#[test]
fn another_programs_file_is_refused() {
    let place = tempfile::tempdir().unwrap();
    fs::write(place.path().join(WORLD), r#"{"planets": 8}"#).unwrap();
    assert_eq!(delete(place.path()).unwrap_err().kind, ErrorKind::Occupied);
    assert!(place.path().join(WORLD).exists());
}

#[test]
fn a_list_has_each_saves_game_data_until_it_is_deleted() {
    let (mut game, _first) = saved_game(1);
    let parent = tempfile::tempdir().unwrap();
    let slot = parent.path().join("slot");
    game.save_and_check(&slot);
    let summary = list(parent.path()).unwrap().remove(0).summary.unwrap();
    assert_eq!(summary.game_data, Some(game.data));
    delete(&slot).unwrap();
    assert!(list(parent.path()).unwrap().is_empty());
}
