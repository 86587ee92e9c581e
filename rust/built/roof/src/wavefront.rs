//! Moves every edge of a polygon to its left, and records the straight skeleton that the corners
//! trace. It relies on no two events coinciding, which [`Frame::lines`] sees to.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use glam::DVec2;
use worldloom_noise::Seed;

use crate::corner::{Corner, Line};
use crate::outline::edges;
use crate::wide::{Wide, WideVec};

/// Far below what `f32` can show, while its square is far above the error of [`Wide`].
const SHAKE: f64 = 1e-12;

/// Maps metres to the wavefront's coordinates, in which the polygon is at most 1 across.
pub struct Frame {
    pub center: DVec2,
    pub scale: f64,
}

impl Frame {
    /// The edges of a ring whose points are each moved by a tiny random step.
    pub fn lines(&self, ring: impl Iterator<Item = DVec2>, seed: Seed) -> Vec<Line> {
        let shaken = |(point, index): (DVec2, i64)| {
            let step = [0, 1].map(|axis| seed.at(index, axis).bits() as i64 as f64);
            let step = DVec2::from(step) * (SHAKE / i64::MAX as f64);
            WideVec::new((point - self.center) / self.scale) + WideVec::new(step)
        };
        let points: Vec<_> = ring.zip(0..).map(shaken).collect();
        let line = |[start, end]: [WideVec; 2]| Line {
            start,
            direction: (end - start).unit(),
        };
        edges(&points).map(line).collect()
    }

    pub fn metres(&self, point: WideVec) -> DVec2 {
        point.rough() * self.scale + self.center
    }
}

pub struct Wavefront {
    pub lines: Vec<Line>,
    /// Where and when each event took place. The first ones are the starts of the lines.
    pub nodes: Vec<(WideVec, Wide)>,
    /// A line, and two nodes that follow each other around the face that it sweeps.
    pub borders: Vec<[usize; 3]>,
    corners: Vec<Corner>,
    links: Vec<Link>,
    /// The corners that are still moving, and the reflex ones among them.
    moving: Vec<usize>,
    reflex: Vec<usize>,
    events: BinaryHeap<Event>,
    now: Wide,
}

/// A corner's place in the wavefront.
struct Link {
    previous: usize,
    next: usize,
    node: usize,
    /// The index in `moving`, until it stops.
    slot: Option<usize>,
    /// It hits no edge before this time.
    clear_until: Wide,
}

/// An edge between two corners vanishes, or is split by a third.
struct Event {
    time: Wide,
    edge: [usize; 2],
    splitter: Option<usize>,
}

impl Wavefront {
    pub fn new(rings: Vec<Vec<Line>>) -> Self {
        let lines = rings.concat();
        let count = lines.len();
        let mut front = Self {
            nodes: lines.iter().map(|line| (line.start, Wide::ZERO)).collect(),
            lines,
            borders: Vec::with_capacity(5 * count),
            corners: Vec::with_capacity(2 * count),
            links: Vec::with_capacity(2 * count),
            moving: Vec::with_capacity(count),
            reflex: Vec::new(),
            events: BinaryHeap::with_capacity(2 * count),
            now: Wide::ZERO,
        };
        for ring in &rings {
            let first = front.corners.len();
            for index in 0..ring.len() {
                let [previous, line, next] =
                    [ring.len() - 1, 0, 1].map(|step| first + (index + step) % ring.len());
                front.add_corner([previous, line], line, [previous, next]);
                front.borders.push([line, line, next]);
            }
        }
        for corner in 0..count {
            front.foresee_collapse(corner);
            front.foresee_split(corner);
        }
        front
    }

    /// Runs to the time `until`, and on to the first moment with no event within `calm` of it.
    pub fn advance(&mut self, mut until: f64, calm: f64) -> Wide {
        // A true skeleton has fewer; this ends a run that rounding has led astray.
        let most_nodes = 3 * self.lines.len();
        while self.nodes.len() <= most_nodes
            && let Some(event) = self.events.peek()
            && event.time.rough() < until + calm
            && let Some(event) = self.events.pop()
        {
            let time = event.time.rough();
            if self.handle(event) {
                until = until.max(time + calm);
            }
        }
        Wide::new(until)
    }

    /// The wavefront at a time between the last event and the next.
    pub fn loops(&self, time: Wide) -> Vec<Vec<WideVec>> {
        let mut seen = vec![false; self.corners.len()];
        let mut loops = Vec::new();
        for mut corner in self.moving.iter().copied() {
            let mut points = Vec::new();
            while !std::mem::replace(&mut seen[corner], true) {
                points.push(self.corners[corner].at(time));
                corner = self.links[corner].next;
            }
            if !points.is_empty() {
                loops.push(points);
            }
        }
        loops
    }

    pub fn has_vanished(&self) -> bool {
        self.moving.is_empty()
    }

    /// Returns false for an event that others have overtaken.
    fn handle(&mut self, event: Event) -> bool {
        let [start, end] = event.edge;
        let edge_stands = self.links[start].slot.is_some() && self.links[start].next == end;
        self.now = event.time;
        match event.splitter {
            None if edge_stands => self.collapse(start, end),
            None => return false,
            Some(corner) => {
                let link = &self.links[corner];
                if link.slot.is_none() || link.clear_until != event.time {
                    return false;
                }
                if !(edge_stands && self.may_split(corner, start)) {
                    self.foresee_split(corner);
                    return false;
                }
                self.split(corner, start, end);
            }
        }
        true
    }

