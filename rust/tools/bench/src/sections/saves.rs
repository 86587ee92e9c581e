//! The save folder alone, whatever its blobs hold.

use std::collections::BTreeMap;
use std::sync::Arc;

use worldloom_save::{Key, Overwrite, Saver, Snapshot, World};

use crate::table;
use crate::timing::best_times;

type Blobs = BTreeMap<Key, Arc<Vec<u8>>>;

pub fn run() {
    println!("2,000 blobs of 2 kB in the temporary folder. A save waits for the disk.\n");
    table::header(&["Task", "Time"]);
    let blob = |x| (Key::new("voxels", [x, 0, 0]), Arc::new(vec![x as u8; 2048]));
    let mut blobs: Blobs = (0..2000).map(blob).collect();
    let parent = tempfile::tempdir().expect("there is a temporary folder");
    let (mut folder, mut saver) = (parent.path().to_owned(), Saver::default());

    let mut count = 0;
    time("Save all to a new folder", || {
        count += 1;
        folder = parent.path().join(count.to_string());
        saver.save(&folder, snapshot(&blobs)).expect("it saves");
    });
    time("Save 20 that changed", || {
        blobs.extend((0..20).map(|index| blob(index * 100)));
        saver.save(&folder, snapshot(&blobs)).expect("it saves");
    });
    time("Load", || {
        let loaded = saver.load(
            &folder,
            |_| Ok(()),
            |_, _, bytes| Ok(Arc::new(bytes.to_vec())),
        );
        loaded.expect("it loads");
    });
}

fn snapshot(blobs: &Blobs) -> Snapshot<Vec<u8>> {
    Snapshot {
        world: World {
            seed: 1,
            model: "basic".into(),
            settings: "{}".into(),
        },
        game_data: "{}".into(),
        blobs: blobs.clone(),
        encode: Box::new(|_, bytes| Ok(bytes.clone())),
        overwrite: Overwrite::AnySave,
    }
}

fn time(label: &str, task: impl FnMut()) {
    let [best] = best_times(15, [task]);
    table::row(label, [table::time(best)]);
}
