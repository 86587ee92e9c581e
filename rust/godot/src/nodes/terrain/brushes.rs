//! Shaping, painting and planting the ground. None of it needs a loaded chunk.

use std::sync::Arc;

use godot::classes::Image;
use godot::classes::image::Format;
use godot::global::Error;
use godot::prelude::*;
use worldloom_landscape::Landscape;
use worldloom_settings::{HeightGrid, Problem};
use worldloom_terrain::edits::{Brush, EditedArea, GroundEdits, Tool};

use super::TerrainGenerator;
use crate::framework::convert::plain_image;
use crate::framework::editing::{self, Editable};
use crate::framework::failure::Failure;
use crate::framework::generator::Generator;

const MAX_SHAPE_SIDE: i32 = 4096;

/// A brush's picture, and its turn in degrees.
pub type Shape = (Arc<HeightGrid>, f64);

#[godot_api(secondary)]
impl TerrainGenerator {
    /// Moves the ground at [param center] up by [param amount] metres, or down, and that within
    /// [param radius] by less. Meshes, collision and plants follow, and bodies that the ground
    /// would swallow are lifted.
    ///
    /// In all brushes, [param radius] is at most 512, and [param falloff] is the share of it over
    /// which the brush fades: 0 is a hard edge.
    #[func(gd_self)]
    fn sculpt(
        this: Gd<Self>,
        center: Vector3,
        radius: f64,
        amount: f64,
        #[opt(default = 1.0)] falloff: f64,
    ) -> Error {
        apply(this, Tool::Sculpt(amount), center, [radius, 1.0, falloff])
    }

    /// Evens out bumps; a larger brush evens out larger ones. In all brushes, [param strength] is
    /// the share of the way that one call goes, from 0 to 1.
    #[func(gd_self)]
    fn smooth(
        this: Gd<Self>,
        center: Vector3,
        radius: f64,
        #[opt(default = 1.0)] strength: f64,
        #[opt(default = 1.0)] falloff: f64,
    ) -> Error {
        apply(this, Tool::Smooth, center, [radius, strength, falloff])
    }

    /// Brings the ground to the height of [param center]. What is stored is how far the ground
    /// moved, so it is no longer flat after a change of seed or layers.
    #[func(gd_self)]
    fn flatten(
        this: Gd<Self>,
        center: Vector3,
        radius: f64,
        #[opt(default = 1.0)] strength: f64,
        #[opt(default = 0.5)] falloff: f64,
    ) -> Error {
        let tool = Tool::Flatten(center.y.into());
        apply(this, tool, center, [radius, strength, falloff])
    }

    /// Covers the ground with one of [method get_surface_names]. Paint is known by that name, so it
    /// survives reordering, and is hidden while no surface has the name.
    #[func(gd_self)]
    fn paint_surface(
        this: Gd<Self>,
        center: Vector3,
        radius: f64,
        surface: GString,
        #[opt(default = 1.0)] strength: f64,
        #[opt(default = 0.5)] falloff: f64,
    ) -> Error {
        let tool = Tool::PaintSurface(&surface.to_string());
        apply(this, tool, center, [radius, strength, falloff])
    }

    /// Takes away what [method paint_surface] put there. Players cannot take away the design's paint.
    #[func(gd_self)]
    fn unpaint_surface(
        this: Gd<Self>,
        center: Vector3,
        radius: f64,
        #[opt(default = 1.0)] strength: f64,
        #[opt(default = 0.5)] falloff: f64,
    ) -> Error {
        apply(
            this,
            Tool::UnpaintSurface,
            center,
            [radius, strength, falloff],
        )
    }

    /// Grows one of [method get_vegetation_names] at up to twice its density, on any ground but
    /// under water. With no [param rule], it undoes planting and clearing.
    #[func(gd_self)]
    fn paint_vegetation(
        this: Gd<Self>,
        center: Vector3,
        radius: f64,
        #[opt(default = "")] rule: GString,
        #[opt(default = 1.0)] strength: f64,
        #[opt(default = 0.5)] falloff: f64,
    ) -> Error {
        let tool = Tool::PaintVegetation(&rule.to_string());
        apply(this, tool, center, [radius, strength, falloff])
    }

    /// Clears the plants of one of [method get_vegetation_names], or with no [param rule] all trees,
    /// rocks and grass.
    #[func(gd_self)]
    fn erase_vegetation(
        this: Gd<Self>,
        center: Vector3,
        radius: f64,
        #[opt(default = "")] rule: GString,
        #[opt(default = 1.0)] strength: f64,
        #[opt(default = 0.5)] falloff: f64,
    ) -> Error {
        let tool = Tool::EraseVegetation(&rule.to_string());
        apply(this, tool, center, [radius, strength, falloff])
    }

