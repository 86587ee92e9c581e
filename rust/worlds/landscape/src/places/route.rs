//! Finds a way between two far points, by roads and bridges where they help.
//!
//! ```text
//! a coarse search ─▶ a corridor ─▶ a fine search within it ─▶ straightening
//!        ▲                                │ no way through
//!        └──────── where it was stopped ──┘
//! ```
//!
//! The coarse grid knows rivers, the sea and the lie of the land. The fine one knows every triangle
//! of the ground, and what stands on it.

use glam::{DVec2, DVec3, IVec2, Vec3Swizzles};
use rustc_hash::FxHashSet;
use worldloom_core::{Cancel, Cancelled};
use worldloom_stream::Extent;

use super::area_of;
use super::land::{FINE, Land, MAX_STRIDE};
use super::network::{Network, STRIDE};
use super::search::{Node, Outcome, Search};
use crate::Landscape;

/// The greatest distance between a route's ends.
pub const MAX_ROUTE: f64 = 16_384.0;
/// Going by any point of a route is at most this many times as far as going straight, and `DETOUR` more.
const STRAYING: f64 = 1.5;
const DETOUR: f64 = 2048.0;
const MAX_ATTEMPTS: i32 = 10;
/// No search looks at more nodes than this, which take about 100 MB.
const MAX_NODES: usize = 1_500_000;
/// A goal from which fewer coarse nodes than this can be reached is found to be cut off at once.
const ISLAND_NODES: usize = 2000;

/// Who a route is for.
#[derive(Clone, Copy, Debug)]
pub struct Traveller {
    /// Off the roads, in degrees.
    pub max_slope: f64,
    /// Of the water that it wades through.
    pub max_depth: f32,
    /// How many metres of road it would rather go than one across country; 1 or more.
    pub off_road_cost: f64,
    pub radius: f64,
}

/// A fine search that failed, in the nodes of the coarse one.
struct DeadEnd {
    corridor: Corridor,
    reached: FxHashSet<Node>,
}

/// The coarse cells in which a fine search may use roads, and those in which it may leave them.
struct Corridor {
    roads: FxHashSet<IVec2>,
    ground: FxHashSet<IVec2>,
    step: f64,
}

impl Default for Traveller {
    fn default() -> Self {
        Self {
            max_slope: 35.0,
            max_depth: 0.4,
            off_road_cost: 2.0,
            radius: 0.5,
        }
    }
}

impl Traveller {
    pub(super) fn max_grade(self) -> f64 {
        libm::tan(self.max_slope.to_radians())
    }
}

impl Landscape {
    /// Points on the ground or on bridges, from one end to the other; `None` if it finds no way. The
    /// height of an end only tells whether it is on a bridge or under it.
    pub fn route(
        &self,
        ends: [DVec3; 2],
        traveller: Traveller,
        extent: Extent,
        cancel: &Cancel,
    ) -> Result<Option<Vec<DVec3>>, Cancelled> {
        let (flat, bounds) = (ends.map(Vec3Swizzles::xz), area_of(extent));
        let distance = flat[0].distance(flat[1]);
        if !(distance <= MAX_ROUTE && flat.iter().all(|it| bounds.contains(*it))) {
            return Ok(None);
        }
        let network = &mut Network::default();
        let [Some(start), Some(goal)] = [
            self.foothold(ends[0], traveller, network, cancel)?,
            self.foothold(ends[1], traveller, network, cancel)?,
        ] else {
            return Ok(None);
        };
        let step = 8 << (u8::from(distance > 1024.0) + u8::from(distance > 4096.0));
        let [coarse, fine] =
            &mut [step, FINE].map(|step| Land::new(self, traveller, step, bounds, &flat, cancel));
        let is_within = |at: DVec2| {
            at.distance(flat[0]) + at.distance(flat[1]) <= STRAYING * distance + DETOUR
                && bounds.grown(step.into()).contains(at)
        };
        let (land, ends) = (&mut *coarse, [goal, start]);
        let back = Search {
            land,
            network,
            ends,
        }
        .run(|_, _, at| is_within(at), ISLAND_NODES)?;
        if let Outcome::Enclosed(_) = back {
            return Ok(None);
        }

        let (ends, mut dead_ends) = ([start, goal], Vec::<DeadEnd>::new());
        for attempt in 0..MAX_ATTEMPTS {
            let mut search = Search {
                land: coarse,
                network,
                ends,
            };
            let allows =
                |from, to, at| is_within(at) && !dead_ends.iter().any(|it| it.bars(from, to, at));
            let Outcome::Found(rough) = search.run(allows, MAX_NODES)? else {
                break;
            };
            let corridor = Corridor::along(&rough, &search, 2 + attempt);
            let mut search = Search {
                land: fine,
                network,
                ends,
            };
            let allows = |_, to, at| bounds.contains(at) && corridor.holds(to, at);
            match search.run(allows, MAX_NODES)? {
                Outcome::Found(nodes) => return self.points_of(&nodes, &mut search).map(Some),
                Outcome::Unfinished => break,
                Outcome::Enclosed(reached) => {
                    let coarsened = |node| match node {
                        Node::Cell(_) => Node::Cell(corridor.cell_at(search.place_of(node)).into()),
                        other => other,
                    };
                    let reached = reached.into_iter().map(coarsened).collect();
                    dead_ends.push(DeadEnd { corridor, reached });
                }
            }
        }
        Ok(None)
    }

