//! Side views of a world, for menus that show what its settings do.

use std::ops::Range;

use glam::{IVec3, Vec3, ivec3};
use rustc_hash::FxHashMap;
use worldloom_art::{BlockLook, Picture, Side};
use worldloom_settings::{Color, Problem};

use crate::{AIR, Block, BlockBox, EditedWorld, MAX_COORDINATE, World};

/// The most blocks along either side of a view.
pub const MAX_VIEW_SIDE: i32 = 2048;

/// What a [`Band`] shows, by its index in the settings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    Layer(usize),
    Islands(usize),
}

/// One layer or tier of islands, seen from the side.
#[derive(Clone, Debug, PartialEq)]
pub struct Band {
    pub subject: Subject,
    pub block: Block,
    pub color: Color,
    /// The height of its surface in each column; NaN between islands.
    pub tops: Vec<f32>,
    /// The height of its underside; NaN also for a layer without end.
    pub bottoms: Vec<f32>,
}

impl World {
    /// The layers and tiers that are on, along x at one z.
    pub fn layer_graph(&self, xs: Range<i32>, z: i32) -> Result<Vec<Band>, Problem> {
        check_view(BlockBox::new(
            ivec3(xs.start, 0, z),
            ivec3(xs.end, 1, z.saturating_add(1)),
        ))?;
        let settings = self.settings();
        let mut bands: Vec<Band> = Vec::new();
        for x in xs {
            let layers = self
                .generator
                .layer_edges(x, z)
                .into_iter()
                .map(|(index, block, edges)| (Subject::Layer(index), block.into(), edges));
            let tiers = self
                .generator
                .island_spans(x, z)
                .into_iter()
                .map(|(index, span)| {
                    let edges = [span.end, span.start].map(|y| (!span.is_empty()).then_some(y));
                    (
                        Subject::Islands(index),
                        settings.islands[index].top_block,
                        edges,
                    )
                });
            for (place, (subject, block, edges)) in layers.chain(tiers).enumerate() {
                if place == bands.len() {
                    bands.push(Band {
                        subject,
                        block: block as Block,
                        color: self.map_color(block as Block),
                        tops: Vec::new(),
                        bottoms: Vec::new(),
                    });
                }
                let [top, bottom] = edges.map(|edge| edge.map_or(f32::NAN, |y| y as f32));
                bands[place].tops.push(top);
                bands[place].bottoms.push(bottom);
            }
        }
        Ok(bands)
    }

    /// One colour that stands for a block: that of its built-in look, tinted.
    pub fn map_color(&self, block: Block) -> Color {
        let types = &self.settings().blocks;
        let known = types.iter().find(|known| known.id == u32::from(block));
        let unknown = &self.palette().sources()[0];
        let (look, tint) = known.map_or((unknown.look, unknown.tint), |known| {
            (known.look, known.tint)
        });
        let picture = look.picture(Side::Top);
        let mean = picture.mean_color();
        // Ores are mostly stone, so they go by the pixels that are least like the rest.
        let is_ore = matches!(look, BlockLook::Coal | BlockLook::Iron | BlockLook::Diamond);
        let pixels = picture.rgba.as_chunks::<4>().0.iter();
        let colors = pixels.map(|pixel| [0, 1, 2].map(|part| f32::from(pixel[part]) / 255.0));
        let oddness = |color: &[f32; 3]| Vec3::from(*color).distance(mean.into());
        let oddest = colors.max_by(|a, b| oddness(a).total_cmp(&oddness(b)));
        let color = oddest.filter(|_| is_ore).unwrap_or(mean);
        Color([0, 1, 2].map(|part| (color[part] * tint.0[part]).min(1.0)))
    }
}

impl EditedWorld {
    /// A cut along x at one z, with a pixel for each block and the highest row first. The sky is
    /// clear, and hollows in the ground or an island are dark.
    pub fn slice(&self, xs: Range<i32>, ys: Range<i32>, z: i32) -> Result<Picture, Problem> {
        const HOLLOW: [u8; 4] = [14, 12, 18, 255];
        let area = BlockBox::new(
            ivec3(xs.start, ys.start, z),
            ivec3(xs.end, ys.end, z.saturating_add(1)),
        );
        check_view(area)?;
        let (grid, generator) = (self.blocks(area), &self.generated.generator);
        let size = [xs.len(), ys.len()];
        let mut pixels = vec![[0; 4]; size[0] * size[1]];
        let mut colors = FxHashMap::default();
        for (column, x) in xs.enumerate() {
            let spans = generator.island_spans(x, z);
            let ground = generator.ground(x, z);
            for (row, y) in ys.clone().rev().enumerate() {
                let position = ivec3(x, y, z);
                let is_covered = y < ground || spans.iter().any(|(_, span)| span.contains(&y));
                pixels[row * size[0] + column] = match grid.get(position) {
                    AIR if is_covered && self.generated.bounds().contains(position) => HOLLOW,
                    AIR => [0; 4],
                    block => *colors.entry(block).or_insert_with(|| {
                        let [red, green, blue] = self.generated.map_color(block).0;
                        [red, green, blue, 1.0].map(|part| (part * 255.0) as u8)
                    }),
                };
            }
        }
        Ok(Picture {
            size,
            rgba: pixels.into_flattened(),
        })
    }
}

fn check_view(area: BlockBox) -> Result<(), Problem> {
    let limit = IVec3::splat(MAX_COORDINATE);
    if area.is_empty() || area.size().max_element() > MAX_VIEW_SIDE {
        return Err(Problem::new(format!(
            "a view must be from 1 to {MAX_VIEW_SIDE} blocks each way"
        )));
    }
    if area.intersection(BlockBox::new(-limit, limit)) != area {
        return Err(Problem::new(format!(
            "a view must be within {MAX_COORDINATE} blocks of the origin"
        )));
    }
    Ok(())
}
