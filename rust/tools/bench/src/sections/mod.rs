//! One module for each table.

mod building_meshes;
mod dungeons;
mod earthworks;
mod expressions;
mod noise_chunks;
mod noise_kinds;
mod noise_peers;
mod noise_simd;
mod rivers;
mod roofs;
mod saves;
mod terrain_layers;
mod terrain_parts;
mod track_chunks;
mod volume_mesher;
mod voxel_edits;
mod voxel_mesher;
mod voxel_worlds;

/// Each section's name and the function that prints it.
pub const SECTIONS: &[(&str, fn())] = &[
    ("noise-peers", noise_peers::run),
    ("noise-kinds", noise_kinds::run),
    ("noise-chunks", noise_chunks::run),
    ("noise-simd", noise_simd::run),
    ("expressions", expressions::run),
    ("terrain-layers", terrain_layers::run),
    ("terrain-parts", terrain_parts::run),
    ("earthworks", earthworks::run),
    ("rivers", rivers::run),
    ("volume-mesher", volume_mesher::run),
    ("voxel-mesher", voxel_mesher::run),
    ("voxel-worlds", voxel_worlds::run),
    ("voxel-edits", voxel_edits::run),
    ("saves", saves::run),
    ("building-meshes", building_meshes::run),
    ("dungeons", dungeons::run),
    ("roofs", roofs::run),
    ("track-chunks", track_chunks::run),
];

/// `count` coordinates from 0.
fn axis(count: usize, spacing: f64) -> Vec<f64> {
    (0..count).map(|index| index as f64 * spacing).collect()
}
