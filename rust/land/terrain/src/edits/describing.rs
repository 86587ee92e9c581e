//! A change to a cell, as a game's check is told of it.

use worldloom_core::Area;
use worldloom_edits::{Bounds, Description, Detail};

use super::blob::{BIOME, HEIGHTS, PLANTS, SURFACE};
use super::cell::{self, CELL_SIDE, Cell, ONE, SIDE};
use super::diff::{Changed, changed_grids};
use crate::settings::MAX_HEIGHT;

/// An edit of the ground has no height of its own, so it spans them all.
pub(super) fn column(area: Area) -> Bounds {
    let reach = f64::from(MAX_HEIGHT);
    Bounds::new(
        [area.min.x, -reach, area.min.y],
        [area.max.x, reach, area.max.y],
    )
}

pub(super) fn describe(key: [i32; 2], old: Option<&Cell>, new: Option<&Cell>) -> Vec<Description> {
    let empty = Cell::default();
    let [old, new] = [old, new].map(|cell| cell.unwrap_or(&empty));
    let grids = changed_grids(old, new).into_iter();
    let mut found = Vec::from_iter(grids.filter_map(|grid| describe_grid(key, &grid)));

    let ids = [(new, old), (old, new)].map(|(from, to)| {
        Vec::from_iter((from.felled.difference(&to.felled)).map(|place| cell::id_at(key, *place)))
    });
    if let Some(area) = ids.iter().flatten().map(|id| id.area()).reduce(Area::union) {
        let [removed, restored] =
            ids.map(|ids| Detail::Integers(ids.iter().map(|id| id.0).collect()));
        let instances = Description::new("instances", column(area));
        found.push(
            instances
                .with("removed", removed)
                .with("restored", restored),
        );
    }
    Description::join(found)
}

fn describe_grid(key: [i32; 2], grid: &Changed) -> Option<Description> {
    let indices = || grid.runs.iter().cloned().flatten();
    let square = |index: usize| {
        let within = [index % SIDE, index / SIDE];
        let corner = [0, 1].map(|axis| i64::from(key[axis]) * CELL_SIDE + within[axis] as i64);
        Area::sized(corner, [1, 1])
    };
    let bounds = column(indices().map(square).reduce(Area::union)?);
    let named = |kind| {
        let names = Vec::from_iter(grid.name.map(String::from));
        Description::new(kind, bounds).with("names", Detail::Names(names))
    };
    let farthest = |sign: f64| {
        let moves = indices().map(|i| sign * (f64::from(grid.new[i]) - f64::from(grid.old[i])));
        Detail::Greatest(moves.fold(0.0, f64::max) / f64::from(ONE))
    };
    Some(match grid.tag {
        HEIGHTS => Description::new("heights", bounds)
            .with("raised", farthest(1.0))
            .with("lowered", farthest(-1.0)),
        SURFACE => named("surfaces"),
        PLANTS => named("vegetation"),
        BIOME => named("biomes"),
        _ => Description::new("tints", bounds),
    })
}
