//! Balconies, and the railings that porches have too.

use glam::Vec3;
use worldloom_floorplan::OpeningKind;

use crate::measures::{OUTER, RAIL_HEIGHT};
use crate::model::{Axes, Material, Model, Paint, Part, Sides, Span};
use crate::palette::{outdoor, paint};
use crate::perimeter::Outer;
use crate::settings::BalconyType;
use crate::{Block, Building, Member};

const DEPTH: f32 = 1.2;
const THICKNESS: f32 = 0.17;
/// From the slab's edge to the middle of the railing.
const INSET: f32 = 0.04;

pub struct Balcony {
    /// On the facade, in the middle and level with the floor.
    axes: Axes,
    half_width: f32,
}

impl Balcony {
    pub fn of(building: &Building, outer: &Outer) -> Option<Self> {
        let mut openings = outer.wall.openings.iter();
        openings.find(|opening| opening.kind == OpeningKind::BalconyDoor && outer.is_grounded)?;
        let (face, holes) = (&outer.face, building.holes(outer.wall, &outer.face));
        let [first, last] = face.span(OUTER);
        let left = (holes.first()?.x[0] - 0.45).max(first.max(0.0) + 0.12);
        let right = (holes.last()?.x[1] + 0.45).min(last.min(face.length) - 0.12);
        Some(Self {
            axes: face.axes.moved((left + right) / 2.0, 0.0, OUTER),
            half_width: (right - left) / 2.0,
        })
    }

    fn slab(&self, y: Span) -> [Span; 3] {
        [[-self.half_width, self.half_width], y, [0.0, DEPTH]]
    }

    /// The left, the front and the right, each from its own left end, with its length.
    fn edges(&self) -> [(Axes, f32); 3] {
        let (x, z) = (self.half_width - INSET, DEPTH - INSET);
        [
            (self.axes.moved(-x, 0.0, 0.0).turned().reversed(), z),
            (self.axes.moved(-x, 0.0, z), 2.0 * x),
            (self.axes.moved(x, 0.0, z).turned(), z),
        ]
    }

    pub fn blocks(&self) -> Vec<Block> {
        let rail =
            |(axes, length)| Block::new(axes, [[0.0, length], [0.0, RAIL_HEIGHT], [-0.02, INSET]]);
        let mut blocks = self
            .edges()
            .map(rail)
            .map(|it| it.of(Member::Railing))
            .to_vec();
        blocks.push(Block::new(self.axes, self.slab([-THICKNESS, 0.0])).of(Member::Floor));
        blocks
    }

    /// One box, for the far view.
    pub fn add_outline(&self, model: &mut Model, building: &Building) {
        let style = &building.style;
        let (paint, top) = match style.balcony_type {
            BalconyType::Solid => (outdoor(None, style.accent_color), RAIL_HEIGHT),
            _ => (style.trim(), 0.0),
        };
        model.block(
            paint,
            self.axes,
            self.slab([-THICKNESS, top]),
            Sides::MOUNTED,
        );
    }

    pub fn add(&self, model: &mut Model, building: &Building) {
        let style = &building.style;
        let scale = Vec3::new(self.half_width / 1.5, 1.0, 1.0);
        if model.place(Part::Balcony, style, self.axes, scale) {
            return;
        }
        model.block(
            style.trim(),
            self.axes,
            self.slab([-THICKNESS, 0.0]),
            Sides::MOUNTED,
        );
        let weathering = building
            .seed
            .with(self.axes.origin.element_sum().to_bits().into());
        for (edge, (axes, length)) in self.edges().into_iter().enumerate() {
            // The front covers the corners.
            let lap = if edge == 1 { 0.025 } else { -0.025 };
            let x = [
                if edge == 0 { 0.0 } else { -lap },
                length + if edge == 2 { 0.0 } else { lap },
            ];
            let level = |y: Span, half: f32| [x, y, [-half, half]];
            let top = RAIL_HEIGHT - 0.04;
            model.block(
                style.metal(),
                axes,
                level([top, RAIL_HEIGHT], 0.025),
                Sides::ALL,
            );
            match style.balcony_type {
                BalconyType::Solid => {
                    let sheet =
                        outdoor(None, style.accent_color).shaded(1.0 + 0.08 * weathering.signed());
                    model.block(sheet, axes, level([0.05, top - 0.07], 0.018), Sides::ALL);
                    add_bars(model, style.metal(), axes, x, top, 1.0);
                }
                BalconyType::Bars => {
                    for y in [0.08, top - 0.14] {
                        model.block(
                            style.metal(),
                            axes,
                            level([y, y + 0.025], 0.012),
                            Sides::ALL,
                        );
                    }
                    add_bars(model, style.metal(), axes, x, top, 0.125);
                }
                BalconyType::Glass => {
                    let glass = paint(Material::TintedGlass, 0x6c8a90);
                    model.panel(glass, axes, x, [0.06, top - 0.04], 0.016);
                    add_bars(model, style.metal(), axes, x, top, 1.0);
                }
            }
        }
    }
}

/// Upright bars, about `spacing` apart.
fn add_bars(model: &mut Model, metal: Paint, axes: Axes, x: Span, height: f32, spacing: f32) {
    let (first, length) = (x[0] + 0.03, x[1] - x[0] - 0.06);
    let gaps = ((length / spacing + 0.5) as u32).max(1);
    for bar in 0..=gaps {
        let middle = first + length * bar as f32 / gaps as f32;
        let spans = [
            [middle - 0.011, middle + 0.011],
            [0.0, height],
            [-0.008, 0.008],
        ];
        model.block(metal, axes, spans, Sides::UPRIGHT);
    }
}
