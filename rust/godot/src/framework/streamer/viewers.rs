//! Finds where a world is being looked at or stood on.

use glam::{DVec2, DVec3};
use godot::prelude::*;

use super::Space;
use super::orthogonal::Orthogonal;

/// Viewers who have moved less than this get the same chunks, so collision reaches this much farther.
pub const SLACK: f64 = 4.0;

#[derive(Clone, Copy)]
pub struct Viewer {
    pub id: InstanceId,
    pub visuals: bool,
}

/// Positions in a generator's space.
#[derive(Clone, Debug, Default)]
pub struct Viewers {
    /// Those who need the world drawn.
    pub looking: Vec<DVec3>,
    /// All of them, since all need collision.
    pub standing: Vec<DVec3>,
    /// Half the width of a 2D view.
    pub half_width: f64,
    /// With an orthogonal camera, the one distance at which everything is drawn; otherwise 0.
    pub flat_range: f64,
    /// Those whose teleport is worth a loading screen.
    leading: Vec<DVec3>,
    orthogonal: Option<Orthogonal>,
    /// How many of the last viewers stand for the camera.
    eye_count: usize,
}

impl Viewers {
    pub(super) fn locate<S: Space>(added: &[Viewer], generator: &Gd<S>) -> Self {
        let is_in_tree = |node: &Gd<S>| node.upcast_ref::<Node>().is_inside_tree();
        let (added, sight) = match is_in_tree(generator) {
            true => (added, S::sight(generator)),
            false => Default::default(),
        };
        let mut viewers = Self {
            half_width: sight.half_width,
            orthogonal: sight.orthogonal,
            ..Self::default()
        };
        for viewer in added {
            let node = Gd::try_from_instance_id(viewer.id).ok().filter(is_in_tree);
            let place = |node| S::local_position(generator, S::global_position(&node));
            if let Some(position) = node.and_then(place) {
                viewers.add(position, viewer.visuals);
            }
        }
        if viewers.looking.is_empty() {
            viewers.eye_count = sight.eyes.len();
            for eye in sight.eyes {
                viewers.add(eye, true);
            }
        }
        if viewers.standing.is_empty() {
            viewers.add(DVec3::ZERO, true);
        }
        viewers
    }

    /// Puts what an orthogonal camera sees in the place of where it stands.
    pub fn aim(&mut self, view_distance: f64, level_at: impl Fn(DVec2) -> f64) {
        let all = if self.looking.is_empty() {
            &self.standing
        } else {
            &self.looking
        };
        self.leading = all.clone();
        let Some(aim) = self
            .orthogonal
            .and_then(|it| it.aim(view_distance, level_at))
        else {
            return;
        };
        if self.eye_count > 0 {
            self.looking.clear();
            self.standing.truncate(self.standing.len() - self.eye_count);
            self.standing.push(aim.focus);
        }
        self.looking.extend(aim.eyes);
        self.flat_range = aim.range;
    }

    pub fn has_jumped_from(&self, before: &Self, jump: f64) -> bool {
        let is_far = |now: &DVec3| before.leading.iter().all(|it| it.distance(*now) > jump);
        !before.leading.is_empty() && self.leading.iter().any(is_far)
    }

    pub fn is_near(&self, other: &Self) -> bool {
        let is_near = |a: &[DVec3], b: &[DVec3]| {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.distance(*b) < SLACK)
        };
        is_near(&self.looking, &other.looking)
            && is_near(&self.standing, &other.standing)
            && is_near(&self.leading, &other.leading)
            && self.flat_range == other.flat_range
            && (self.half_width - other.half_width).abs() < SLACK
    }

    fn add(&mut self, position: DVec3, visuals: bool) {
        self.standing.push(position);
        self.looking.extend(visuals.then_some(position));
    }
}
