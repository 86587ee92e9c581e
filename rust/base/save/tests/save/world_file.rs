//! `world.json` as people and crashes leave it.

use std::fs;
use std::path::Path;

use worldloom_save::ErrorKind;

use crate::support::*;

fn resave_as_utf16(folder: &Path) {
    let text = fs::read_to_string(folder.join(WORLD)).unwrap();
    let text = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let bytes: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    fs::write(folder.join(WORLD), bytes).unwrap();
}

/// Saves, then undoes the last step, as if killed just after the commit.
fn save_without_renaming(game: &mut Game, folder: &Path) {
    let old = fs::read(folder.join(WORLD)).unwrap();
    game.save(folder).unwrap();
    let sql = "SELECT json ->> 'revision' FROM head";
    let revision: String = database(folder).query_row(sql, [], |r| r.get(0)).unwrap();
    let staged = folder.join(format!("{WORLD}.{revision}.new"));
    fs::rename(folder.join(WORLD), staged).unwrap();
    fs::write(folder.join(WORLD), old).unwrap();
}

#[test]
fn an_edit_is_honoured() {
    let (mut game, place) = saved_game(3);
    edit_world_file(place.path(), "\"seed\": 1", "\"Seed\": 5.0");
    edit_world_file(place.path(), "\"version\": 2", "\"VERSION\": \"1\"");
    edit_world_file(place.path(), "true", "false");
    resave_as_utf16(place.path());
    game.world.seed = 5;
    game.world.settings = r#"{"caves":false}"#.into();
    game.assert_saved_in(place.path());

    assert_eq!(Game::load(place.path()).0.save_and_check(place.path()), 0);
    assert_eq!(file_names(place.path()), [STORE, WORLD]);
}

#[test]
fn going_back_to_the_previous_file_is_an_edit_too() {
    let (mut game, place) = saved_game(3);
    let old = fs::read(place.path().join(WORLD)).unwrap();
    game.world.seed = 2;
    game.save(place.path()).unwrap();
    fs::write(place.path().join(WORLD), old).unwrap();
    assert_eq!(load(place.path()).unwrap().world.seed, 1);
}

#[test]
fn a_stale_file_is_ignored_until_someone_changes_it() {
    let (_, place) = saved_game(3);
    let mut game = Game::new(2, 5);
    save_without_renaming(&mut game, place.path());
    let edited = copy_of(place.path());

    resave_as_utf16(place.path());
    game.assert_saved_in(place.path());
    game.save_and_check(place.path());
    assert_eq!(file_names(place.path()), [STORE, WORLD]);

    edit_world_file(edited.path(), "\"seed\": 1", "\"seed\": 7");
    let loaded = load(edited.path()).unwrap();
    assert_eq!(loaded.world.seed, 7);
    assert!(loaded.warnings[0].contains("interrupted"));
}

#[test]
fn an_edit_made_while_the_game_runs_is_kept_aside() {
    for edit in ["false", "oops"] {
        let (mut game, place) = saved_game(3);
        edit_world_file(place.path(), "true", edit);
        let edited = fs::read(place.path().join(WORLD)).unwrap();
        let saved = game.save(place.path()).unwrap();
        game.assert_saved_in(place.path());
        let copy = saved.warnings[0].rsplit(' ').next().unwrap();
        assert_eq!(files(place.path())[copy], edited);
    }
}

#[test]
fn a_mistake_is_named_and_the_save_is_not_replaced() {
    for (from, to, message) in [
        ("true", "oops", "line 7 column"),
        (
            "\"model\"",
            "\"modle\"",
            "modle: unknown key; did you mean \"model\"?",
        ),
        ("\"model\"", "\"seed\"", "\"seed\" is given twice at line 5"),
        (
            "true",
            "true, \"caves\": 1",
            "\"caves\" is given twice at line 7",
        ),
        ("\"model\"", "\"SEED\"", "SEED: is given twice"),
        (
            "\"seed\": 1",
            "\"seed\": 1.5",
            "seed: expected a whole number",
        ),
        (
            "\"seed\": 1",
            "\"seed\": 1e17",
            "seed: expected a whole number",
        ),
        ("\"version\": 2", "\"version\": 0", "version: must be"),
    ] {
        let (_, place) = saved_game(3);
        edit_world_file(place.path(), from, to);
        let error = refusal(place.path());
        assert!(error.cause.contains(message), "{error}");
        assert!(error.path.ends_with(WORLD));
    }
}

#[test]
fn either_file_loads_alone_with_a_warning() {
    for (missing, blob_count) in [(WORLD, 3), (STORE, 0)] {
        let (original, place) = saved_game(3);
        fs::remove_file(place.path().join(missing)).unwrap();
        let (mut game, loaded) = Game::load(place.path());
        assert_eq!(loaded.world, original.world);
        assert_eq!(loaded.blobs.len(), blob_count);
        assert!(loaded.warnings[0].contains(missing));
        game.save_and_check(place.path());
    }
}

#[test]
fn a_newer_format_is_refused_by_name() {
    let (_, file) = saved_game(3);
    edit_world_file(
        file.path(),
        "\"version\": 2",
        "\"version\": 3, \"moons\": 2",
    );
    let (_, store) = saved_game(3);
    run_sql(store.path(), "PRAGMA user_version = 3; DROP TABLE head");
    for place in [file, store] {
        let error = refusal(place.path());
        assert_eq!(error.kind, ErrorKind::NewerFormat);
        assert!(error.cause.contains("version 3 is newer"));
    }
}

#[test]
fn saving_over_a_version_1_save_marks_both_files_as_newer() {
    let (_, place) = saved_game(3);
    edit_world_file(place.path(), "\"version\": 2", "\"version\": 1");
    run_sql(place.path(), "PRAGMA user_version = 1");
    let (mut game, loaded) = Game::load(place.path());
    assert_eq!((loaded.blobs.len(), loaded.warnings.len()), (3, 0));
    game.save_and_check(place.path());
    let text = fs::read_to_string(place.path().join(WORLD)).unwrap();
    assert!(text.contains("\"version\": 2"));
    let store = rusqlite::Connection::open(place.path().join(STORE)).unwrap();
    let version = store.pragma_query_value(None, "user_version", |row| row.get(0));
    assert_eq!(version, Ok(2));
}
