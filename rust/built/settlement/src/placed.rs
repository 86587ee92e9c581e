//! The towns that a designer has put in their places.

use worldloom_core::Circle;
use worldloom_settings::settings;

use crate::SettlementSettings;
use crate::settings::RoadPaving;

settings! {
    /// A town around this node, which streams and answers queries as a generated one does.
    ///
    /// Put it anywhere under a [TerrainGenerator], on fairly level ground. It takes its buildings and
    /// streets from [member TerrainGenerator.settlement_settings], or the defaults if there are none.
    /// Generated towns and highways keep out of its way.
    pub struct TownSettings as "TerrainTown", "town" {
        /// While it is empty, the town gets a name from its seed.
        town_name: String = String::new();
        /// How far its streets may reach. Only a large town has high buildings.
        radius: f32 = 150.0 => range(50, 600).unit("m");
        /// The name of a [TerrainTownKind], whose streets and styles it then has.
        kind: String = String::new();
        /// The names of the [TerrainBuildingStyle]s that it is built in. With none, it has them all.
        styles: Vec<String> = Vec::new();
        /// What covers its streets.
        street_paving: RoadPaving = RoadPaving::Asphalt;
        /// Builds a road to one that passes within 600 m of its edge, unless one meets it already.
        joins_roads: bool = true;
        /// Picks another layout and name.
        seed_offset: i64 = 0 => range(-1e9, 1e9).slider(0, 1000);
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct PlacedTown {
    /// Tells it from the others, from one run of the game to the next.
    pub number: u32,
    pub circle: Circle,
    pub settings: TownSettings,
}

impl TownSettings {
    /// The settings that the town is planned with.
    pub fn over(&self, shared: &SettlementSettings) -> SettlementSettings {
        let mut own = SettlementSettings {
            street_paving: self.street_paving,
            max_radius: shared.max_radius.max(self.radius),
            ..shared.clone()
        };
        own.kinds.retain(|it| it.name == self.kind);
        own.kinds
            .iter_mut()
            .for_each(|it| (it.min_radius, it.max_radius, it.weight) = (0.0, f32::MAX, 1.0));
        if own
            .styles
            .iter()
            .any(|style| self.styles.contains(&style.name))
        {
            own.kinds.iter_mut().for_each(|it| it.styles.clear());
            for style in &mut own.styles {
                style.weight =
                    style.weight.max(1e-3) * f32::from(self.styles.contains(&style.name));
                (style.min_centrality, style.max_centrality) = (0.0, 1.0);
            }
        }
        own
    }
}
