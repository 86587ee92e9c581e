//! The built-in rules, and the words that they are written in.

mod home;
mod trade;
mod underground;

use std::sync::LazyLock;

use crate::settings::Stance::{AtWall, Facing, InCorner, OnTop};
use crate::settings::{FurnitureRule as Rule, Model, Stance};

/// For homes, shops, offices, inns and stores.
pub fn built_in_rules() -> &'static [Rule] {
    static RULES: LazyLock<Vec<Rule>> = LazyLock::new(|| {
        by_room([
            (&["bedroom"], home::bedroom()),
            (&["living_room"], home::living_room()),
            (&["kitchen"], home::kitchen()),
            (&["bathroom"], home::bathroom()),
            (&["bathroom", "toilet"], home::toilet()),
            (&["hall"], home::hall()),
            (&["cellar", "storeroom"], home::cellar()),
            (&["shop"], trade::shop()),
            (&["office"], trade::office()),
            (&["meeting_room"], trade::meeting_room()),
            (&["taproom"], trade::taproom()),
            (&["great_hall"], trade::great_hall()),
            (&["warehouse"], trade::warehouse()),
            (&["barn"], trade::barn()),
            (
                &[
                    "bedroom",
                    "living_room",
                    "hall",
                    "corridor",
                    "office",
                    "meeting_room",
                    "taproom",
                ],
                home::ornaments(),
            ),
        ])
    });
    &RULES
}

/// For dungeons and caves.
pub fn dungeon_rules() -> &'static [Rule] {
    static RULES: LazyLock<Vec<Rule>> = LazyLock::new(|| {
        by_room([
            (&["throne_room"], underground::throne_room()),
            (&["crypt"], underground::crypt()),
            (&["library"], underground::library()),
            (&["barracks"], underground::barracks()),
            (&["storeroom"], home::cellar()),
            (&["treasury"], underground::treasury()),
            (&["great_hall"], trade::great_hall()),
            (
                &[
                    "entrance",
                    "throne_room",
                    "great_hall",
                    "crypt",
                    "library",
                    "barracks",
                    "storeroom",
                    "treasury",
                    "corridor",
                ],
                underground::torches(),
            ),
            (&["cave", "grotto"], underground::cave()),
        ])
    });
    &RULES
}

fn by_room<const N: usize>(rooms: [(&[&str], Vec<Rule>); N]) -> Vec<Rule> {
    let rules = rooms.into_iter().flat_map(|(types, rules)| {
        rules.into_iter().map(|rule| Rule {
            room_types: names(types),
            ..rule
        })
    });
    rules.collect()
}

fn rule(name: &str, model: Model, stands: Stance) -> Rule {
    Rule {
        name: name.into(),
        model,
        stands,
        ..Rule::default()
    }
}

/// It stands on one of `others`, and is not solid.
fn small(name: &str, model: Model, others: &[&str]) -> Rule {
    Rule {
        solid: false,
        ..rule(name, model, OnTop).by(others, 0.0)
    }
}

fn on_wall(name: &str, model: Model, elevation: f32) -> Rule {
    Rule {
        solid: false,
        ..rule(name, model, AtWall).hung(elevation)
    }
}

fn rug(stands: Stance) -> Rule {
    Rule {
        solid: false,
        ..rule("rug", Model::Rug, stands)
    }
}

fn armchair() -> Rule {
    rule("armchair", Model::Sofa, InCorner)
        .sized([0.88, 0.0, 0.84])
        .clear(0.5)
}

fn chairs(count: u32) -> Rule {
    rule("chair", Model::Chair, Facing)
        .by(&["table"], 0.02)
        .up_to(count)
}

fn names(names: &[&str]) -> Vec<String> {
    names.iter().map(|name| (*name).into()).collect()
}

impl Rule {
    fn sized(self, [width, height, depth]: [f32; 3]) -> Self {
        Self {
            width,
            height,
            depth,
            ..self
        }
    }

    fn wide(self, width: f32) -> Self {
        Self { width, ..self }
    }

    fn clear(self, clearance: f32) -> Self {
        Self { clearance, ..self }
    }

    fn hung(self, elevation: f32) -> Self {
        Self { elevation, ..self }
    }

    fn by(self, others: &[&str], gap: f32) -> Self {
        Self {
            others: names(others),
            gap,
            ..self
        }
    }

    fn up_to(self, count: u32) -> Self {
        Self { count, ..self }
    }

    fn chance(self, chance: f32) -> Self {
        Self { chance, ..self }
    }

    fn in_over(self, min_room_area: f32) -> Self {
        Self {
            min_room_area,
            ..self
        }
    }

    fn unless(self, name: &str) -> Self {
        Self {
            unless: name.into(),
            ..self
        }
    }
}
