//! A region of terrain as ordinary nodes, all at the finest level of detail.

mod ground;
mod plants;
mod sea;

use godot::classes::DisplayServer;
use godot::prelude::*;
use worldloom_landscape::scatter::Backdrop;
use worldloom_stream::{Extent, Tile};
use worldloom_terrain::chunk::COLLISION_TILE;

use super::surfaces::Surfaces;
use super::{Plan, solid, towns};
use crate::framework::failure::Failure;
use crate::framework::workers;
use crate::render::bake::{self, nodes};

/// A square kilometre, however it lies on the grid.
const MAX_TILES: i64 = 17 * 17;

#[derive(Clone, Copy, PartialEq)]
pub enum Finish {
    Shaders,
    Standard,
}

impl Finish {
    pub fn choose(wants_standard: bool) -> Self {
        // With no display the engine cannot read texture arrays back, and would save them empty.
        match wants_standard || DisplayServer::singleton().get_name() == "headless" {
            true => Self::Standard,
            false => Self::Shaders,
        }
    }
}

pub fn build(
    plan: &Plan,
    area: Rect2i,
    finish: Finish,
    interiors: bool,
    root: &mut Gd<Node3D>,
) -> Result<(), Failure> {
    let tiles = tiles_over(area, plan.extent())?;
    let (mut surfaces, mut events) = (Surfaces::new(&workers::shared()?), Vec::new());
    surfaces.apply(plan, &mut events);
    surfaces.select(true);
    bake::finish(plan, events, |frame| {
        surfaces.work(frame);
        surfaces.counts()
    })?;
    let backdrop = Backdrop {
        extent: plan.extent(),
        lod: plan.lod(),
        surface_colors: surfaces.colors().to_vec(),
    };
    ground::add(plan, &tiles, &surfaces, finish, root);
    plants::add(plan, &tiles, &backdrop, finish, root)?;
    sea::add(plan, &tiles, finish, root);
    let [first, last] = [0, tiles.len() - 1].map(|index| plan.extent().area_of(tiles[index]));
    let covered = worldloom_core::Area::around([first.min, last.max].map(Into::into));
    towns::baked::add(plan, covered, interiors, root)?;
    solid::add_bodies(plan, &tiles, &mut nodes::group(root, "Collision"));
    Ok(())
}

/// In rows, from the least x and z to the greatest.
fn tiles_over(area: Rect2i, extent: Extent) -> Result<Vec<Tile>, Failure> {
    let [position, size] = [area.position, area.size].map(|part| part.to_array().map(i64::from));
    let [xs, zs] = [0, 1].map(|axis| {
        let (mut first, mut last) = (position[axis], position[axis] + size[axis] - 1);
        if let Extent::Bounded(size) = extent {
            (first, last) = (first.max(0), last.min(i64::from(size[axis]) - 1));
        }
        let count = (last >> COLLISION_TILE) - (first >> COLLISION_TILE) + 1;
        let first_tile = first >> COLLISION_TILE;
        first_tile..first_tile + if first > last { 0 } else { count }
    });
    let cause = match (xs.end - xs.start) * (zs.end - zs.start) {
        0 => "must hold some of the world".into(),
        count if count > MAX_TILES => format!("may span at most {MAX_TILES} tiles of 64 m (1 km²)"),
        _ => {
            let tile = |x: i64, z: i64| Tile {
                exponent: COLLISION_TILE,
                x: x as i32,
                z: z as i32,
            };
            let row = |z| xs.clone().map(move |x| tile(x, z));
            return Ok(zs.flat_map(row).collect());
        }
    };
    Err(Failure::invalid(format!("area: {cause}, but is {area}")))
}

fn name_of(what: &str, tile: Tile) -> String {
    let [x, z] = tile.origin();
    format!("{what}_{x}_{z}")
}
