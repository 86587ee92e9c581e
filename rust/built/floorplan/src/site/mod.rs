//! The ground that a building covers, and its cutting into sections.

mod divide;
mod fit;
mod inscribe;
pub mod outline;

pub use divide::{Division, Part};
use glam::{DVec2, IVec2};
pub use inscribe::Wing;
use outline::Ring;
use rustc_hash::FxHashSet;
use worldloom_settings::Problem;

use crate::cells::Grid;
use crate::grid::cells_for;
use crate::settings::MAX_LENGTH;
use crate::shape::rects_of;
use crate::{Frame, PlanSettings, Rect, Side};

/// The most ground that the rectangle around an outline may cover, in square metres.
const MAX_BOUNDS_AREA: f64 = 250_000.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ground {
    Built,
    Street,
    Courtyard,
    /// Another wing, or the next building of a row.
    Neighbour,
}

impl Ground {
    pub fn is_open(self) -> bool {
        matches!(self, Self::Street | Self::Courtyard)
    }
}

#[derive(Clone)]
pub struct Site {
    pub frame: Frame,
    /// What each structural cell is.
    pub bays: Grid<Ground>,
    /// The same for each cell of the fine grid.
    pub ground: Grid<Ground>,
    /// The setting that the outline came from, for messages.
    pub source: &'static str,
    /// Whether a neighbour stands beyond the lowest x, and beyond the highest.
    joined: [bool; 2],
    /// The cells, each with a side, before which the outline is too uneven for a street door.
    doorless: FxHashSet<(IVec2, Side)>,
}

impl Site {
    /// The outline and then the courtyards, and the setting that they came from.
    pub fn rings(settings: &PlanSettings) -> Result<(Vec<Ring>, &'static str), Problem> {
        let (source, outline) = match (settings.footprint.0.is_empty(), settings.target_area > 0.0)
        {
            (false, _) => ("footprint", outline::ring(&settings.footprint)),
            (true, true) => ("target_area", Ok(rectangle(settings))),
            (true, false) => ("width", Ok(rectangle(settings))),
        };
        let mut rings = vec![outline.map_err(|problem| problem.within(source))?];
        for (index, courtyard) in settings
            .courtyards
            .iter()
            .enumerate()
            .filter(|(_, polygon)| !polygon.0.is_empty())
        {
            let ring = outline::ring(courtyard)
                .and_then(|ring| outline::check_within(&ring, &rings[0]).map(|()| ring));
            rings.push(ring.map_err(|problem| problem.at(index).within("courtyards"))?);
        }
        Ok((rings, source))
    }

    pub fn new(settings: &PlanSettings, warnings: &mut Vec<String>) -> Result<Self, Problem> {
        let (mut rings, source) = Self::rings(settings)?;
        let x_axis = outline::main_direction(&rings[0]);
        for point in rings.iter_mut().flatten() {
            *point = DVec2::new(point.dot(x_axis), point.dot(x_axis.perp()));
        }
        let is_slanted = rings
            .iter()
            .flat_map(|ring| outline::edges(ring))
            .any(outline::is_slanted);
        let cell = f64::from(settings.cell_size);
        let (corner, size) = lay_grid(&rings[0], cell).map_err(|problem| problem.within(source))?;
        for point in rings.iter_mut().flatten() {
            *point = (*point - corner) / cell;
        }
        let built = if is_slanted {
            warnings.push(format!(
                "{source} has other than right angles, so the closest right-angled fit is built; follow_outline keeps its angles"
            ));
            fit::fit_blocks(&rings, size, cells_for(4.0, settings.cell_size))
        } else {
            fit::snap(&rings, size)
        };
        let (bays, lost) = fit::classify(built);
        if !bays.values.contains(&Ground::Built) {
            let cause =
                format!("is too small or too thin to build on, with a cell_size of {cell} m");
            return Err(Problem::new(cause).within(source));
        }
        if lost > 0 {
            let area = lost as f64 * cell * cell;
            warnings.push(format!("{area:.0} m² of {source} is left out, since only a part thinner than a cell joins it to the rest"));
        }
        let bay = (settings.cell_size * 2.0 + 1e-3) as i32;
        let mut ground = Grid::new(size * bay, Ground::Street);
        for kind in [Ground::Built, Ground::Courtyard] {
            for rect in rects_of(bays.bounds(), |cell| bays.get(cell) == kind) {
                ground.fill(rect.scaled(bay), kind);
            }
        }
        let frame = Frame {
            unit: settings.cell_size / bay as f32,
            bay,
            origin: x_axis.rotate(corner).as_vec2(),
            x_axis: x_axis.as_vec2(),
        };
        Ok(Self {
            frame,
            bays,
            ground,
            source,
            joined: settings.joined_sides.sides(),
            doorless: FxHashSet::default(),
        })
    }

    pub fn at(&self, cell: IVec2) -> Ground {
        let size = self.ground.size();
        let is_beside = self.joined[0] && cell.x < 0 || self.joined[1] && cell.x >= size.x;
        match is_beside && (0..size.y).contains(&cell.y) {
            true => Ground::Neighbour,
            false => self.ground.get(cell),
        }
    }

    /// The cells of one kind, as rectangles of the fine grid.
    pub fn rects(&self, kind: Ground) -> Vec<Rect> {
        let rects = rects_of(self.bays.bounds(), |cell| self.bays.get(cell) == kind);
        rects
            .into_iter()
            .map(|rect| rect.scaled(self.frame.bay))
            .collect()
    }

    /// Whether a street door may be in this side of a cell.
    pub fn takes_door(&self, cell: IVec2, side: Side) -> bool {
        (side == Side::South || self.joined == [false; 2]) && !self.doorless.contains(&(cell, side))
    }

    pub fn is_clear(&self, rect: Rect) -> bool {
        rect.cells().all(|cell| self.at(cell).is_open())
    }
}

fn rectangle(settings: &PlanSettings) -> Ring {
    let [width, depth, area, cell] = [
        settings.width,
        settings.depth,
        settings.target_area,
        settings.cell_size,
    ]
    .map(f64::from);
    let size = if area > 0.0 {
        let depth = (depth.min(area.sqrt()) / cell).round().max(1.0) * cell;
        DVec2::new(area / depth, depth)
    } else {
        DVec2::new(width, depth)
    };
    [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]]
        .map(|corner| size * DVec2::from(corner))
        .to_vec()
}

/// The corner and the size in cells of a grid that is centred on the outline.
pub fn lay_grid(outline: &[DVec2], cell: f64) -> Result<(DVec2, IVec2), Problem> {
    let min = outline.iter().copied().fold(DVec2::MAX, DVec2::min);
    let extent = outline.iter().copied().fold(DVec2::MIN, DVec2::max) - min;
    if extent.max_element() > f64::from(MAX_LENGTH) + 0.01
        || extent.element_product() > MAX_BOUNDS_AREA
    {
        return Err(Problem::new(format!(
            "the outline spans {:.0} × {:.0} m, but may span at most {MAX_LENGTH} m and {MAX_BOUNDS_AREA} m²",
            extent.x, extent.y
        )));
    }
    let size = (extent / cell + 0.501).floor();
    Ok((min + (extent - size * cell) / 2.0, size.as_ivec2()))
}
