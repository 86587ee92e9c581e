//! A stand-in for a game, and ways to look at its files.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::Arc;

use rusqlite::Connection;
use tempfile::TempDir;
use worldloom_save::{Error, Key, Loaded, Overwrite, Saved, Saver, Snapshot, World};

pub const STORE: &str = "edits.sqlite";
pub const WORLD: &str = "world.json";

pub type Blobs = BTreeMap<Key, Arc<Vec<u8>>>;

pub struct Game {
    pub world: World,
    pub data: String,
    pub blobs: Blobs,
    pub saver: Saver,
}

impl Game {
    pub fn new(seed: i64, blob_count: i32) -> Self {
        let mut game = Self {
            world: World {
                seed,
                model: "basic".into(),
                settings: r#"{"caves":true}"#.into(),
            },
            data: r#"{"position":[1,2,3]}"#.into(),
            blobs: Blobs::new(),
            saver: Saver::default(),
        };
        (0..blob_count).for_each(|index| game.edit(index, seed as u8));
        game
    }

    pub fn load(folder: &Path) -> (Self, Loaded<(), Vec<u8>>) {
        let mut saver = Saver::default();
        let loaded = load_with(&mut saver, folder).unwrap();
        let game = Self {
            world: loaded.world.clone(),
            data: loaded.game_data.clone().unwrap_or("null".into()),
            blobs: loaded.blobs.clone(),
            saver,
        };
        (game, loaded)
    }

    pub fn edit(&mut self, index: i32, value: u8) {
        *Arc::make_mut(self.blobs.entry(key(index)).or_default()) = vec![value; 1000];
    }

    pub fn snapshot(&self) -> Snapshot<Vec<u8>> {
        Snapshot {
            world: self.world.clone(),
            game_data: self.data.clone(),
            blobs: self.blobs.clone(),
            encode: Box::new(|_, bytes| Ok(bytes.clone())),
            overwrite: Overwrite::AnySave,
        }
    }

    pub fn save(&mut self, folder: &Path) -> Result<Saved, Error> {
        self.saver.save(folder, self.snapshot())
    }

    /// Saves, checks the result, and returns how many blobs were written.
    #[track_caller]
    pub fn save_and_check(&mut self, folder: &Path) -> usize {
        let saved = self.save(folder).unwrap();
        self.assert_saved_in(folder);
        saved.written_blobs
    }

    #[track_caller]
    pub fn assert_saved_in(&self, folder: &Path) {
        let loaded = load(folder).unwrap();
        assert_eq!(loaded.world, self.world);
        assert_eq!(loaded.game_data.as_ref(), Some(&self.data));
        assert!(loaded.blobs == self.blobs, "the blobs differ");
        assert_eq!((loaded.damaged, loaded.warnings), (vec![], vec![]));
    }
}

pub fn key(index: i32) -> Key {
    Key::new("voxels", [index, -index, 7])
}

pub fn folder() -> TempDir {
    tempfile::tempdir().unwrap()
}

pub fn saved_game(blob_count: i32) -> (Game, TempDir) {
    let (mut game, folder) = (Game::new(1, blob_count), folder());
    game.save(folder.path()).unwrap();
    (game, folder)
}

pub fn load(folder: &Path) -> Result<Loaded<(), Vec<u8>>, Error> {
    load_with(&mut Saver::default(), folder)
}

pub fn load_with(saver: &mut Saver, folder: &Path) -> Result<Loaded<(), Vec<u8>>, Error> {
    saver.load(
        folder,
        |_| Ok(()),
        |_, _, bytes| Ok(Arc::new(bytes.to_vec())),
    )
}

pub fn database(folder: &Path) -> Connection {
    Connection::open(folder.join(STORE)).unwrap()
}

pub fn run_sql(folder: &Path, sql: &str) {
    database(folder).execute_batch(sql).unwrap();
}

pub fn files(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    let read = |entry: fs::DirEntry| {
        let name = entry.file_name().into_string().unwrap();
        (name, fs::read(entry.path()).unwrap())
    };
    entries.map(read).collect()
}

pub fn file_names(folder: &Path) -> Vec<String> {
    files(folder).into_keys().collect()
}

pub fn copy_of(original: &Path) -> TempDir {
    let copy = folder();
    for (name, bytes) in files(original) {
        fs::write(copy.path().join(name), bytes).unwrap();
    }
    copy
}

pub fn edit_world_file(folder: &Path, from: &str, to: &str) {
    let text = fs::read_to_string(folder.join(WORLD)).unwrap();
    assert!(text.contains(from));
    fs::write(folder.join(WORLD), text.replace(from, to)).unwrap();
}

/// Checks that a load and a save both fail and change nothing, and returns the load's error.
#[track_caller]
pub fn refusal(folder: &Path) -> Error {
    let before = files(folder);
    let error = load(folder).map(drop).unwrap_err();
    let saving = Game::new(9, 1).save(folder).unwrap_err();
    assert_eq!(saving.kind, error.kind);
    assert!(error.to_string().starts_with(&saving.to_string()));
    assert!(files(folder) == before, "the files changed");
    error
}

const CHILD: &str = "WORLDLOOM_SAVE_TEST_CHILD";

/// Runs the current test again in another process, where [`child_argument`] gives `argument`.
pub fn child(argument: &Path) -> Command {
    let mut command = Command::new(std::env::current_exe().unwrap());
    let test = std::thread::current().name().unwrap().to_owned();
    command.args([&test, "--exact", "--nocapture"]);
    command.env(CHILD, argument);
    command
}

pub fn child_argument() -> Option<std::path::PathBuf> {
    std::env::var_os(CHILD).map(Into::into)
}
