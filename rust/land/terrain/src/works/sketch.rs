//! What a user's node asks for, before it is fitted to the ground.

use glam::{DAffine3, DVec2, DVec3, Vec3Swizzles, dvec3};
use worldloom_core::Area;
use worldloom_core::WORLD_LIMIT;
use worldloom_core::{Cancel, Cancelled};
use worldloom_earthworks::{Ground, Pad, Paving, River, RiverPoint, Road, Shape};
use worldloom_settings::Problem;

use super::lines;
use crate::settings::{MAX_HEIGHT, PadSettings, PavingKind, RiverSettings, RoadSettings};

/// About how far apart the points of a road or a river are.
const STEP: f64 = 2.0;
/// The longest curve, measured along its handles.
const MAX_LENGTH: f64 = 100_000.0;

#[derive(Clone, Debug, PartialEq)]
pub enum Sketch {
    Pad(Pad),
    Road(Spline, RoadSettings),
    River(Spline, RiverSettings),
}

/// Points along a curve, in the terrain's space.
#[derive(Clone, Debug, PartialEq)]
pub struct Spline(Vec<DVec3>);

impl Spline {
    /// From cubic Bézier spans that follow one another. Each span has points of its own, so moving
    /// one leaves the others' where they are.
    pub fn new(spans: &[[DVec3; 4]]) -> Result<Self, Problem> {
        let length = |span: &[DVec3; 4]| -> f64 {
            let legs = span.array_windows().map(|[a, b]| a.xz().distance(b.xz()));
            legs.sum()
        };
        check_places(spans.as_flattened()).map_err(|problem| problem.within("curve"))?;
        let total: f64 = spans.iter().map(length).sum();
        if total > MAX_LENGTH {
            let cause = format!("may be at most {MAX_LENGTH} m long, but is {total:.0} m");
            return Err(Problem::new(cause).within("curve"));
        }
        let mut points = Vec::from_iter(spans.first().map(|span| span[0]));
        for span @ &[a, b, c, d] in spans {
            // A span with no handles bunches its points at its ends, so walk it finely and pick.
            let count = (8.0 * length(span) / STEP).ceil() as usize;
            for n in 1..=count {
                let t = n as f64 / count as f64;
                let (ab, bc, cd) = (a.lerp(b, t), b.lerp(c, t), c.lerp(d, t));
                let point = ab.lerp(bc, t).lerp(bc.lerp(cd, t), t);
                let gap = |other: DVec3| point.xz().distance(other.xz());
                if n == count || (gap(points[points.len() - 1]) >= STEP && gap(d) >= STEP / 2.0) {
                    points.push(point);
                }
            }
        }
        Ok(Self(points))
    }
}

impl Sketch {
    /// A pad at the origin of `pose`, which stays level however that is tilted.
    pub fn pad(settings: &PadSettings, pose: DAffine3) -> Result<Self, Problem> {
        let [x, z] = settings.size.map(|side| side / 2.0);
        let rectangle = [[-x, -z], [x, -z], [x, z], [-x, z]];
        let corners = match &settings.outline.0[..] {
            [] => &rectangle,
            corners => corners,
        };
        Ok(Self::Pad(Pad {
            outline: Self::placed(corners, pose)?,
            level: pose.translation.y as f32,
            blend: settings.blend_width,
            paving: paving(settings.paving, &settings.surface),
            cellar: None,
        }))
    }

    /// An outline along a node's x and z, in the terrain's space.
    pub fn placed(corners: &[[f32; 2]], pose: DAffine3) -> Result<Vec<DVec2>, Problem> {
        let place = |&[x, z]: &[f32; 2]| pose.transform_point3(dvec3(x.into(), 0.0, z.into()));
        let points: Vec<_> = corners.iter().map(place).collect();
        check_places(&points).map_err(|problem| problem.within("transform"))?;
        Ok(points.iter().map(|point| point.xz()).collect())
    }

    /// The terrain's surface that it is to be paved with.
    pub fn surface_name(&self) -> Option<String> {
        let paving = match self {
            Self::Pad(pad) => pad.paving.clone(),
            Self::Road(_, road) => paving(road.paving, &road.surface),
            Self::River(..) => Paving::None,
        };
        match paving {
            Paving::Surface(name) => Some(name.to_string()),
            _ => None,
        }
    }

    /// The shape with the curve's own heights. It has the same reach as the fitted one.
    pub(super) fn draft(&self) -> Shape {
        match self {
            Self::Pad(pad) => Shape::Pad(pad.clone()),
            Self::Road(spline, road) => Shape::Road(Road {
                line: spline.0.clone(),
                width: road.width,
                shoulder: road.shoulder_width,
                paving: paving(road.paving, &road.surface),
                bridges: Vec::new(),
            }),
            Self::River(spline, river) => {
                let point = |point: &DVec3| RiverPoint {
                    position: point.xz(),
                    level: point.y as f32,
                    width: river.width,
                    depth: river.depth,
                };
                Shape::River(River {
                    points: spline.0.iter().map(point).collect(),
                    bank: river.bank_width,
                })
            }
        }
    }

    pub(super) fn fit(&self, ground: &dyn Ground, cancel: &Cancel) -> Result<Shape, Cancelled> {
        let mut shape = self.draft();
        match (&mut shape, self) {
            (Shape::Road(road), Self::Road(_, settings)) if road.line.len() > 1 => {
                lines::fit_road(road, settings, ground, cancel)?;
            }
            (Shape::River(river), Self::River(_, settings)) if river.points.len() > 1 => {
                lines::fit_river(river, settings, ground, cancel)?;
            }
            _ => {}
        }
        Ok(shape)
    }

    pub(super) fn reach(&self) -> Area {
        self.draft().reach()
    }
}

fn paving(kind: PavingKind, surface: &str) -> Paving {
    match kind {
        PavingKind::None => Paving::None,
        PavingKind::Track => Paving::Dirt,
        PavingKind::Asphalt => Paving::Asphalt,
        PavingKind::Cobbles => Paving::Cobbles,
        PavingKind::Surface => Paving::Surface(surface.into()),
    }
}

fn check_places(points: &[DVec3]) -> Result<(), Problem> {
    let limits = dvec3(WORLD_LIMIT, MAX_HEIGHT.into(), WORLD_LIMIT);
    match points.iter().find(|it| !it.abs().cmple(limits).all()) {
        Some(point) => Err(Problem::new(format!(
            "must stay within {WORLD_LIMIT} m of the terrain's origin and {MAX_HEIGHT} m of its \
             height, but reaches {point}"
        ))),
        None => Ok(()),
    }
}
