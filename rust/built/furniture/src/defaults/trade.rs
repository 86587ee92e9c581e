//! The furniture of places where people work, eat and buy.

use super::{chairs, on_wall, rule, small};
use crate::settings::Stance::{AtWall, Beside, Facing, InCorner, InMiddle, OnTop, UnderWindow};
use crate::settings::{FurnitureRule as Rule, Model};

pub fn shop() -> Vec<Rule> {
    vec![
        rule("shop_counter", Model::ShopCounter, InMiddle).clear(0.9),
        rule("shop_counter", Model::ShopCounter, AtWall)
            .wide(1.4)
            .clear(0.7),
        rule("shelves", Model::ShopShelves, InCorner)
            .clear(0.7)
            .up_to(3),
        rule("shelves", Model::ShopShelves, Beside)
            .by(&["shelves"], 0.0)
            .clear(0.7)
            .up_to(9),
        rule("shelves", Model::ShopShelves, AtWall)
            .clear(0.7)
            .up_to(11),
        rule("produce", Model::Produce, InMiddle)
            .clear(0.9)
            .in_over(30.0)
            .up_to(4),
        rule("sacks", Model::Sacks, UnderWindow)
            .sized([0.0, 0.5, 0.0])
            .up_to(2),
        rule("barrel", Model::Barrel, InCorner).up_to(2),
    ]
}

pub fn office() -> Vec<Rule> {
    vec![
        rule("desk", Model::Desk, UnderWindow).wide(1.5).clear(0.7),
        rule("desk", Model::Desk, AtWall)
            .wide(1.5)
            .clear(0.7)
            .up_to(2),
        rule("desk", Model::Desk, AtWall)
            .wide(1.5)
            .clear(0.7)
            .in_over(22.0)
            .up_to(4),
        rule("chair", Model::Chair, Facing)
            .by(&["desk"], 0.02)
            .up_to(4),
        small("computer", Model::Computer, &["desk"]).up_to(4),
        rule("bookcase", Model::Bookcase, InCorner)
            .clear(0.6)
            .up_to(2),
        rule("drawers", Model::Drawers, AtWall).clear(0.6),
    ]
}

pub fn meeting_room() -> Vec<Rule> {
    vec![
        rule("table", Model::Table, InMiddle)
            .sized([2.8, 0.0, 1.1])
            .clear(0.9),
        rule("table", Model::Table, InMiddle).clear(0.75),
        chairs(10),
        rule("sideboard", Model::Sideboard, AtWall).clear(0.6),
        small("television", Model::Television, &["sideboard"]),
        on_wall("clock", Model::Clock, 1.8),
    ]
}

pub fn taproom() -> Vec<Rule> {
    vec![
        rule("fireplace", Model::Fireplace, AtWall).clear(1.0),
        rule("shelves", Model::ShopShelves, AtWall).clear(0.8),
        rule("bar", Model::ShopCounter, Facing)
            .by(&["shelves"], 0.85)
            .wide(2.6),
        rule("barrel", Model::Barrel, Beside)
            .by(&["shelves", "barrel"], 0.05)
            .up_to(3),
        rule("table", Model::RoundTable, InMiddle)
            .sized([1.0, 0.0, 1.0])
            .clear(1.2)
            .up_to(7),
        rule("table", Model::Table, UnderWindow)
            .clear(0.7)
            .up_to(10),
        chairs(30),
        small("fruit_bowl", Model::FruitBowl, &["table"]).up_to(3),
    ]
}

pub fn great_hall() -> Vec<Rule> {
    vec![
        rule("fireplace", Model::Fireplace, AtWall)
            .sized([2.4, 3.0, 0.8])
            .clear(1.2),
        rule("long_table", Model::Table, InMiddle)
            .sized([4.0, 0.0, 1.0])
            .clear(1.4)
            .up_to(6),
        rule("form", Model::Form, Facing)
            .by(&["long_table"], 0.1)
            .up_to(24),
        small("fruit_bowl", Model::FruitBowl, &["long_table"]).up_to(6),
        on_wall("banner", Model::Banner, 1.5).up_to(8),
        rule("barrel", Model::Barrel, InCorner).up_to(2),
    ]
}

pub fn warehouse() -> Vec<Rule> {
    vec![
        rule("rack", Model::Rack, AtWall)
            .sized([2.6, 2.3, 0.9])
            .clear(1.0)
            .up_to(6),
        rule("rack", Model::Rack, InMiddle)
            .sized([5.2, 2.6, 1.0])
            .clear(1.6)
            .in_over(150.0)
            .up_to(12),
        rule("crate", Model::Crate, InMiddle)
            .sized([1.3, 1.1, 1.1])
            .clear(1.1)
            .up_to(12),
        rule("small_crate", Model::Crate, OnTop)
            .by(&["crate"], 0.0)
            .sized([0.9, 0.7, 0.8])
            .up_to(7),
        rule("sacks", Model::Sacks, InMiddle).clear(0.9).up_to(5),
        rule("barrel", Model::Barrel, AtWall).up_to(6),
    ]
}

pub fn barn() -> Vec<Rule> {
    vec![
        rule("bales", Model::Bales, InCorner).up_to(4),
        rule("bales", Model::Bales, AtWall).up_to(7),
        rule("sacks", Model::Sacks, AtWall).up_to(3),
        rule("barrel", Model::Barrel, AtWall).up_to(2),
    ]
}