    /// Where someone at `point` stands, and whether that is on a bridge; `None` in deep water.
    fn foothold(
        &self,
        point: DVec3,
        traveller: Traveller,
        network: &mut Network,
        cancel: &Cancel,
    ) -> Result<Option<(DVec3, bool)>, Cancelled> {
        let is_wet = self.water_depth(point.x, point.z) > traveller.max_depth;
        let stops = network.near(self, point.xz(), STRIDE / 2.0, cancel)?;
        let from = point.with_y(if is_wet {
            f64::from(f32::MAX)
        } else {
            point.y + 0.5
        });
        let is_bridged = stops.iter().any(|it| network.stops[*it].is_on_deck);
        let deck = is_bridged.then(|| self.deck_under(from.into())).flatten();
        Ok(match deck {
            Some(deck) => Some((point.with_y(deck.height.into()), true)),
            None => (!is_wet).then(|| (point.with_y(self.height(point.x, point.z).into()), false)),
        })
    }

    /// Leaves out the cells that a straight line can skip.
    fn points_of(&self, nodes: &[Node], search: &mut Search) -> Result<Vec<DVec3>, Cancelled> {
        let (mut kept, mut last) = (vec![nodes[0]], 0);
        for index in 1..nodes.len() - 1 {
            let way = [nodes[last], nodes[index + 1]].map(|node| search.place_of(node));
            if !(matches!(nodes[index], Node::Cell(_)) && is_open(search.land, way)?) {
                kept.push(nodes[index]);
                last = index;
            }
        }
        kept.push(Node::Goal);
        let places = Vec::from_iter(kept.iter().map(|node| search.place_of(*node).to_array()));
        let point = |((node, [x, z]), ground): ((&Node, &[f64; 2]), f32)| match *node {
            Node::Start => search.ends[0].0,
            Node::Goal => search.ends[1].0,
            Node::Stop(stop) if search.network.stops[stop].is_on_deck => {
                search.network.stops[stop].position
            }
            _ => DVec3::new(*x, ground.into(), *z),
        };
        // The ground is asked for all that lies round a batch, so a batch is a short piece.
        let heights = places.chunks(16).flat_map(|piece| self.heights_at(piece));
        let mut points = Vec::from_iter(kept.iter().zip(&places).zip(heights).map(point));
        points.dedup();
        Ok(points)
    }
}

/// Whether `way` is short, and all of it is as easy as any ground.
fn is_open(land: &mut Land, way: [DVec2; 2]) -> Result<bool, Cancelled> {
    let length = way[0].distance(way[1]);
    if length > MAX_STRIDE * f64::from(FINE) || land.is_barred(way, land.traveller.radius)? {
        return Ok(false);
    }
    let count = (4.0 * length).ceil().max(1.0);
    for index in 0..=count as u32 {
        let cell = land.cell_at(way[0].lerp(way[1], f64::from(index) / count));
        if land.cell(cell)?.toll > 1.0 {
            return Ok(false);
        }
    }
    Ok(true)
}

impl Corridor {
    /// It reaches `spread` cells to each side of `nodes`.
    fn along(nodes: &[Node], search: &Search, spread: i32) -> Self {
        let around = |node: &Node| {
            let own = search.land.cell_at(search.place_of(*node));
            (-spread..=spread)
                .flat_map(move |z| (-spread..=spread).map(move |x| own + IVec2::new(x, z)))
        };
        let off_road = nodes.iter().filter(|node| !matches!(node, Node::Stop(_)));
        Self {
            roads: nodes.iter().flat_map(around).collect(),
            ground: off_road.flat_map(around).collect(),
            step: search.land.step.into(),
        }
    }

    fn cell_at(&self, point: DVec2) -> IVec2 {
        (point / self.step).round().as_ivec2()
    }

    fn holds(&self, node: Node, place: DVec2) -> bool {
        match node {
            Node::Cell(_) => self.ground.contains(&self.cell_at(place)),
            Node::Stop(_) => self.roads.contains(&self.cell_at(place)),
            Node::Start | Node::Goal => true,
        }
    }
}

impl DeadEnd {
    /// Whether the fine search has shown that there is no such step.
    fn bars(&self, from: Node, to: Node, place: DVec2) -> bool {
        self.reached.contains(&from)
            && !self.reached.contains(&to)
            && self.corridor.holds(to, place)
    }
}