    fn collapse(&mut self, start: usize, end: usize) {
        let node = self.stop_at_new_node(start);
        self.stop(end, node);
        let (previous, next) = (self.links[start].previous, self.links[end].next);
        if previous == next {
            return self.stop(next, node);
        }
        let lines = [self.corners[start].lines[0], self.corners[end].lines[1]];
        let corner = self.insert_corner(lines, node, [previous, next]);
        self.foresee_around(corner);
    }

    fn split(&mut self, corner: usize, start: usize, end: usize) {
        let node = self.stop_at_new_node(corner);
        let Link { previous, next, .. } = self.links[corner];
        let [incoming, outgoing] = self.corners[corner].lines;
        let struck = self.corners[start].lines[1];
        let left = self.insert_corner([incoming, struck], node, [previous, end]);
        let right = self.insert_corner([struck, outgoing], node, [start, next]);
        self.foresee_around(left);
        self.foresee_around(right);
    }

    fn add_corner(&mut self, lines: [usize; 2], node: usize, [previous, next]: [usize; 2]) {
        let (origin, born) = self.nodes[node];
        let corner = Corner::new(&self.lines, lines, origin, born);
        if corner.is_reflex() {
            self.reflex.push(self.corners.len());
        }
        self.links.push(Link {
            previous,
            next,
            node,
            slot: Some(self.moving.len()),
            clear_until: Wide::ONE,
        });
        self.moving.push(self.corners.len());
        self.corners.push(corner);
    }

    fn insert_corner(&mut self, lines: [usize; 2], node: usize, between: [usize; 2]) -> usize {
        let corner = self.corners.len();
        self.add_corner(lines, node, between);
        self.links[between[0]].next = corner;
        self.links[between[1]].previous = corner;
        corner
    }

    fn stop_at_new_node(&mut self, corner: usize) -> usize {
        let node = self.nodes.len();
        let point = self.corners[corner].at(self.now);
        self.nodes.push((point, self.now));
        self.stop(corner, node);
        node
    }

    fn stop(&mut self, corner: usize, node: usize) {
        let [incoming, outgoing] = self.corners[corner].lines;
        let from = self.links[corner].node;
        self.borders.push([incoming, from, node]);
        self.borders.push([outgoing, node, from]);
        if let Some(slot) = self.links[corner].slot.take() {
            self.moving.swap_remove(slot);
            if let Some(&moved) = self.moving.get(slot) {
                self.links[moved].slot = Some(slot);
            }
        }
        if self.corners[corner].is_reflex() {
            self.reflex.retain(|&other| other != corner);
        }
    }

    /// Queues the events of a new corner and of its two edges.
    fn foresee_around(&mut self, corner: usize) {
        self.foresee_split(corner);
        for start in [self.links[corner].previous, corner] {
            self.foresee_collapse(start);
            for index in 0..self.reflex.len() {
                let event = self.earlier_split(self.reflex[index], start);
                self.events.extend(event);
            }
        }
    }

    fn foresee_collapse(&mut self, start: usize) {
        let end = self.links[start].next;
        let line = &self.lines[self.corners[start].lines[1]];
        let time = self.corners[start].collapse_time(&self.corners[end], line);
        self.events.extend(time.map(|time| Event {
            time,
            edge: [start, end],
            splitter: None,
        }));
    }

    fn foresee_split(&mut self, corner: usize) {
        if self.corners[corner].is_reflex() {
            self.links[corner].clear_until = Wide::ONE;
            let mut first = None;
            for slot in 0..self.moving.len() {
                first = self.earlier_split(corner, self.moving[slot]).or(first);
            }
            self.events.extend(first);
        }
    }

    /// The corner's hit on the edge from `start`, if that comes before any known.
    fn earlier_split(&mut self, corner: usize, start: usize) -> Option<Event> {
        if !self.may_split(corner, start) {
            return None;
        }
        let edge = [start, self.links[start].next];
        let line = &self.lines[self.corners[start].lines[1]];
        let ends = edge.map(|end| &self.corners[end]);
        let until = self.links[corner].clear_until;
        let time = self.corners[corner].hit_time(line, ends, self.now, until)?;
        self.links[corner].clear_until = time;
        Some(Event {
            time,
            edge,
            splitter: Some(corner),
        })
    }

    /// A corner meets its neighbours' edges only as its own edge collapses.
    fn may_split(&self, corner: usize, start: usize) -> bool {
        let link = &self.links[corner];
        let struck = self.corners[start].lines[1];
        start != link.next
            && self.links[start].next != link.previous
            && !self.corners[corner].lines.contains(&struck)
    }
}

/// The earliest is the greatest, to be first out of the heap. The order is total, so that the
/// result does not depend on how the heap is written.
impl Ord for Event {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_corners = || (self.edge, self.splitter).cmp(&(other.edge, other.splitter));
        other.time.total_cmp(&self.time).then_with(by_corners)
    }
}

impl PartialOrd for Event {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Event {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Event {}
