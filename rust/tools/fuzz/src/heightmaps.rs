//! Heightmaps with no header. Two bytes before the file choose its name and its stated layout.

use worldloom_heightmap::{ByteOrder, RawLayout, decode};

use crate::Target;

const NAMES: [&str; 4] = ["a.r16", "a.raw", "a.r32", "a.hgt"];
const ORDERS: [Option<ByteOrder>; 3] = [None, Some(ByteOrder::Little), Some(ByteOrder::Big)];
/// These lead to other people's decoders.
const SIGNATURES: [&[u8]; 4] = [b"\x89PNG", b"II", b"MM", b"v/1"];

pub const RAW: Target = Target {
    name: "raw",
    run,
    seeds,
};

fn run(input: &[u8]) {
    let [choice, width, file @ ..] = input else {
        return;
    };
    if SIGNATURES.iter().any(|start| file.starts_with(start)) {
        return;
    }
    let choice = usize::from(*choice);
    let layout = RawLayout {
        width: (*width > 0).then_some(usize::from(*width)),
        byte_order: ORDERS[choice / NAMES.len() % ORDERS.len()],
    };
    if let Ok(map) = decode(NAMES[choice % NAMES.len()], file, layout) {
        assert_eq!(map.samples.len(), map.width * map.height);
        assert!(map.samples.iter().all(|sample| sample.is_finite()));
    }
}

fn seeds() -> Vec<Vec<u8>> {
    let mut seeds = Vec::new();
    for (width, height) in [(3, 3), (9, 7), (24, 24), (40, 28)] {
        let level = |index: u16| {
            let (x, y) = (index % width, index / width);
            x * x * 19 + y * y * 23 + x * y % 7 * 90
        };
        let levels = || (0..width * height).map(level);
        let files: [Vec<u8>; 4] = [
            levels().flat_map(u16::to_le_bytes).collect(),
            levels().map(|level| (level >> 8) as u8).collect(),
            levels().map(f32::from).flat_map(f32::to_le_bytes).collect(),
            levels().flat_map(u16::to_be_bytes).collect(),
        ];
        let with_choice = |(choice, file): (u8, Vec<u8>)| [vec![choice, 0], file].concat();
        seeds.extend((0..).zip(files).map(with_choice));
    }
    seeds
}
