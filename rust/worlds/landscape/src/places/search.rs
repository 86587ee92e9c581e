//! One A* search, over the cells of a grid and the stops of the roads.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::{DVec2, DVec3, IVec2, Vec3Swizzles};
use rustc_hash::FxHashMap;
use worldloom_core::Cancelled;

use super::land::Land;
use super::network::{Network, STRIDE};

/// A climb as steep as a traveller can manage costs this much more than level ground.
const CLIMBING: f64 = 2.0;
/// Roads that differ by more than this in height pass over each other.
const JUNCTION_RISE: f64 = 1.0;
/// Leaving a road or joining one costs this many metres, so that a route does not cut each bend.
const KERB: f64 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Node {
    Start,
    Cell([i32; 2]),
    Stop(usize),
    Goal,
}

pub struct Search<'a, 'b> {
    pub land: &'b mut Land<'a>,
    pub network: &'b mut Network,
    /// The start and the goal, each with whether it is on a bridge.
    pub ends: [(DVec3, bool); 2],
}

pub enum Outcome {
    Found(Vec<Node>),
    /// With all that can be reached.
    Enclosed(Vec<Node>),
    Unfinished,
}

impl Search<'_, '_> {
    /// `allows` is given the two ends of a step and where it leads. The search gives up after looking
    /// at `limit` nodes.
    pub fn run(
        &mut self,
        allows: impl Fn(Node, Node, DVec2) -> bool,
        limit: usize,
    ) -> Result<Outcome, Cancelled> {
        let goal = self.ends[1].0.xz();
        let least_cost = match self.land.landscape.has_earthworks() {
            true => 1.0,
            false => self.land.traveller.off_road_cost,
        };
        // For each node its cost, the one before it, and whether it is finished with.
        let mut seen = FxHashMap::from_iter([(Node::Start, (0.0, Node::Start, false))]);
        // The bits of positive numbers are in the same order as they are.
        let mut open = BinaryHeap::from([Reverse((0u64, Node::Start))]);
        let (mut nexts, mut count) = (Vec::new(), 0);
        while let Some(Reverse((_, node))) = open.pop() {
            let Some((so_far, _, is_done @ false)) = seen.get_mut(&node) else {
                continue;
            };
            let so_far = *so_far;
            (*is_done, count) = (true, count + 1);
            if node == Node::Goal {
                let before = |it: &Node| (*it != Node::Start).then(|| seen[it].1);
                let mut nodes = Vec::from_iter(std::iter::successors(Some(node), before));
                nodes.reverse();
                return Ok(Outcome::Found(nodes));
            } else if count > limit {
                return Ok(Outcome::Unfinished);
            }
            self.neighbours(node, &mut nexts)?;
            for next in nexts.drain(..) {
                let (known, place) = (seen.get(&next).copied(), self.place_of(next));
                if known.is_some_and(|it| it.2) || !allows(node, next, place) {
                    continue;
                }
                let cost = so_far + self.cost(node, next)?;
                if cost < known.map_or(f64::INFINITY, |it| it.0) {
                    seen.insert(next, (cost, node, false));
                    let guess: f64 = cost + least_cost * place.distance(goal);
                    open.push(Reverse((guess.to_bits(), next)));
                }
            }
        }
        Ok(Outcome::Enclosed(seen.into_keys().collect()))
    }

    pub fn place_of(&self, node: Node) -> DVec2 {
        match node {
            Node::Start => self.ends[0].0.xz(),
            Node::Cell(cell) => self.land.middle_of(cell.into()),
            Node::Stop(stop) => self.network.stops[stop].position.xz(),
            Node::Goal => self.ends[1].0.xz(),
        }
    }

