//! What a game asks of a track. Answers come from the settings, so they need no loaded chunk.

use std::sync::Arc;

use glam::dvec2;
use godot::classes::Curve2D;
use godot::prelude::*;
use worldloom_track::Track;

use super::{TrackGenerator2D, vector};
use crate::failure::Failure;
use crate::generator::Generator;

const MAX_HEIGHTS: i64 = 1 << 16;
/// The most samples that an exported curve may span.
const MAX_CURVE_SAMPLES: f64 = 32_768.0;

#[godot_api(secondary)]
impl TrackGenerator2D {
    /// The height of the surface, where up is positive: it is drawn and solid at y = -height. Like
    /// all queries, it answers for any [param x], loaded or not, and beyond [member length] too.
    #[func]
    fn get_height(&mut self, x: f64) -> f64 {
        self.track_for(&[x]).map_or(0.0, |track| track.height(x))
    }

    /// [param count] evenly spaced heights, of which the first is at [param from_x] and the last at
    /// [param to_x]. It is much quicker than asking for each, and gives at most 65,536.
    #[func]
    fn get_heights(&mut self, from_x: f64, to_x: f64, count: i64) -> PackedFloat32Array {
        let Some(track) = self.track_for(&[from_x, to_x]) else {
            return PackedFloat32Array::new();
        };
        if !(0..=MAX_HEIGHTS).contains(&count) {
            return self.refuse(format!(
                "count: must be from 0 to {MAX_HEIGHTS}, but is {count}"
            ));
        }
        let heights = track.heights(from_x, to_x, count as usize);
        heights.into_iter().map(|height| height as f32).collect()
    }

    /// The direction straight out of the surface. On level ground it is [constant Vector2.UP].
    #[func]
    fn get_normal(&mut self, x: f64) -> Vector2 {
        let track = self.track_for(&[x]);
        track.map_or(Vector2::UP, |track| vector(track.normal(x)))
    }

    /// The steepness in degrees. It is positive where the track rises towards +x.
    #[func]
    fn get_slope(&mut self, x: f64) -> f64 {
        let track = self.track_for(&[x]);
        track.map_or(0.0, |track| track.slope(x).atan().to_degrees())
    }

    /// How far the hills have grown in steepness, from 0 at the start to 1 once every component is
    /// at its cap. It stays 0 on a track that does not get steeper.
    #[func]
    fn get_difficulty(&mut self, x: f64) -> f64 {
        let track = self.track_for(&[x]);
        track.map_or(0.0, |track| track.difficulty(x))
    }

    /// The surface from [param from_x] to [param to_x] as a curve in this node's space, for a
    /// [Path2D]. It may span 32,768 times [member sample_spacing]; a longer one gives null.
    #[func]
    fn get_curve(&mut self, from_x: f64, to_x: f64) -> Option<Gd<Curve2D>> {
        let track = self.track_for(&[from_x, to_x])?;
        let longest = MAX_CURVE_SAMPLES * f64::from(track.settings().sample_spacing);
        if to_x <= from_x || to_x - from_x > longest {
            return self.refuse(format!(
                "to_x: must be beyond from_x by at most {longest} px, but they are {to_x} and {from_x}"
            ));
        }
        let (mut curve, mut inward, mut end) = (Curve2D::new_gd(), Vector2::ZERO, None);
        for arc in track.spline(from_x, to_x).arcs(from_x, to_x) {
            // A parabola is the Bézier curve whose handles reach a third of the way across.
            let [out, back] = arc
                .slopes
                .map(|it| vector(dvec2(1.0, -it) * arc.width / 3.0));
            let start = vector(dvec2(arc.x, -arc.height));
            curve.add_point_ex(start).in_(inward).out(out).done();
            (inward, end) = (-back, Some(dvec2(arc.end(), -arc.at(arc.end()).0)));
        }
        curve.add_point_ex(vector(end?)).in_(inward).done();
        Some(curve)
    }

    /// Counts a placed scene as taken while it is still there, such as a coin that is fading out.
    /// One that is freed or given another parent is taken without this.
    #[func]
    fn mark_taken(&mut self, node: Option<Gd<Node>>) {
        if !node.is_some_and(|node| self.state.edits.mark(node.instance_id())) {
            self.refuse(
                "mark_taken: the node is not the root of a scene that this track placed".into(),
            )
        }
    }

    /// The ids of the placed scenes that have been taken, for a saved game. An id depends on the
    /// seed, the rule's name and the slot.
    #[func]
    fn get_taken_ids(&self) -> PackedInt64Array {
        PackedInt64Array::from(self.state.edits.ids().as_slice())
    }

    /// Replaces the list of taken scenes, and places all others anew. An empty list brings
    /// everything back.
    #[func]
    fn set_taken_ids(&mut self, ids: PackedInt64Array) {
        self.state.edits.set_ids(ids.as_slice());
        self.state.note_edit(());
    }

    #[func(gd_self)]
    fn _on_finish_entered(mut this: Gd<Self>, body: Gd<Node2D>) {
        if body.is_class("RigidBody2D") || body.is_class("CharacterBody2D") {
            this.emit_signal("finish_reached", vslice![body]);
        }
    }
}

impl TrackGenerator2D {
    /// The last good track, unless one of `xs` cannot be asked about.
    fn track_for(&mut self, xs: &[f64]) -> Option<Arc<Track>> {
        match xs.iter().find(|x| !x.is_finite()) {
            Some(x) => self.refuse(format!("x: must be a finite number, but is {x}")),
            None => self.world(),
        }
    }

    fn refuse<T: Default>(&mut self, message: String) -> T {
        let refusal = Err(Failure::invalid(message));
        self.state.logged(refusal).unwrap_or_default()
    }
}
