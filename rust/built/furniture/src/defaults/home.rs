//! The furniture of an ordinary home.

use super::{armchair, chairs, on_wall, rug, rule, small};
use crate::settings::Stance::{
    AtWall, Beside, Facing, InCorner, InMiddle, OnTop, Opposite, UnderWindow,
};
use crate::settings::{FurnitureRule as Rule, Model};

pub fn bedroom() -> Vec<Rule> {
    let desk = |stands| rule("desk", Model::Desk, stands).clear(0.6).chance(0.55);
    vec![
        rule("bed", Model::Bed, AtWall).in_over(10.5).clear(0.6),
        rule("bed", Model::Bed, InCorner).wide(0.95),
        rule("bed", Model::Bed, AtWall).sized([0.9, 0.0, 1.95]),
        rule("bed", Model::Bed, AtWall).sized([0.9, 0.45, 1.95]),
        rule("bedside_table", Model::BedsideTable, Beside)
            .by(&["bed"], 0.03)
            .up_to(2),
        rule("wardrobe", Model::Wardrobe, InCorner).clear(0.65),
        rule("wardrobe", Model::Wardrobe, AtWall)
            .wide(0.9)
            .clear(0.6),
        desk(UnderWindow),
        desk(AtWall),
        rule("desk_chair", Model::Chair, Facing).by(&["desk"], 0.02),
        small("computer", Model::Computer, &["desk"]),
        rule("drawers", Model::Drawers, AtWall).clear(0.6),
        armchair().in_over(16.0),
        small("lamp", Model::Lamp, &["bedside_table", "desk"]).up_to(2),
        small("books", Model::Books, &["desk"]),
        small("vase", Model::Vase, &["drawers"]),
        rug(Facing).sized([1.5, 0.0, 0.8]).by(&["bed"], 0.08),
        rug(InMiddle).sized([1.2, 0.0, 0.7]),
        small("picture", Model::Picture, &["bed", "drawers"]).hung(0.35),
    ]
}

pub fn living_room() -> Vec<Rule> {
    let sideboard = |stands| {
        rule("sideboard", Model::Sideboard, stands)
            .by(&["sofa"], 1.5)
            .clear(0.5)
    };
    vec![
        rule("sofa", Model::Sofa, AtWall).clear(0.4),
        rule("sofa", Model::Sofa, AtWall).wide(1.5).clear(0.4),
        rule("sofa", Model::Sofa, InMiddle).wide(1.5),
        sideboard(Opposite),
        sideboard(AtWall).wide(1.1),
        small("television", Model::Television, &["sideboard"]),
        rug(Facing).by(&["sofa"], 0.04),
        rug(InMiddle).sized([1.5, 0.0, 1.1]),
        rule("coffee_table", Model::CoffeeTable, OnTop).by(&["rug"], 0.0),
        rule("table", Model::Table, InMiddle)
            .in_over(22.0)
            .clear(0.75),
        chairs(4),
        rule("bookcase", Model::Bookcase, InCorner).clear(0.6),
        rule("bookcase", Model::Bookcase, Beside)
            .by(&["bookcase"], 0.0)
            .clear(0.6)
            .up_to(2)
            .chance(0.6),
        rule("bookcase", Model::Bookcase, AtWall).clear(0.6),
        rule("floor_lamp", Model::Lamp, Beside)
            .sized([0.4, 1.55, 0.4])
            .by(&["sofa"], 0.06),
        armchair(),
        rule("drawers", Model::Drawers, AtWall)
            .in_over(20.0)
            .clear(0.6),
        small("vase", Model::Vase, &["table", "drawers", "coffee_table"]),
        small("books", Model::Books, &["coffee_table"]),
        small("picture", Model::Picture, &["sofa"])
            .sized([1.15, 0.72, 0.0])
            .hung(0.4),
    ]
}

