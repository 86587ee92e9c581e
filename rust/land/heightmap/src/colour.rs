//! 8-bit colour pictures: grey ones, and map tiles that code height in all three channels.

use crate::Encoding;
use crate::error::{ErrorKind, Problem};
use crate::grid::Grid;
use crate::raster::Guess;
use crate::survey::FOOT;

/// Lossy compression and dithering leave this much colour in a grey picture.
const GREY_TOLERANCE: u8 = 3;

/// Terrarium's red, from the deepest sea to the highest peak.
const TERRARIUM_REDS: std::ops::RangeInclusive<usize> = 84..=163;

/// A pixel as one sample. 24 bits fit a float exactly, and the sign is left for transparency.
pub(crate) fn pack(pixel: &[u8]) -> f32 {
    let code = u32::from_be_bytes([0, pixel[0], pixel[1], pixel[2]]) as f32;
    match pixel.get(3) {
        Some(0) => -code,
        _ => code,
    }
}

/// The fraction or the metres that a packed pixel stands for.
pub(crate) fn value(packed: f32, encoding: Encoding) -> f32 {
    let [red, ..] = channels(packed);
    let code = f64::from(packed);
    match encoding {
        _ if packed.is_nan() => f32::NAN,
        Encoding::Fraction => f32::from(red) / 255.0,
        Encoding::Metres => red.into(),
        Encoding::Feet => (f64::from(red) * FOOT) as f32,
        _ if !is_known(packed) => f32::NAN,
        Encoding::TerrainRgb => ((code - 100_000.0) / 10.0) as f32,
        Encoding::Terrarium => (code / 256.0 - 32768.0) as f32,
    }
}

/// In a coded tile, red is the highest digit of a height: it keeps to a few values, and where it
/// steps up, green falls back.
pub(crate) fn guess(grid: &Grid) -> Result<Guess, Problem> {
    let census = Census::of(grid);
    if census.coloured == 0 || !census.uses_green_or_blue {
        let is_terrarium_sea = census.coloured > 0 && census.reds[128] == grid.samples.len();
        let doubt = "it was taken for a plain red picture, but may be a Terrarium tile of sea";
        return Ok((Encoding::Fraction, is_terrarium_sea.then(|| doubt.into())));
    }
    // Real tiles have stray pixels.
    let reds_are_in = |reds: std::ops::RangeInclusive<usize>| {
        100 * census.reds[reds].iter().sum::<usize>() >= 99 * census.reds.iter().sum::<usize>()
    };
    let ambiguous = |coded: Encoding, title: &str| {
        let heights = grid.samples.iter().map(|&packed| value(packed, coded));
        let (lowest, highest) = crate::grid::range(heights).unwrap_or_default();
        Err(ErrorKind::Ambiguous.because(format!(
            "its colours do not show whether it is a {title} tile, from {lowest:.0} to \
             {highest:.0} m, or a picture with the heights in its red channel; set encoding to \
             \"{}\" or \"fraction\"",
            coded.name()
        )))
    };
    if reds_are_in(1..=2) {
        return Ok((Encoding::TerrainRgb, None));
    }
    // The deep sea, a picture in green or blue alone, or another survey's code.
    if reds_are_in(0..=2) {
        return ambiguous(Encoding::TerrainRgb, "Terrain-RGB");
    }
    if reds_are_in(TERRARIUM_REDS) {
        let Census { steps, carries, .. } = census;
        if steps == 0 && census.green_or_blue_varies {
            let doubt = "it was taken for a Terrarium tile, but only since its red channel is flat";
            return Ok((Encoding::Terrarium, Some(doubt.into())));
        } else if steps > 0 && 4 * carries >= 3 * steps {
            return Ok((Encoding::Terrarium, None));
        } else if 5 * carries > steps {
            return ambiguous(Encoding::Terrarium, "Terrarium");
        }
    }
    let doubt = "it is in colour, and its red channel alone was taken for the heights";
    Ok((
        Encoding::Fraction,
        census.green_or_blue_varies.then(|| doubt.into()),
    ))
}

fn channels(packed: f32) -> [u8; 3] {
    let [_, channels @ ..] = (packed.abs() as u32).to_be_bytes();
    channels
}

/// Tiles are transparent or black where they have no data.
fn is_known(packed: f32) -> bool {
    packed > 0.0
}

struct Census {
    /// The pixels with each value of red.
    reds: [usize; 256],
    coloured: usize,
    uses_green_or_blue: bool,
    green_or_blue_varies: bool,
    /// Neighbours that differ in red, and those of them whose green falls back.
    steps: usize,
    carries: usize,
}

impl Census {
    fn of(grid: &Grid) -> Self {
        let mut census = Self {
            reds: [0; 256],
            coloured: 0,
            uses_green_or_blue: false,
            green_or_blue_varies: false,
            steps: 0,
            carries: 0,
        };
        for (y, row) in grid.samples.chunks(grid.width).enumerate() {
            for (x, &packed) in row.iter().enumerate().filter(|(_, it)| is_known(**it)) {
                let pixel = channels(packed);
                census.count(pixel);
                let neighbours = [row.get(x + 1), grid.samples.get((y + 1) * grid.width + x)];
                for &next in neighbours.into_iter().flatten().filter(|it| is_known(**it)) {
                    census.compare(pixel, channels(next));
                }
            }
        }
        census
    }

    fn count(&mut self, [red, green, blue]: [u8; 3]) {
        self.reds[usize::from(red)] += 1;
        self.coloured += usize::from(red.abs_diff(green).max(red.abs_diff(blue)) > GREY_TOLERANCE);
        self.uses_green_or_blue |= green > 0 || blue > 0;
    }

    fn compare(&mut self, here: [u8; 3], next: [u8; 3]) {
        let [red, green] =
            [0, 1].map(|channel| i32::from(next[channel]) - i32::from(here[channel]));
        self.green_or_blue_varies |= here[1..] != next[1..];
        self.steps += usize::from(red != 0);
        self.carries += usize::from(red.abs() == 1 && red * green <= -64);
    }
}
