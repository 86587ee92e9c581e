//! How a building looks.

use worldloom_art::Finish;
use worldloom_settings::{Asset, Color, choice, settings};

use super::Kit;

/// The classes of resource that can replace a part.
const PART: &str = "Mesh,PackedScene";

choice! {
    /// The walls that have the accent colour.
    pub enum Accent as "ACCENT" {
        /// No walls.
        None = "none",
        /// The walls of stairwells and landings.
        Stairwells = "stairwells",
        /// The walls behind balconies.
        Balconies = "balconies",
        /// Every other section.
        Sections = "sections",
    }
}

choice! {
    /// How windows are divided.
    pub enum WindowType as "WINDOW" {
        /// Upright lights, side by side.
        Casement = "casement",
        /// Upright lights under a row of small ones.
        Transom = "transom",
        /// Many small panes.
        Lattice = "lattice",
        /// One wide light and one narrow.
        Picture = "picture",
    }
}

choice! {
    /// What guards the edge of a balcony.
    pub enum BalconyType as "BALCONY" {
        /// Solid sheets in the accent colour.
        Solid = "solid",
        /// Metal bars.
        Bars = "bars",
        /// Tinted glass.
        Glass = "glass",
    }
}

choice! {
    /// The direction of the ridge of a gabled roof with four sides.
    pub enum Ridge as "RIDGE" {
        /// Along the longer side.
        Lengthwise = "lengthwise",
        /// Along the front, so that the eaves are over the street door.
        AlongStreet = "along_street",
        /// Away from the front, so that a gable is over the street door.
        ToStreet = "to_street",
    }
}

choice! {
    /// What a [BuildingMaterialOverride] applies to.
    pub enum Scope as "SCOPE" {
        /// One floor: 0 is the ground floor, and -1 the basement.
        Floor = "floor",
        /// One flat, by its number in [method BuildingGenerator.get_plan].
        Flat = "flat",
    }
}

settings! {
    /// Materials for one floor or one flat.
    ///
    /// A flat's materials come before a floor's, those before a [BuildingRoomType]'s, and those
    /// before the [BuildingStyle]'s.
    pub struct MaterialOverride as "BuildingMaterialOverride", "material_override" {
        /// Whether it is for a floor or a flat.
        scope: Scope = Scope::Floor;
        /// The number of the floor or the flat.
        number: i64 = 0 => range(-1, 1_000_000).slider(-1, 50);
        /// Limits it to the rooms of this type, unless it is empty.
        room_type: String = String::new();
        /// Replaces the material of the outside walls.
        facade_material: Option<Asset> = None => hint("Material");
        /// Replaces the material of the inside walls.
        wall_material: Option<Asset> = None => hint("Material");
        /// Replaces the material of the floors.
        floor_material: Option<Asset> = None => hint("Material");
        /// Replaces the material of the ceilings.
        ceiling_material: Option<Asset> = None => hint("Material");
    }
}

