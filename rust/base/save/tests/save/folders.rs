//! What is written where.

use std::fs;
use std::sync::Arc;

use worldloom_save::{ErrorKind, Key, Overwrite, list};

use crate::support::*;

#[test]
fn only_changes_are_written_to_the_same_folder() {
    let (mut game, place) = saved_game(10);
    assert_eq!(game.save_and_check(place.path()), 0);
    game.edit(3, 9);
    game.blobs.remove(&key(4));
    let far = Key::new("höhe", [i32::MIN, i32::MAX, 0]);
    game.blobs.insert(far, Arc::default());
    game.world.seed = i64::MIN;
    assert_eq!(game.save_and_check(place.path()), 2);

    let (mut game, _) = Game::load(place.path());
    game.edit(5, 9);
    assert_eq!(game.save_and_check(&place.path().join(".")), 1);
    assert_eq!(file_names(place.path()), [STORE, WORLD]);
}

#[test]
fn any_other_folder_gets_everything() {
    let (mut game, first) = saved_game(10);
    assert_eq!(game.save_and_check(copy_of(first.path()).path()), 10);
    assert_eq!(game.save_and_check(first.path()), 10);

    fs::remove_dir_all(first.path()).unwrap();
    assert_eq!(game.save_and_check(first.path()), 10);

    Game::new(2, 30).save_and_check(first.path());
    assert_eq!(game.save_and_check(first.path()), 10);

    run_sql(first.path(), "DELETE FROM blobs; VACUUM");
    assert_eq!(game.save_and_check(first.path()), 10);
}

#[test]
fn an_autosave_replaces_only_its_own_save() {
    let autosave = |game: &mut Game, folder| {
        let mut snapshot = game.snapshot();
        snapshot.overwrite = Overwrite::OwnSave;
        game.saver.save(folder, snapshot).map_err(|e| e.kind)
    };
    let (mut game, place) = (Game::new(1, 3), folder());
    autosave(&mut game, place.path()).unwrap();
    autosave(&mut game, place.path()).unwrap();
    let mut other = Game::new(2, 1);
    assert_eq!(autosave(&mut other, place.path()), Err(ErrorKind::Occupied));
    game.saver.forget();
    assert_eq!(autosave(&mut game, place.path()), Err(ErrorKind::Occupied));
    game.assert_saved_in(place.path());
    autosave(&mut Game::load(place.path()).0, place.path()).unwrap();
}

#[test]
fn other_files_are_left_alone() {
    let place = folder();
    let names = ["shot.png", "world.json.new", "world.json.1.new"];
    for name in names {
        fs::write(place.path().join(name), name).unwrap();
    }
    Game::new(1, 3).save_and_check(place.path());
    Game::new(2, 3).save_and_check(place.path());
    for name in names {
        assert_eq!(files(place.path())[name], name.as_bytes());
    }

    let place = folder();
    fs::write(place.path().join(WORLD), r#"{"seed": 3}"#).unwrap();
    assert_eq!(refusal(place.path()).kind, ErrorKind::Occupied);

    let place = folder();
    run_sql(place.path(), "CREATE TABLE recipes (name)");
    assert_eq!(refusal(place.path()).kind, ErrorKind::Occupied);
}

#[test]
fn a_reader_in_a_transaction_holds_up_nothing() {
    let (mut game, place) = saved_game(10);
    let reader = database(place.path());
    reader.execute_batch("BEGIN").unwrap();
    let count = || reader.query_row("SELECT count(*) FROM blobs", [], |row| row.get(0));
    assert_eq!(count(), Ok(10));
    game.edit(10, 9);
    assert_eq!(game.save_and_check(place.path()), 1);
    assert_eq!(count(), Ok(10));
    // Windows does not let the locked index be read.
    if cfg!(unix) {
        game.assert_saved_in(copy_of(place.path()).path());
    }
}

#[test]
fn odd_paths_stay_text() {
    let parent = folder();
    let mut names = vec!["it's 100%41 #1; --", "世界 мир"];
    if cfg!(unix) {
        names.push("file:\"a\"?mode=memory");
    }
    for name in names {
        let place = parent.path().join("new").join(name);
        Game::new(1, 3).save_and_check(&place);
        assert_eq!(file_names(&place), [STORE, WORLD]);
    }
}

#[test]
fn loading_nothing_creates_nothing() {
    let place = folder();
    for path in [place.path(), &place.path().join("missing")] {
        assert_eq!(load(path).unwrap_err().kind, ErrorKind::NotFound);
        assert!(list(path).unwrap().is_empty());
    }
    assert!(files(place.path()).is_empty());
}

#[test]
fn saves_are_listed_newest_first_with_their_problems() {
    let parent = folder();
    let path = |name| parent.path().join(name);
    for (seed, name) in [(1, "b"), (2, "c"), (3, "a"), (4, "broken")] {
        Game::new(seed, 1).save(&path(name)).unwrap();
    }
    fs::write(path("broken").join(WORLD), "{").unwrap();
    fs::write(path("notes.txt"), "").unwrap();
    fs::create_dir(path("screenshots")).unwrap();

    let saves = list(parent.path()).unwrap();
    let (whole, broken): (Vec<_>, Vec<_>) = saves.iter().partition(|save| save.summary.is_ok());
    let seeds = whole.iter().map(|save| {
        let summary = save.summary.as_ref().unwrap();
        assert_eq!(summary.model, "basic");
        (save.name.as_str(), summary.seed)
    });
    assert_eq!(seeds.collect::<Vec<_>>(), [("a", 3), ("c", 2), ("b", 1)]);
    let [broken] = broken[..] else { panic!() };
    assert!(
        broken
            .summary
            .as_ref()
            .unwrap_err()
            .cause
            .contains("line 1")
    );
}
