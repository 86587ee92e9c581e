//! Times the saving and loading of 2,000 blobs of 2 KB in the temporary folder.

use std::collections::BTreeMap;
use std::error::Error;
use std::sync::Arc;
use std::time::Instant;

use worldloom_save::{Key, Overwrite, Saver, Snapshot, World};

const RUNS: usize = 15;

fn main() -> Result<(), Box<dyn Error>> {
    let blob = |x| (Key::new("voxels", [x, 0, 0]), Arc::new(vec![x as u8; 2048]));
    let mut blobs: BTreeMap<_, _> = (0..2000).map(blob).collect();
    let mut times: [Vec<_>; 3] = Default::default();
    for _ in 0..RUNS {
        let (folder, mut saver) = (tempfile::tempdir()?, Saver::default());
        for times in &mut times[..2] {
            blobs.extend((0..20).map(|index| blob(index * 100)));
            let start = Instant::now();
            saver.save(folder.path(), snapshot(&blobs))?;
            times.push(start.elapsed());
        }
        let start = Instant::now();
        saver.load(folder.path(), |_| Ok(()), |_, _, bytes| Ok(bytes.to_vec()))?;
        times[2].push(start.elapsed());
    }
    for (name, mut times) in ["save all", "save 20 changed", "load"].iter().zip(times) {
        times.sort();
        println!("{name}: {:.1?} (median of {RUNS})", times[RUNS / 2]);
    }
    Ok(())
}

fn snapshot(blobs: &BTreeMap<Key, Arc<Vec<u8>>>) -> Snapshot<Vec<u8>> {
    Snapshot {
        world: World {
            seed: 1,
            model: "basic".into(),
            settings: "{}".into(),
        },
        game_data: "{}".into(),
        blobs: blobs.clone(),
        encode: Box::new(|_, bytes| bytes.clone()),
        overwrite: Overwrite::AnySave,
    }
}
