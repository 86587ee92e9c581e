//! A region's rivers as chains of coarse cells.

use glam::DVec2;
use worldloom_core::Area;

use crate::drainage::Drainage;
use crate::window::{CELL, Window};

/// No shape reaches farther than this from the cells of its system's rivers.
pub const REACH: f64 = 400.0;
/// Lakes stop short of that, to leave room for their outlines and banks.
const LAKE_REACH: f64 = REACH - 32.0;
/// In cells. Shorter streams are left out.
const SHORTEST: usize = 8;
/// No stream starts on a steeper gradient.
const STEEPEST_SPRING: f32 = 0.3;
/// In square kilometres.
const CELL_AREA: f32 = (CELL * CELL) as f32 / 1e6;

pub struct Plan {
    window: Window,
    pub systems: Vec<System>,
    /// The index of the system that each cell drains to.
    catchments: Vec<Option<u16>>,
}

/// The rivers that share a mouth.
pub struct System {
    /// The main river is first, and each of the others comes after the one that it joins.
    pub stems: Vec<Vec<Station>>,
    bounds: Area,
}

/// A stem lists these from its mouth up to its spring.
#[derive(Clone, Copy)]
pub struct Station {
    pub position: DVec2,
    /// How much land drains through here, in square kilometres.
    pub area: f32,
    pub height: f32,
}

impl Plan {
    /// Streams start where `least_area` square kilometres drain.
    pub fn new(window: Window, drainage: &Drainage, least_area: f32) -> Self {
        let Drainage {
            order,
            next,
            heights,
        } = drainage;
        let mut areas = vec![CELL_AREA; next.len()];
        let mut feeders = vec![Vec::new(); next.len()];
        for &cell in order.iter().rev().filter(|&&cell| next[cell] != cell) {
            areas[next[cell]] += areas[cell];
            let fall = heights[cell] - heights[next[next[cell]]];
            let is_spring = areas[cell] >= least_area && fall < STEEPEST_SPRING * 2.0 * CELL as f32;
            if is_spring || !feeders[cell].is_empty() {
                feeders[next[cell]].push(cell);
            }
        }
        let (mut systems, mut catchments) = (Vec::new(), vec![None; next.len()]);
        for &cell in order {
            catchments[cell] = catchments[next[cell]];
            if next[cell] != cell || feeders[cell].is_empty() {
                continue;
            }
            let station = |&cell: &usize| Station {
                position: window.position(cell),
                area: areas[cell],
                height: heights[cell],
            };
            let stations = |cells: &Vec<usize>| Vec::from_iter(cells.iter().map(station));
            let stems = Vec::from_iter(stems(cell, &areas, &feeders).iter().map(stations));
            if !stems.is_empty() {
                catchments[cell] = Some(systems.len() as u16);
                let bounds = Area::around(stems.iter().flatten().map(|it| it.position));
                systems.push(System { stems, bounds });
            }
        }
        Self {
            window,
            systems,
            catchments,
        }
    }

    pub fn systems_near(&self, area: Area) -> impl Iterator<Item = usize> {
        let area = area.grown(REACH);
        (0..self.systems.len()).filter(move |&index| self.systems[index].bounds.overlaps(area))
    }

    /// Whether a lake of this system may cover a place. No other system's may then.
    pub fn may_flood(&self, system: usize, position: DVec2) -> bool {
        let cell = self.window.cell_at(position);
        cell.is_some_and(|cell| self.catchments[cell] == Some(system as u16))
            && (self.systems[system].bounds.grown(LAKE_REACH)).contains(position)
    }
}

/// At each fork, a stem follows the branch that drains more.
fn stems(mouth: usize, areas: &[f32], feeders: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let main = |cell: usize| {
        let feeders = feeders[cell].iter().copied();
        feeders.max_by(|a, b| areas[*a].total_cmp(&areas[*b]))
    };
    let (mut stems, mut starts) = (Vec::new(), Vec::from_iter(main(mouth)));
    while let Some(start) = starts.pop() {
        let cells: Vec<usize> = std::iter::successors(Some(start), |&cell| main(cell)).collect();
        if cells.len() < SHORTEST {
            continue;
        }
        let own_mouth = stems.is_empty().then_some(mouth);
        stems.push(own_mouth.iter().chain(&cells).copied().collect());
        for &cell in own_mouth.iter().chain(&cells) {
            starts.extend((feeders[cell].iter()).filter(|&&other| Some(other) != main(cell)));
        }
    }
    stems
}
