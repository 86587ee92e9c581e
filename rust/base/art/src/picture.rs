//! Users' pictures, and bringing them to one size.

/// RGBA8 pixels in rows.
pub struct Picture {
    pub size: [usize; 2],
    pub rgba: Vec<u8>,
}

impl Picture {
    /// From a few thousand pixels, so it is quick at any size.
    pub fn mean_color(&self) -> [f32; 3] {
        let pixels = self.rgba.as_chunks::<4>().0;
        // An odd stride does not fall on the same column of each row.
        let sample = pixels.iter().step_by((pixels.len() / 4096) | 1);
        let scale = 1.0 / (255.0 * sample.len() as f32);
        [0, 1, 2].map(|channel| {
            sample
                .clone()
                .map(|pixel| f32::from(pixel[channel]))
                .sum::<f32>()
                * scale
        })
    }

    /// As [`resized`](Self::resized), but enlarges without blurring, as pixel art needs.
    pub fn resized_crisply(&self, size: usize) -> Vec<u8> {
        let [width, height] = self.size;
        if width > size || height > size {
            return self.resized(size);
        }
        let pixels = self.rgba.as_chunks::<4>().0;
        let nearest = |index: usize, count: usize| (2 * index + 1) * count / (2 * size);
        let pixel = |i| pixels[nearest(i / size, height) * width + nearest(i % size, width)];
        (0..size * size).flat_map(pixel).collect()
    }

    /// Wraps around the edges, so a tileable picture stays so.
    pub fn resized(&self, size: usize) -> Vec<u8> {
        if self.size == [size; 2] {
            return self.rgba.clone();
        }
        let pixels = self.rgba.as_chunks::<4>().0;
        let [columns, rows] = self.size.map(|count| taps(count, size));
        let mut resized = Vec::with_capacity(4 * size * size);
        for rows in &rows {
            for columns in &columns {
                let mut sum = [0.5; 4];
                for (row, row_weight) in rows {
                    for (column, weight) in columns {
                        let pixel = pixels[row * self.size[0] + column];
                        (0..4).for_each(|i| sum[i] += f32::from(pixel[i]) * weight * row_weight);
                    }
                }
                resized.extend(sum.map(|part| part as u8));
            }
        }
        resized
    }
}

/// For each of `to` pixels, the weights of those of `from` under a tent filter.
fn taps(from: usize, to: usize) -> Vec<Vec<(usize, f32)>> {
    let ratio = from as f32 / to as f32;
    let radius = ratio.max(1.0);
    let tent = |index: usize| {
        let centre = (index as f32 + 0.5) * ratio - 0.5;
        let sources = (centre - radius).floor() as i64 + 1..(centre + radius).ceil() as i64;
        let weight = |source: i64| 1.0 - (source as f32 - centre).abs() / radius;
        let total: f32 = sources.clone().map(weight).sum();
        let tap = |source: i64| {
            (
                source.rem_euclid(from as i64) as usize,
                weight(source) / total,
            )
        };
        sources.map(tap).collect()
    };
    (0..to).map(tent).collect()
}
