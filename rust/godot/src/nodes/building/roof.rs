//! Hipped roofs over any outline.

use godot::classes::ArrayMesh;
use godot::prelude::*;
use worldloom_roof::{MAX_POINTS, Roof, RoofError};

use super::BuildingGenerator;
use crate::framework::convert;

#[godot_api(secondary)]
impl BuildingGenerator {
    /// The slopes of a hipped roof over any simple polygon of (x, z) points, in either winding.
    /// [param holes] is an array of such polygons. The eaves are at y = 0 with no overhang, and
    /// UVs are in metres.
    ///
    /// If the outline crosses itself, or anything else is wrong, it logs the cause and returns null.
    #[func]
    fn build_roof(
        outline: PackedVector2Array,
        holes: AnyArray,
        pitch_degrees: f64,
    ) -> Option<Gd<ArrayMesh>> {
        let log = |cause| godot_error!("BuildingGenerator.build_roof: {cause}");
        let roof = roof(outline, &holes, pitch_degrees).map_err(log).ok()?;
        Some(convert::mesh(&roof.mesh()))
    }
}

fn roof(outline: PackedVector2Array, holes: &AnyArray, pitch_degrees: f64) -> Result<Roof, String> {
    let mut rings = vec![outline];
    for (index, hole) in holes.iter_shared().enumerate() {
        let refusal = |_| format!("hole {index} must be a PackedVector2Array");
        rings.push(hole.try_to_relaxed().map_err(refusal)?);
    }
    let count = rings.iter().map(PackedVector2Array::len).sum();
    if count > MAX_POINTS {
        return Err(RoofError::TooManyPoints(count).to_string());
    }
    let plain = |ring: &PackedVector2Array| {
        let points = ring.as_slice().iter();
        points
            .map(|point| point.to_array().map(f64::from))
            .collect()
    };
    let rings: Vec<Vec<[f64; 2]>> = rings.iter().map(plain).collect();
    Roof::new(&rings[0], &rings[1..], pitch_degrees).map_err(|error| error.to_string())
}
