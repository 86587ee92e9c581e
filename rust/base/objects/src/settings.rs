//! What all rules for objects have. The doc comments in here are the editor's help, in Godot's markup.

#![allow(rustdoc::broken_intra_doc_links)]

use std::f64::consts::PI;

use worldloom_settings::{Asset, Problem, settings};

/// The most objects of one rule that may be live around a viewer, and that may be seen from afar.
const MAX_LIVE: f64 = 20_000.0;
const MAX_SEEN: f64 = 200_000.0;

settings! {
    /// What a rule places.
    pub struct Identity {
        /// Names its objects in queries, and seeds their places and ids. Renaming a rule moves its
        /// objects, and they lose their state.
        name: String = "object".into();
        /// A rule that is off has no effect and costs nothing.
        enabled: bool = true;
        /// Your scene, whose root is a [Node3D] with its foot at the origin and its front towards +z.
        /// Without one, the rule only marks places for [code]get_spawns[/code].
        scene: Option<Asset> = None => hint("PackedScene");
    }
}

settings! {
    /// How near a viewer an object must be.
    pub struct Reach {
        /// Its scene is in the tree within this distance of a viewer, where the ground is solid.
        live_distance: f32 = 96.0 => range(1, 2048).slider(8, 256).unit("m");
        /// Draws the meshes of its scene while that is not in the tree, out to [member view_distance].
        visible_from_afar: bool = false;
        /// A simpler mesh to draw while its scene is not in the tree, out to [member view_distance].
        far_mesh: Option<Asset> = None => hint("Mesh");
        /// How far it is drawn with [member visible_from_afar] or a [member far_mesh].
        view_distance: f32 = 600.0 => range(8, 8192).slider(32, 4096).unit("m");
    }
}

impl Reach {
    pub fn live_within(live_distance: f32) -> Self {
        Self {
            live_distance,
            ..Self::default()
        }
    }

    pub fn is_seen_afar(&self) -> bool {
        self.visible_from_afar || self.far_mesh.is_some()
    }

    /// Refuses a rule that would have too many objects around a viewer, at `density` in a square metre.
    pub fn check(&self, density: f64) -> Result<(), Problem> {
        let seen = self.view_distance * f32::from(self.is_seen_afar());
        for (name, distance, most) in [
            ("live_distance", self.live_distance, MAX_LIVE),
            ("view_distance", seen, MAX_SEEN),
        ] {
            let count = density * PI * f64::from(distance * distance);
            if count > most {
                let cause = format!(
                    "takes in about {count:.0} objects, and the most is {most}; lower it, or make \
                     them rarer"
                );
                return Err(Problem::new(cause).within(name));
            }
        }
        Ok(())
    }
}
