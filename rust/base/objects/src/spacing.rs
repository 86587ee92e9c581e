//! Chooses places that suit a rule and keep their distance, in any area by itself.
//!
//! Candidates lie much closer than the spacing, and each has a random rank. One that suits the rule
//! is kept unless another that suits it, within the spacing, ranks higher. This is Matérn's second
//! hard-core process. Unlike thinning a pattern, it still finds a rare rule its narrow habitat.

use std::f64::consts::PI;

use glam::DVec2;
use rustc_hash::FxHashMap;
use worldloom_core::{Area, Cancelled};
use worldloom_noise::{PoissonDisk, Seed};

/// How many times closer than the spacing two candidates may lie.
const CROWDING: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Candidate {
    pub point: DVec2,
    pub seed: Seed,
}

#[derive(Clone)]
pub struct Spacing {
    pattern: PoissonDisk,
    spacing: f64,
    /// The share of the chosen places that is used.
    chance: f32,
}

impl Spacing {
    pub fn new(spacing: f32, chance: f32, seed: Seed) -> Self {
        let spacing = f64::from(spacing);
        Self {
            pattern: PoissonDisk::new(spacing / CROWDING, seed),
            spacing,
            chance,
        }
    }

    /// How many places there are in a square unit where all ground suits the rule.
    pub fn density(spacing: f32, chance: f32) -> f64 {
        f64::from(chance) / (PI * f64::from(spacing) * f64::from(spacing))
    }

    /// The chosen places in `area`, without its far edges. For each of some candidates, `examine`
    /// gives what would stand there, or `None` if the place does not suit. It is asked about few of
    /// those outside `area`, since looking at new land is what takes the time.
    pub fn choose<T>(
        &self,
        area: Area,
        mut examine: impl FnMut(&[Candidate]) -> Result<Vec<Option<T>>, Cancelled>,
    ) -> Result<Vec<(Candidate, T)>, Cancelled> {
        let mut own = self.candidates(area);
        own.retain(|it| it.seed.derive("chance").unit() < self.chance);
        if own.is_empty() {
            return Ok(Vec::new());
        }
        let mut suits = FxHashMap::default();
        let mut undecided = Vec::new();
        for (candidate, found) in own.iter().zip(examine(&own)?) {
            suits.insert(candidate.rank(), found.is_some());
            undecided.extend(found.map(|found| (*candidate, found)));
        }
        let mut chosen = Vec::new();
        while !undecided.is_empty() {
            let (mut waiting, mut rivals) = (Vec::new(), Vec::new());
            for (candidate, found) in undecided {
                match self.judge(candidate, &suits) {
                    Verdict::Beaten => {}
                    Verdict::Chosen => chosen.push((candidate, found)),
                    Verdict::DependsOn(rival) => {
                        rivals.push(rival);
                        waiting.push((candidate, found));
                    }
                }
            }
            rivals.sort_unstable_by_key(Candidate::rank);
            rivals.dedup();
            if !rivals.is_empty() {
                let found = examine(&rivals)?.into_iter().map(|it| it.is_some());
                suits.extend(rivals.iter().map(Candidate::rank).zip(found));
            }
            undecided = waiting;
        }
        chosen.sort_unstable_by_key(|(candidate, _)| candidate.rank());
        Ok(chosen)
    }

    fn judge(&self, candidate: Candidate, suits: &FxHashMap<u64, bool>) -> Verdict {
        let (mut is_beaten, mut nearest) = (false, None);
        let mut least = f64::INFINITY;
        self.visit(Area::around([candidate.point]).grown(self.spacing), |rival| {
            let gap = rival.point.distance_squared(candidate.point);
            if rival.rank() > candidate.rank() && gap < self.spacing * self.spacing {
                match suits.get(&rival.rank()) {
                    Some(does_suit) => is_beaten |= does_suit,
                    None if gap < least => (least, nearest) = (gap, Some(rival)),
                    None => {}
                }
            }
        });
        match is_beaten {
            true => Verdict::Beaten,
            false => nearest.map_or(Verdict::Chosen, Verdict::DependsOn),
        }
    }

    fn candidates(&self, area: Area) -> Vec<Candidate> {
        let mut all = Vec::new();
        self.visit(area, |candidate| all.push(candidate));
        all
    }

    fn visit(&self, area: Area, mut visit: impl FnMut(Candidate)) {
        self.pattern
            .for_each(area.min.into(), area.max.into(), |point, seed| {
                let point = point.into();
                visit(Candidate { point, seed });
            });
    }
}

impl Candidate {
    fn rank(&self) -> u64 {
        self.seed.bits()
    }
}

enum Verdict {
    Chosen,
    Beaten,
    /// The nearest rival that has yet to be examined.
    DependsOn(Candidate),
}
