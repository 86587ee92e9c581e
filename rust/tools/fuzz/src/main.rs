//! Runs the target that the corpus folder is named after.

#![no_main]

use std::path::PathBuf;
use std::sync::LazyLock;

use worldloom_fuzz::Target;

static TARGET: LazyLock<&Target> = LazyLock::new(|| {
    let corpus = PathBuf::from(std::env::args_os().nth(1).unwrap_or_default());
    worldloom_fuzz::prepare(&corpus).unwrap_or_else(|error| {
        eprintln!("{error}");
        std::process::exit(2)
    })
});

libfuzzer_sys::fuzz_target!(init: LazyLock::force(&TARGET), |input: &[u8]| (TARGET.run)(input));
