//! Chooses places that suit a rule and keep their distance, in any area by itself.
//!
//! Candidates lie much closer than the spacing, and each has a random rank. One that suits the rule
//! is kept unless another that suits it, within the spacing, ranks higher. This is Matérn's second
//! hard-core process. Unlike thinning a pattern, it still finds a rare rule its narrow habitat.

use std::f64::consts::PI;

use glam::{DVec2, I64Vec2};
use rustc_hash::FxHashMap;
use worldloom_core::{Area, Cancelled};
use worldloom_noise::{PoissonDisk, Seed};

/// How many times closer than the spacing two candidates may lie.
const CROWDING: f64 = 4.0;
/// One candidate in ten ranks higher than this.
const LEADING_RANK: u64 = u64::MAX / 10 * 9;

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
        own.retain(|it| self.chance >= 1.0 || it.seed.derive("chance").unit() < self.chance);
        let (mut suits, mut undecided) = (FxHashMap::default(), Vec::new());
        let mut suited = Suited::new(self.spacing);
        // On good ground the leaders beat nearly all the others, which then need no look.
        let (leaders, others) = own.into_iter().partition(|it| it.rank() > LEADING_RANK);
        for mut batch in [leaders, others] as [Vec<Candidate>; 2] {
            batch.retain(|it| !suited.beats(it));
            if batch.is_empty() {
                continue;
            }
            for (candidate, found) in batch.iter().zip(examine(&batch)?) {
                suits.insert(candidate.rank(), found.is_some());
                found.iter().for_each(|_| suited.add(*candidate));
                undecided.extend(found.map(|found| (*candidate, found)));
            }
        }
        undecided.retain(|(candidate, _)| !suited.beats(candidate));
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
        self.visit(
            Area::around([candidate.point]).grown(self.spacing),
            |rival| {
                let gap = rival.point.distance_squared(candidate.point);
                if rival.rank() > candidate.rank() && gap < self.spacing * self.spacing {
                    match suits.get(&rival.rank()) {
                        Some(does_suit) => is_beaten |= does_suit,
                        None if gap < least => (least, nearest) = (gap, Some(rival)),
                        None => {}
                    }
                }
            },
        );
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

/// The candidates that are known to suit, by the squares that they are in.
struct Suited {
    spacing: f64,
    squares: FxHashMap<I64Vec2, Vec<Candidate>>,
}

impl Suited {
    fn new(spacing: f64) -> Self {
        let squares = FxHashMap::default();
        Self { spacing, squares }
    }

    fn add(&mut self, candidate: Candidate) {
        let square = self.square_of(&candidate);
        self.squares.entry(square).or_default().push(candidate);
    }

    fn beats(&self, candidate: &Candidate) -> bool {
        let own = self.square_of(candidate);
        let around = [0, -1, 1].map(|z| [0, -1, 1].map(|x| own + I64Vec2::new(x, z)));
        let squares = around
            .as_flattened()
            .iter()
            .filter_map(|it| self.squares.get(it));
        squares.flatten().any(|rival| {
            let gap = rival.point.distance_squared(candidate.point);
            rival.rank() > candidate.rank() && gap < self.spacing * self.spacing
        })
    }

    fn square_of(&self, candidate: &Candidate) -> I64Vec2 {
        (candidate.point / self.spacing).floor().as_i64vec2()
    }
}

enum Verdict {
    Chosen,
    Beaten,
    /// The nearest rival that has yet to be examined.
    DependsOn(Candidate),
}
