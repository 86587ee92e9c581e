//! How much of a building its viewers call for. Only those of a frozen settlement are ever less
//! than whole.

use glam::{DVec3, Vec3Swizzles};
use worldloom_building::Cut;

use super::Plan;
use crate::framework::streamer::{SLACK, Viewers};

/// A part stays until it is this much farther away than where it is made.
const KEPT_FOR: f64 = 10.0;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Needs {
    pub shell: bool,
    pub exterior: bool,
    pub rooms: bool,
    pub solid: bool,
}

impl Needs {
    pub const WHOLE: Self = Self {
        shell: false,
        exterior: true,
        rooms: true,
        solid: true,
    };

    /// What is needed now, where `self` was before.
    pub fn next(self, plan: &Plan, viewers: &Viewers) -> Self {
        let Some(detail_distance) = plan
            .live
            .detail_distance
            .filter(|_| plan.edits.cut == Cut::default())
        else {
            return Self::WHOLE;
        };
        let [looking, standing] = [&viewers.looking, &viewers.standing].map(|all| {
            let distances = all.iter().map(|viewer| distance(plan, *viewer));
            distances.fold(f64::INFINITY, f64::min)
        });
        let is_within = |distance: f64, reach: f64, was: bool| {
            distance < reach + SLACK + KEPT_FOR * f64::from(was)
        };
        let solid_reach = plan
            .streaming
            .as_ref()
            .map(|it| it.collision_distance.into());
        let shell = is_within(looking, plan.view_distance(), self.shell);
        Self {
            shell,
            exterior: shell && is_within(looking, detail_distance.into(), self.exterior),
            rooms: is_within(
                looking,
                plan.settings.display.interior_distance.into(),
                self.rooms,
            ),
            solid: solid_reach.is_none_or(|reach| is_within(standing, reach, self.solid)),
        }
    }
}

/// Along the ground, to the rectangle around the building.
fn distance(plan: &Plan, point: DVec3) -> f64 {
    let (building, floor_plan) = (plan.building(), plan.building().plan());
    let point = building
        .placement()
        .inverse()
        .transform_point3(point.as_vec3())
        .xz();
    let corners = || {
        floor_plan
            .outline
            .iter()
            .map(|it| floor_plan.frame.metres(*it))
    };
    let low = corners().fold(glam::Vec2::MAX, glam::Vec2::min);
    let high = corners().fold(glam::Vec2::MIN, glam::Vec2::max);
    point.distance(point.max(low).min(high)).into()
}
