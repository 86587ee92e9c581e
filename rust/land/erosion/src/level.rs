//! One scale of erosion as an endless field: finds the regions that a query needs and adds them up.

use std::ops::Range;
use std::sync::OnceLock;

use worldloom_core::{Cancel, Cancelled};
use worldloom_noise::Seed;

use crate::land::Land;
use crate::region::{ErodedRegion, Plane, Spline, Taps, from_sums};
use crate::stage::Stage;
use crate::{ErosionSettings, Ground, outcome};
use worldloom_core::cache::{Cache, Key};

pub struct Level {
    stage: Stage,
    coarser: Option<Box<Level>>,
    cache: Cache<ErodedRegion>,
    spline: OnceLock<Spline>,
}

impl Level {
    /// The finest level, which owns the coarser ones.
    pub fn chain(settings: &ErosionSettings, seed: Seed) -> Self {
        let link = |coarser: Option<Self>, stage: Stage| {
            Some(Self {
                cache: Cache::new(stage.cached_regions),
                coarser: coarser.map(Box::new),
                spline: OnceLock::new(),
                stage,
            })
        };
        let finest = Stage::all(settings, seed).fold(None, link);
        finest.expect("there is at least one stage")
    }

    /// The coarsest level whose cells are no wider than `cell`, or else this one.
    pub fn no_coarser_than(&self, cell: i64) -> &Self {
        match &self.coarser {
            Some(coarser) if coarser.stage.layout.cell <= cell => coarser.no_coarser_than(cell),
            _ => self,
        }
    }

    pub fn grid(
        &self,
        plane: Plane,
        xs: &[i64],
        zs: &[i64],
        ground: &Ground,
        cancel: &Cancel,
    ) -> Result<Vec<f32>, Cancelled> {
        let (columns, rows) = (self.regions_along(xs), self.regions_along(zs));
        let keys = rows
            .iter()
            .flat_map(|&row| columns.iter().map(move |&column| [column, row]));
        let mut sums = vec![0; xs.len() * zs.len()];
        self.visit_all(keys.collect(), ground, cancel, |[column, row], region| {
            let (first_x, x_taps) = self.taps_within(column, xs);
            let (first_z, z_taps) = self.taps_within(row, zs);
            let rows = sums
                .chunks_mut(xs.len())
                .skip(first_z)
                .map(|row| &mut row[first_x..]);
            region.add_grid(plane, &x_taps, &z_taps, rows);
        })?;
        Ok(from_sums(sums))
    }

    pub fn points<const N: usize>(
        &self,
        planes: [Plane; N],
        xs: &[i64],
        zs: &[i64],
        ground: &Ground,
        cancel: &Cancel,
    ) -> Result<[Vec<f32>; N], Cancelled> {
        let mut sums = planes.map(|_| vec![0; xs.len()]);
        let spline = self.spline();
        let mut reached = vec![0; xs.len()];
        self.visit_all(self.regions_under(xs, zs), ground, cancel, |key, region| {
            let [along_x, along_z] = key.map(|index| self.stage.layout.reach(index));
            // Scattered points would make a branch here unpredictable.
            let mut count = 0;
            for (at, (x, z)) in xs.iter().zip(zs).enumerate() {
                reached[count] = at;
                count += usize::from(is_within(*x, &along_x) & is_within(*z, &along_z));
            }
            for (sums, plane) in sums.iter_mut().zip(planes) {
                for &at in &reached[..count] {
                    let x = spline.taps(xs[at] - along_x.start);
                    let z = spline.taps(zs[at] - along_z.start);
                    region.add_point(plane, x, z, &mut sums[at]);
                }
            }
        })?;
        Ok(sums.map(from_sums))
    }

