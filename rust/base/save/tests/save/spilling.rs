//! Saves of cells that have left memory.

use std::time::Instant;

use worldloom_edits::{
    AnyCell, AnyChannel, Cell, Change, Channel, Edits, SavedCells, Spill, Sweep,
};
use worldloom_save::{Overwrite, Saver, Snapshot, World};

#[derive(Clone, Default)]
struct Byte(u8);

#[derive(Clone, Copy)]
struct Somewhere;

#[derive(Clone, Default)]
struct Bytes(Channel<Byte>);

impl Cell for Byte {
    type Change = Somewhere;
    const CHANNEL: &str = "bytes";

    fn is_empty(&self) -> bool {
        self.0 == 0
    }

    fn encode(&self) -> Vec<u8> {
        vec![self.0]
    }

    fn decode(_: [i32; 3], bytes: &[u8]) -> Result<Self, String> {
        Ok(Self(bytes[0]))
    }

    fn change(_: [i32; 3], _: Option<&Self>, _: Option<&Self>) -> Option<Somewhere> {
        None
    }
}

impl Change for Somewhere {
    fn merged(self, _: Self) -> Self {
        self
    }
}

impl Edits for Bytes {
    type Change = Somewhere;

    fn channels(&self) -> Vec<&dyn AnyChannel<Somewhere>> {
        vec![&self.0]
    }

    fn channels_mut(&mut self) -> Vec<&mut dyn AnyChannel<Somewhere>> {
        vec![&mut self.0]
    }
}

fn snapshot(edits: &Bytes) -> Snapshot<dyn AnyCell> {
    Snapshot {
        world: World {
            seed: 1,
            model: "flat".into(),
            settings: "{}".into(),
        },
        game_data: "{}".into(),
        blobs: edits.all_cells(),
        encode: Box::new(|_, cell| cell.to_blob()),
        overwrite: Overwrite::AnySave,
    }
}

#[test]
fn only_saved_cells_leave_and_they_are_written_again_only_to_another_folder() {
    let [first, second] = [0; 2].map(|_| tempfile::tempdir().unwrap());
    let (mut edits, mut saver) = (Bytes::default(), Saver::default());
    (0..200).for_each(|x| edits.0.get_or_add([x, 0, 0]).0 = 1);
    saver.save(first.path(), snapshot(&edits)).unwrap();
    edits.0.get_or_add([150, 0, 0]).0 = 2;

    let file = tempfile::tempfile().unwrap();
    let spill = Spill::in_file(file.try_clone().unwrap());
    let (mut sweep, past) = (Sweep::new(vec![[0.0; 2]], 100.0, 1.0), Instant::now());
    let mut go_on =
        |saved: &mut dyn SavedCells| sweep.go_on(&mut edits, &spill, past, Some(saved)).unwrap();
    while saver.with_saved(&mut go_on) == Some(false) {}
    assert_eq!(edits.0.count_in_memory(), 4 + 1);

    let mut save = |folder: &tempfile::TempDir| saver.save(folder.path(), snapshot(&edits));
    assert_eq!(save(&first).unwrap().written_blobs, 1);
    assert_eq!(save(&second).unwrap().written_blobs, 200);
    file.set_len(0).unwrap();
    assert!(save(&first).unwrap_err().to_string().contains("read back"));
    let loaded = saver.load(
        first.path(),
        |_| Ok(()),
        |_, _, it| Ok(std::sync::Arc::new(it[0])),
    );
    assert_eq!(loaded.unwrap().blobs.len(), 200);
}
