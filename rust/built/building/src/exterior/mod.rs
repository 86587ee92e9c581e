//! All that is seen from the street.

mod balcony;
mod crown;
mod dormers;
mod facade;
mod fittings;
mod porch;
mod roof;
mod roof_outline;
mod shell;
mod shopfront;
mod sketch;
mod timbers;
mod windows;

use crate::Building;
use crate::face::Face;
use crate::measures::{INNER, OUTER};
use crate::model::{Material, Model, Sides};
use crate::openings::Hole;
use crate::palette::paint;
use crate::perimeter::{Outer, Perimeter};
pub(crate) use balcony::Balcony;
pub(crate) use porch::Porch;
pub(crate) use roof::PitchedRoof;
pub use sketch::sketch;

/// How much of a building is shown. The default is all of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cut {
    /// Leaves out this floor's ceiling and all above it.
    pub top_floor: Option<i32>,
}

impl Cut {
    pub fn shows(self, floor: i32) -> bool {
        self.top_floor.is_none_or(|top| floor <= top)
    }
}

impl Building {
    /// The facades, the roofs and all that is fixed to them, but for door leaves.
    pub fn exterior(&self, cut: Cut) -> Model {
        let mut model = Model::default();
        self.for_each_floor(cut, |floor, perimeter, above| {
            self.add_facades(&mut model, perimeter, floor);
            for outer in &perimeter.walls {
                if let Some(balcony) = Balcony::of(self, outer) {
                    balcony.add(&mut model, self);
                }
            }
            if floor == 0 {
                Porch::all(self).for_each(|porch| porch.add(&mut model, &self.style));
            }
            match cut.shows(floor + 1) {
                true => self.add_roofs(&mut model, perimeter, above, floor),
                false => self.add_cut_walls(&mut model, floor),
            }
        });
        model
    }

    /// Calls `visit` with each floor's outside walls, and those of the floor above.
    fn for_each_floor(&self, cut: Cut, mut visit: impl FnMut(i32, &Perimeter, &Perimeter)) {
        let floors = self.plan.storeys.iter().map(|storey| storey.floor);
        let mut perimeter = Perimeter::new(&self.plan, self.plan.storeys[0].floor);
        for floor in floors.filter(|floor| cut.shows(*floor) && !self.is_buried()) {
            let above = Perimeter::new(&self.plan, floor + 1);
            visit(floor, &perimeter, &above);
            perimeter = above;
        }
    }

    /// The holes of `walls`, as holes of the `run` that they make.
    pub(crate) fn holes_of_run(&self, run: &Face, walls: &[Outer]) -> Vec<Hole> {
        let mut holes = Vec::new();
        for outer in walls {
            let start = outer.face.axes.origin.distance(run.axes.origin);
            holes.extend(self.holes(outer.wall, &outer.face).iter().map(|hole| Hole {
                x: hole.x.map(|x| x + start),
                ..*hole
            }));
        }
        holes
    }

    /// Closes the tops of a floor's walls, which are hollow.
    fn add_cut_walls(&self, model: &mut Model, floor: i32) {
        let plan = &*self.plan;
        let ink = paint(Material::Outdoor(None), 0x3a3836);
        let walls = plan
            .storey(floor)
            .map_or(0..0, |storey| storey.walls.clone());
        for wall in &plan.walls[walls] {
            let side = wall.outside();
            let face = Face::new(&plan.frame, wall, side.unwrap_or(0), plan.elevation(floor));
            let reach = side.map_or(INNER, |_| OUTER);
            let spans = [
                [-INNER, face.length + INNER],
                [self.room_height(), plan.storey_height],
                [-INNER, reach],
            ];
            let grown = spans.map(|[low, high]| [low - 0.004, high + 0.004]);
            model.block(ink, face.axes, grown, Sides::UPRIGHT | Sides::TOP);
        }
        for (run, _) in Perimeter::new(plan, floor).runs(|_| ()) {
            let top = plan.storey_height;
            model.sweep(ink, run.axes, run.ends(), &[[OUTER, top], [0.0, top]]);
        }
    }
}
