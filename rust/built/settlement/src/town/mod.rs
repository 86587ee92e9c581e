//! Plans one settlement: its square, then its streets, then the buildings along them.

mod character;
mod fields;
mod lamps;
mod lots;
mod network;
mod props;
mod rows;
mod streets;

use glam::{DVec2, DVec3, Vec3Swizzles};
use worldloom_core::{Cancel, Cancelled};
use worldloom_noise::Seed;

use crate::country::TownSite;
use crate::land::Patch;
use crate::settings::{Centre, TownKind};
use crate::{Catalogue, Land, Plot, Road, Settlement, SettlementSettings};
use lots::Lots;
pub use lots::{VERGE, WATER_MARGIN};
use network::Network;
use streets::Streets;

/// Half the size of the largest square.
const SQUARE: DVec2 = DVec2::new(21.0, 15.0);
/// Roads are level this far from a settlement's middle, which is beyond the square's corners.
pub(crate) const SQUARE_REACH: f64 = 26.0;
/// The most samples along a side of the land under a settlement.
const MAX_SAMPLES: f64 = 400.0;

/// What streets and lots are fitted to.
struct Ground<'a> {
    settings: &'a SettlementSettings,
    kind: Option<&'a TownKind>,
    /// Of the part that is built on.
    site: TownSite,
    seed: Seed,
    patch: Patch,
    sample_step: f64,
    /// The share of the radius that streets reach, towards +x, +z, -x and -z.
    lobes: [f64; 4],
}

pub(crate) fn plan(
    land: &dyn Land,
    settings: &SettlementSettings,
    catalogue: &Catalogue,
    (site, seed): (TownSite, Seed),
    highways: Vec<Road>,
    cancel: &Cancel,
) -> Result<Settlement, Cancelled> {
    let reach = site.radius + 24.0;
    let step = (2.0 * reach / MAX_SAMPLES).ceil().max(3.0);
    let (corner, side) = (
        (site.centre - reach).as_i64vec2(),
        (2.0 * reach / step) as usize + 2,
    );
    let kind = character::kind_of(settings, site.radius as f32, seed.derive("kind"));
    let mut built = site;
    built.radius *= 1.0 - kind.map_or(0.0, |it| f64::from(it.farmland));
    let settings =
        &*character::settings_of(settings, kind, land.biome(site.centre), built.radius as f32);
    let ground = Ground {
        settings,
        kind,
        site: built,
        seed,
        patch: Patch::sample(land, corner.into(), step as i64, side, cancel)?,
        sample_step: step,
        lobes: [0, 1, 2, 3].map(|n| 0.7 + 0.26 * f64::from(seed.derive("lobes").with(n).unit())),
    };
    let whim = DVec2::new(1.0, seed.derive("square").signed().into());
    let along = highways.first().map_or(whim, |road| {
        road.points[(road.points.len() - 1).min(8)].xz() - site.centre
    });
    let square = Plot {
        centre: site.centre,
        facing: along.normalize_or(DVec2::X).perp(),
        half_size: SQUARE
            * (0.55
                + 0.45
                    * if kind.is_some_and(|it| it.centre == Centre::Well) {
                        0.0
                    } else {
                        ground.centrality(site.centre)
                    }),
    };
    let mut network = Network::new(site.centre);
    for highway in highways {
        network.add(highway);
    }
    Streets::grow(land, &ground, &square, &mut network, cancel)?;
    let mut lots = Lots::fill(&ground, catalogue, &network, square, cancel)?;
    if let Some(kind) = kind {
        lots.add_fields(site.radius);
        lots.add_props(kind);
    }
    let buildings = lots.buildings;
    Ok(Settlement {
        name: crate::names::name(settings, seed),
        kind: kind.map_or_else(String::new, |it| it.name.clone()),
        street_paving: settings.street_paving,
        lamps: lamps::places(&ground, &network, &square, &buildings),
        position: DVec3::new(site.centre.x, site.height, site.centre.y),
        radius: site.radius,
        square,
        buildings,
        roads: network.roads,
    })
}

impl Ground<'_> {
    /// Whether streets may come here.
    fn holds(&self, point: DVec2) -> bool {
        let offset = point - self.site.centre;
        let shares = DVec2::new(
            self.lobes[if offset.x > 0.0 { 0 } else { 2 }],
            self.lobes[if offset.y > 0.0 { 1 } else { 3 }],
        );
        (offset / shares).length() < self.site.radius
    }

    /// 1 in the middle of the largest settlement, and 0 at the edge of any.
    fn centrality(&self, point: DVec2) -> f64 {
        let inside = self.site.radius - point.distance(self.site.centre);
        (inside / f64::from(self.settings.max_radius)).max(0.0)
    }

    /// 1 for ordinary streets.
    fn crookedness(&self) -> f64 {
        self.kind.map_or(1.0, |it| it.crookedness.into())
    }

    fn widest_road(&self) -> f64 {
        f64::from(self.settings.highway_width.max(self.settings.street_width)) + 2.0 * VERGE
    }
}
