//! Fences, walls, hedges, lamps and users' scenes along paths.

mod meshes;

use std::sync::Arc;

use glam::{Affine3A, DVec2, DVec3, Quat, Vec3, Vec3A, Vec3Swizzles};
use worldloom_core::{Area, Cancel, Cancelled};
use worldloom_earthworks::{Index, evenly_spaced};
use worldloom_settings::{Asset, Color, choice, settings};
use worldloom_terrain::works::{Sketch, Spline};

use crate::Landscape;
pub use meshes::PANEL;

/// Beside a road, nothing stands on ground that is this far above or below it, as under a bridge.
const MAX_STEP: f64 = 2.5;
/// Closer than this, a row along a path's own sides would stand on its paving.
const VERGE: f32 = 0.8;

choice! {
    /// What stands in a row.
    pub enum RowKind as "KIND" {
        /// Posts and rails.
        Fence = "fence",
        /// A dry-stone wall.
        Wall = "wall",
        /// A clipped hedge.
        Hedge = "hedge",
        /// Lamp posts, which cast no light.
        Lamps = "lamps",
        /// Copies of your own [member scene].
        Scenes = "scenes",
    }
}

settings! {
    /// A fence, a wall, a hedge, lamps or your own scenes along this path, standing on the ground.
    ///
    /// Put it anywhere under a [TerrainGenerator], and draw its curve. As a child of a [TerrainRoad] and
    /// with no curve, it runs beside that road. It leaves a gap for any road that it crosses.
    pub struct RowSettings as "TerrainRow", "row" {
        /// What stands in it.
        kind: RowKind = RowKind::Fence;
        /// Its origin is put on the ground, and its -z points along the path. Each copy is a real node,
        /// which comes and goes with the ground around it.
        scene: Option<Asset> = None => hint("PackedScene").only_if("kind", &["scenes"]);
        /// About how far apart they stand. Both ends of the path get one.
        spacing: f32 = 20.0 => range(0.5, 10_000).slider(1, 100).unit("m").only_if("kind", &["lamps", "scenes"]);
        /// How far to the right of the path it stands, or of a road's verge. Below 0 is the left.
        offset: f32 = 0.0 => range(-256, 256).slider(-16, 16).unit("m");
        /// Adds a second row as far to the other side.
        both_sides: bool = false;
        /// Multiplies its colours.
        tint: Color = Color([1.0; 3]) => range(0, 8).only_if("kind", &["fence", "wall", "hedge", "lamps"]);
    }
}

/// What a user's node asks for.
#[derive(Debug, PartialEq)]
pub struct Row {
    pub path: RowPath,
    pub settings: RowSettings,
}

#[derive(Debug, PartialEq)]
pub enum RowPath {
    Own(Spline),
    /// By the number of its node.
    Road(i64),
}

/// All of a landscape's rows.
#[derive(Default)]
pub struct Rows {
    all: Vec<Laid>,
    index: Option<Index<usize>>,
}

#[derive(PartialEq)]
struct Laid {
    row: Arc<Row>,
    road: Option<Sketch>,
    /// From the path to the row.
    offset: f64,
    reach: Area,
}

/// The part of one row that is in some area. Panels are [`PANEL`] long, from their origins along x.
#[derive(PartialEq)]
pub struct Stretch {
    pub row: Arc<Row>,
    /// From the area's first corner.
    pub poses: Vec<Affine3A>,
}

impl RowKind {
    pub fn has_panels(self) -> bool {
        matches!(self, Self::Fence | Self::Wall | Self::Hedge)
    }
}

