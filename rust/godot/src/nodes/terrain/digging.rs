//! Digging, filling and cutting holes. None of it needs a loaded chunk.

use godot::global::Error;
use godot::prelude::*;
use worldloom_settings::Problem;
use worldloom_volume::digging::{Shape, Tool};

use super::TerrainGenerator;
use super::brushes::with_brush;
use crate::framework::convert::{point, wide_affine};
use crate::framework::editing::{self, Editable};

#[godot_api(secondary)]
impl TerrainGenerator {
    /// Takes away all that is solid in a sphere, on the ground or under it. Meshes, collision, plants and
    /// navigation follow, and the dig is saved and sent like any edit.
    ///
    /// Returns the cubic metres that it took of each surface, by name. That is empty if there was only
    /// air, or if it was refused with an error in the log. A [param radius] is at most 64, and one under 0.9 counts as 0.9.
    #[func(gd_self)]
    fn dig(this: Gd<Self>, center: Vector3, radius: f64) -> VarDictionary {
        dig(this, Shape::sphere(point(center), radius))
    }

    /// As [method dig], for a box of [param size] round the origin of [param placement].
    #[func(gd_self)]
    fn dig_box(this: Gd<Self>, placement: Transform3D, size: Vector3) -> VarDictionary {
        dig(this, Shape::cuboid(wide_affine(placement), point(size)))
    }

    /// As [method dig], for all within [param radius] of a straight line: a tunnel.
    #[func(gd_self)]
    fn dig_capsule(this: Gd<Self>, from: Vector3, to: Vector3, radius: f64) -> VarDictionary {
        dig(this, Shape::capsule(point(from), point(to), radius))
    }

    /// Makes a sphere solid, in the air too. It is made of one of [method get_fill_names], or of soil if
    /// [param surface] is empty. A body that it buries is lifted onto it.
    #[func(gd_self)]
    fn fill(
        this: Gd<Self>,
        center: Vector3,
        radius: f64,
        #[opt(default = "")] surface: GString,
    ) -> Error {
        edit(
            this,
            Shape::sphere(point(center), radius),
            Tool::Fill(&surface.to_string()),
        )
        .0
    }

    /// As [method fill], for a box of [param size] round the origin of [param placement].
    #[func(gd_self)]
    fn fill_box(
        this: Gd<Self>,
        placement: Transform3D,
        size: Vector3,
        #[opt(default = "")] surface: GString,
    ) -> Error {
        edit(
            this,
            Shape::cuboid(wide_affine(placement), point(size)),
            Tool::Fill(&surface.to_string()),
        )
        .0
    }

    /// As [method fill], for all within [param radius] of a straight line.
    #[func(gd_self)]
    fn fill_capsule(
        this: Gd<Self>,
        from: Vector3,
        to: Vector3,
        radius: f64,
        #[opt(default = "")] surface: GString,
    ) -> Error {
        edit(
            this,
            Shape::capsule(point(from), point(to), radius),
            Tool::Fill(&surface.to_string()),
        )
        .0
    }

    /// Rounds off the digs, fills, caves and volumes in a sphere. [method smooth] does that for the plain ground.
    #[func(gd_self)]
    fn smooth_volume(
        this: Gd<Self>,
        center: Vector3,
        radius: f64,
        #[opt(default = 1.0)] strength: f64,
    ) -> Error {
        edit(
            this,
            Shape::sphere(point(center), radius),
            Tool::Smooth(strength),
        )
        .0
    }

    /// Undoes all digging, filling and smoothing in a sphere. Players cannot undo the design's.
    #[func(gd_self)]
    fn restore_volume(this: Gd<Self>, center: Vector3, radius: f64) -> Error {
        edit(this, Shape::sphere(point(center), radius), Tool::Restore).0
    }

    /// Takes the ground out of each metre square whose middle is within [param radius], and leaves nothing in
    /// its place, so that a cave or a cellar of your own can open there. It follows [method set_brush_shape].
    #[func(gd_self)]
    fn cut_hole(this: Gd<Self>, center: Vector3, radius: f64) -> Error {
        with_brush(this, center, [radius, 0.0], |_, edits, brush| {
            Ok(edits.set_holes(brush, true))
        })
    }

    /// Undoes [method cut_hole]. Players cannot close the design's holes.
    #[func(gd_self)]
    fn close_hole(this: Gd<Self>, center: Vector3, radius: f64) -> Error {
        with_brush(this, center, [radius, 0.0], |_, edits, brush| {
            Ok(edits.set_holes(brush, false))
        })
    }

    /// The surfaces that [method fill] takes and [method dig] gives: those of [method get_surface_names],
    /// and a built-in `dirt` if none of those has that name.
    #[func]
    fn get_fill_names(&mut self) -> PackedStringArray {
        self.names(|terrain| terrain.field().volumes.strata.names())
    }
}

/// It has no error code to return, so it logs a refusal.
fn dig(this: Gd<TerrainGenerator>, shape: Result<Shape, Problem>) -> VarDictionary {
    let (code, taken) = edit(this.clone(), shape, Tool::Dig);
    if code != Error::OK {
        godot_error!(
            "TerrainGenerator: {}",
            this.clone().call("get_last_error", &[])
        );
    }
    taken
}

fn edit(
    this: Gd<TerrainGenerator>,
    shape: Result<Shape, Problem>,
    tool: Tool,
) -> (Error, VarDictionary) {
    let mut taken = VarDictionary::new();
    let code = editing::run(this, |node| {
        let outcome = node
            .world_to_edit()?
            .field()
            .edit(node.active_layer(), &shape?, tool)?;
        for (surface, amount) in outcome.taken {
            taken.set(&StringName::from(&surface), amount);
        }
        node.note_changes(outcome.changed.as_slice());
        Ok(())
    });
    (code, taken)
}
