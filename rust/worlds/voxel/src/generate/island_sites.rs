//! Where separate islands lie.
//!
//! The largest are spread by Poisson-disk sampling. Each smaller class is spread more closely, and
//! takes the room that the larger ones leave.

use glam::DVec2;
use worldloom_noise::{PoissonDisk, Seed};

use crate::settings::IslandTier;

/// Each class's largest radius relative to that of the class before.
const CLASS_RATIO: f64 = 0.45;

/// The circle that an island stays within.
#[derive(Clone, Copy)]
pub struct IslandSite {
    pub centre: DVec2,
    pub radius: f64,
    pub seed: Seed,
}

pub struct Sites {
    /// The points and the least and greatest radius of each class, from the largest down.
    classes: Vec<(PoissonDisk, [f64; 2])>,
    gap: f64,
    density: f32,
}

impl Sites {
    pub fn new(tier: &IslandTier, seed: Seed) -> Self {
        let (least, gap) = (f64::from(tier.min_radius), f64::from(tier.gap));
        let radii = std::iter::successors(Some(f64::from(tier.max_radius)), |radius| {
            Some(radius * CLASS_RATIO).filter(|smaller| *smaller >= least)
        });
        let class = |(index, radius): (i64, f64)| {
            let points = PoissonDisk::new(2.0 * radius + gap, seed.with(index));
            (points, [least.max(0.65 * radius), radius])
        };
        Self {
            classes: (0..).zip(radii).map(class).collect(),
            gap,
            density: tier.density,
        }
    }

    /// At least the sites that reach into a rectangle.
    pub fn near(&self, min: DVec2, max: DVec2) -> Vec<IslandSite> {
        let mut sites = Vec::new();
        for (class, (_, [_, radius])) in self.classes.iter().enumerate() {
            self.candidates(class, min - radius, max + radius, |site| {
                if self.has_room(class, site) {
                    sites.push(site);
                }
            });
        }
        sites
    }

    fn has_room(&self, class: usize, site: IslandSite) -> bool {
        let mut has_room = true;
        for (larger, (_, [_, radius])) in self.classes[..class].iter().enumerate() {
            let reach = radius + site.radius + self.gap;
            self.candidates(larger, site.centre - reach, site.centre + reach, |other| {
                has_room &=
                    other.centre.distance(site.centre) >= other.radius + site.radius + self.gap;
            });
        }
        has_room
    }

    fn candidates(&self, class: usize, min: DVec2, max: DVec2, mut visit: impl FnMut(IslandSite)) {
        let (points, [least, greatest]) = &self.classes[class];
        // Small classes have many more points, and would fill the sky with specks.
        let density = self.density / (1 + class) as f32;
        points.for_each(min.into(), max.into(), |centre, seed| {
            if seed.unit() < density {
                visit(IslandSite {
                    centre: centre.into(),
                    radius: least + (greatest - least) * f64::from(seed.with(0).unit()),
                    seed,
                });
            }
        });
    }
}
