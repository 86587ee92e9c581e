//! What users set. The doc comments in here are the editor's help, in Godot's markup.

#![allow(rustdoc::broken_intra_doc_links)]

use worldloom_expression::{Domain, Formula, Graph};
use worldloom_settings::{Problem, check_order, choice, one_of, settings};
use worldloom_terrain::settings::{Bands, MAX_HEIGHT};

/// The most metres from the bottom of a user's own volume to its top.
const MAX_THICKNESS: f32 = 2048.0;

settings! {
    /// All that lies under the ground, or stands out from it.
    pub struct VolumeSettings {
        /// Passages and caverns under the hills. While it is empty there are none.
        caves: Option<Caves> = None;
        /// Arches, hoodoos, overhangs, floating islands and your own 3D rules. Each changes what those
        /// before it have left.
        volumes: Vec<Volume> = Vec::new() => range(0, 16);
        /// Layers and veins under the ground, which caves and digs lay bare. Each covers those before it.
        /// Under them all lie soil and then rock.
        strata: Vec<Stratum> = Vec::new() => range(0, 16);
    }
}

settings! {
    /// Networks of passages and caverns that a player can walk through, with mouths in hillsides.
    ///
    /// They keep a roof under roads, towns, rivers and the sea.
    /// [method TerrainGenerator.get_cave_entrances] finds their mouths.
    pub struct Caves as "TerrainCaves", "caves" where check_caves {
        /// The land is cut into squares with this side, and each may hold one network.
        spacing: f32 = 320.0 => range(160, 1024).unit("m");
        /// The share of those squares that are tried. One with no room for a cave stays empty.
        chance: f32 = 1.0 => range(0, 1);
        /// The most mouths of one network.
        entrances: u32 = 2 => range(1, 4);
        /// The most caverns of one network.
        caverns: u32 = 4 => range(1, 12);
        /// Half the usual width of a passage.
        passage_radius: f32 = 3.4 => range(3, 6).unit("m");
        /// Half the usual width of a cavern.
        cavern_radius: f32 = 17.0 => range(8, 40).unit("m");
        /// About how far under the ground the passages run.
        depth: f32 = 40.0 => range(15, 200).unit("m");
        /// How thickly stalactites and stalagmites grow.
        formations: f32 = 0.6 => range(0, 1);
        /// The name of the [TerrainSurface] that covers the floors. While it is empty, they are bare.
        floor_surface: String = String::new();
        /// Gives other caves with the same seed.
        seed_offset: i64 = 0;
    }
}

fn check_caves(caves: &Caves) -> Result<(), Problem> {
    let least = 8.0 * caves.cavern_radius;
    if caves.spacing < least {
        let cause = format!(
            "must be at least {least} m for this cavern_radius, but is {}",
            caves.spacing
        );
        return Err(Problem::new(cause).within("spacing"));
    }
    Ok(())
}

settings! {
    /// A layer under the ground, or veins of ore in it.
    pub struct Stratum as "TerrainStratum", "stratum" where check_stratum {
        /// The name of a [TerrainSurface]. [method TerrainGenerator.dig] tells how much of it was taken.
        surface: String = "rock".into();
        /// How far under the ground it starts.
        min_depth: f32 = 0.0 => range(0, MAX_HEIGHT).slider(0, 200).unit("m");
        /// How far under the ground it ends.
        max_depth: f32 = 10_000.0 => range(0, MAX_HEIGHT).slider(0, 200).unit("m");
        /// About how much of the ground between those depths it takes up. Below 1 it runs in veins.
        share: f32 = 1.0 => range(0, 1);
        /// The length of a vein.
        vein_size: f32 = 12.0 => range(4, 256).slider(4, 64).unit("m");
    }
}

fn check_stratum(stratum: &Stratum) -> Result<(), Problem> {
    check_order("depth", stratum.min_depth, stratum.max_depth)
}

