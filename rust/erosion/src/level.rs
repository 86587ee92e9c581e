//! One scale of erosion as an endless field: finds the regions that a query needs and adds them up.

use std::sync::OnceLock;

use worldloom_noise::Seed;
use worldloom_stream::{Cancel, Cancelled};

use crate::cache::{Cache, Key};
use crate::land::Land;
use crate::region::{Plane, Region, Spline, Taps, from_shares};
use crate::stage::Stage;
use crate::{ErosionSettings, Ground};

pub struct Level {
    stage: Stage,
    coarser: Option<Box<Level>>,
    cache: Cache<Region>,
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
        let finest = Stage::all(settings, seed).into_iter().fold(None, link);
        finest.expect("there is at least one stage")
    }

    pub fn grid<const N: usize>(
        &self,
        planes: [Plane; N],
        xs: &[i64],
        zs: &[i64],
        ground: &Ground,
        cancel: &Cancel,
    ) -> Result<[Vec<f32>; N], Cancelled> {
        let (columns, rows) = (self.regions_along(xs), self.regions_along(zs));
        let keys = rows
            .iter()
            .flat_map(|&row| columns.iter().map(move |&column| [column, row]));
        let mut sums = planes.map(|_| vec![0_i32; xs.len() * zs.len()]);
        self.visit_all(keys.collect(), ground, cancel, |[column, row], region| {
            let (first_x, x_taps) = self.taps_within(column, xs);
            let (first_z, z_taps) = self.taps_within(row, zs);
            for (sums, plane) in sums.iter_mut().zip(planes) {
                for (sums, z) in sums.chunks_mut(xs.len()).skip(first_z).zip(&z_taps) {
                    for (sum, x) in sums[first_x..].iter_mut().zip(&x_taps) {
                        *sum = sum.wrapping_add(region.share(plane, x, z));
                    }
                }
            }
        })?;
        Ok(sums.map(from_shares))
    }

    pub fn points(
        &self,
        plane: Plane,
        xs: &[i64],
        zs: &[i64],
        ground: &Ground,
        cancel: &Cancel,
    ) -> Result<Vec<f32>, Cancelled> {
        let mut sums = vec![0_i32; xs.len()];
        let spline = self.spline();
        self.visit_all(self.regions_under(xs, zs), ground, cancel, |key, region| {
            let [start_x, start_z] = key.map(|index| self.stage.layout.reach(index).start);
            for ((sum, x), z) in sums.iter_mut().zip(xs).zip(zs) {
                if let (Some(x), Some(z)) = (spline.taps(x - start_x), spline.taps(z - start_z)) {
                    *sum = sum.wrapping_add(region.share(plane, x, z));
                }
            }
        })?;
        Ok(from_shares(sums))
    }

    fn visit_all(
        &self,
        mut keys: Vec<Key>,
        ground: &Ground,
        cancel: &Cancel,
        visit: impl FnMut(Key, &Region),
    ) -> Result<(), Cancelled> {
        // Narrow strips need few coarser regions at a time, however wide the query is.
        keys.sort_unstable_by_key(|&[column, row]| (column >> 3, row, column));
        self.cache.visit_all(
            keys,
            cancel,
            |key| self.simulate(key, ground, cancel),
            visit,
        )
    }

    fn simulate(&self, key: Key, ground: &Ground, cancel: &Cancel) -> Result<Region, Cancelled> {
        let layout = &self.stage.layout;
        let [xs, zs]: [Vec<i64>; 2] = key.map(|index| {
            layout
                .simulated_nodes(index)
                .map(|node| node * layout.cell)
                .collect()
        });
        let mut land = Land::new(&self.stage, key, ground(&xs, &zs, cancel)?);
        if let Some(coarser) = &self.coarser {
            land.inherit(coarser.grid(Land::INHERITED, &xs, &zs, ground, cancel)?);
        }
        self.stage.erode(&mut land, cancel)?;
        Ok(self.stage.finish(&land))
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
        let mut keys = Vec::new();
        // The box in which points need no region beyond those of the last point looked up.
        let mut known = [0..0, 0..0];
        for (x, z) in xs.iter().zip(zs) {
            if known[0].contains(x) && known[1].contains(z) {
                continue;
            }
            let [columns, rows] = [*x, *z].map(|metres| layout.regions_at(metres));
            known = [&columns, &rows]
                .map(|span| layout.reach(span.start() - 1).end..layout.reach(span.end() + 1).start);
            for key in rows.flat_map(|row| columns.clone().map(move |column| [column, row])) {
                if let Err(at) = keys.binary_search(&key) {
                    keys.insert(at, key);
                }
            }
        }
        keys
    }

    /// The index of the first position of `axis` that a region reaches, and the taps from there on.
    fn taps_within(&self, region: i64, axis: &[i64]) -> (usize, Vec<Taps>) {
        let start = self.stage.layout.reach(region).start;
        let first = axis.partition_point(|&metres| metres < start);
        let spline = self.spline();
        let taps = axis[first..]
            .iter()
            .map_while(|metres| spline.taps(metres - start).copied());
        (first, taps.collect())
    }

    fn spline(&self) -> &Spline {
        self.spline.get_or_init(|| Spline::new(&self.stage.layout))
    }
}
