//! Chimneys and drainpipes.

use glam::{Vec2Swizzles, Vec3, Vec3Swizzles};
use worldloom_art::Finish;
use worldloom_floorplan::Room;
use worldloom_floorplan::settings::Zone;
use worldloom_settings::Color;

use super::crown::Crown;
use crate::Building;
use crate::face::Corner;
use crate::measures::{KNEE, OUTER};
use crate::model::{Axes, Model, Part, Sides, Span};
use crate::palette::outdoor;
use crate::perimeter::Perimeter;

const CHIMNEY: Vec3 = Vec3::new(0.9, 1.5, 0.6);
/// The least distance between two chimneys.
const CHIMNEY_SPACING: f32 = 6.0;
const PIPE: [[f32; 2]; 6] = [
    [0.06, 0.0],
    [0.03, 0.052],
    [-0.03, 0.052],
    [-0.06, 0.0],
    [-0.03, -0.052],
    [0.03, -0.052],
];

pub(super) struct Chimney {
    /// In the middle of its foot.
    pub axes: Axes,
    height: f32,
    is_brick: bool,
}

impl Chimney {
    pub fn spans(&self) -> [Span; 3] {
        self.course(0.0, [0.0, self.height])
    }

    fn course(&self, lap: f32, y: Span) -> [Span; 3] {
        let half = CHIMNEY / 2.0 + lap;
        [[-half.x, half.x], y, [-half.z, half.z]]
    }
}

impl Building {
    /// Those on top of `floor`. They stand over its bathrooms.
    pub(super) fn chimneys(&self, floor: i32) -> Vec<Chimney> {
        let plan = &*self.plan;
        let storey = plan.storey(floor).filter(|_| self.style.has_chimneys);
        let rooms = &plan.rooms[storey.map_or(0..0, |storey| storey.rooms.clone())];
        let mut chimneys: Vec<Chimney> = Vec::new();
        for chimney in rooms.iter().filter_map(|room| self.chimney_over(room)) {
            let distance = |other: &Chimney| other.axes.origin.distance(chimney.axes.origin);
            if chimneys
                .iter()
                .all(|other| distance(other) > CHIMNEY_SPACING)
            {
                chimneys.push(chimney);
            }
        }
        chimneys
    }

    fn chimney_over(&self, room: &Room) -> Option<Chimney> {
        let section = &self.plan.sections[room.section];
        let is_wet = self.room_type(room)?.zone == Zone::Service;
        if !is_wet || room.floor != section.floor_count - 1 {
            return None;
        }
        let roof = self.roof_over(room.section);
        let (foot, height) = match roof {
            Some(roof) => {
                let reach = CHIMNEY.x / 2.0 * roof.slope;
                (roof.height_at(room.center)? - reach, 1.2 + 2.0 * reach)
            }
            None => (self.plan.elevation(section.floor_count), 1.1),
        };
        let blocks_way = section
            .stairwell
            .filter(|_| section.has_roof_access)
            .is_some_and(|stairs| {
                let [min, max] =
                    [stairs.rect.min, stairs.rect.max].map(|it| section.grid.metres(it));
                let middle = section.grid.from_node(room.center);
                middle.clamp(min, max).distance(middle) < 2.5
            });
        (!blocks_way).then(|| Chimney {
            axes: Axes::new(room.center, foot, Axes::of_grid(&section.grid).out.xz()),
            height,
            is_brick: roof.is_some(),
        })
    }

    pub(super) fn add_chimneys(&self, model: &mut Model, floor: i32) {
        let style = &self.style;
        for chimney in self.chimneys(floor) {
            let (axes, top) = (chimney.axes, chimney.height);
            if model.place(
                Part::Chimney,
                style,
                axes,
                Vec3::new(1.0, top / CHIMNEY.y, 1.0),
            ) {
                continue;
            }
            let masonry = match chimney.is_brick {
                true => outdoor(Finish::RedBrick, Color::hex(0x7c5448)),
                false => outdoor(Finish::Concrete, style.facade_color).shaded(0.85),
            };
            model.block(masonry, axes, chimney.spans(), Sides::UPRIGHT | Sides::TOP);
            if !model.is_plain {
                let courses = [
                    (style.trim().shaded(0.8), 0.05, [-0.1, 0.02]),
                    (style.metal().shaded(0.5), -0.1, [0.02, 0.16]),
                    (style.metal(), 0.02, [0.16, 0.2]),
                ];
                for (paint, lap, y) in courses {
                    model.block(
                        paint,
                        axes,
                        chimney.course(lap, y.map(|y| y + top)),
                        Sides::ALL,
                    );
                }
            }
        }
    }

    /// Down the ends of each section's long facades, where no floor has a window.
    pub(super) fn add_drainpipes(
        &self,
        model: &mut Model,
        top_floor: &Perimeter,
        above: &Perimeter,
    ) {
        let plan = &*self.plan;
        for (run, walls) in top_floor.runs(|outer| (outer.room.section, outer.is_grounded)) {
            let section = &plan.sections[walls[0].room.section];
            let (whole, out) = (
                section.rects[0].size().as_vec2(),
                section
                    .grid
                    .x_axis
                    .with_y(-section.grid.x_axis.y)
                    .rotate(run.out)
                    .abs(),
            );
            let is_long = whole.dot(out.yx()) >= whole.dot(out);
            for (end, wall) in [walls[0], walls[walls.len() - 1]].iter().enumerate() {
                let is_free = match run.corner(end) {
                    _ if wall.is_joined || run.length < 2.5 && !plan.is_square() => false,
                    Corner::Straight if !plan.is_square() => false,
                    Corner::Jutting => is_long,
                    Corner::Straight => end == 0,
                    Corner::Hollow => false,
                };
                let crown = self.crown(wall).filter(|crown| *crown != Crown::Kerb);
                if let Some(crown) =
                    crown.filter(|_| is_free && wall.is_grounded && !above.touches(run.nodes[end]))
                {
                    let foot = run
                        .axes
                        .moved([0.0, run.length][end], -run.axes.origin.y, OUTER);
                    let eave = run.axes.at(run.length / 2.0, 0.0, OUTER).xz();
                    if self
                        .roof_over(wall.room.section)
                        .is_none_or(|roof| roof.has_eaves_at(eave, &self.style))
                    {
                        self.add_drainpipe(model, foot, plan.elevation(wall.wall.floor + 1), crown);
                    }
                }
            }
        }
    }

    fn add_drainpipe(&self, model: &mut Model, axes: Axes, top: f32, crown: Crown) {
        let style = &self.style;
        if model.place(
            Part::Drainpipe,
            style,
            axes,
            Vec3::new(1.0, top / 10.0, 1.0),
        ) {
            return;
        }
        let mut bends = vec![[0.32, 0.12], [0.13, 0.32], [0.13, top - 0.2]];
        if crown == Crown::Knee {
            bends.push([style.roof_overhang + 0.07, top + KNEE + 0.06]);
        } else {
            let hopper = [[-0.13, 0.13], [top - 0.25, top - 0.01], [0.0, 0.25]];
            model.block(style.metal(), axes, hopper, Sides::MOUNTED);
        }
        for (index, pair) in bends.windows(2).enumerate() {
            let [from, to] = [pair[0], pair[1]].map(|[z, y]| axes.at(0.0, y, z));
            // Lengths overlap at the bends, so each is a little thinner than the last.
            let lap = (to - from).normalize() * 0.03;
            let section = PIPE.map(|point| point.map(|part| part * (1.0 - 0.06 * index as f32)));
            model.bar(style.metal(), [from - lap, to + lap], &section);
        }
    }
}