one_of! {
    /// Any volume.
    pub enum Volume {
        Arches(Arches),
        Hoodoos(Hoodoos),
        Overhangs(Overhangs),
        Islands(Islands),
        Expression(ExpressionVolume),
        Graph(GraphVolume),
    }
}

impl Volume {
    pub fn body(&self) -> &Body {
        match self {
            Self::Arches(it) => &it.body,
            Self::Hoodoos(it) => &it.body,
            Self::Overhangs(it) => &it.body,
            Self::Islands(it) => &it.body,
            Self::Expression(it) => &it.body,
            Self::Graph(it) => &it.body,
        }
    }
}

settings! {
    /// What every volume has.
    pub struct Body {
        /// A volume that is off has no effect and costs nothing.
        enabled: bool = true;
        /// The name of the [TerrainSurface] that it is made of. While it is empty, it is the world's rock.
        surface: String = String::new();
        /// Gives other shapes with the same seed.
        seed_offset: i64 = 0;
    }
}

fn gentle_ground() -> Bands {
    Bands {
        max_slope: 25.0,
        ..Bands::default()
    }
}

settings! {
    /// Natural arches of rock. They keep off roads, towns and water.
    pub struct Arches as "TerrainArchVolume", "arches" where check_arches {
        body: Body = Body::default();
        /// The land is cut into squares with this side, and each may hold one arch.
        spacing: f32 = 300.0 => range(64, 16_384).slider(100, 2000).unit("m");
        /// The share of those squares that are tried.
        chance: f32 = 0.7 => range(0, 1);
        /// The least distance between an arch's feet.
        min_span: f32 = 28.0 => range(12, 200).unit("m");
        /// The greatest distance between them.
        max_span: f32 = 70.0 => range(12, 200).unit("m");
        bands: Bands = gentle_ground() => group("Where");
    }
}

fn check_arches(arches: &Arches) -> Result<(), Problem> {
    check_order("span", arches.min_span, arches.max_span)
}

settings! {
    /// Groups of thin, banded towers of rock, each with a cap. They keep off roads, towns and water.
    pub struct Hoodoos as "TerrainHoodooVolume", "hoodoos" where check_hoodoos {
        body: Body = Body::default();
        /// The land is cut into squares with this side, and each may hold one group.
        spacing: f32 = 200.0 => range(64, 16_384).slider(64, 1000).unit("m");
        /// The share of those squares that are tried.
        chance: f32 = 0.5 => range(0, 1);
        /// The most towers in a group.
        count: u32 = 9 => range(1, 32);
        /// The height of the shortest tower.
        min_size: f32 = 10.0 => range(6, 120).unit("m");
        /// The height of the tallest.
        max_size: f32 = 30.0 => range(6, 120).unit("m");
        bands: Bands = gentle_ground() => group("Where");
    }
}

fn check_hoodoos(hoodoos: &Hoodoos) -> Result<(), Problem> {
    check_order("size", hoodoos.min_size, hoodoos.max_size)
}

settings! {
    /// Ledges of rock that jut out from every cliff.
    pub struct Overhangs as "TerrainOverhangVolume", "overhangs" {
        body: Body = Body::default();
        /// How far they jut out.
        reach: f32 = 7.0 => range(2, 12).unit("m");
        /// The gentlest slope that has any.
        min_slope: f32 = 48.0 => range(35, 80).unit("°");
        /// The height from one ledge to the next.
        ledge_spacing: f32 = 14.0 => range(4, 64).unit("m");
    }
}