    /// Those that may be a step away. [`cost`](Self::cost) has the last word.
    fn neighbours(&mut self, node: Node, nexts: &mut Vec<Node>) -> Result<(), Cancelled> {
        let (place, step) = (self.place_of(node), f64::from(self.land.step));
        let (own, spread) = (self.land.cell_at(place), 1 + i32::from(node == Node::Start));
        let cells = (-spread..=spread)
            .flat_map(|z| (-spread..=spread).map(move |x| own + IVec2::new(x, z)));
        nexts.extend(cells.map(|cell| Node::Cell(cell.into())));
        let reach = match node {
            Node::Stop(stop) => self.network.stops[stop].half_width + STRIDE / 2.0,
            Node::Cell(_) => step * 0.75,
            _ => STRIDE,
        };
        let Land {
            landscape, cancel, ..
        } = *self.land;
        let stops = self.network.near(landscape, place, reach, cancel)?;
        nexts.extend(stops.into_iter().map(Node::Stop));
        if let Node::Stop(stop) = node {
            let along = [stop.wrapping_sub(1), stop + 1].into_iter();
            let road = |it: usize| self.network.stops.get(it).map(|it| it.road);
            nexts.extend(along.filter(|it| road(*it) == road(stop)).map(Node::Stop));
        }
        let is_near_goal = place.distance(self.ends[1].0.xz()) <= reach.max(STRIDE) + 2.0 * step;
        nexts.extend(is_near_goal.then_some(Node::Goal));
        Ok(())
    }

    /// Infinite if there is no such step.
    fn cost(&mut self, from: Node, to: Node) -> Result<f64, Cancelled> {
        let way = [from, to].map(|node| self.place_of(node));
        let (length, traveller) = (way[0].distance(way[1]), self.land.traveller);
        let [(start, leaves_deck), (end, reaches_deck)] = [self.footing(from)?, self.footing(to)?];
        let rise = (end - start).abs();
        let only_if = |is_possible: bool, cost: f64| if is_possible { cost } else { f64::INFINITY };
        if let (Node::Stop(one), Node::Stop(other)) = (from, to) {
            let is_same_road = self.network.stops[one].road == self.network.stops[other].road;
            let meets = !(is_same_road || leaves_deck || reaches_deck) && rise <= JUNCTION_RISE;
            let joins = meets && !self.land.is_barred(way, traveller.radius.min(length))?;
            return Ok(match is_same_road {
                true => only_if(one.abs_diff(other) == 1, length),
                false => only_if(joins, length * traveller.off_road_cost.min(1.5) + KERB),
            });
        }
        let is_cell = |node| matches!(node, Node::Cell(_));
        if leaves_deck || reaches_deck {
            let is_along =
                leaves_deck && reaches_deck && length <= 2.0 * STRIDE && rise <= JUNCTION_RISE;
            return Ok(only_if(is_along, 2.0 * length));
        }
        let is_at_end = from == Node::Start || to == Node::Goal;
        let mut toll = 1.0f64;
        for node in [from, to] {
            if let Node::Cell(cell) = node {
                let own = f64::from(self.land.cell(cell.into())?.toll);
                toll = toll.max(own);
            }
        }
        if let (Node::Cell([x, z]), Node::Cell([next_x, next_z]), true) =
            (from, to, self.land.is_fine())
        {
            // A slanting step grazes the two cells beside it.
            for beside in [[x, next_z], [next_x, z]] {
                toll = only_if(self.land.cell(beside.into())?.toll.is_finite(), toll);
            }
        }
        // Someone who stands against a tree must be able to leave it.
        let clearance = traveller.radius * f64::from(self.land.is_fine() && !is_at_end);
        let grade = rise / length.max(1.0) / traveller.max_grade();
        if grade > 1.0 || toll.is_infinite() || self.land.is_barred(way, clearance)? {
            return Ok(f64::INFINITY);
        }
        let kerb = KERB * f64::from(is_cell(from) != is_cell(to) && !is_at_end);
        Ok(length * traveller.off_road_cost * toll * (1.0 + CLIMBING * grade * grade) + kerb)
    }

    /// Its height, and whether that is a bridge's.
    fn footing(&mut self, node: Node) -> Result<(f64, bool), Cancelled> {
        let end = |(position, is_on_deck): (DVec3, bool)| (position.y, is_on_deck);
        Ok(match node {
            Node::Start => end(self.ends[0]),
            Node::Cell(cell) => (self.land.cell(cell.into())?.height.into(), false),
            Node::Stop(stop) => {
                let stop = self.network.stops[stop];
                (stop.position.y, stop.is_on_deck)
            }
            Node::Goal => end(self.ends[1]),
        })
    }
}
