//! Users' scenes on the ground.

use worldloom_objects::Spacing;
use worldloom_objects::settings::{Identity, Reach};
use worldloom_settings::{Problem, choice, settings};

use super::{Habitat, PavingKind, Pose, check_order};

/// Sites are planned over wide areas, so they cannot be dense.
const LEAST_SITE_SPACING: f32 = 32.0;

settings! {
    /// How near to roads, water and towns something stands.
    pub struct Nearness where check_nearness {
        /// It keeps this far from the edge of any road.
        min_road_distance: f32 = 0.0 => range(0, 1000).slider(0, 200).unit("m");
        /// It stands within this of the edge of a road. 0 is no limit.
        max_road_distance: f32 = 0.0 => range(0, 1000).slider(0, 200).unit("m");
        /// It keeps this far from the water of any river.
        min_river_distance: f32 = 0.0 => range(0, 1000).slider(0, 200).unit("m");
        /// It stands within this of a river. 0 is no limit.
        max_river_distance: f32 = 0.0 => range(0, 1000).slider(0, 200).unit("m");
        /// It keeps about this far from the sea.
        min_coast_distance: f32 = 0.0 => range(0, 1000).slider(0, 200).unit("m");
        /// It stands within about this of the sea. 0 is no limit.
        max_coast_distance: f32 = 0.0 => range(0, 1000).slider(0, 200).unit("m");
        /// It keeps this far from the buildings of any settlement.
        min_town_distance: f32 = 0.0 => range(0, 1000).unit("m");
        /// It stands within this of a settlement's building. 0 is no limit.
        max_town_distance: f32 = 0.0 => range(0, 1000).unit("m");
    }
}

impl Nearness {
    /// The least and the greatest distance from roads, rivers, the sea and towns.
    pub fn ranges(&self) -> [[f32; 2]; 4] {
        [
            [self.min_road_distance, self.max_road_distance],
            [self.min_river_distance, self.max_river_distance],
            [self.min_coast_distance, self.max_coast_distance],
            [self.min_town_distance, self.max_town_distance],
        ]
    }
}

fn check_nearness(nearness: &Nearness) -> Result<(), Problem> {
    let names = ["road", "river", "coast", "town"].into_iter();
    let mut limited = names.zip(nearness.ranges()).filter(|(_, it)| it[1] > 0.0);
    limited.try_for_each(|(name, [min, max])| check_order(&format!("{name}_distance"), min, max))
}

choice! {
    /// What a rule's objects stand on.
    pub enum Floor as "FLOOR" {
        /// The ground.
        Ground = "ground",
        /// The floors of generated caves, beyond the daylight of their mouths. Surfaces are not tested there.
        Caves = "caves",
        /// The tops of floating islands, and of your own volumes that have topsoil.
        Volumes = "volumes",
    }
}

settings! {
    /// All that decides where a rule's objects stand.
    pub struct Siting where check_siting {
        /// The least distance between two of its objects.
        spacing: f32 = 64.0 => range(1, 16_384).slider(4, 2048).unit("m");
        /// The share of its places that are used.
        chance: f32 = 1.0 => range(0, 1);
        /// The ground that it takes up. It keeps that clear of trees, roads and the objects of earlier rules.
        radius: f32 = 0.5 => range(0.05, 128).slider(0.25, 32).unit("m");
        /// Makes each place a site, such as a camp or a ruin: the ground within [member radius] is levelled
        /// and cleared of plants. Sites need a [member spacing] of at least 32 m.
        site_enabled: bool = false => group("Site");
        /// The width of the slope from a site back to the ground around.
        site_blend_width: f32 = 8.0 => range(0, 64).unit("m").only_if("site_enabled", &[]);
        /// What covers a site.
        site_paving: PavingKind = PavingKind::None => only_if("site_enabled", &[]);
        /// The name of a [TerrainSurface].
        site_surface: String = String::new() => only_if("site_paving", &["surface"]);
        /// What its objects stand on. Sites are only on the ground.
        floor: Floor = Floor::Ground => group("Where");
        habitat: Habitat = Habitat { clumping: 0.0, ..Habitat::default() };
        nearness: Nearness = Nearness::default() => group("Nearness");
        pose: Pose = Pose { min_scale: 1.0, max_scale: 1.0, tilt: 0.0, ..Pose::default() }
            => group("Variety");
    }
}

fn check_siting(siting: &Siting) -> Result<(), Problem> {
    if siting.site_enabled && siting.floor != Floor::Ground {
        return Err(Problem::new("must be the ground while site_enabled is on").within("floor"));
    }
    let own = 2.0 * (siting.radius + siting.site_blend_width);
    let least = own.max(LEAST_SITE_SPACING);
    if siting.site_enabled && siting.spacing < least {
        let cause = format!(
            "must be at least {least} m for sites with this radius and site_blend_width, but is {}",
            siting.spacing
        );
        return Err(Problem::new(cause).within("spacing"));
    }
    Ok(())
}

settings! {
    /// Places your scene, with its scripts, on the ground: chests, ore, creatures or whole camps. Each
    /// has an id and a state that is saved, and is in the tree only near a viewer.
    pub struct SpawnRule as "TerrainSpawnRule", "spawn" where check_spawn {
        identity: Identity = Identity::default();
        /// The rule places nothing by itself. It gives its distances to the copies of [member scene] that
        /// [method TerrainGenerator.place_object] adds, and lets saves and other peers name that scene.
        for_placing: bool = false;
        siting: Siting = Siting::default() => group("Amount");
        reach: Reach = Reach::default() => group("Distances");
    }
}

impl SpawnRule {
    /// In a square metre.
    pub fn density(&self) -> f64 {
        let chance = self.siting.chance * f32::from(!self.for_placing);
        Spacing::density(self.siting.spacing, chance)
    }
}

fn check_spawn(rule: &SpawnRule) -> Result<(), Problem> {
    let density = rule.density() * f64::from(rule.identity.enabled);
    rule.reach.check(density)
}
