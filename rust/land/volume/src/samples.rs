//! The field at the positions of one lattice.

use worldloom_terrain::edits::volume::LIMIT_RANGE;

use crate::Lattice;

/// What the solid at a position is, beyond what its depth says.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tag(u8);

/// `low` is never above `high`. Both are about the distance in metres from a surface, within the band.
pub struct Samples {
    pub lattice: Lattice,
    /// Of the ground, for each column.
    pub heights: Vec<f32>,
    pub low: Vec<f32>,
    pub high: Vec<f32>,
    pub tags: Vec<Tag>,
}

impl Tag {
    /// The top of a volume that has the ground's surfaces.
    pub const TOPSOIL: Self = Self(0x40);
    /// The wall of a generated cave.
    pub const CAVE: Self = Self(0x80);

    /// For the surface with this index.
    pub fn made_of(surface: usize) -> Self {
        Self(surface as u8 + 1)
    }

    pub fn surface(self) -> Option<usize> {
        usize::from(self.0 & 0x3f).checked_sub(1)
    }

    pub fn has(self, flag: Self) -> bool {
        self.0 & flag.0 != 0
    }

    #[must_use]
    pub fn with(self, flag: Self) -> Self {
        Self(self.0 | flag.0)
    }

    #[must_use]
    pub fn without(self, flag: Self) -> Self {
        Self(self.0 & !flag.0)
    }

    /// Keeps only what does not tell of added rock.
    #[must_use]
    pub fn native(self) -> Self {
        Self(self.0 & Self::CAVE.0)
    }
}

impl Samples {
    /// The plain ground.
    pub fn new(lattice: Lattice, heights: Vec<f32>) -> Self {
        let (band, count) = (band(lattice.step), lattice.count());
        Self {
            lattice,
            heights,
            low: vec![-band; count],
            high: vec![band; count],
            tags: vec![Tag::default(); count],
        }
    }

    /// The field at each position. The ground's part of it is measured upright.
    pub fn values(&self) -> Vec<f32> {
        let (levels, mut values) = (self.lattice.levels(0.0), Vec::with_capacity(self.low.len()));
        for height in &self.heights {
            values.extend(levels.iter().map(|y| height - y));
        }
        for ((value, low), high) in values.iter_mut().zip(&self.low).zip(&self.high) {
            *value = value.min(*high).max(*low);
        }
        values
    }

    /// Whether anything adds or takes away at this position.
    pub fn is_shaped(&self, index: usize) -> bool {
        self.low[index] > 0.0 || self.high[index] <= 0.0
    }

    pub fn has_shaped(&self) -> bool {
        (0..self.low.len()).any(|index| self.is_shaped(index))
    }

    /// Makes it solid where `values`, which are those of `part`, are above 0.
    pub fn add(&mut self, part: Lattice, values: &[f32], tag: Tag) {
        let band = band(self.lattice.step);
        self.each(part, values, |value, low, high, own| {
            let value = value.min(band);
            *own = if value > *low { tag } else { *own };
            (*low, *high) = (low.max(value), high.max(value));
        });
    }

    /// Makes it air where `values` are above 0, and gives the walls a `flag`.
    pub fn carve(&mut self, part: Lattice, values: &[f32], flag: Tag) {
        let band = band(self.lattice.step);
        self.each(part, values, |value, low, high, own| {
            let limit = (-value).max(-band);
            *own = if limit < *high { own.with(flag) } else { *own };
            *own = if limit < *low {
                own.without(Tag::TOPSOIL)
            } else {
                *own
            };
            (*low, *high) = (low.min(limit), high.min(limit));
        });
    }

    fn each(
        &mut self,
        part: Lattice,
        values: &[f32],
        change: impl Fn(f32, &mut f32, &mut f32, &mut Tag),
    ) {
        for ([x, z], values) in part.columns().zip(values.chunks(part.height())) {
            let first = self.lattice.index(part.first.with_x(x).with_z(z));
            let own = self.low[first..].iter_mut().zip(&mut self.high[first..]);
            for (value, ((low, high), tag)) in values.iter().zip(own.zip(&mut self.tags[first..])) {
                change(*value, low, high, tag);
            }
        }
    }
}

/// How far from a surface its distance is known, which is enough for the normals there.
pub fn band(step: i64) -> f32 {
    LIMIT_RANGE * step as f32
}
