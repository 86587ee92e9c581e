//! The boxes that are solid, tilted for stairs.

use glam::{Affine3A, Vec2, Vec3};
use worldloom_floorplan::Rect;
use worldloom_mesh::Lips;

use crate::exterior::{Balcony, Porch};
use crate::face::Face;
use crate::interior::Stairs;
use crate::joins::add_lips;
use crate::measures::{FOOTING, INNER, OUTER, SLAB};
use crate::model::{Axes, Span};
use crate::openings::{Hole, between_doors};
use crate::perimeter::{Outer, Perimeter};
use crate::storeys::subtract;
use crate::{Building, Storey};

/// Inner walls end this far inside the floor above, where no sliding body can catch on them.
const SUNK: f32 = 0.06;

/// What a [`Block`] is part of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Member {
    Wall,
    Window,
    Floor,
    Stairs,
    Railing,
    Roof,
    Door,
    Furniture,
}

/// A solid box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Block {
    pub size: Vec3,
    /// Of its middle; it never scales.
    pub placement: Affine3A,
    pub member: Member,
    pub lips: Lips,
}

impl Block {
    pub(crate) fn new(axes: Axes, spans: [Span; 3]) -> Self {
        let [x, y, z] = spans.map(|[low, high]| (low + high) / 2.0);
        Self {
            size: spans.map(|[low, high]| high - low).into(),
            placement: axes.moved(x, y, z).affine(),
            member: Member::Wall,
            lips: Lips::default(),
        }
    }

    pub(crate) fn of(self, member: Member) -> Self {
        Self { member, ..self }
    }

    fn raised(self, by: f32) -> Self {
        let placement = Affine3A::from_translation(Vec3::Y * by) * self.placement;
        Self { placement, ..self }
    }

    /// A ramp over `x` whose top runs between two points of (z, y), the lower z first.
    pub(crate) fn ramp(axes: Axes, x: Span, ends: [[f32; 2]; 2]) -> Self {
        const THICKNESS: f32 = 0.12;
        let [from, to] = ends.map(|[z, y]| axes.at((x[0] + x[1]) / 2.0, y, z));
        let along = (to - from).normalize();
        let up = along.cross(axes.right);
        let middle = (from + to - up * THICKNESS) / 2.0;
        let length = Vec2::from(ends[0]).distance(ends[1].into());
        Self {
            size: Vec3::new(x[1] - x[0], THICKNESS, length),
            placement: Affine3A::from_cols_array_2d(
                &[axes.right, up, along, middle].map(Vec3::into),
            ),
            member: Member::Stairs,
            lips: Lips::default(),
        }
    }
}

/// A wall that fills `spans`, but for its doorways.
fn add_wall(blocks: &mut Vec<Block>, axes: Axes, [x, y, z]: [Span; 3], holes: &[Hole]) {
    let mut add = |x: Span, y: Span, member| {
        let is_real = x[1] > x[0] && y[1] > y[0];
        blocks.extend(is_real.then(|| Block::new(axes, [x, y, z]).of(member)));
    };
    for x in between_doors(holes, x) {
        let is_here = |hole: &&Hole| hole.is_window() && (x[0]..x[1]).contains(&hole.middle());
        let mut windows = Vec::from_iter(holes.iter().filter(is_here));
        windows.sort_by(|a, b| a.x[0].total_cmp(&b.x[0]).then(a.y[0].total_cmp(&b.y[0])));
        let sill = windows.iter().fold(y[1], |sill, it| sill.min(it.y[0]));
        let head = windows.iter().fold(sill, |head, it| head.max(it.y[1]));
        add(x, [y[0], sill], Member::Wall);
        add(x, [head, y[1]], Member::Wall);
        let mut left = x[0];
        for stack in windows.chunk_by(|a, b| a.x == b.x) {
            let (span, mut low) = (stack[0].x, sill);
            add([left, span[0]], [sill, head], Member::Wall);
            for window in stack {
                add(span, [low, window.y[0]], Member::Wall);
                add(span, window.y, Member::Window);
                low = window.y[1];
            }
            add(span, [low, head], Member::Wall);
            left = span[1];
        }
        add([left, x[1]], [sill, head], Member::Wall);
    }
    for door in holes.iter().filter(|hole| !hole.is_window()) {
        add(door.x, [door.y[1], y[1]], Member::Wall);
        if y[0] < -SUNK {
            add(door.x, [y[0], 0.0], Member::Floor);
        }
    }
}