settings! {
    /// The materials, colours and fittings of a [BuildingGenerator].
    ///
    /// Your own materials get UVs in metres, tangents, and baked shading as vertex colours. Your
    /// own parts are a [Mesh] or a [PackedScene] of the stated size, with y up and z pointing out
    /// of the wall. Each is stretched to fit its place, and the built-in collision stays.
    pub struct Style as "BuildingStyle", "style" {
        /// Your own pieces for its walls, floors and furniture.
        kit: Option<Kit> = None;
        /// What the outside walls are made of.
        facade_finish: Finish = Finish::Panels => group("Facade");
        /// The colour of the outside walls.
        facade_color: Color = Color::hex(0xaaa598);
        /// The walls that have [member accent_color].
        accent: Accent = Accent::Stairwells;
        /// The colour of solid balconies, of shutters and of the [member accent] walls.
        accent_color: Color = Color::hex(0x52727a);
        /// What the plinth is made of.
        plinth_finish: Finish = Finish::Concrete;
        /// The colour of the plinth.
        plinth_color: Color = Color::hex(0x625e5a);
        /// How many of the lowest floors are faced as the plinth is.
        plinth_floors: u32 = 0 => range(0, 100).slider(0, 4);
        /// The colour of cornices, bands, surrounds and balcony slabs.
        trim_color: Color = Color::hex(0xa3a098);
        /// Runs a moulding round the top of the walls.
        has_cornice: bool = false;
        /// Runs a band round the building at each floor.
        has_bands: bool = false;
        /// Covers the corners with upright strips.
        has_pilasters: bool = false;
        /// Lays posts, rails and braces over the walls above the plinth.
        has_timber_frame: bool = false;
        /// The colour of that frame.
        timber_color: Color = Color::hex(0x45322a) => only_if("has_timber_frame", &[]);
        /// Gives street doors a landing under a canopy. Without it, a low one has only a step.
        has_porches: bool = true;
        /// What guards the edges of balconies.
        balcony_type: BalconyType = BalconyType::Solid;
        /// The colour of railings, gutters and drainpipes.
        metal_color: Color = Color::hex(0x4d5154);
        /// How windows are divided.
        window_type: WindowType = WindowType::Casement => group("Windows and Doors");
        /// From the floor to the bottom of a window.
        sill_height: f32 = 0.8 => range(0.2, 1.4).unit("m");
        /// The height of a window, where the storey has room for it.
        window_height: f32 = 1.4 => range(0.6, 5).unit("m");
        /// The colour of window frames.
        frame_color: Color = Color::hex(0xd8d6d0);
        /// Frames windows with a moulding.
        has_surrounds: bool = false;
        /// Hangs shutters beside the windows that have room for them.
        has_shutters: bool = false;
        /// The colour of street doors.
        door_color: Color = Color::hex(0x5c3e2e);
        /// The colour of room doors, their frames, skirting boards, sills and the risers of stairs.
        joinery_color: Color = Color::hex(0xf8f4ea);
        /// What pitched roofs are covered with.
        roof_finish: Finish = Finish::RoofTiles => group("Roof");
        /// The colour of pitched roofs.
        roof_color: Color = Color::hex(0x734739);
        /// The slope of hipped and gabled roofs. A shed roof has a third of it.
        roof_pitch: f32 = 30.0 => range(5, 70).unit("°");
        /// How far pitched roofs reach past the walls.
        roof_overhang: f32 = 0.5 => range(0, 2).unit("m");
        /// The direction of a gabled roof's ridge.
        ridge: Ridge = Ridge::Lengthwise;
        /// Puts windows in pitched roofs, over those of the top floor.
        has_dormers: bool = false;
        /// The height of the wall round a flat roof.
        parapet_height: f32 = 0.9 => range(0.5, 2).unit("m");
        /// Puts chimneys on pitched roofs, and air shafts on flat ones.
        has_chimneys: bool = true;
        /// Whether there are gutters and drainpipes.
        has_drainpipes: bool = true;
        /// Replaces the material of the outside walls.
        facade_material: Option<Asset> = None => hint("Material").group("Materials");
        /// Replaces the material of the plinth.
        plinth_material: Option<Asset> = None => hint("Material");
        /// Replaces the material of cornices, bands, surrounds and balcony slabs.
        trim_material: Option<Asset> = None => hint("Material");
        /// Replaces the material of roofs, both pitched and flat.
        roof_material: Option<Asset> = None => hint("Material");
        /// Replaces the material of glass as it is seen from outside.
        glass_material: Option<Asset> = None => hint("Material");
        /// Replaces the material of the inside walls.
        wall_material: Option<Asset> = None => hint("Material");
        /// Replaces the material of floors and stairs.
        floor_material: Option<Asset> = None => hint("Material");
        /// Replaces the material of ceilings.
        ceiling_material: Option<Asset> = None => hint("Material");
        /// For all that [member joinery_color] paints, and for window frames from inside.
        joinery_material: Option<Asset> = None => hint("Material");
        /// Materials for single floors and flats.
        material_overrides: Vec<MaterialOverride> = Vec::new() => range(0, 256);
        /// Replaces window frames: 1.4 m wide and 1.4 m high, with the origin in the middle of
        /// the bottom edge.
        window: Option<Asset> = None => hint(PART).group("Parts");
        /// Replaces the leaves of doors within flats: 0.9 m wide and 2.05 m high, reaching along x
        /// from the hinges at the origin. It turns as the door opens.
        room_door: Option<Asset> = None => hint(PART);
        /// As [member room_door], for the front doors of flats.
        flat_door: Option<Asset> = None => hint(PART);
        /// As [member room_door], for the doors to the street and to the roof.
        street_door: Option<Asset> = None => hint(PART);
        /// As [member room_door], for the doors to balconies.
        balcony_door: Option<Asset> = None => hint(PART);
        /// Replaces balconies: 3 m wide and 1.2 m deep, with the origin on the wall, in the middle
        /// and level with the floor.
        balcony: Option<Asset> = None => hint(PART);
        /// Replaces porches: 2.6 m wide, with a landing 0.9 m high and 1.5 m deep, and then 1.8 m
        /// of steps. The origin is on the wall, in the middle and on the ground.
        porch: Option<Asset> = None => hint(PART);
        /// Replaces one storey of stairs: 2.4 m wide and 2.5 m high. The origin is in the middle
        /// of the floor landing's edge. One flight climbs towards -z on the side of +x, and the
        /// other returns; with the half landing they are 3 m deep.
        stairs: Option<Asset> = None => hint(PART);
        /// Replaces chimneys and air shafts: 0.9 m by 0.6 m and 1.5 m high, standing on the origin.
        chimney: Option<Asset> = None => hint(PART);
        /// Replaces drainpipes: 10 m high, with the origin on the wall and on the ground.
        drainpipe: Option<Asset> = None => hint(PART);
        /// Replaces the floor, the ceiling and three walls of a lift's car: 1.7 m square and 2.15 m high
        /// inside, and open towards +z. The origin is in the middle of its floor.
        lift_car: Option<Asset> = None => hint(PART);
        /// Replaces each leaf of a lift's doors: 0.45 m along x from the origin, and 2.05 m high. It is
        /// seen from both sides.
        lift_door: Option<Asset> = None => hint(PART);
        /// Replaces the lamp of each room. It hangs from the origin and is not stretched. A scene
        /// may hold a light.
        lamp: Option<Asset> = None => hint(PART);
        /// A room with a corner farther than this from its middle gets more lamps than one.
        lamp_reach: f32 = 20.0 => range(3, 1000).slider(3, 40).unit("m");
    }
}
