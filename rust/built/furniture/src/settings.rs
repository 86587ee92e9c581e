//! The rules that furnish rooms. The doc comments in here are the editor's help, in Godot's markup.

#![allow(rustdoc::broken_intra_doc_links)]

use glam::Vec3;
use worldloom_settings::{Asset, Problem, choice, settings};

choice! {
    /// Where a piece of furniture stands.
    pub enum Stance as "STANDS" {
        /// With its back to a wall.
        AtWall = "at_wall",
        /// With its back to one wall, and its side to another.
        InCorner = "in_corner",
        /// As near to the middle of the room as it fits.
        InMiddle = "in_middle",
        /// With its back to the wall under a window. It must be lower than the sill.
        UnderWindow = "under_window",
        /// Next to another piece, with their backs in line.
        Beside = "beside",
        /// Before another piece and turned to it, as chairs are at a table.
        Facing = "facing",
        /// On another piece. With an elevation, it hangs that far above it on the wall.
        OnTop = "on_top",
        /// Against the wall across the room from another piece.
        Opposite = "opposite",
    }
}

choice! {
    /// A built-in piece of furniture. Its colours and details vary from room to room.
    pub enum Model as "MODEL" {
        /// Nothing is drawn, so that a [BuildingSpawnRule] can put a live scene in its place.
        None = "none",
        /// A wooden crate.
        Crate = "crate",
        /// A barrel.
        Barrel = "barrel",
        /// Open shelves with boxes and jars.
        Rack = "rack",
        /// A bed. A wide one has two pillows.
        Bed = "bed",
        /// A small chest of drawers.
        BedsideTable = "bedside_table",
        /// A wardrobe.
        Wardrobe = "wardrobe",
        /// A chest of drawers.
        Drawers = "drawers",
        /// A desk with drawers.
        Desk = "desk",
        /// A chair.
        Chair = "chair",
        /// A round stool.
        Stool = "stool",
        /// A bench with shoes under it.
        Bench = "bench",
        /// A sofa, or an armchair if it is narrow.
        Sofa = "sofa",
        /// A table.
        Table = "table",
        /// A round table.
        RoundTable = "round_table",
        /// A low table with a shelf.
        CoffeeTable = "coffee_table",
        /// Shelves of books.
        Bookcase = "bookcase",
        /// A low cupboard.
        Sideboard = "sideboard",
        /// A television.
        Television = "television",
        /// A screen and a keyboard.
        Computer = "computer",
        /// A kitchen unit.
        Counter = "counter",
        /// A kitchen unit with a sink.
        Sink = "sink",
        /// The tap of a sink.
        Tap = "tap",
        /// A hob and an oven.
        Stove = "stove",
        /// A fridge.
        Fridge = "fridge",
        /// A kitchen cupboard on a wall.
        WallCupboard = "wall_cupboard",
        /// The hood over a stove.
        Hood = "hood",
        /// A kettle, or a pot.
        Kettle = "kettle",
        /// A bowl of fruit.
        FruitBowl = "fruit_bowl",
        /// A bath.
        Bath = "bath",
        /// A shower with a curtain.
        Shower = "shower",
        /// A toilet.
        Toilet = "toilet",
        /// A washbasin.
        Basin = "basin",
        /// A mirror.
        Mirror = "mirror",
        /// A washing machine.
        WashingMachine = "washing_machine",
        /// Towels on a rail.
        Towels = "towels",
        /// A rug.
        Rug = "rug",
        /// A framed picture.
        Picture = "picture",
        /// A clock on a wall.
        Clock = "clock",
        /// A plant in a pot.
        Plant = "plant",
        /// A lamp with a shade, for a table or the floor.
        Lamp = "lamp",
        /// A vase of flowers.
        Vase = "vase",
        /// A pile of books.
        Books = "books",
        /// Coats on hooks.
        Coats = "coats",
        /// Rows of letter boxes.
        Mailboxes = "mailboxes",
        /// Shelves full of tins, jars and packets.
        ShopShelves = "shop_shelves",
        /// The counter of a shop or a bar.
        ShopCounter = "shop_counter",
        /// A sloping stand of fruit and vegetables.
        Produce = "produce",
        /// A plain bench, for a long table.
        Form = "form",
        /// A fireplace with a fire in it.
        Fireplace = "fireplace",
        /// A pile of sacks.
        Sacks = "sacks",
        /// Bales of straw.
        Bales = "bales",
        /// A chest with iron bands.
        Chest = "chest",
        /// A burning torch on a wall. It lights its room.
        Torch = "torch",
        /// A bowl of fire. It lights its room.
        Brazier = "brazier",
        /// A stone column.
        Column = "column",
        /// A stone tomb or altar.
        Tomb = "tomb",
        /// A banner on a wall.
        Banner = "banner",
        /// A cluster of stalagmites.
        Stalagmites = "stalagmites",
        /// Shining crystals. They light their room.
        Crystals = "crystals",
        /// A market stall under a striped awning.
        Stall = "stall",
        /// A well with a small roof.
        Well = "well",
        /// A stone fountain.
        Fountain = "fountain",
        /// A farm cart.
        Cart = "cart",
        /// A haystack.
        Haystack = "haystack",
        /// A raised bed of vegetables.
        VegetableBed = "vegetable_bed",
        /// A pile of logs.
        Woodpile = "woodpile",
        /// Washing on a line.
        WashingLine = "washing_line",
        /// A throne on a step.
        Throne = "throne",
    }
}