settings! {
    /// Islands that float in the sky, in tiers. Their tops have the ground's surfaces and plants.
    pub struct Islands as "TerrainIslandVolume", "islands" where check_islands {
        body: Body = Body::default();
        /// Each tier is cut into squares with this side, and each may hold one island.
        spacing: f32 = 360.0 => range(64, 16_384).slider(100, 2000).unit("m");
        /// The share of those squares that do.
        chance: f32 = 0.55 => range(0, 1);
        /// Half the width of the smallest island.
        min_radius: f32 = 28.0 => range(12, 400).unit("m");
        /// Half the width of the largest.
        max_radius: f32 = 100.0 => range(12, 400).unit("m");
        /// How far an island hangs down, as a share of its radius.
        hang: f32 = 1.0 => range(0.2, 2);
        /// The height of the lowest tier.
        height: f32 = 220.0 => range(-10_000, 10_000).slider(0, 1000).unit("m");
        /// How many tiers there are.
        tiers: u32 = 2 => range(1, 8);
        /// The height from one tier to the next.
        tier_spacing: f32 = 170.0 => range(20, 2000).slider(50, 500).unit("m");
    }
}

fn check_islands(islands: &Islands) -> Result<(), Problem> {
    check_order("radius", islands.min_radius, islands.max_radius)?;
    let least = 3.0 * islands.max_radius;
    if islands.spacing < least {
        let cause = format!(
            "must be at least {least} m for this max_radius, but is {}",
            islands.spacing
        );
        return Err(Problem::new(cause).within("spacing"));
    }
    Ok(())
}

choice! {
    /// What a rule does where it is above 0.
    pub enum Operation as "OPERATION" {
        /// It makes that solid.
        Add = "add",
        /// It makes that air.
        Carve = "carve",
    }
}

settings! {
    /// Where a user's rule applies, and what it does there.
    pub struct Layer where check_layer {
        /// What it does where its value is above 0.
        operation: Operation = Operation::Add;
        /// It does nothing below this.
        min_height: f32 = -20.0 => range(-MAX_HEIGHT, MAX_HEIGHT).slider(-200, 500).unit("m");
        /// It does nothing above this. A narrow range is quicker, and the widest is 2048 m.
        max_height: f32 = 80.0 => range(-MAX_HEIGHT, MAX_HEIGHT).slider(-200, 500).unit("m");
        /// Whether those heights are measured from the ground.
        follows_ground: bool = true;
        /// Whether what it adds has the ground's surfaces and plants on top.
        topsoil: bool = true => only_if("operation", &["add"]);
    }
}

fn check_layer(layer: &Layer) -> Result<(), Problem> {
    check_order("height", layer.min_height, layer.max_height)?;
    let thickness = layer.max_height - layer.min_height;
    if thickness > MAX_THICKNESS {
        let cause = format!(
            "must be at most {MAX_THICKNESS} m above min_height, but is {thickness} m above it"
        );
        return Err(Problem::new(cause).within("max_height"));
    }
    Ok(())
}

settings! {
    /// Adds or carves rock wherever your own expression is above 0.
    ///
    /// It can use `x`, `y`, `z`, the `seed`, and the `height` and `slope` of the ground. A mistake shows in
    /// [method TerrainGenerator.get_settings_problem], and the last good world stays.
    pub struct ExpressionVolume as "TerrainExpressionVolume", "expression" where check_expression {
        body: Body = Body::default();
        layer: Layer = Layer::default();
        formula: Formula = Formula::new("noise3(x, y, z, scale: 60, octaves: 2) - 0.3 - (y - height) / 150");
    }
}

fn check_expression(volume: &ExpressionVolume) -> Result<(), Problem> {
    match volume.body.enabled {
        true => volume.formula.check(Domain::Volume),
        false => Ok(()),
    }
}

settings! {
    /// Adds or carves rock wherever the density output of a [WorldloomGraph] is above 0.
    pub struct GraphVolume as "TerrainGraphVolume", "graph" where check_graph {
        body: Body = Body::default();
        layer: Layer = Layer::default();
        /// With none, or with no density output, it does nothing.
        graph: Option<Graph> = None;
    }
}

fn check_graph(volume: &GraphVolume) -> Result<(), Problem> {
    match volume.body.enabled {
        true => Graph::check_slot(&volume.graph),
        false => Ok(()),
    }
}
