//! The properties of the nodes that shape the ground.

use worldloom_settings::{Polygon, Problem, choice, settings};

choice! {
    /// What covers a road or a pad.
    pub enum PavingKind as "PAVING" {
        /// Nothing: the terrain's surfaces lie as on any ground.
        None = "none",
        /// Packed earth, with wheel ruts on a road.
        Track = "track",
        /// Asphalt, with markings on a road at least 5 m wide.
        Asphalt = "asphalt",
        /// Granite setts.
        Cobbles = "cobbles",
        /// The terrain's surface that [member surface] names.
        Surface = "surface",
    }
}

settings! {
    /// Levels the ground at this node's height and clears it of plants, for something to stand on.
    ///
    /// Put it anywhere under a [TerrainGenerator]. Move or delete it, and the ground comes back.
    pub struct PadSettings as "TerrainPad", "pad" where check_pad {
        /// The level ground along x and z, centred on this node.
        size: [f32; 2] = [16.0, 16.0] => range(0.1, 2048).unit("m");
        /// The corners of the level ground along x and z. If there are any, [member size] is not used.
        outline: Polygon = Polygon::default();
        /// The width of the slope back to the ground around.
        blend_width: f32 = 8.0 => range(0, 256).slider(0, 64).unit("m");
        /// What covers it.
        paving: PavingKind = PavingKind::None;
        /// The name of a [TerrainSurface].
        surface: String = String::new() => only_if("paving", &["surface"]);
    }
}

fn check_pad(pad: &PadSettings) -> Result<(), Problem> {
    check_outline(&pad.outline)
}

fn check_lake(lake: &LakeSettings) -> Result<(), Problem> {
    check_outline(&lake.outline)
}

fn check_outline(outline: &Polygon) -> Result<(), Problem> {
    let count = outline.0.len();
    if matches!(count, 1 | 2) {
        let cause = format!("must have no corners or at least 3, but has {count}");
        return Err(Problem::new(cause).within("outline"));
    }
    Ok(())
}

settings! {
    /// A road along this path, which cuts and fills the ground, clears plants, and bridges water.
    ///
    /// Put it anywhere under a [TerrainGenerator], and draw its curve. It meets pads, and roads that
    /// come before it in the tree, at their heights.
    pub struct RoadSettings as "TerrainRoad", "road" {
        /// The width of the paving.
        width: f32 = 6.0 => range(1, 64).slider(2, 20).unit("m");
        /// The width of the bank on each side, from the road back to the ground around.
        shoulder_width: f32 = 8.0 => range(0, 256).slider(0, 32).unit("m");
        /// The road is no steeper than this, unless it must be to meet other roads and pads.
        max_grade: f32 = 7.0 => range(0, 60).slider(1, 30).unit("°");
        /// Finds its own way between the curve's points: round buildings and water, and up slopes in
        /// hairpins. It then always follows the ground, and an end in a town joins one of its streets.
        find_route: bool = false;
        /// Whether the road takes its heights from the ground. If not, it takes the curve's.
        follow_ground: bool = true;
        /// What covers it.
        paving: PavingKind = PavingKind::Asphalt;
        /// The name of a [TerrainSurface].
        surface: String = String::new() => only_if("paving", &["surface"]);
        /// Whether it crosses water and deep valleys on bridges. If not, it fills them in.
        bridges_enabled: bool = true;
        /// It becomes a bridge where it is more than this above dry ground.
        max_fill_height: f32 = 6.0 => range(1, 1000).slider(1, 32).unit("m").only_if("bridges_enabled", &[]);
        /// The editor warns of a bridge that is higher than this above the ground.
        bridge_warning_height: f32 = 25.0 => range(1, 100_000).slider(1, 100).unit("m").only_if("bridges_enabled", &[]);
    }
}

settings! {
    /// A river along this path, with a carved bed and flowing water.
    ///
    /// Put it anywhere under a [TerrainGenerator], and draw its curve. It flows from its higher end,
    /// and cuts through any rise on its way. Its colours are those of the generator's water.
    pub struct RiverSettings as "TerrainRiver", "river" {
        /// The width of the water.
        width: f32 = 8.0 => range(2, 256).slider(2, 64).unit("m");
        /// The depth in the middle.
        depth: f32 = 1.5 => range(0.1, 64).slider(0.2, 8).unit("m");
        /// The width of the slope on each side, from the water back to the ground around.
        bank_width: f32 = 8.0 => range(0, 256).slider(0, 32).unit("m");
        /// Whether the water lies just under the ground. If not, it takes the curve's heights.
        follow_ground: bool = true;
    }
}

settings! {
    /// A lake whose water lies at this node's height. It digs its own bed, and raises a rim where the
    /// ground is too low.
    ///
    /// Put it anywhere under a [TerrainGenerator]. Its colours are those of the generator's water.
    pub struct LakeSettings as "TerrainLake", "lake" where check_lake {
        /// Its extent along x and z, centred on this node.
        size: [f32; 2] = [110.0, 80.0] => range(4, 8192).slider(8, 1024).unit("m");
        /// The corners of its shore along x and z. If there are any, [member size] is not used.
        outline: Polygon = Polygon::default();
        /// The least depth away from the shore. With 0 nothing is dug, and the ground makes the shore.
        depth: f32 = 4.0 => range(0, 256).slider(0, 32).unit("m");
        /// The width of the slopes on each side of the shore.
        bank_width: f32 = 16.0 => range(0, 256).slider(0, 64).unit("m");
    }
}
