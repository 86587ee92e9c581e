//! A change in the terms that a game's rules use.

/// A box in the world's local space, in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub min: [f64; 3],
    pub max: [f64; 3],
}

impl Bounds {
    pub fn new(min: [f64; 3], max: [f64; 3]) -> Self {
        Self { min, max }
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            min: [0, 1, 2].map(|axis| self.min[axis].min(other.min[axis])),
            max: [0, 1, 2].map(|axis| self.max[axis].max(other.max[axis])),
        }
    }

    /// To the nearest of `points`, along x and z. It is infinite if there are none.
    pub fn distance_to(self, points: &[[f64; 2]]) -> f64 {
        let gap = |axis: usize, at: f64| (self.min[axis] - at).max(at - self.max[axis]).max(0.0);
        let squared = |&[x, z]: &[f64; 2]| gap(0, x) * gap(0, x) + gap(2, z) * gap(2, z);
        let squares = points.iter().map(squared);
        squares.fold(f64::INFINITY, f64::min).sqrt()
    }
}

/// What one edit does to one kind of thing. A game sees it as a dictionary.
#[derive(Clone, Debug, PartialEq)]
pub struct Description {
    pub kind: &'static str,
    pub bounds: Bounds,
    /// A kind always has the same details, in the same order.
    pub details: Vec<(&'static str, Detail)>,
}

/// When an edit spans several cells, their lists are joined.
#[derive(Clone, Debug, PartialEq)]
pub enum Detail {
    Integers(Vec<i64>),
    Positions(Vec<[i32; 3]>),
    /// Each is listed once.
    Names(Vec<String>),
    /// The keys of spawn rules, which a game sees as their names.
    Rules(Vec<u64>),
    /// The states of objects, which a game sees as dictionaries.
    States(Vec<Vec<u8>>),
    /// The greatest of any cell.
    Greatest(f64),
}

impl Description {
    pub fn new(kind: &'static str, bounds: Bounds) -> Self {
        Self {
            kind,
            bounds,
            details: Vec::new(),
        }
    }

    pub fn with(mut self, name: &'static str, detail: Detail) -> Self {
        self.details.push((name, detail));
        self
    }

    /// Leaves one for each kind.
    pub fn join(all: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let mut joined: Vec<Self> = Vec::new();
        for next in all {
            let Some(first) = joined.iter_mut().find(|it| it.kind == next.kind) else {
                joined.push(next);
                continue;
            };
            first.bounds = first.bounds.union(next.bounds);
            for (name, more) in next.details {
                match first.details.iter_mut().find(|(own, _)| *own == name) {
                    Some((_, detail)) => detail.extend(more),
                    None => first.details.push((name, more)),
                }
            }
        }
        joined
    }

    /// The length of its longest list.
    pub fn size(&self) -> usize {
        let length = |(_, detail): &(_, Detail)| match detail {
            Detail::Integers(list) => list.len(),
            Detail::Positions(list) => list.len(),
            Detail::Names(list) => list.len(),
            Detail::Rules(list) => list.len(),
            Detail::States(list) => list.len(),
            Detail::Greatest(_) => 1,
        };
        self.details.iter().map(length).max().unwrap_or(0)
    }
}

impl Detail {
    fn extend(&mut self, more: Self) {
        match (self, more) {
            (Self::Integers(list), Self::Integers(more)) => list.extend(more),
            (Self::Positions(list), Self::Positions(more)) => list.extend(more),
            (Self::Rules(list), Self::Rules(more)) => list.extend(more),
            (Self::States(list), Self::States(more)) => list.extend(more),
            (Self::Names(list), Self::Names(more)) => {
                list.extend(more);
                list.sort();
                list.dedup();
            }
            (Self::Greatest(most), Self::Greatest(other)) => *most = most.max(other),
            _ => {}
        }
    }
}