    /// Gives the ground the surfaces and the plants of one of [method get_biome_names], but not its
    /// heights. With no [param biome], it takes such paint away.
    #[func(gd_self)]
    fn paint_biome(
        this: Gd<Self>,
        center: Vector3,
        radius: f64,
        #[opt(default = "")] biome: GString,
        #[opt(default = 1.0)] strength: f64,
        #[opt(default = 0.5)] falloff: f64,
    ) -> Error {
        let tool = Tool::PaintBiome(&biome.to_string());
        apply(this, tool, center, [radius, strength, falloff])
    }

    /// Multiplies the colours of the ground and its grass by [param color], whose parts may be up to 2.
    /// White takes a tint away.
    #[func(gd_self)]
    fn paint_tint(
        this: Gd<Self>,
        center: Vector3,
        radius: f64,
        color: Color,
        #[opt(default = 1.0)] strength: f64,
        #[opt(default = 0.5)] falloff: f64,
    ) -> Error {
        apply(
            this,
            Tool::Tint([color.r, color.g, color.b]),
            center,
            [radius, strength, falloff],
        )
    }

    /// From now on, brushes work in full only where [param picture] is white and opaque. It spans a brush's
    /// diameter, turned by [param rotation] degrees, and still fades by its `falloff`. `null` gives the
    /// plain disc back. The shape is not saved, but what it paints is.
    #[func]
    fn set_brush_shape(
        &mut self,
        picture: Option<Gd<Image>>,
        #[opt(default = 0.0)] rotation: f64,
    ) -> Error {
        let shape = picture.map(|it| shape_of(&it, rotation)).transpose();
        let set = shape.map(|shape| self.state.own.brush_shape = shape);
        self.state.outcome(set)
    }

    /// The names of [member biomes], each once.
    #[func]
    fn get_biome_names(&mut self) -> PackedStringArray {
        self.names(|terrain| terrain.biome_names())
    }

    /// The names of [member surfaces] and of the biomes' surfaces, each once.
    #[func]
    fn get_surface_names(&mut self) -> PackedStringArray {
        self.names(|terrain| terrain.surface_names())
    }

    /// The names of the enabled rules of [member vegetation], [member details] and the biomes, each once.
    #[func]
    fn get_vegetation_names(&mut self) -> PackedStringArray {
        self.names(Landscape::vegetation_names)
    }
}

impl TerrainGenerator {
    /// The world as an edit sees it. The design never depends on what players have done.
    pub(super) fn world_to_edit(&mut self) -> Result<Landscape, Failure> {
        let generated = self.refresh().source.last_good()?;
        let played = match self.editing().design.is_open {
            true => GroundEdits::default(),
            false => self.state.edits.played.clone(),
        };
        Ok(generated.with_edits([self.state.edits.designed.clone(), played]))
    }

    pub(super) fn names(&mut self, list: fn(&Landscape) -> Vec<&str>) -> PackedStringArray {
        let terrain = self.world();
        let names = terrain.as_deref().map(list).unwrap_or_default();
        names.into_iter().map(GString::from).collect()
    }
}

fn shape_of(picture: &Gd<Image>, rotation: f64) -> Result<Shape, Failure> {
    let size = picture.get_size();
    if !rotation.is_finite() || size.x.max(size.y) > MAX_SHAPE_SIDE {
        let cause = format!(
            "must be at most {MAX_SHAPE_SIDE} pixels a side with a finite rotation, but is {size} at {rotation}°"
        );
        return Err(Failure::invalid(format!("picture: {cause}")));
    }
    let plain = plain_image(picture, Format::RGBAF).ok_or_else(|| {
        Failure::invalid("picture: is empty, or compressed in a way that cannot be read")
    })?;
    let parts = plain.get_data().to_float32_array();
    let share =
        |[red, green, blue, alpha]: &[f32; 4]| (red.max(*green).max(*blue) * alpha).max(0.0);
    let samples = parts.as_slice().as_chunks().0.iter().map(share).collect();
    Ok((
        HeightGrid {
            width: size.x as usize,
            height: size.y as usize,
            samples,
        }
        .into(),
        rotation,
    ))
}

fn apply(
    this: Gd<TerrainGenerator>,
    tool: Tool,
    center: Vector3,
    [radius, strength, falloff]: [f64; 3],
) -> Error {
    with_brush(this, center, [radius, falloff], |terrain, edits, brush| {
        terrain.apply_brush(edits, brush, tool, strength)
    })
}

pub fn with_brush(
    this: Gd<TerrainGenerator>,
    center: Vector3,
    [radius, falloff]: [f64; 2],
    stroke: impl FnOnce(&Landscape, &mut GroundEdits, Brush) -> Result<Option<EditedArea>, Problem>,
) -> Error {
    editing::run(this, |node| {
        let shape = node.state.own.brush_shape.clone();
        let disc = Brush::new([center.x.into(), center.z.into()], radius, falloff)?;
        let brush = shape
            .as_ref()
            .map_or(disc, |(picture, rotation)| disc.shaped(picture, *rotation));
        let changed = stroke(&node.world_to_edit()?, node.active_layer(), brush)?;
        node.note_changes(changed.as_slice());
        Ok(())
    })
}