impl Building {
    /// The outside walls of one floor, with what hangs on them or stands on top. With
    /// `has_doorways` off, they are closed all round.
    pub fn exterior_collision(&self, floor: i32, has_doorways: bool) -> Vec<Block> {
        let blocks = self.outside_blocks(floor, has_doorways);
        if blocks.is_empty() {
            return blocks;
        }
        let level = self.plan.elevation(floor);
        let storeys = self
            .storeys()
            .iter()
            .filter(|it| it.floor == floor && has_doorways);
        let floors = storeys.flat_map(|storey| self.floor_blocks(storey));
        let floors = Vec::from_iter(floors.map(|block| block.raised(level)));
        add_lips(blocks, &floors)
    }

    fn outside_blocks(&self, floor: i32, has_doorways: bool) -> Vec<Block> {
        if self.is_buried() {
            return Vec::new();
        }
        let plan = &*self.plan;
        let perimeter = Perimeter::new(plan, floor);
        let is_lowest = plan.storey(floor - 1).is_none();
        let bottom = match is_lowest && floor == 0 {
            true => -plan.elevation(0) - FOOTING,
            false => -SLAB,
        };
        // The wall above reaches down to meet it.
        let is_covered = |walls: &[Outer]| {
            walls
                .iter()
                .all(|it| floor + 1 < plan.sections[it.room.section].floor_count)
        };
        let mut blocks = Vec::new();
        for (run, walls) in perimeter.runs(|_| ()) {
            let mut holes = self.holes_of_run(&run, walls);
            holes.retain(|_| has_doorways);
            let [left, right] = run.span(OUTER);
            let x = [left.min(0.0), right.max(run.length)];
            let sunk = if is_covered(walls) { SUNK } else { 0.0 };
            let spans = [x, [bottom, plan.storey_height - sunk], [-INNER, OUTER]];
            add_wall(&mut blocks, run.axes, spans, &holes);
        }
        for outer in &perimeter.walls {
            blocks.extend(Balcony::of(self, outer).iter().flat_map(Balcony::blocks));
        }
        if floor == 0 {
            blocks.extend(Porch::all(self).flat_map(|porch| porch.blocks()));
        }
        self.add_roof_blocks(&mut blocks, &perimeter, floor);
        blocks
    }

    /// The floor, the inner walls, the furniture and the stairs of a storey, whose floor is at y = 0.
    pub fn interior_collision(&self, storey: &Storey) -> Vec<Block> {
        let plan = &*self.plan;
        let level = plan.elevation(storey.floor);
        let outside = self.outside_blocks(storey.floor, true).into_iter();
        let others = self.storeys().iter();
        let others = others.filter(|it| {
            it.floor == storey.floor && it.section != storey.section && !self.is_buried()
        });
        let around = (outside.map(|block| block.raised(-level)))
            .chain(others.flat_map(|other| self.floor_blocks(other)));
        let mut blocks = add_lips(self.floor_blocks(storey), &Vec::from_iter(around));
        for wall in storey.walls.iter().map(|wall| &plan.walls[*wall]) {
            // A wall between two sections belongs to the first.
            let first = wall.sides.iter().find_map(|it| it.room());
            let is_own = first.is_some_and(|room| storey.rooms.contains(&room));
            if is_own && (wall.outside().is_none() || self.is_buried()) && self.is_built(wall) {
                let face = Face::new(&plan.frame, wall, 0, 0.0);
                let x = [-INNER, face.length + INNER];
                let spans = [x, [-SUNK, plan.storey_height - SUNK], [-INNER, INNER]];
                add_wall(&mut blocks, face.axes, spans, &self.holes(wall, &face));
            }
        }
        blocks.extend(self.furniture_blocks(storey));
        blocks
    }

    /// The floor and the stairs of a storey.
    fn floor_blocks(&self, storey: &Storey) -> Vec<Block> {
        let section = &self.plan.sections[storey.section];
        let well = section
            .stairwell
            .filter(|_| storey.has_stairs_down(&self.plan));
        let rects = section
            .rects
            .iter()
            .filter(|_| storey.floor < section.floor_count && self.is_plain(storey.section));
        let floor = rects.flat_map(|rect| subtract(*rect, well.map(|well| well.rect)));
        let shaft = self.open_shaft(storey.section);
        let floor = floor
            .flat_map(|rect| subtract(rect, shaft))
            .map(|rect| self.slab(storey.section, rect, 0.0));
        let pit = shaft
            .filter(|_| !storey.has_stairs_down(&self.plan))
            .map(|rect| self.slab(storey.section, rect, -SLAB));
        let slabs = floor.chain(pit).map(|slab| slab.of(Member::Floor));
        let stairs = Stairs::of(self, storey);
        slabs
            .chain(stairs.iter().flat_map(Stairs::blocks))
            .collect()
    }

    /// The slab under `rect` whose top is at `height`.
    pub(crate) fn slab(&self, section: usize, rect: Rect, height: f32) -> Block {
        let (axes, spans) = self.spans(section, rect, [height - SLAB, height]);
        Block::new(axes, spans)
    }
}
