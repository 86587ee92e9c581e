//! The ground of side-view tracks: a fill of soil and stones, and the strip along its surface.

use glam::{Vec2, Vec3, Vec4, vec2};
use worldloom_settings::choice;

use crate::Picture;
use crate::color::{encode, hex, unit_byte};
use crate::dice::Dice;
use crate::field::Field;
use crate::math::{floor, heading, smoothstep};

const FILL_SIZE: usize = 512;
const EDGE_WIDTH: usize = 512;
const EDGE_HEIGHT: usize = 128;
/// The row of the edge that lies on the surface.
const SURFACE: f32 = EDGE_HEIGHT as f32 / 4.0;

choice! {
    /// A built-in fill and edge.
    pub enum TrackLook as "LOOK" {
        /// Turf on brown soil.
        Grass = "grass",
        /// Loose sand on sandstone.
        Sand = "sand",
        /// A blanket of snow on frozen rock.
        Snow = "snow",
        /// Grey dust on rubble.
        Rock = "rock",
        /// A baked crust on red, banded clay.
        Clay = "clay",
        /// Golden grass on dark soil.
        DryGrass = "dry_grass",
    }
}

struct Recipe {
    /// The dark and the light layers.
    soil: [u32; 2],
    stone: u32,
    /// Stones across the fill.
    stones: usize,
    /// The cover's rim, its body, and its underside.
    cover: [u32; 3],
    /// How far the cover's lobes hang, and how many there are.
    lobes: (f32, usize),
    blades: usize,
}

impl TrackLook {
    /// In pixels.
    pub const FILL_SIZE: [usize; 2] = [FILL_SIZE; 2];
    pub const EDGE_SIZE: [usize; 2] = [EDGE_WIDTH, EDGE_HEIGHT];

    /// Opaque, and tiles both ways.
    pub fn fill(self) -> Picture {
        let (recipe, dice) = (self.recipe(), &mut Dice::new(self.name()));
        let [dark, light] = recipe.soil.map(hex);
        let layers = Field::noise(dice.seed(), FILL_SIZE, [2, 9], 2, 0.35);
        let grain = Field::noise(dice.seed(), FILL_SIZE, [40, 56], 2, 0.7);
        let soil = |(&layer, &grain): (&f32, &f32)| {
            let step = |at: f32| smoothstep(at - 0.025, at + 0.025, layer + 0.05 * grain);
            let color = dark.lerp(light, 0.5 * (step(-0.22) + step(0.25)));
            (color * (1.0 + 0.06 * grain)).extend(1.0)
        };
        let mut sheet = Strip {
            size: Self::FILL_SIZE,
            texels: layers.values.iter().zip(&grain.values).map(soil).collect(),
        };
        for centre in dice.spread(FILL_SIZE, [17, 17]) {
            let color = dice.pick(&[dark * 0.7, light * 1.25]);
            sheet.stone(centre, dice.range(1.2, 3.0), color, dice);
        }
        for centre in dice.spread(FILL_SIZE, [recipe.stones; 2]) {
            let color = hex(recipe.stone).lerp(light, dice.range(0.0, 0.7));
            sheet.stone(centre, dice.mostly_low(5.0, 21.0), color, dice);
        }
        sheet.picture()
    }

    /// Tiles sideways. It is solid from a quarter of the way down, and fades out below.
    pub fn edge(self) -> Picture {
        let (recipe, dice) = (self.recipe(), &mut Dice::new(self.name()));
        let [rim, body, underside] = recipe.cover.map(hex);
        let (hang, count) = recipe.lobes;
        let wander = Field::noise(dice.seed(), EDGE_WIDTH, [5, 1], 2, 0.5);
        let lobe = |x: f32, row: i32| {
            let along = x / EDGE_WIDTH as f32 * count as f32 + 0.45 * wander.at(x as i32, row);
            let within = 2.0 * (along - floor(along) as f32) - 1.0;
            hang * (1.0 - within * within + 0.6 * wander.at(x as i32, row + 200))
        };
        let mut sheet = Strip {
            size: Self::EDGE_SIZE,
            // Clear texels have the rim's colour, which filtering mixes into the outline.
            texels: vec![rim.extend(0.0); EDGE_WIDTH * EDGE_HEIGHT],
        };
        for root in dice.spread(EDGE_WIDTH, [recipe.blades, 1]) {
            let color = body.lerp(rim, dice.unit());
            let tip = vec2(dice.range(-7.0, 7.0), -dice.mostly_low(7.0, 24.0));
            sheet.blade(vec2(root.x, SURFACE + 2.0), tip, color);
        }
        for x in 0..EDGE_WIDTH as i32 {
            let bottom = 36.0 + lobe(x as f32, 0);
            let upper = 23.0 + 0.6 * lobe(x as f32, 100);
            for y in SURFACE as i32..EDGE_HEIGHT as i32 {
                let depth = y as f32 + 0.5 - SURFACE;
                let above = |line: f32| smoothstep(line + 1.0, line - 1.0, depth);
                let shadow = 0.3 * above(bottom + 9.0) + 0.25 * smoothstep(92.0, 30.0, depth);
                sheet.paint(x, y, hex(recipe.soil[0]) * 0.12, shadow);
                sheet.paint(x, y, underside, above(bottom));
                sheet.paint(x, y, body.lerp(rim, above(8.0)), above(upper));
            }
        }
        sheet.picture()
    }

