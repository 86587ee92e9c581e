//! Everything that users set. The doc comments in here are the editor's help, in Godot's markup.

#![allow(rustdoc::broken_intra_doc_links)]

use worldloom_building::settings::{BuildingSettings, DisplaySettings, Kit};
use worldloom_settings::{choice, settings};
use worldloom_stream::CollisionSettings;

choice! {
    /// What the coordinates of a GeoJSON file count in.
    pub enum Units as "UNITS" {
        /// Longitude and latitude, as the standard says.
        Degrees = "degrees",
        /// Metres east and north, as a projected export has them.
        Metres = "metres",
    }
}

settings! {
    /// What a district is made from: all that presets and settings files hold.
    pub struct DistrictSettings as "BuildingDistrictSettings", "district" {
        /// Picks each footprint's look and plan.
        seed: i64 = 0;
        /// The text of a GeoJSON file, which [method import_geojson] puts here. While it is empty, the node
        /// shows a few made-up streets.
        geojson: String = String::new() => hidden();
        /// What the file's coordinates count in.
        units: Units = Units::Degrees;
        /// The floors of a building that has no height in the file.
        floor_count: u32 = 3 => range(1, 100).slider(1, 25);
        /// Each footprint takes its rooms and its look from one of these. With none, there are four built-in looks.
        buildings: Vec<BuildingSettings> = Vec::new() => range(0, 64);
        /// Your own pieces for all of the buildings, in the place of their own kits.
        kit: Option<Kit> = None;
        /// Whether all of the buildings have furniture.
        furnished: bool = true;
        /// The ids of the footprints that are not built, so that you can put something else there.
        left_out: Vec<String> = Vec::new();
    }
}

settings! {
    /// How a district is drawn and collided with.
    pub struct DistrictDisplay {
        /// A building within this distance of a viewer is planned, and can be walked into. At 0 all are shells.
        detail_distance: f32 = 40.0 => range(0, 1000).slider(0, 200).unit("m").group("Rendering");
        /// Rooms are drawn within this distance of a camera. Windows turn opaque towards it.
        interior_distance: f32 = 16.0 => range(4, 1000).slider(4, 100).unit("m");
        /// The render layers of the buildings.
        render_layers: u32 = 1 => range(0, u32::MAX).hint("LAYERS_3D_RENDER");
        collision: CollisionSettings = CollisionSettings::default() => group("Collision");
    }
}

settings! {
    /// The buildings of a real place, from the footprints and heights in a GeoJSON file.
    ///
    /// Each is a shell from afar, and a building with rooms near a viewer. They stand on y = 0, with the
    /// middle of the file at this node's origin and north towards -z.
    pub struct GeneratorSettings as "BuildingDistrict", "district_generator" {
        district: DistrictSettings = DistrictSettings::default();
        display: DistrictDisplay = DistrictDisplay::default();
    }
}

impl DistrictDisplay {
    pub fn of_building(&self) -> DisplaySettings {
        let Self {
            interior_distance,
            render_layers,
            collision,
            ..
        } = self.clone();
        DisplaySettings {
            interior_distance,
            render_layers,
            collision,
            ..DisplaySettings::default()
        }
    }
}
