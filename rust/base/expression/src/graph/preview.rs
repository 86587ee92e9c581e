//! A small picture of what one node gives.

use super::{Nodes, Purpose};
use crate::{Domain, Graph, Mistake, Places};

const LOW: [f32; 3] = [52.0, 72.0, 52.0];
const HIGH: [f32; 3] = [236.0, 228.0, 205.0];
const JUST_BELOW: [f32; 3] = [84.0, 150.0, 190.0];
const FAR_BELOW: [f32; 3] = [18.0, 42.0, 84.0];

pub struct Preview {
    /// Square, in sRGB with alpha.
    pub pixels: Vec<u8>,
    /// The least and the greatest value in it.
    pub range: [f32; 2],
}

impl Graph {
    /// The square from `corner` that is `side` metres wide, from above. In a graph that lays blocks,
    /// a node that depends on y is cut upright through the middle, from y = 0 up.
    pub fn preview(
        &self,
        node: &str,
        seed: i64,
        corner: [f64; 2],
        side: f64,
        size: usize,
    ) -> Result<Preview, Mistake> {
        let nodes = Nodes::parse(&self.nodes)?;
        let output = |purpose| nodes.outputs().into_iter().find(|it| it.purpose == purpose);
        let domain = output(Purpose::Density).map_or(Domain::Ground, |_| Domain::Volume);
        let program = self.compile(node, domain, seed)?;
        let step = side / size as f64;
        let axis =
            |start: f64| Vec::from_iter((0..size).map(|it| start + (it as f64 + 0.5) * step));
        let (xs, zs) = (axis(corner[0]), axis(corner[1]));
        if program.depends_on_y() {
            let line = Places::grid(&xs, &zs[size / 2..][..1]);
            let rows = axis(0.0)
                .into_iter()
                .rev()
                .flat_map(|y| program.fill_at(line, y));
            return Ok(Preview::of(&Vec::from_iter(rows), size));
        }
        // Surfaces and plants stand on the ground that the graph itself makes.
        let ground = output(Purpose::Height).filter(|it| !nodes.depends_on(&it.node, node));
        let (places, mut heights, mut slopes) = (Places::grid(&xs, &zs), Vec::new(), Vec::new());
        if let Some(ground) = ground.filter(|_| program.reads_fields() != [false; 2]) {
            heights = self.compile(&ground.node, domain, seed)?.fill(places);
            let slope = |[dx, dz]: [f32; 2]| (dx.hypot(dz) / step as f32).atan().to_degrees();
            slopes.extend((0..heights.len()).map(|at| slope(rise(&heights, size, at))));
        }
        Ok(Preview::of(
            &program.fill(places.with([&heights, &slopes])),
            size,
        ))
    }
}

impl Preview {
    /// Values from 0 to 1 are grey. Others are a lit relief that is blue below 0.
    fn of(values: &[f32], size: usize) -> Self {
        let widen = |[low, high]: [f32; 2], value: &f32| [low.min(*value), high.max(*value)];
        let [low, high] = values.iter().fold([f32::MAX, f32::MIN], widen);
        let pixel = |(index, &value): (usize, &f32)| {
            let color = if low >= 0.0 && high <= 1.0 {
                [value * 255.0; 3]
            } else {
                let [dx, dz] = rise(values, size, index);
                let light = 1.0
                    + ((dx + dz) * size as f32 * 0.06 / (high - low).max(1e-9)).clamp(-0.4, 0.3);
                let (from, to, share) = match value < 0.0 {
                    true => (JUST_BELOW, FAR_BELOW, value / low),
                    false => (
                        LOW,
                        HIGH,
                        (value - low.max(0.0)) / (high - low.max(0.0)).max(1e-9),
                    ),
                };
                [0, 1, 2].map(|part| (from[part] + (to[part] - from[part]) * share) * light)
            };
            [color[0] as u8, color[1] as u8, color[2] as u8, u8::MAX]
        };
        Self {
            pixels: values.iter().enumerate().flat_map(pixel).collect(),
            range: [low, high],
        }
    }
}

/// From one pixel to the next, along each axis.
fn rise(values: &[f32], size: usize, index: usize) -> [f32; 2] {
    [(index % size, 1), (index / size, size)].map(|(place, stride)| {
        let (back, ahead) = (usize::from(place > 0), usize::from(place + 1 < size));
        (values[index + ahead * stride] - values[index - back * stride])
            / (back + ahead).max(1) as f32
    })
}