    fn recipe(self) -> Recipe {
        let recipe = |soil, stone, stones, cover, lobes, blades| Recipe {
            soil,
            stone,
            stones,
            cover,
            lobes,
            blades,
        };
        #[rustfmt::skip]
        let recipe = match self {
            Self::Grass => recipe([0x7d5433, 0x94673f], 0xa39784, 6, [0x9fdc4c, 0x68b835, 0x3f8c2c], (13.0, 12), 110),
            Self::Sand => recipe([0xcf9650, 0xe0ae66], 0xb9854f, 4, [0xfff0bd, 0xf7d98c, 0xe8bd6c], (8.0, 4), 0),
            Self::Snow => recipe([0x586c8c, 0x6d84a6], 0xa9c3dc, 6, [0xffffff, 0xeef6ff, 0xb9d3ee], (20.0, 7), 0),
            Self::Rock => recipe([0x5b5b68, 0x6f6f7c], 0x9696a3, 9, [0xdcdce4, 0xb4b4c0, 0x8c8c9a], (7.0, 9), 0),
            Self::Clay => recipe([0x9a4429, 0xc26a3e], 0x7d4232, 4, [0xf5b578, 0xe08d52, 0xb55d35], (6.0, 14), 0),
            Self::DryGrass => recipe([0x5d3f2c, 0x755137], 0x8f8478, 6, [0xf0cf5c, 0xd4a238, 0xa3702a], (12.0, 14), 150),
        };
        recipe
    }
}

/// Linear colours with straight alpha. What is painted beyond a side comes in at the other.
struct Strip {
    size: [usize; 2],
    texels: Vec<Vec4>,
}

impl Strip {
    fn paint(&mut self, x: i32, y: i32, color: Vec3, opacity: f32) {
        let [width, height] = self.size;
        let texel = &mut self.texels[(y as usize % height) * width + x as usize % width];
        let alpha = opacity + texel.w * (1.0 - opacity);
        if opacity > 0.0 {
            *texel = texel.truncate().lerp(color, opacity / alpha).extend(alpha);
        }
    }

    /// A pebble of a few flat faces, lit from above, on its shadow.
    fn stone(&mut self, centre: Vec2, radius: f32, color: Vec3, dice: &mut Dice) {
        let turn = dice.angle();
        let faces: [Vec2; 7] = std::array::from_fn(|face| {
            heading(turn + 0.9 * face as f32) * vec2(0.8, 1.1) * dice.range(0.9, 1.25)
        });
        let cover = |offset: Vec2| {
            // The fourth root of a sum of fourth powers rounds the corners.
            let powers = faces.map(|face| face.dot(offset).max(0.0).powi(2));
            let reach = powers.iter().map(|it| it * it).sum::<f32>().sqrt().sqrt();
            smoothstep(radius + 0.7, radius - 0.7, reach)
        };
        let (reach, light) = ((1.8 * radius) as i32 + 3, vec2(0.12, 0.28) * radius);
        for (x, y) in (-reach..reach).flat_map(|y| (-reach..reach).map(move |x| (x, y))) {
            let offset = vec2(x as f32, y as f32);
            let (x, y) = (x + centre.x as i32, y + centre.y as i32);
            let shade =
                1.3 - 0.3 * cover(offset - 0.6 * light) - 0.3 * (1.0 - cover(offset + light));
            self.paint(x, y, Vec3::ZERO, 0.3 * cover(offset - 0.7 * light));
            self.paint(x, y, color * shade, cover(offset));
        }
    }

    /// A blade of grass that curves from `root` to `tip` beyond it.
    fn blade(&mut self, root: Vec2, tip: Vec2, color: Vec3) {
        for rise in 0..-tip.y as i32 {
            let share = rise as f32 / -tip.y;
            let (middle, half) = (root.x + tip.x * share * share, 3.2 * (1.0 - share));
            for x in floor(middle) - 4..floor(middle) + 6 {
                let cover = (half + 0.5 - (x as f32 - middle).abs()).clamp(0.0, 1.0);
                self.paint(x, root.y as i32 - rise, color, cover);
            }
        }
    }

    fn picture(self) -> Picture {
        let bytes = |it: &Vec4| [encode(it.x), encode(it.y), encode(it.z), unit_byte(it.w)];
        Picture {
            size: self.size,
            rgba: self.texels.iter().flat_map(bytes).collect(),
        }
    }
}