settings! {
    /// Places one kind of furniture in rooms of some types.
    ///
    /// Rules are followed in order. A piece overlaps no other, blocks no door and hides no window, and a
    /// path at least 0.6 m wide reaches every door and every solid piece. One that finds no such place is left out.
    pub struct FurnitureRule as "BuildingFurnitureRule", "furniture" where check_rule {
        /// The `kind` of its pieces in a plan. A later rule of the same name places only those that this
        /// one had no room for, such as a narrower bed.
        name: String = "furniture".into();
        /// A rule that is off has no effect.
        enabled: bool = true;
        /// The built-in piece, which is drawn while [member mesh] is empty.
        model: Model = Model::Crate;
        /// Your own mesh or scene, with its origin in the middle of its foot and its front towards +z. It
        /// is not scaled, so give its size below.
        mesh: Option<Asset> = None => hint("Mesh,PackedScene");
        /// Whether bodies collide with its box, and paths go round it.
        solid: bool = true;
        /// From side to side. 0 takes that of [member model].
        width: f32 = 0.0 => range(0, 16).slider(0, 4).unit("m").group("Size");
        /// 0 takes that of [member model].
        height: f32 = 0.0 => range(0, 16).slider(0, 4).unit("m");
        /// From back to front. 0 takes that of [member model].
        depth: f32 = 0.0 => range(0, 16).slider(0, 4).unit("m");
        /// The floor that stays free before it. In the middle of a room, that is all round it.
        clearance: f32 = 0.0 => range(0, 16).slider(0, 2).unit("m");
        /// The types of room, such as [code]bedroom[/code], [code]corridor[/code] or [code]cellar[/code].
        /// Empty means all.
        room_types: Vec<String> = Vec::new() => group("Where");
        /// Where in the room it stands.
        stands: Stance = Stance::AtWall;
        /// The names of the earlier rules whose pieces it stands by. The first is preferred.
        others: Vec<String> = Vec::new() => only_if("stands", BY_ANOTHER);
        /// How far it keeps from that piece.
        gap: f32 = 0.0 => range(0, 16).slider(0, 2).unit("m").only_if("stands", &["beside", "facing", "opposite"]);
        /// How high it hangs, as a picture does.
        elevation: f32 = 0.0 => range(0, 16).slider(0, 3).unit("m");
        /// The most pieces of this name in a room.
        count: u32 = 1 => range(1, 64).slider(1, 8).group("How Many");
        /// The chance of each.
        chance: f32 = 1.0 => range(0, 1);
        /// A smaller room gets none.
        min_room_area: f32 = 0.0 => range(0, 10_000).slider(0, 50).unit("m²");
        /// The name of an earlier rule. A room that has one of its pieces gets none of these.
        unless: String = String::new();
    }
}

const BY_ANOTHER: &[&str] = &["beside", "facing", "on_top", "opposite"];

fn check_rule(rule: &FurnitureRule) -> Result<(), Problem> {
    match rule.name.is_empty() {
        true => Err(Problem::new("must not be empty").within("name")),
        false => Ok(()),
    }
}

impl FurnitureRule {
    /// Its width, height and depth.
    pub fn size(&self) -> Vec3 {
        let own = Vec3::new(self.width, self.height, self.depth);
        Vec3::select(
            own.cmpgt(Vec3::ZERO),
            own.max(Vec3::splat(0.005)),
            self.model.size(),
        )
    }

    pub(crate) fn suits(&self, room_type: &str, area: f32) -> bool {
        let types = || self.room_types.iter();
        let is_named = types().all(String::is_empty) || types().any(|it| it == room_type);
        self.enabled && is_named && area >= self.min_room_area
    }

    /// Whether it is used from its front alone.
    pub(crate) fn has_front(&self) -> bool {
        self.clearance > 0.0 && self.stands != Stance::InMiddle
    }
}

/// Names each rule that can never place a piece, or that names a room which is not among `room_types`.
pub fn warnings(rules: &[FurnitureRule], room_types: &[&str]) -> Vec<String> {
    let mut warnings = Vec::new();
    for (index, rule) in rules.iter().enumerate().filter(|it| it.1.enabled) {
        let (name, earlier) = (&rule.name, &rules[..index]);
        let has_host = earlier.iter().any(|it| rule.others.contains(&it.name));
        if BY_ANOTHER.contains(&rule.stands.name()) && !has_host {
            warnings.push(format!(
                "The furniture \"{name}\" stands by another piece, but its \"others\" name no earlier rule."
            ));
        }
        let is_built_in = |room: &str| {
            crate::built_in_rules()
                .iter()
                .chain(crate::dungeon_rules())
                .any(|it| it.room_types.iter().any(|it| it == room))
        };
        let named = rule
            .room_types
            .iter()
            .filter(|it| !it.is_empty() && !is_built_in(it));
        for room in named.filter(|it| !room_types.contains(&it.as_str())) {
            let known = room_types.join(", ");
            warnings.push(format!("The furniture \"{name}\" stands in the room \"{room}\", but the types are: {known}."));
        }
    }
    warnings
}
