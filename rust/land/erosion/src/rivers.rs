//! Hydraulic erosion: streams cut their beds, carry the spoil downhill and lay it down.
//!
//! Depths are in cells unless they say otherwise, so that every stage behaves alike.

use crate::blur::blur;
use crate::drainage::Drainage;
use crate::float::{max, min};
use crate::land::Land;
use crate::sinks::fill_sinks;

/// Water and its load leave this far below the base level.
const SEA_DEPTH: f32 = 1.5;
/// Streams cut, and deltas build up, to this far below the base level.
const SHELF_DEPTH: f32 = 0.03;
/// How much water a second way down takes: see [`Drainage::route`]. It spreads while eroding,
/// which builds fans, and keeps together for the beds, which leaves clear streams.
const ERODING_SPREAD: f32 = 0.6;
const BED_SPREAD: f32 = 0.02;
/// In metres. A smaller drop to the next cell is only rounding.
const LEAST_DROP: f32 = 0.002;
/// The root of the discharge above which a stream cuts no faster.
const GREATEST_POWER: f32 = 10.0;
/// Steeper gradients are cut no faster, which lets cliffs survive.
const STEEPEST_CUT: f32 = 1.0;
/// Gradients from this up take a full part in the rebound.
const STEEPEST_RISE: f32 = 0.4;
/// The part of its load that a stream drops in a cell that has room, and the most that fits.
const SETTLING: f32 = 0.25;
const THICKEST_DROP: f32 = 0.1;
/// The discharge of a stream whose bed has half the full depth.
const HALF_BED: f32 = 100.0;

#[derive(Clone, Copy)]
pub struct RiverRules {
    /// `K Δt` of the stream power law, for lengths in cells.
    pub erodibility: f32,
    /// The part of the spoil that is carried and laid down. The rebound makes up for the rest.
    pub bed_load: f32,
    pub bed_depth: f32,
    /// In metres.
    pub base_level: f32,
}

pub struct Rivers {
    rules: RiverRules,
    drainage: Drainage,
    /// Sediment on the move, as a thickness in metres.
    load: Vec<f32>,
    /// The height up to which sediment can build.
    grade: Vec<f32>,
    /// How large a part each cell takes in the rebound.
    rising: Vec<f32>,
}

impl Rivers {
    pub fn new(rules: RiverRules) -> Self {
        Self {
            rules,
            drainage: Drainage::default(),
            load: Vec::new(),
            grade: Vec::new(),
            rising: Vec::new(),
        }
    }

    pub fn erode(&mut self, land: &mut Land) {
        self.gather_water(land, ERODING_SPREAD);
        self.incise(land);
        self.rebound(land);
        self.carry(land);
        fill_sinks(land, &self.drainage, &self.load);
    }

    /// Leaves a shallow bed under each stream, with its spoil on the banks. On a plain, nothing
    /// else would lead neighbouring regions of the next stage to the same course.
    pub fn cut_beds(&mut self, land: &mut Land) {
        self.gather_water(land, BED_SPREAD);
        let full_depth = self.rules.bed_depth * land.cell;
        let depth = |(discharge, height): (&f32, &f32)| {
            let above_sea = max(height - self.rules.base_level, 0.0);
            min(full_depth * discharge / (discharge + HALF_BED), above_sea)
        };
        let depths: Vec<f32> = land.discharge.iter().zip(&land.height).map(depth).collect();
        let banks = blur(depths.clone(), land.side);
        for ((height, depth), bank) in land.height.iter_mut().zip(depths).zip(banks) {
            *height += bank - depth;
        }
    }

    fn gather_water(&mut self, land: &mut Land, spread: f32) {
        self.drainage
            .route(land, self.rules.base_level - SEA_DEPTH * land.cell, spread);
        land.admit_streams();
        for link in self.drainage.links.iter().rev() {
            let at = link.from as usize;
            // Rain on level ground stays where it falls.
            let runs_off = (land.height[at] - link.mean(&land.height)).abs() > LEAST_DROP;
            land.discharge[at] += f32::from(runs_off);
            link.pass_on(land.discharge[at], &mut land.discharge);
        }
    }

    /// The stream power law `∂h/∂t = -K √A S`, solved implicitly from the outlets up, so that no
    /// cell sinks below its receivers (Braun and Willett, 2013).
    fn incise(&mut self, land: &mut Land) {
        self.load.clear();
        self.load.resize(land.height.len(), 0.0);
        self.rising.clone_from(&self.load);
        self.grade.clone_from(&land.height);
        let shelf = self.rules.base_level - SHELF_DEPTH * land.cell;
        for link in &self.drainage.links {
            let at = link.from as usize;
            let root = land.discharge[at].sqrt();
            let run = link.run * land.cell;
            let graded_drop = graded_slope(root * land.cell) * run;
            // Bare rock is cut to a gentler slope than sediment rests at.
            let floor = max(link.mean(&land.height), shelf) + 0.3 * graded_drop;
            let drop = min(max(land.height[at] - floor, 0.0), STEEPEST_CUT * run);
            let power = self.rules.erodibility * min(root, GREATEST_POWER);
            self.load[at] = drop * (power / (power + link.run));
            self.rising[at] = min(drop / run, STEEPEST_RISE);
            land.cut(at, self.load[at]);
            self.grade[at] = if land.height[at] < shelf {
                shelf
            } else {
                max(
                    max(link.mean(&self.grade), shelf) + graded_drop,
                    land.height[at],
                )
            };
        }
    }

    /// Raises the slopes around each cut by the volume that is washed away for good, as the crust
    /// does when it is unloaded. Deep valleys would otherwise wear the peaks down and bury the
    /// lowlands. Plains and the sea bed stay where they are.
    fn rebound(&mut self, land: &mut Land) {
        let mut claims = blur(self.rising.clone(), land.side);
        for (claim, load) in claims.iter_mut().zip(&mut self.load) {
            *claim = *load * (1.0 - self.rules.bed_load) / (*claim + 1e-9);
            *load *= self.rules.bed_load;
        }
        let lifts = blur(claims, land.side).into_iter().zip(&self.rising);
        for ((height, grade), (lift, part)) in
            land.height.iter_mut().zip(&mut self.grade).zip(lifts)
        {
            *height += lift * part;
            *grade += lift * part;
        }
    }

    fn carry(&mut self, land: &mut Land) {
        for link in self.drainage.links.iter().rev() {
            let at = link.from as usize;
            let room = min(self.grade[at] - land.height[at], THICKEST_DROP * land.cell);
            let dropped = min(self.load[at] * SETTLING, room);
            land.deposit(at, dropped);
            link.pass_on(self.load[at] - dropped, &mut self.load);
        }
    }
}

/// The gradient at which a stream neither cuts nor fills, from the width of its catchment in
/// metres: about 4° at the head of a small fan, and under 1° on a river's plain.
fn graded_slope(catchment_width: f32) -> f32 {
    0.005 + 12.0 / (150.0 + catchment_width)
}
