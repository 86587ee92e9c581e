//! What is solid: boxes, tilted for stairs, and the triangles of hipped roofs.

use glam::{Affine3A, Vec2, Vec3};
use worldloom_floorplan::Rect;

use crate::exterior::{Balcony, Porch};
use crate::face::Face;
use crate::interior::Stairs;
use crate::measures::{FOOTING, INNER, OUTER, SLAB};
use crate::model::{Axes, Span};
use crate::openings::{Hole, between_doors};
use crate::perimeter::Perimeter;
use crate::storeys::subtract;
use crate::{Building, Storey};

/// A solid box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Block {
    pub size: Vec3,
    /// Of its middle; it never scales.
    pub placement: Affine3A,
}

impl Block {
    pub(crate) fn new(axes: Axes, spans: [Span; 3]) -> Self {
        let [x, y, z] = spans.map(|[low, high]| (low + high) / 2.0);
        Self {
            size: spans.map(|[low, high]| high - low).into(),
            placement: axes.moved(x, y, z).affine(),
        }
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
        }
    }
}

/// A wall that fills `spans`, but for its doorways.
fn add_wall(blocks: &mut Vec<Block>, axes: Axes, [x, y, z]: [Span; 3], holes: &[Hole]) {
    let piers = between_doors(holes, x).filter(|pier| pier[1] > pier[0]);
    blocks.extend(piers.map(|pier| Block::new(axes, [pier, y, z])));
    for door in holes.iter().filter(|hole| !hole.is_window()) {
        blocks.push(Block::new(axes, [door.x, [door.y[1], y[1]], z]));
        if y[0] < 0.0 {
            blocks.push(Block::new(axes, [door.x, [y[0], 0.0], z]));
        }
    }
}

impl Building {
    /// The outside walls of one floor, with what hangs on them or stands on top. With
    /// `has_doorways` off, they are closed all round.
    pub fn exterior_collision(&self, floor: i32, has_doorways: bool) -> Vec<Block> {
        let plan = &*self.plan;
        let perimeter = Perimeter::new(plan, floor);
        let is_lowest = plan.storey(floor - 1).is_none();
        let bottom = match is_lowest && floor == 0 {
            true => -plan.elevation(0) - FOOTING,
            false => -SLAB,
        };
        let mut blocks = Vec::new();
        for (run, walls) in perimeter.runs(|_| ()) {
            let mut holes = self.holes_of_run(&run, walls);
            holes.retain(|_| has_doorways);
            let [left, right] = run.span(OUTER);
            let x = [left.min(0.0), right.max(run.length)];
            let spans = [x, [bottom, plan.storey_height], [-INNER, OUTER]];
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

    /// The corners of the hipped roofs' triangles, in threes.
    pub fn roof_collision(&self) -> Vec<Vec3> {
        self.roofs
            .iter()
            .flat_map(|roof| roof.triangles())
            .flatten()
            .collect()
    }

    /// The floor, the inner walls and the stairs of a storey, whose floor is at y = 0.
    pub fn interior_collision(&self, storey: &Storey) -> Vec<Block> {
        let plan = &*self.plan;
        let section = &plan.sections[storey.section];
        let mut blocks = Vec::new();
        let well = section.stairwell.filter(|_| storey.has_stairs_down(plan));
        if storey.floor < section.floor_count {
            let rects = section.rects.iter();
            let floor = rects.flat_map(|rect| subtract(*rect, well.map(|well| well.rect)));
            blocks.extend(floor.map(|rect| self.slab(rect, 0.0)));
        }
        blocks.extend(Stairs::of(self, storey).iter().flat_map(Stairs::blocks));
        for wall in storey.walls.iter().map(|wall| &plan.walls[*wall]) {
            // A wall between two sections belongs to the first.
            let is_own = wall.sides[0]
                .room()
                .is_some_and(|room| storey.rooms.contains(&room));
            if is_own && wall.outside().is_none() {
                let face = Face::new(&plan.frame, wall, 0, 0.0);
                let x = [-INNER, face.length + INNER];
                let spans = [x, [0.0, plan.storey_height - 0.01], [-INNER, INNER]];
                add_wall(&mut blocks, face.axes, spans, &self.holes(wall, &face));
            }
        }
        blocks
    }

    /// The slab under `rect` whose top is at `height`.
    pub(crate) fn slab(&self, rect: Rect, height: f32) -> Block {
        Block::new(Axes::BUILDING, self.spans(rect, [height - SLAB, height]))
    }
}
