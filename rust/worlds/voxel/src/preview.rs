//! Side views of a world, for menus that show what its settings do.

use std::ops::Range;

use glam::{DVec3, IVec3, Vec3, ivec3};
use rustc_hash::FxHashMap;
use worldloom_art::{BlockLook, Picture, Side};
use worldloom_settings::{Asset, Color, Problem};

use crate::settings::{BlockShape, BlockType};
use crate::texture::FacePicture;
use crate::{AIR, Block, BlockBox, EditedWorld, MAX_COORDINATE, Palette, Voxel, World};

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
        let is_ore = matches!(
            look,
            BlockLook::Coal | BlockLook::Iron | BlockLook::Diamond | BlockLook::Gold
        );
        let pixels = picture.rgba.as_chunks::<4>().0.iter();
        let colors = pixels.map(|pixel| [0, 1, 2].map(|part| f32::from(pixel[part]) / 255.0));
        let oddness = |color: &[f32; 3]| Vec3::from(*color).distance(mean.into());
        let oddest = colors.max_by(|a, b| oddness(a).total_cmp(&oddness(b)));
        let color = oddest.filter(|_| is_ore).unwrap_or(mean);
        Color([0, 1, 2].map(|part| (color[part] * tint.0[part]).min(1.0)))
    }
}

impl Palette {
    /// Clears what a shape leaves open of a picture of its texture, so that it shows the shape from the side.
    pub fn cut_to_shape(&self, block: Block, picture: &mut Picture) {
        // Turned once, stairs show their steps. A fence joins its neighbours along x.
        let state = u8::from(matches!(
            self.kind(block).shape,
            BlockShape::Stairs | BlockShape::Slope
        )) * 3;
        let model = self.model(Voxel::new(block, state), |at| {
            if at.x == 0 { AIR } else { block }
        });
        let Some(mut model) = model
            .filter(|_| self.kind(block).pass == 0 && self.is_solid(block))
            .cloned()
        else {
            return;
        };
        model.is_hit_by_faces = true;
        let [width, height] = picture.size;
        for (index, pixel) in picture.rgba.as_chunks_mut::<4>().0.iter_mut().enumerate() {
            let [x, y] = [(index % width, width), (index / width, height)]
                .map(|(at, side)| (at as f64 + 0.5) / side as f64);
            pixel[3] *= u8::from(
                model
                    .hit(DVec3::new(x, 1.0 - y, 2.0), DVec3::NEG_Z)
                    .is_some(),
            );
        }
    }
}

/// Finds the block that looks most like a colour, among the plain cubes that stay where they are put.
pub struct ColorMatcher(Vec<(Block, Vec3)>);

impl ColorMatcher {
    /// `picture_of` gives the pixels of a user's texture.
    pub fn new<'a>(
        types: &[BlockType],
        picture_of: impl Fn(&Asset) -> Option<&'a Picture>,
    ) -> Self {
        let is_plain = |it: &&BlockType| {
            let is_ore = matches!(
                it.look,
                BlockLook::Coal
                    | BlockLook::Iron
                    | BlockLook::Diamond
                    | BlockLook::Gold
                    | BlockLook::Chest
            );
            let is_cube = matches!(it.shape, BlockShape::Cube | BlockShape::Pillar)
                && it.mesh.is_none()
                && it.scene.is_none();
            is_cube
                && it.solid
                && !(is_ore
                    || it.liquid
                    || it.falls
                    || it.needs_ground
                    || (it.transparent && !it.cutout))
                && it.light_color.0 == [0.0; 3]
        };
        let color = |it: &BlockType| {
            let source = FacePicture::of(it, Side::Top);
            let own = source
                .texture
                .as_ref()
                .and_then(&picture_of)
                .map(Picture::mean_color);
            let mean = own.unwrap_or_else(|| source.look.picture(source.side).mean_color());
            (it.id as Block, Vec3::from(mean) * Vec3::from(it.tint.0))
        };
        Self(types.iter().filter(is_plain).map(color).collect())
    }

    pub fn nearest(&self, color: [u8; 3]) -> Option<Block> {
        let color = Vec3::from(color.map(f32::from)) / 255.0;
        // Hue tells materials apart better than brightness does.
        let distance = |it: &(Block, Vec3)| {
            (it.1 - color).length_squared() - 0.2 * (it.1 - color).element_sum().powi(2)
        };
        self.0
            .iter()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
            .map(|it| it.0)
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