impl Rows {
    pub(crate) fn new(rows: Vec<(i64, Arc<Row>)>, sketches: &[(i64, Sketch)]) -> Self {
        let lay = |(_, row): (i64, Arc<Row>)| {
            let own = row.settings.offset;
            let (road, area, offset) = match &row.path {
                RowPath::Own(spline) => (
                    None,
                    Area::around(spline.points.iter().map(|it| it.xz())),
                    own,
                ),
                RowPath::Road(id) => match sketches.iter().find(|it| it.0 == *id)? {
                    (_, sketch @ Sketch::Road(_, road)) => (
                        Some(sketch.clone()),
                        sketch.reach(),
                        own + (road.width / 2.0 + VERGE).copysign(own),
                    ),
                    _ => return None,
                },
            };
            Some(Laid {
                row,
                road,
                offset: offset.into(),
                reach: area.grown(offset.abs().into()),
            })
        };
        let all = Vec::from_iter(rows.into_iter().filter_map(lay));
        let index = Index::new(all.iter().map(|it| it.reach).zip(0..).collect());
        Self {
            index: (!all.is_empty()).then_some(index),
            all,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    pub fn reach_into(&self, area: Area) -> bool {
        self.index.as_ref().is_some_and(|it| it.overlaps(area))
    }

    /// Where they differ from `old`, on the same ground.
    pub fn areas_changed_since(&self, old: &Self) -> Vec<Area> {
        crate::directing::differing(&old.all, &self.all)
            .map(|it| it.reach)
            .collect()
    }
}

impl Landscape {
    pub fn rows(&self) -> &Rows {
        &self.rows
    }

    /// The pieces whose middles are in `area`, without its far edges.
    pub fn stretches(&self, area: Area, cancel: &Cancel) -> Result<Vec<Stretch>, Cancelled> {
        let mut near = Vec::from_iter(
            self.rows
                .index
                .iter()
                .flat_map(|it| it.near(area))
                .map(|it| it.1),
        );
        near.sort_unstable();
        let mut stretches = Vec::new();
        for laid in near.into_iter().map(|index| &self.rows.all[index]) {
            let line = match &laid.row.path {
                RowPath::Own(spline) => spline.points.clone(),
                RowPath::Road(id) => self
                    .fitted(*id, cancel)?
                    .map_or(Vec::new(), |it| it.route().into()),
            };
            let has_two = laid.row.settings.both_sides && laid.offset != 0.0;
            let sides = [laid.offset, -laid.offset]
                .into_iter()
                .take(1 + usize::from(has_two));
            let poses = Vec::from_iter(
                sides
                    .filter(|_| line.len() > 1)
                    .flat_map(|side| self.poses(laid, &line, side, area)),
            );
            stretches.extend((!poses.is_empty()).then(|| Stretch {
                row: laid.row.clone(),
                poses,
            }));
        }
        Ok(stretches)
    }

    fn poses(&self, laid: &Laid, line: &[DVec3], offset: f64, area: Area) -> Vec<Affine3A> {
        let (settings, plan) = (
            &laid.row.settings,
            Vec::from_iter(line.iter().map(|it| it.xz())),
        );
        let beside = Vec::from_iter(
            (0..plan.len()).map(|index| plan[index] + heading(&plan, index).perp() * offset),
        );
        let has_panels = settings.kind.has_panels();
        let mut posts = evenly_spaced(
            &beside,
            if has_panels { PANEL } else { settings.spacing }.into(),
        );
        // A closed path ends where it starts.
        if !has_panels && posts[0].distance(posts[posts.len() - 1]) < 0.1 {
            posts.pop();
        }
        let foot = |at: DVec2| {
            Vec3::new(
                (at.x - area.min.x) as f32,
                self.height(at.x, at.y),
                (at.y - area.min.y) as f32,
            )
        };
        let pose = |index: usize| {
            let (start, end) = (posts[index], *posts.get(index + usize::from(has_panels))?);
            let middle = start.midpoint(end);
            area.contains_half_open(middle).then_some(())?;
            let nearest = (0..beside.len()).min_by(|&a, &b| {
                beside[a]
                    .distance_squared(middle)
                    .total_cmp(&beside[b].distance_squared(middle))
            })?;
            let is_off_road = laid.road.is_some()
                && (f64::from(foot(middle).y) - line[nearest].y).abs() > MAX_STEP;
            let is_paved = |at: &DVec2| self.is_on_road(at.x, at.y);
            (!is_off_road && ![start, end].iter().any(is_paved)).then_some(())?;
            if has_panels {
                let along = (foot(end) - foot(start)) / PANEL;
                let across = along.cross(Vec3::Y).try_normalize()?;
                return Some(Affine3A::from_cols(
                    along.into(),
                    Vec3A::Y,
                    across.into(),
                    foot(start).into(),
                ));
            }
            let ahead = heading(&plan, nearest);
            Some(Affine3A::from_rotation_translation(
                Quat::from_rotation_y(libm::atan2(-ahead.x, -ahead.y) as f32),
                foot(start),
            ))
        };
        (0..posts.len()).filter_map(pose).collect()
    }
}

fn heading(line: &[DVec2], index: usize) -> DVec2 {
    (line[(index + 1).min(line.len() - 1)] - line[index.saturating_sub(1)]).normalize_or(DVec2::X)
}
