//! The properties of the `TrackGenerator2D` node.

use worldloom_art::TrackLook;
use worldloom_settings::{Asset, Color, settings};

use super::{Component, Rule};
use crate::presets;

settings! {
    /// What a track is made from: all that settings files hold.
    pub struct TrackSettings as "TrackSettings", "track" {
        /// The same seed and settings give the same track on every machine.
        seed: i64 = 0;
        /// The x of the finish line, unless a [ChunkStreamer] child makes the track endless.
        length: f32 = 25_000.0 => range(1, 1e6).slider(1000, 100_000).unit("px");
        /// The height is [member base_height] plus the sum of these.
        components: Vec<Component> = presets::default_components() => range(0, 16);
        /// The scenes that stand along the track.
        placement_rules: Vec<Rule> = Vec::new() => range(0, 32);
        /// The height of the flat start. Up is positive, so the default lies below the node.
        base_height: f32 = -300.0 => range(-100_000, 100_000).slider(-1000, 1000).unit("px").group("Shape");
        /// The track is nowhere steeper than this. Hills that would be are lowered and rounded, and
        /// the others are left as they are. 90 is no limit.
        max_slope: f32 = 45.0 => range(1, 90).unit("°");
        /// The track is level this far on each side of x = 0, rounded up to whole samples.
        flat_length: f32 = 384.0 => range(0, 1e6).slider(0, 4000).unit("px");
        /// Beyond the flat start, the hills fade in over this distance.
        blend_length: f32 = 768.0 => range(0, 1e6).slider(0, 4000).unit("px");
        /// A track that is not endless goes on this far before x = 0 and after the finish.
        run_off: f32 = 1024.0 => range(0, 100_000).slider(0, 4000).unit("px");
        /// The distance between the points that the curve goes through. Hills shorter than about
        /// four of these are lost.
        sample_spacing: u32 = 32 => range(4, 256).unit("px");
    }
}

settings! {
    /// How a track is drawn.
    pub struct Looks {
        /// The built-in fill and edge.
        look: TrackLook = TrackLook::Grass;
        /// How far the ground reaches below the lowest that the track can go, drawn and solid.
        depth: f32 = 1024.0 => range(16, 100_000).slider(16, 4096).unit("px");
        /// Replaces the built-in fill. It repeats both ways.
        fill_texture: Option<Asset> = None => hint("Texture2D");
        /// The size at which a pixel of the fill is drawn.
        fill_scale: f32 = 1.0 => range(0.01, 100).slider(0.1, 8);
        /// Multiplies the fill.
        fill_tint: Color = Color([1.0; 3]);
        /// How much the fill darkens with depth.
        fill_shading: f32 = 0.45 => range(0, 1);
        /// Replaces the built-in edge. It keeps its proportions, and repeats along the surface.
        edge_texture: Option<Asset> = None => hint("Texture2D");
        /// The thickness of the strip along the surface. 0 leaves it out.
        edge_width: f32 = 96.0 => range(0, 1024).slider(0, 256).unit("px");
        /// The share of the strip that is above the surface. The built-in edges are made for 0.25.
        edge_overhang: f32 = 0.25 => range(0, 1);
        /// Multiplies the edge.
        edge_tint: Color = Color([1.0; 3]);
        /// Replaces the chequered flag at the finish. Its root must be a [Node2D].
        finish_scene: Option<Asset> = None => hint("PackedScene");
    }
}

settings! {
    /// How a track takes part in physics.
    pub struct Collision {
        /// Whether the ground is solid.
        collision_enabled: bool = true;
        /// The 2D physics layers that the ground is in.
        collision_layer: u32 = 1 => range(0, u32::MAX).hint("LAYERS_2D_PHYSICS");
        /// The 2D physics layers that the ground scans.
        collision_mask: u32 = 1 => range(0, u32::MAX).hint("LAYERS_2D_PHYSICS");
        /// The friction and bounce of the ground.
        physics_material: Option<Asset> = None => hint("PhysicsMaterial");
    }
}

settings! {
    /// How a track is drawn and collided with.
    pub struct DisplaySettings {
        looks: Looks = Looks::default() => group("Rendering");
        collision: Collision = Collision::default() => group("Collision");
    }
}

settings! {
    /// Smooth, solid ground for a side-view game, made from a seed and a sum of components.
    ///
    /// It builds its [member length] in the background when it enters the tree, and again whenever
    /// a setting changes. Add a [ChunkStreamer] child to make it endless in both directions.
    /// Lengths are pixels in this node's local space, and the presets are made for 50 to a metre.
    /// Heights count upwards: the surface at x is at `Vector2(x, -get_height(x))`.
    pub struct GeneratorSettings as "TrackGenerator2D", "track_generator" {
        track: TrackSettings = TrackSettings::default();
        display: DisplaySettings = DisplaySettings::default();
    }
}