pub fn kitchen() -> Vec<Rule> {
    let unit = |name, model, stands| {
        rule(name, model, stands)
            .by(&["counter", "sink", "stove"], 0.0)
            .clear(0.62)
    };
    vec![
        unit("sink", Model::Sink, InCorner).in_over(8.0),
        unit("sink", Model::Sink, InCorner).wide(0.6),
        unit("sink", Model::Sink, AtWall).wide(0.6),
        unit("counter", Model::Counter, Beside).in_over(8.0),
        unit("stove", Model::Stove, Beside),
        unit("stove", Model::Stove, InCorner),
        unit("stove", Model::Stove, AtWall),
        unit("fridge", Model::Fridge, InCorner),
        unit("fridge", Model::Fridge, Beside),
        unit("fridge", Model::Fridge, AtWall),
        unit("fridge", Model::Fridge, Beside).sized([0.5, 0.86, 0.6]),
        unit("fridge", Model::Fridge, AtWall).sized([0.5, 0.86, 0.55]),
        unit("counter", Model::Counter, Beside).up_to(2),
        rule("table", Model::Table, InMiddle)
            .in_over(13.0)
            .clear(0.75),
        rule("table", Model::Table, AtWall)
            .sized([1.1, 0.0, 0.7])
            .in_over(9.0),
        rule("table", Model::RoundTable, AtWall).sized([0.7, 0.0, 0.7]),
        chairs(4),
        rule("stool", Model::Stool, Facing)
            .by(&["table"], 0.02)
            .unless("chair"),
        unit("counter", Model::Counter, Beside).up_to(4),
        unit("counter", Model::Counter, Beside).wide(0.35).up_to(3),
        small("tap", Model::Tap, &["sink"]),
        small("hood", Model::Hood, &["stove"]).hung(0.68),
        small("cupboard", Model::WallCupboard, &["counter"])
            .hung(0.58)
            .up_to(4),
        small("cupboard", Model::WallCupboard, &["sink"])
            .wide(0.8)
            .hung(0.58)
            .up_to(5),
        small("cupboard", Model::WallCupboard, &["sink"])
            .hung(0.58)
            .up_to(5),
        small("kettle", Model::Kettle, &["counter", "stove"]),
        small("fruit_bowl", Model::FruitBowl, &["table", "counter"]),
        on_wall("clock", Model::Clock, 1.8),
    ]
}

pub fn bathroom() -> Vec<Rule> {
    vec![
        rule("bath", Model::Bath, InCorner).in_over(4.5),
        rule("shower", Model::Shower, InCorner).unless("bath"),
        rule("shower", Model::Shower, AtWall)
            .unless("bath")
            .sized([0.7, 0.0, 0.7]),
    ]
}

pub fn toilet() -> Vec<Rule> {
    vec![
        rule("toilet", Model::Toilet, InCorner)
            .wide(0.7)
            .clear(0.5)
            .in_over(4.5),
        rule("toilet", Model::Toilet, AtWall).clear(0.5),
        rule("toilet", Model::Toilet, InCorner).sized([0.36, 0.0, 0.55]),
        rule("basin", Model::Basin, AtWall).clear(0.5),
        rule("basin", Model::Basin, AtWall).sized([0.4, 0.0, 0.28]),
        small("mirror", Model::Mirror, &["basin"])
            .wide(0.4)
            .hung(0.25),
        rule("washing_machine", Model::WashingMachine, InCorner)
            .in_over(6.0)
            .clear(0.6),
        on_wall("towels", Model::Towels, 0.85),
        rug(Facing)
            .sized([0.7, 0.0, 0.45])
            .by(&["bath", "shower", "basin"], 0.03),
    ]
}

pub fn hall() -> Vec<Rule> {
    vec![
        rule("bench", Model::Bench, AtWall),
        small("coats", Model::Coats, &["bench"]).hung(0.35),
        rule("drawers", Model::Drawers, AtWall)
            .sized([0.8, 0.0, 0.34])
            .in_over(6.0),
        small("vase", Model::Vase, &["drawers"]),
        small("mirror", Model::Mirror, &["drawers"]).hung(0.42),
        rug(InMiddle).sized([1.8, 0.0, 0.7]),
    ]
}

pub fn cellar() -> Vec<Rule> {
    vec![
        rule("rack", Model::Rack, AtWall)
            .clear(0.6)
            .up_to(3)
            .chance(0.8),
        rule("barrel", Model::Barrel, InCorner).up_to(2).chance(0.6),
        rule("crate", Model::Crate, AtWall).up_to(3).chance(0.8),
        rule("rack", Model::Rack, AtWall)
            .clear(0.6)
            .in_over(40.0)
            .up_to(10)
            .chance(0.8),
        rule("crate", Model::Crate, InMiddle).in_over(40.0).up_to(7),
        rule("small_crate", Model::Crate, OnTop)
            .by(&["crate"], 0.0)
            .sized([0.45, 0.35, 0.4])
            .up_to(2)
            .chance(0.6),
    ]
}

pub fn ornaments() -> Vec<Rule> {
    vec![
        rule("plant", Model::Plant, InCorner)
            .in_over(9.0)
            .chance(0.8),
        on_wall("picture", Model::Picture, 1.25)
            .sized([0.5, 0.66, 0.0])
            .up_to(2),
    ]
}
