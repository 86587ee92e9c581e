//! Lays a region's halves of the highways to its neighbours.

use glam::{DVec2, DVec3, Vec3Swizzles};
use worldloom_core::{Cancel, Cancelled};
use worldloom_earthworks::search::State;

use super::grid::Grid;
use super::search::search;
use super::{Survey, TownSite, exits};
use crate::road::{Course, End, STRIDE, smoothed};
use crate::town::SQUARE_REACH;
use crate::{Land, Road, RoadKind, SettlementSettings};

/// Two settlements have no highway if it would cost more than this many times their spacing.
const MAX_COST: f32 = 7.0;
/// What a metre of laid road costs. It is below any toll, so a highway joins an earlier one
/// rather than run beside it, and it is above 0, so that they fork towards the settlement.
const SHARED_TOLL: f64 = 0.85;

/// Where a new highway can end.
#[derive(Clone, Copy)]
struct Junction {
    point: DVec3,
    /// Along the roads to the settlement's middle.
    distance: f64,
    cost: f32,
}

/// Each runs outwards, from the settlement's middle or from an earlier one, to the region's border.
pub(crate) fn highways(
    land: &dyn Land,
    settings: &SettlementSettings,
    survey: &Survey,
    neighbours: [&Survey; 4],
    cancel: &Cancel,
) -> Result<Vec<Road>, Cancelled> {
    let (grid, mut roads) = (&survey.grid, Vec::new());
    let Some(site) = survey.site else {
        return Ok(roads);
    };
    let mut gates: Vec<_> = (0..4)
        .filter_map(|side| gate(survey, side, neighbours[side]))
        .filter(|(_, cost)| *cost <= MAX_COST * settings.spacing)
        .collect();
    gates.sort_by(|a, b| a.1.total_cmp(&b.1));
    let mut junctions = vec![None; grid.heights.len()];
    junctions[site.node] = Some(middle(site));
    for (gate, _) in gates {
        let cost = |node: usize| junctions[node].map(|junction: Junction| junction.cost);
        let search = search(grid, [gate.reversed()].into_iter(), cost, cancel)?;
        let Some((finish, junction)) = search
            .finish
            .and_then(|at| Some((at, junctions[at.node()]?)))
        else {
            continue;
        };
        let mut corners = vec![junction.point.xz()];
        let trace = Vec::from_iter(
            search
                .trace(finish)
                .map(|state| grid.position(state.node())),
        );
        // A last node right beside the junction would put a hook in the road.
        let is_beside =
            trace.len() > 2 && trace[0].distance(corners[0]) < 0.9 * f64::from(grid.step);
        corners.extend(&trace[usize::from(is_beside)..]);
        let level_for = match junction.distance {
            0.0 => SQUARE_REACH,
            _ => f64::from(settings.highway_width) / 2.0,
        };
        // Smoothing shortens a road, which can make a climb too steep.
        for smoothing in [0.2, 0.04, 0.01] {
            let course = Course {
                kind: RoadKind::Highway,
                width: settings.highway_width.into(),
                line: smoothed(&corners, (smoothing * grid.step * grid.step) as usize),
                start: End {
                    height: junction.point.y,
                    level_for,
                },
                end: Some(End {
                    height: grid.heights[gate.node()].into(),
                    level_for: 0.0,
                }),
            };
            if let Some((road, _)) = course.lay(land, settings.grade(), cancel)? {
                add_junctions(&mut junctions, grid, site, &road, junction.distance);
                roads.push(road);
                break;
            }
        }
    }
    Ok(roads)
}

/// The cheapest way through one side. The neighbour finds the same from its own side.
fn gate(survey: &Survey, side: usize, neighbour: &Survey) -> Option<(State, f32)> {
    let costs = survey.exit_costs[side]
        .iter()
        .zip(&neighbour.exit_costs[(side + 2) % 4]);
    let gates = exits(&survey.grid, side).zip(costs.map(|(own, other)| own + other));
    let dry = gates.filter(|(exit, _)| survey.grid.has_dry_border(exit.node()));
    dry.min_by(|a, b| a.1.total_cmp(&b.1))
}

fn middle(site: TownSite) -> Junction {
    Junction {
        point: DVec3::new(site.centre.x, site.height, site.centre.y),
        distance: 0.0,
        cost: 0.0,
    }
}

/// Marks a band along `road` that is too wide for any move to jump.
fn add_junctions(
    junctions: &mut [Option<Junction>],
    grid: &Grid,
    site: TownSite,
    road: &Road,
    start: f64,
) {
    let reach = 1.3 * f64::from(grid.step);
    for (index, &point) in road.points.iter().enumerate() {
        let distance = start + index as f64 * STRIDE;
        let mut junction = Junction {
            point,
            distance,
            cost: 0.0,
        };
        if distance < SQUARE_REACH + 12.0 {
            junction = middle(site);
        }
        for node in grid.nodes_around(point.xz(), 2) {
            let position: DVec2 = grid.position(node);
            if position.distance(point.xz()) > reach || grid.border_distance(node) == 0 {
                continue;
            }
            let run = position.distance(junction.point.xz());
            let rise = (junction.point.y - f64::from(grid.heights[node])).abs();
            let too_steep = (rise - run * f64::from(grid.max_grade)).max(0.0);
            let on_bridge = f64::from(u8::from(road.is_near_bridge(index, 4)));
            let cost =
                junction.distance * SHARED_TOLL + 2.5 * run + 60.0 * too_steep + 2000.0 * on_bridge;
            junction.cost = cost as f32;
            if junctions[node].is_none_or(|known| junction.cost < known.cost) {
                junctions[node] = Some(junction);
            }
        }
    }
}
