//! What an object is one of.

use worldloom_noise::Seed;
use worldloom_settings::Asset;

use crate::settings::{Identity, Reach};

/// Saves and peers know a kind by this, so it depends on nothing but its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct KindKey(pub u64);

impl KindKey {
    pub const DOOR: Self = Self(0);

    /// For a scene that a game places, by its path or by whatever else tells it from others.
    pub fn of_scene(name: &str) -> Self {
        Self::new("scene", name, 0)
    }

    /// For a rule in the list `family`, which has `namesakes` before it.
    pub fn new(family: &str, name: &str, namesakes: usize) -> Self {
        let seed = Seed::new(0).derive(family).derive(name);
        Self(seed.with(namesakes as i64).bits())
    }

    /// For each of `names` in turn.
    pub fn all<'a>(family: &str, names: impl Iterator<Item = &'a String>) -> Vec<Self> {
        let names = Vec::from_iter(names);
        let key = |(index, name): (usize, &&String)| {
            let namesakes = names[..index].iter().filter(|other| *other == name);
            Self::new(family, name, namesakes.count())
        };
        names.iter().enumerate().map(key).collect()
    }

    /// Where the rule's randomness starts, in the world of `seed`.
    pub fn seed(self, seed: i64) -> Seed {
        Seed::new(seed).derive("objects").with(self.0 as i64)
    }
}

/// What one rule makes.
#[derive(Clone, Debug, PartialEq)]
pub struct Kind {
    pub key: KindKey,
    pub name: String,
    pub scene: Option<Asset>,
    pub reach: Reach,
    pub role: Role,
    /// At most about this many in a square unit.
    pub density: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Spawn,
    /// It generates nothing, and stands for a scene that a game places.
    ForPlacing,
    /// With the index of its scatter rule.
    Plant(usize),
}

impl Kind {
    pub fn new(key: KindKey, identity: &Identity, reach: Reach, density: f64) -> Self {
        Self {
            key,
            name: identity.name.clone(),
            scene: identity.scene.clone(),
            reach,
            role: Role::Spawn,
            density,
        }
    }

    /// The same, as a rule that is only `for_placing`, or is not.
    #[must_use]
    pub fn placed_if(self, for_placing: bool) -> Self {
        match for_placing {
            true => Self {
                role: Role::ForPlacing,
                density: 0.0,
                ..self
            },
            false => self,
        }
    }
}
