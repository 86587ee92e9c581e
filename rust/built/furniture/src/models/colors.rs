//! The colours that pieces are chosen from.

use glam::Vec3;
use worldloom_noise::Seed;

pub const WHITE: Vec3 = rgb(0xeeece6);
pub const CHINA: Vec3 = rgb(0xf2f4f6);
pub const STEEL: Vec3 = rgb(0xa4aab2);
pub const BLACK: Vec3 = rgb(0x26272b);
pub const BRASS: Vec3 = rgb(0xb89a58);
pub const LEAF: Vec3 = rgb(0x4c7c3e);

pub const WOODS: [u32; 5] = [0xc9a574, 0x9a6c44, 0x6e4a32, 0xb58650, 0x84583a];
pub const FABRICS: [u32; 7] = [
    0x4d6a86, 0x6c8468, 0xa4573f, 0x8a8c90, 0xb89448, 0x3f6a6c, 0x7c4a58,
];
pub const ACCENTS: [u32; 8] = [
    0xd8b04c, 0xc2603e, 0x37566e, 0xe2d8c2, 0x7a9a7c, 0x933c3c, 0x5f86a8, 0x54484a,
];
pub const LACQUERS: [u32; 5] = [0xe8e4d8, 0x8aa088, 0x4f6a80, 0xd8caa8, 0x96a8b0];

pub const fn rgb(hex: u32) -> Vec3 {
    let [_, red, green, blue] = hex.to_be_bytes();
    Vec3::new(
        red as f32 / 255.0,
        green as f32 / 255.0,
        blue as f32 / 255.0,
    )
}

pub fn pick(seed: Seed, options: &[u32]) -> Vec3 {
    rgb(options[(seed.bits() % options.len() as u64) as usize])
}
