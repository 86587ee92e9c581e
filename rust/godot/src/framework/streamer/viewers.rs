//! Finds where a world is being looked at or stood on.

use glam::DVec3;
use godot::prelude::*;

use super::Space;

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
            for eye in sight.eyes {
                viewers.add(eye, true);
            }
        }
        if viewers.standing.is_empty() {
            viewers.add(DVec3::ZERO, true);
        }
        viewers
    }

    pub fn is_near(&self, other: &Self) -> bool {
        let is_near = |a: &[DVec3], b: &[DVec3]| {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.distance(*b) < SLACK)
        };
        is_near(&self.looking, &other.looking)
            && is_near(&self.standing, &other.standing)
            && (self.half_width - other.half_width).abs() < SLACK
    }

    fn add(&mut self, position: DVec3, visuals: bool) {
        self.standing.push(position);
        self.looking.extend(visuals.then_some(position));
    }
}