    fn visit_all(
        &self,
        mut keys: Vec<Key>,
        ground: &Ground,
        cancel: &Cancel,
        mut visit: impl FnMut(Key, &ErodedRegion),
    ) -> Result<(), Cancelled> {
        // Narrow strips need few coarser regions at a time, however wide the query is.
        keys.sort_unstable_by_key(|&[column, row]| (column >> 3, row, column));
        self.cache.visit_all(
            keys,
            cancel,
            |key| self.simulate(key, ground, cancel),
            |key, region| visit(key, region),
        )
    }

    fn simulate(
        &self,
        key: Key,
        ground: &Ground,
        cancel: &Cancel,
    ) -> Result<ErodedRegion, Cancelled> {
        let layout = &self.stage.layout;
        let [xs, zs]: [Vec<i64>; 2] = key.map(|index| {
            layout
                .simulated_nodes(index)
                .map(|node| node * layout.cell)
                .collect()
        });
        let mut land = Land::new(&self.stage, key, ground(&xs, &zs, cancel)?);
        if let Some(coarser) = &self.coarser {
            let change = coarser.grid(Plane::Change, &xs, &zs, ground, cancel)?;
            let surface = coarser.grid(Plane::Surface, &xs, &zs, ground, cancel)?;
            let [bent_xs, bent_zs] = coarser.stage.bend(&xs, &zs);
            let bent = coarser.points(Land::INHERITED, &bent_xs, &bent_zs, ground, cancel)?;
            land.inherit(&change, &surface, bent);
        }
        self.stage.erode(&mut land, cancel)?;
        Ok(outcome::keep(&self.stage, &land))
    }

    fn regions_along(&self, axis: &[i64]) -> Vec<i64> {
        let mut regions = Vec::new();
        for region in axis
            .iter()
            .flat_map(|&metres| self.stage.layout.regions_at(metres))
        {
            if regions.last().is_none_or(|&last| last < region) {
                regions.push(region);
            }
        }
        regions
    }

    fn regions_under(&self, xs: &[i64], zs: &[i64]) -> Vec<Key> {
        let layout = &self.stage.layout;
        let span = |axis: &[i64]| {
            let first = *axis.first()?;
            let (least, most) = axis.iter().fold((first, first), |(least, most), &at| {
                (least.min(at), most.max(at))
            });
            Some(*layout.regions_at(least).start()..*layout.regions_at(most).end() + 1)
        };
        let (Some(columns), Some(rows)) = (span(xs), span(zs)) else {
            return Vec::new();
        };
        let mut keys = Vec::new();
        if (columns.end - columns.start).max(rows.end - rows.start) <= 2 {
            // The usual case. Each search soon ends, unless the points miss a corner.
            for key in rows.flat_map(|row| columns.clone().map(move |column| [column, row])) {
                let [along_x, along_z] = key.map(|index| layout.reach(index));
                if xs
                    .iter()
                    .zip(zs)
                    .any(|(x, z)| is_within(*x, &along_x) & is_within(*z, &along_z))
                {
                    keys.push(key);
                }
            }
            return keys;
        }
        for (&x, &z) in xs.iter().zip(zs) {
            for row in layout.regions_at(z) {
                keys.extend(layout.regions_at(x).map(|column| [column, row]));
            }
        }
        keys.sort_unstable();
        keys.dedup();
        keys
    }

    /// The index of the first position of `axis` that a region reaches, and the taps from there on.
    fn taps_within(&self, region: i64, axis: &[i64]) -> (usize, Vec<Taps>) {
        let reach = self.stage.layout.reach(region);
        let first = axis.partition_point(|&metres| metres < reach.start);
        let within = axis[first..]
            .iter()
            .take_while(|metres| reach.contains(metres));
        let spline = self.spline();
        (
            first,
            within
                .map(|metres| *spline.taps(metres - reach.start))
                .collect(),
        )
    }

    fn spline(&self) -> &Spline {
        self.spline.get_or_init(|| Spline::new(&self.stage.layout))
    }
}

#[inline]
fn is_within(metres: i64, reach: &Range<i64>) -> bool {
    (reach.start <= metres) & (metres < reach.end)
}
