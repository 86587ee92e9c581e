//! An orthogonal camera shows everything at one scale, wherever it stands. So it counts as several
//! eyes, which hang over the ground that it sees at the height that gives that scale.

use glam::{DVec2, DVec3, Vec3Swizzles};

/// The eyes' height over the ground, and their spacing, as shares of the height of the view.
const LIFT: f64 = 0.55;
const SPACING: f64 = 0.72;
/// No ground in view is farther from an eye than this many times their height.
const FARTHEST: f64 = 1.4;
const MAX_EYES_ACROSS: f64 = 8.0;
/// Their height goes up in steps of this ratio, so that a smooth zoom changes little.
const ZOOM_STEP: f64 = 1.1;
const MAX_MARCH: usize = 200;

/// In a generator's space.
#[derive(Clone, Copy, Debug)]
pub struct Orthogonal {
    pub origin: DVec3,
    /// To the far plane.
    pub ahead: DVec3,
    /// From the middle of the view to its right edge, and to its top.
    pub halves: [DVec3; 2],
}

pub struct Aim {
    /// The ground in the middle of the view.
    pub focus: DVec3,
    pub eyes: Vec<DVec3>,
    /// The distance at which all that it sees should be drawn.
    pub range: f64,
}

impl Orthogonal {
    /// `None` if it does not look down at the ground.
    pub fn aim(&self, view_distance: f64, level_at: impl Fn(DVec2) -> f64) -> Option<Aim> {
        let pitch = -self.ahead.try_normalize()?.y;
        let [width, height] = self.halves.map(|half| 2.0 * half.length());
        (pitch > 0.05 && height > 0.0).then_some(())?;
        let height = height.max(width / 2.0);
        let steps = (LIFT * height).log(ZOOM_STEP).ceil();
        let lift = ZOOM_STEP.powf(steps).min(view_distance / 2.0);
        let counts = [width, 2.0 * self.halves[1].length() / pitch].map(|side| {
            (side / (SPACING * height))
                .ceil()
                .clamp(1.0, MAX_EYES_ACROSS)
        });
        let shares =
            |count: f64| (0..count as u32).map(move |it| (2.0 * f64::from(it) + 1.0) / count - 1.0);
        let ground = |offset: DVec3| self.ground(offset, height / 32.0, &level_at);
        let row = |y: f64| shares(counts[0]).map(move |x| self.halves[0] * x + self.halves[1] * y);
        let seen = shares(counts[1]).flat_map(row).filter_map(ground);
        Some(Aim {
            focus: ground(DVec3::ZERO)?,
            eyes: seen.map(|point| point + DVec3::Y * lift).collect(),
            range: FARTHEST * lift,
        })
    }

    /// Where the line of sight that starts `offset` from the middle meets the ground.
    fn ground(
        &self,
        offset: DVec3,
        least_step: f64,
        level_at: &impl Fn(DVec2) -> f64,
    ) -> Option<DVec3> {
        let (direction, mut travelled) = (self.ahead.normalize(), 0.0);
        for _ in 0..MAX_MARCH {
            let point = self.origin + offset + direction * travelled;
            let level = level_at(point.xz());
            if point.y <= level + least_step || travelled > self.ahead.length() {
                return Some(point.with_y(level)).filter(|it| it.is_finite());
            }
            travelled += 0.7 * (point.y - level);
        }
        None
    }
}
