//! What a game asks of a track. Answers come from the settings, so they need no loaded chunk.

use std::sync::Arc;

use glam::dvec2;
use godot::classes::Curve2D;
use godot::prelude::*;
use worldloom_track::Track;

use super::{TrackGenerator2D, vector};
use crate::framework::failure::Failure;
use crate::framework::generator::query;

const MAX_HEIGHTS: i64 = 1 << 16;
/// The most samples that an exported curve may span.
const MAX_CURVE_SAMPLES: f64 = 32_768.0;

#[godot_api(secondary)]
impl TrackGenerator2D {
    /// The height of the surface, where up is positive: it is drawn and solid at y = -height. Like
    /// all queries, it answers for any [param x], loaded or not, and beyond [member length] too.
    #[func(gd_self)]
    fn get_height(this: Gd<Self>, x: f64) -> f64 {
        track_for(&this, &[x]).map_or(0.0, |track| track.height(x))
    }

    /// [param count] evenly spaced heights, of which the first is at [param from_x] and the last at
    /// [param to_x]. It is much quicker than asking for each, and gives at most 65,536.
    #[func(gd_self)]
    fn get_heights(this: Gd<Self>, from_x: f64, to_x: f64, count: i64) -> PackedFloat32Array {
        let Some(track) = track_for(&this, &[from_x, to_x]) else {
            return PackedFloat32Array::new();
        };
        if !(0..=MAX_HEIGHTS).contains(&count) {
            return refuse(
                &this,
                format!("count: must be from 0 to {MAX_HEIGHTS}, but is {count}"),
            );
        }
        let heights = track.heights(from_x, to_x, count as usize);
        heights.into_iter().map(|height| height as f32).collect()
    }

    /// The direction straight out of the surface. On level ground it is [constant Vector2.UP].
    #[func(gd_self)]
    fn get_normal(this: Gd<Self>, x: f64) -> Vector2 {
        let track = track_for(&this, &[x]);
        track.map_or(Vector2::UP, |track| vector(track.normal(x)))
    }

    /// The steepness in degrees. It is positive where the track rises towards +x.
    #[func(gd_self)]
    fn get_slope(this: Gd<Self>, x: f64) -> f64 {
        let track = track_for(&this, &[x]);
        track.map_or(0.0, |track| track.slope(x).atan().to_degrees())
    }

    /// How far the hills have grown in steepness, from 0 at the start to 1 once every component is
    /// at its cap. It stays 0 on a track that does not get steeper.
    #[func(gd_self)]
    fn get_difficulty(this: Gd<Self>, x: f64) -> f64 {
        let track = track_for(&this, &[x]);
        track.map_or(0.0, |track| track.difficulty(x))
    }

    /// The surface from [param from_x] to [param to_x] as a curve in this node's space, for a
    /// [Path2D]. It may span 32,768 times [member sample_spacing]; a longer one gives null.
    #[func(gd_self)]
    fn get_curve(this: Gd<Self>, from_x: f64, to_x: f64) -> Option<Gd<Curve2D>> {
        let track = track_for(&this, &[from_x, to_x])?;
        let longest = MAX_CURVE_SAMPLES * f64::from(track.settings().sample_spacing);
        if to_x <= from_x || to_x - from_x > longest {
            return refuse(
                &this,
                format!(
                    "to_x: must be beyond from_x by at most {longest} px, but they are {to_x} and {from_x}"
                ),
            );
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

    #[func(gd_self)]
    fn _on_finish_entered(this: Gd<Self>, body: Gd<Node2D>) {
        if body.is_class("RigidBody2D") || body.is_class("CharacterBody2D") {
            this.signals().finish_reached().emit(&body);
        }
    }
}

/// The last good track, unless one of `xs` cannot be asked about.
fn track_for(this: &Gd<TrackGenerator2D>, xs: &[f64]) -> Option<Arc<Track>> {
    match xs.iter().find(|x| !x.is_finite()) {
        Some(x) => refuse(this, format!("x: must be a finite number, but is {x}")),
        None => query::world(this),
    }
}

fn refuse<T: Default>(this: &Gd<TrackGenerator2D>, message: String) -> T {
    query::logged(this, Err(Failure::invalid(message))).unwrap_or_default()
}
