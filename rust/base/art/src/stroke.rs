//! The one brush: a stroke that can be a blade of grass, a needle, a twig or a leaf.

use glam::Vec2;

use crate::math::floor;

/// How a stroke's width changes along it.
#[derive(Clone, Copy)]
pub enum Outline {
    Even,
    /// Widest at the start and pointed at the end.
    Blade,
    /// Pointed at both ends.
    Leaf,
    Oval,
}

/// Lengths are in texels.
#[derive(Clone, Copy)]
pub struct Stroke {
    pub from: Vec2,
    pub reach: Vec2,
    pub half_width: f32,
    /// How far the middle bows sideways from the straight line.
    pub bow: f32,
    pub outline: Outline,
}

/// One texel under a stroke.
pub struct Touch {
    pub x: i32,
    pub y: i32,
    /// From 0 at the start to 1 at the end.
    pub along: f32,
    /// From -1 at one edge to 1 at the other.
    pub across: f32,
    /// The share of the texel that is covered.
    pub cover: f32,
}

impl Stroke {
    pub fn new(outline: Outline, from: Vec2, reach: Vec2, half_width: f32) -> Self {
        Self {
            from,
            reach,
            half_width,
            bow: 0.0,
            outline,
        }
    }

    pub fn bowed(self, bow: f32) -> Self {
        Self { bow, ..self }
    }

    /// The point on its centre line.
    pub fn point(&self, along: f32) -> Vec2 {
        self.from + self.reach * along + self.reach.normalize().perp() * self.bow_at(along)
    }

    pub fn trace(&self, mut touch: impl FnMut(Touch)) {
        let side = self.reach.normalize().perp();
        let forward = self.reach / self.reach.length_squared();
        let margin = self.half_width + 0.5;
        let band = [self.bow.min(0.0) - margin, self.bow.max(0.0) + margin];
        let overhang = side.abs() * (margin + self.bow.abs());
        let low = self.reach.min(Vec2::ZERO) - overhang;
        let high = self.reach.max(Vec2::ZERO) + overhang;
        for y in floor(self.from.y + low.y) + 1..=floor(self.from.y + high.y) {
            let down = y as f32 - self.from.y;
            let (mut left, mut right) = (low.x, high.x);
            if side.x.abs() > 0.01 {
                let [first, second] = band.map(|edge| (edge - down * side.y) / side.x);
                left = left.max(first.min(second));
                right = right.min(first.max(second));
            }
            for x in floor(self.from.x + left) + 1..=floor(self.from.x + right) {
                let offset = Vec2::new(x as f32 - self.from.x, down);
                let along = offset.dot(forward);
                if !(0.0..=1.0).contains(&along) {
                    continue;
                }
                let aside = offset.dot(side) - self.bow_at(along);
                let half_width = self.half_width * self.outline.width_at(along);
                let cover = (half_width + 0.5 - aside.abs()).min(1.0);
                if cover > 0.0 {
                    touch(Touch {
                        x,
                        y,
                        along,
                        across: aside / (half_width + 0.5),
                        cover,
                    });
                }
            }
        }
    }

    fn bow_at(&self, along: f32) -> f32 {
        self.bow * 4.0 * along * (1.0 - along)
    }
}

impl Outline {
    fn width_at(self, along: f32) -> f32 {
        match self {
            Self::Even => 1.0,
            Self::Blade => 1.0 - along * along * along,
            Self::Leaf => 2.6 * along * (1.0 - along) * (2.0 - along),
            Self::Oval => 2.0 * (along * (1.0 - along)).sqrt(),
        }
    }
}
