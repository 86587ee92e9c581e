//! A save folder that holds only its `world.json`.

use std::sync::Arc;
use std::{env, fs, process};

use worldloom_save::Saver;
use worldloom_settings::json::parse;

use crate::Target;

const FILE: &str = r#"{"format": "worldloom save", "version": 1, "seed": -42, "model": "é",
"settings": {"a": [1.5, null, {"b": true}]}}"#;

pub const WORLD: Target = Target {
    name: "world",
    run,
    seeds: || {
        let utf16 = FILE.encode_utf16().flat_map(u16::to_be_bytes);
        vec![FILE.into(), utf16.collect()]
    },
};

fn run(input: &[u8]) {
    let folder = env::temp_dir().join(format!("worldloom-fuzz-{}", process::id()));
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("world.json"), input).unwrap();
    let loaded = Saver::default().load(&folder, |_| Ok(()), |_, _, _| Ok(Arc::new(())));
    fs::remove_dir_all(&folder).unwrap();
    if let Ok(loaded) = loaded {
        assert!(parse(loaded.world.settings.as_bytes()).unwrap().is_object());
    }
}
