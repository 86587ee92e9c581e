//! Short ways to write settings.

use worldloom_settings::{Color, Curve};

use crate::settings::{Mask, NoiseLayer, Surface};

pub trait NoiseBuilder {
    fn curved(self, points: &[(f32, f32)]) -> Self;
    fn rough(self, persistence: f32) -> Self;
    fn masked(self, mask: impl Into<Mask>) -> Self;
}

pub trait SurfaceBuilder {
    /// Tints the built-in texture so that its mean colour is `rgb`.
    fn colored(self, rgb: u32) -> Self;
    fn ragged(self, amount: f32, scale: f32) -> Self;
}

impl NoiseBuilder for NoiseLayer {
    fn curved(mut self, points: &[(f32, f32)]) -> Self {
        self.curve = Some(Curve::through(points));
        self
    }

    fn rough(mut self, persistence: f32) -> Self {
        self.noise.persistence = persistence;
        self
    }

    fn masked(mut self, mask: impl Into<Mask>) -> Self {
        self.mix.mask = Some(mask.into());
        self
    }
}

impl SurfaceBuilder for Surface {
    fn colored(mut self, rgb: u32) -> Self {
        let (wanted, natural) = (Color::hex(rgb).0, self.look.look.mean_color());
        self.look.tint = Color([0, 1, 2].map(|i| (wanted[i] / natural[i] * 100.0).round() / 100.0));
        self
    }

    fn ragged(mut self, amount: f32, scale: f32) -> Self {
        (self.border_noise, self.border_noise_scale) = (amount, scale);
        self
    }
}
