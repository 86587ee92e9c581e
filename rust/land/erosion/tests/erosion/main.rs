//! Tests of the public API, and the grounds that they share.

mod landforms;
mod queries;

use worldloom_core::Cancel;
use worldloom_erosion::{Channel, Erosion, ErosionSettings, Ground};
use worldloom_noise::{Noise2, NoiseSpec, Seed};

const CHANNELS: [Channel; 4] = [
    Channel::Change,
    Channel::Flow,
    Channel::Sediment,
    Channel::Surface,
];

fn noise(middle: f32, amplitude: f32, scale: f64) -> Ground {
    let spec = NoiseSpec {
        scale: [scale; 2],
        octaves: 4,
        persistence: 0.4,
        ..NoiseSpec::default()
    };
    let noise = Noise2::new(&spec, Seed::new(3));
    Box::new(move |xs, zs, _| {
        let [xs, zs]: [Vec<f64>; 2] =
            [xs, zs].map(|axis| axis.iter().map(|&at| at as f64).collect());
        let mut values = vec![0.0; xs.len() * zs.len()];
        noise.fill_grid(&xs, &zs, &mut values);
        Ok(values
            .iter()
            .map(|value| middle + amplitude * value)
            .collect())
    })
}

fn mountains() -> Ground {
    noise(500.0, 450.0, 2500.0)
}

fn shaped(height: impl Fn(i64, i64) -> f32 + Send + Sync + 'static) -> Ground {
    Box::new(move |xs, zs, _| {
        let nodes = zs.iter().flat_map(|&z| xs.iter().map(move |&x| (x, z)));
        Ok(nodes.map(|(x, z)| height(x, z)).collect())
    })
}

fn erode(ground: Ground) -> Erosion {
    erode_with(ErosionSettings::default(), ground)
}

fn erode_with(settings: ErosionSettings, ground: Ground) -> Erosion {
    Erosion::new(&settings, Seed::new(1), ground)
}

/// `count` positions around `centre`.
fn axis(centre: i64, step: i64, count: i64) -> Vec<i64> {
    (0..count)
        .map(|at| centre + (at - count / 2) * step)
        .collect()
}

fn grid(erosion: &Erosion, channel: Channel, xs: &[i64], zs: &[i64]) -> Vec<f32> {
    Cancel::never(|cancel| erosion.fill_grid(channel, xs, zs, cancel))
}

fn mean(values: impl IntoIterator<Item = f32>) -> f64 {
    let values: Vec<f64> = values.into_iter().map(f64::from).collect();
    values.iter().sum::<f64>() / values.len() as f64
}
