//! The terms whose sum is a track's height.

use worldloom_expression::{Domain, Formula};
use worldloom_settings::{Problem, one_of, settings};

settings! {
    /// What all components have.
    pub struct Hills {
        /// Turn it off to see the track without it.
        enabled: bool = true;
        /// The most that it adds to the height or takes from it, at the start.
        amplitude: f32 = 100.0 => range(0, 10_000).slider(0, 500).unit("px");
        /// Hills in each 1,000 px, at the start. For noise it is a rough mean.
        frequency: f32 = 1.0 => range(0.001, 100).slider(0.01, 5).unit("/1000 px");
    }
}

settings! {
    /// How a component changes with the distance from the start.
    pub struct Growth {
        /// What the amplitude has been multiplied by at [member growth_distance] and beyond.
        amplitude_growth: f32 = 1.0 => range(0, 100).slider(0, 5).unit("×");
        /// What the frequency has been multiplied by at [member growth_distance] and beyond.
        frequency_growth: f32 = 1.0 => range(0.01, 100).slider(0.25, 5).unit("×");
        /// Growth is steady from x = 0 to this far away on either side, and then stops.
        growth_distance: f32 = 250_000.0 => range(1, 1e9).slider(1000, 500_000).unit("px");
    }
}

settings! {
    /// Regular waves. They do not depend on the seed.
    pub struct Sine as "TrackSineComponent", "sine" {
        hills: Hills = Hills::default();
        /// Where in its cycle the wave is at x = 0. At 0 it is rising through the base height.
        phase: f32 = 0.0 => range(-360, 360).unit("°");
        growth: Growth = Growth::default() => group("Growth");
    }
}

settings! {
    /// Perlin noise: soft, rounded hills.
    pub struct Perlin as "TrackPerlinComponent", "perlin" {
        hills: Hills = Hills::default();
        /// Gives other hills for the same seed.
        seed_offset: i64 = 0;
        growth: Growth = Growth::default() => group("Growth");
    }
}

settings! {
    /// Simplex noise: livelier hills than Perlin's, that use more of their amplitude.
    pub struct Simplex as "TrackSimplexComponent", "simplex" {
        hills: Hills = Hills::default();
        /// Gives other hills for the same seed.
        seed_offset: i64 = 0;
        growth: Growth = Growth::default() => group("Growth");
    }
}

settings! {
    /// Octaves of Perlin noise: hills with bumps on them.
    pub struct Fractal as "TrackFractalComponent", "fractal" {
        hills: Hills = Hills::default();
        /// How many sizes of hill there are.
        octaves: u32 = 3 => range(1, 8);
        /// Each octave's frequency relative to the one before.
        lacunarity: f32 = 2.0 => range(1, 4);
        /// Each octave's amplitude relative to the one before.
        persistence: f32 = 0.4 => range(0, 2);
        /// Gives other hills for the same seed.
        seed_offset: i64 = 0;
        growth: Growth = Growth::default() => group("Growth");
    }
}

settings! {
    /// Your own expression, in pixels, with up positive.
    ///
    /// It can use `x`, the `seed`, and the `height` that the components before it add up to. It has no
    /// part in [method TrackGenerator2D.get_difficulty].
    pub struct Expression as "TrackExpressionComponent", "expression" where check_expression {
        /// Turn it off to see the track without it.
        enabled: bool = true;
        formula: Formula = Formula::new("80 * abs(sin(x / 400))");
        /// The most that it adds to the height or takes from it. Greater values are cut off.
        limit: f32 = 2000.0 => range(0, 100_000).slider(0, 5000).unit("px");
    }
}

fn check_expression(it: &Expression) -> Result<(), Problem> {
    if it.enabled {
        it.formula.check(Domain::Line)
    } else {
        Ok(())
    }
}

one_of! {
    /// One term of the height.
    pub enum Component {
        Perlin(Perlin),
        Simplex(Simplex),
        Fractal(Fractal),
        Sine(Sine),
        Expression(Expression),
    }
}
