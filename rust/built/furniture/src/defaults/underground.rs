//! The furniture of dungeons and caves.

use super::{chairs, on_wall, rug, rule, small};
use crate::settings::Stance::{AtWall, Beside, InCorner, InMiddle};
use crate::settings::{FurnitureRule as Rule, Model};

pub fn throne_room() -> Vec<Rule> {
    vec![
        rule("throne", Model::Throne, AtWall).clear(1.5),
        rule("brazier", Model::Brazier, Beside)
            .by(&["throne"], 0.9)
            .up_to(2),
        rule("column", Model::Column, InCorner).up_to(4),
        rug(InMiddle).sized([6.0, 0.0, 3.5]),
        rule("chest", Model::Chest, AtWall).clear(0.7).up_to(2),
        on_wall("banner", Model::Banner, 1.3).up_to(6),
    ]
}

pub fn crypt() -> Vec<Rule> {
    vec![
        rule("tomb", Model::Tomb, InMiddle).clear(1.1).up_to(4),
        rule("tomb", Model::Tomb, AtWall).up_to(6).chance(0.7),
        rule("column", Model::Column, InCorner).up_to(4),
    ]
}

pub fn library() -> Vec<Rule> {
    vec![
        rule("bookcase", Model::Bookcase, AtWall)
            .sized([1.7, 2.4, 0.4])
            .clear(0.7)
            .up_to(7),
        rule("table", Model::Table, InMiddle)
            .sized([2.0, 0.0, 1.0])
            .clear(0.9),
        chairs(3),
        small("books", Model::Books, &["table"]),
    ]
}

pub fn barracks() -> Vec<Rule> {
    vec![
        rule("bed", Model::Bed, AtWall)
            .sized([0.9, 0.7, 2.0])
            .clear(0.6)
            .up_to(5),
        rule("chest", Model::Chest, Beside)
            .by(&["bed"], 0.15)
            .wide(0.7)
            .up_to(3),
        rule("table", Model::RoundTable, InMiddle).clear(0.9),
        chairs(3),
        rule("barrel", Model::Barrel, InCorner),
    ]
}

pub fn treasury() -> Vec<Rule> {
    vec![
        rule("chest", Model::Chest, AtWall).clear(0.7).up_to(5),
        rule("brazier", Model::Brazier, InCorner).up_to(2),
        rule("sacks", Model::Sacks, AtWall).up_to(2),
    ]
}

pub fn torches() -> Vec<Rule> {
    vec![
        on_wall("torch", Model::Torch, 1.7).up_to(2),
        on_wall("torch", Model::Torch, 1.7).in_over(50.0).up_to(4),
    ]
}

pub fn cave() -> Vec<Rule> {
    vec![
        rule("crystals", Model::Crystals, InCorner).up_to(2),
        rule("large_crystals", Model::Crystals, AtWall)
            .sized([1.3, 1.6, 1.3])
            .in_over(25.0)
            .up_to(2),
        rule("crystals", Model::Crystals, InMiddle),
        rule("stalagmites", Model::Stalagmites, InCorner)
            .up_to(2)
            .chance(0.8),
        rule("stalagmites", Model::Stalagmites, AtWall)
            .sized([0.7, 0.9, 0.7])
            .up_to(4)
            .chance(0.6),
    ]
}
