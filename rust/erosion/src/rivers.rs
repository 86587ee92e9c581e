//! Hydraulic erosion: streams cut their beds, carry the spoil downhill and lay it down.

use crate::drainage::Drainage;
use crate::land::Land;

#[derive(Clone, Copy)]
pub struct RiverRules {
    /// How many cells a step in the bed moves upstream in one round, per root of discharge.
    pub erodibility: f32,
    /// Streams with more than the square of this discharge cut no faster.
    pub greatest_power: f32,
    /// The part of its load that a stream drops in a cell that has room for it.
    pub settling: f32,
    pub base_level: f32,
}

#[derive(Default)]
pub struct Rivers {
    drainage: Drainage,
    /// Sediment on the move, as a thickness.
    load: Vec<f32>,
    /// The height up to which sediment can build.
    grade: Vec<f32>,
}

#[derive(Clone, Copy)]
struct Pool {
    volume: f64,
    cells: f64,
}

impl Rivers {
    pub fn gather_water(&mut self, land: &mut Land, rules: &RiverRules) {
        let sea_floor = rules.base_level - 0.5 * land.cell;
        self.drainage.route(land, sea_floor, 0.5 * land.cell);
        land.discharge.fill(0.0);
        let side = land.side;
        for along in 1..side - 1 {
            for (edge, inner) in [
                (along, along + side),
                (along * side, along * side + 1),
                (along * side + side - 1, along * side + side - 2),
                (side * (side - 1) + along, side * (side - 2) + along),
            ] {
                if land.height[edge] > land.height[inner] {
                    land.discharge[inner] = land.coarse_discharge[inner];
                }
            }
        }
        for link in self.drainage.links.iter().rev() {
            let at = link.from as usize;
            // Rain on level ground stays where it falls.
            let runs_off = land.height[at] != link.mean(&land.height);
            land.discharge[at] += f32::from(runs_off);
            link.pass_on(land.discharge[at], &mut land.discharge);
        }
    }

    pub fn erode(&mut self, land: &mut Land, rules: &RiverRules) {
        self.gather_water(land, rules);
        self.incise(land, rules);
        self.carry(land, rules);
        self.fill_sinks(land);
    }

    fn incise(&mut self, land: &mut Land, rules: &RiverRules) {
        self.load.clear();
        self.load.resize(land.height.len(), 0.0);
        self.grade.clone_from(&land.height);
        for link in &self.drainage.links {
            let at = link.from as usize;
            let root = land.discharge[at].sqrt();
            let run = link.run * land.cell;
            let graded_slope = 0.01 + 0.12 / (1.0 + root * land.cell / 150.0);
            let floor = link
                .mean(&land.height)
                .max(rules.base_level - 0.1 * land.cell)
                + graded_slope * run * 0.3;
            let softness = 1.0
                + 0.5
                    * ((land.chance[at].wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as f32 / 128.0
                        - 1.0);
            let power =
                rules.erodibility * softness * (root - 1.0).clamp(0.0, rules.greatest_power);
            let depth = (land.height[at] - floor).max(0.0) * power / (power + link.run);
            land.cut(at, depth);
            self.load[at] = depth;
            self.grade[at] = land.height[at].max(link.mean(&self.grade) + graded_slope * run);
        }
    }

    fn carry(&mut self, land: &mut Land, rules: &RiverRules) {
        for link in self.drainage.links.iter().rev() {
            let at = link.from as usize;
            let room = (self.grade[at] - land.height[at]).min(0.1 * land.cell);
            let dropped = (self.load[at] * rules.settling).min(room);
            land.deposit(at, dropped);
            link.pass_on(self.load[at] - dropped, &mut self.load);
        }
    }

    /// Spreads the load that reaches each sink as a level floor over the lowest cells of its basin.
    fn fill_sinks(&mut self, land: &mut Land) {
        const NONE: u32 = u32::MAX;
        let mut basins = vec![NONE; land.height.len()];
        let mut pools = Vec::new();
        let mut covered = Vec::new();
        for (basin, &sink) in self.drainage.sinks.iter().enumerate() {
            let at = sink as usize;
            basins[at] = basin as u32;
            pools.push(Pool {
                volume: f64::from(land.height[at]) + f64::from(self.load[at]),
                cells: 1.0,
            });
            covered.push(at);
        }
        for link in &self.drainage.links {
            let (at, basin) = (link.from as usize, basins[link.to[0] as usize]);
            if let Some(pool) = pools.get_mut(basin as usize)
                && f64::from(land.height[at]) * pool.cells < pool.volume
            {
                pool.volume += f64::from(land.height[at]);
                pool.cells += 1.0;
                basins[at] = basin;
                covered.push(at);
            }
        }
        for at in covered {
            let pool = pools[basins[at] as usize];
            let rise = (pool.volume / pool.cells) as f32 - land.height[at];
            land.height[at] += rise;
            land.alluvium[at] = (land.alluvium[at] + rise).max(0.0);
        }
    }
}
