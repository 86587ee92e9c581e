//! Random outlines, heights and programmes.

use glam::Vec2;
use worldloom_floorplan::settings::{ConnectionKind, Zone};
use worldloom_floorplan::*;
use worldloom_noise::Seed;
use worldloom_settings::Polygon;

struct Draws(Seed);

impl Draws {
    fn between(&mut self, min: f32, max: f32) -> f32 {
        self.0 = self.0.with(1);
        min + (max - min) * self.0.unit()
    }

    fn below(&mut self, count: u32) -> u32 {
        self.between(0.0, count as f32) as u32
    }

    fn one_in(&mut self, count: u32) -> bool {
        self.below(count) == 0
    }
}

/// The settings of the case with this number.
pub fn case(number: i64) -> PlanSettings {
    let draws = &mut Draws(Seed::new(number).derive("case"));
    let mut settings = PlanSettings {
        floor_count: 1 + draws.below(4),
        single_dwelling: draws.one_in(5),
        has_lift: draws.one_in(3),
        has_basement: draws.one_in(2),
        ..PlanSettings::default()
    };
    let scale = if settings.single_dwelling { 0.4 } else { 1.0 };
    (settings.footprint, settings.courtyards) = outline(draws, scale);
    if draws.one_in(3) {
        settings.entrance_count = 1 + draws.below(5);
    }
    if draws.one_in(2) {
        settings.flats_per_floor = 1 + draws.below(8);
    }
    if draws.one_in(4) {
        settings.cell_size = [1.0, 1.2, 1.49, 2.4, 3.0][draws.below(5) as usize];
        settings.storey_height = draws.between(2.4, 4.5);
    }
    for _ in 0..draws.below(4) {
        let roof_type = RoofType::ALL[draws.below(2) as usize];
        settings.sections.push(SectionSettings {
            outline: Default::default(),
            floor_count: draws.below(6),
            roof_type,
        });
    }
    if draws.one_in(2) {
        vary_programme(draws, &mut settings);
    }
    settings
}

fn outline(draws: &mut Draws, scale: f32) -> (Polygon, Vec<Polygon>) {
    let wing = draws.between(8.0, 18.0) * scale.max(0.55);
    let (w, d) = (
        2.0 * wing + draws.between(6.0, 30.0) * scale,
        2.0 * wing + draws.between(4.0, 20.0) * scale,
    );
    let (left, right, middle) = ((w - wing) / 2.0, (w + wing) / 2.0, (d - wing) / 2.0);
    let block = |x: f32, y: f32, w: f32, d: f32| vec![[x, y], [w, y], [w, d], [x, d]];
    let mut holes = Vec::new();
    let points = match draws.below(10) {
        0 | 1 => block(0.0, 0.0, w, wing),
        2 => block(
            0.0,
            0.0,
            draws.between(10.0, 36.0) * scale,
            draws.between(10.0, 36.0) * scale,
        ),
        3 => vec![
            [0.0, 0.0],
            [w, 0.0],
            [w, wing],
            [wing, wing],
            [wing, d],
            [0.0, d],
        ],
        4 => vec![
            [0.0, 0.0],
            [w, 0.0],
            [w, d],
            [w - wing, d],
            [w - wing, wing],
            [wing, wing],
            [wing, d],
            [0.0, d],
        ],
        5 => vec![
            [0.0, 0.0],
            [w, 0.0],
            [w, wing],
            [right, wing],
            [right, d],
            [left, d],
            [left, wing],
            [0.0, wing],
        ],
        6 => {
            let half = [
                [0.0, d],
                [0.0, 0.0],
                [wing, 0.0],
                [wing, middle],
                [w - wing, middle],
                [w - wing, 0.0],
            ];
            half.into_iter()
                .chain(half.map(|[x, y]| [w - x, d - y]))
                .collect()
        }
        7 => {
            holes.push(block(wing, wing, w - wing, d - wing));
            block(0.0, 0.0, w, d)
        }
        8 => {
            let tops: Vec<f32> = (0..6)
                .map(|_| wing + draws.between(-2.0, 6.0) * scale)
                .collect();
            let steps = (0..6)
                .rev()
                .flat_map(|step| [step + 1, step].map(|end| [w * end as f32 / 6.0, tops[step]]));
            [[0.0, 0.0], [w, 0.0]].into_iter().chain(steps).collect()
        }
        _ => {
            let corners = [
                [1.0, 0.0],
                [0.7, 0.7],
                [0.0, 1.0],
                [-0.8, 0.6],
                [-0.9, -0.4],
                [0.0, -1.0],
                [0.7, -0.7],
            ];
            corners
                .map(|corner| (Vec2::from(corner) * draws.between(8.0, 24.0) * scale).into())
                .to_vec()
        }
    };
    let turn = if draws.one_in(2) {
        Vec2::X
    } else {
        Vec2::new(draws.between(-1.0, 1.0), draws.between(0.1, 1.0)).normalize()
    };
    let flip = Vec2::new(if draws.one_in(2) { -1.0 } else { 1.0 }, 1.0);
    let placed = |points: Vec<[f32; 2]>| {
        Polygon(
            points
                .into_iter()
                .map(|point| turn.rotate(Vec2::from(point) * flip).into())
                .collect(),
        )
    };
    (placed(points), holes.into_iter().map(placed).collect())
}

fn vary_programme(draws: &mut Draws, settings: &mut PlanSettings) {
    for number in 0..draws.below(3) {
        let name = format!("extra {number}");
        let from_room = settings.room_types[draws.below(4) as usize].name.clone();
        let kind = ConnectionKind::ALL[draws.below(2) as usize];
        settings.connections.push(Connection {
            from_room,
            to_room: name.clone(),
            kind,
        });
        settings.room_types.push(RoomType {
            name,
            zone: Zone::ALL[draws.below(3) as usize],
            needs_window: draws.one_in(2),
            min_width: draws.between(1.5, 2.5),
            min_area: draws.between(2.0, 8.0),
            ..RoomType::default()
        });
    }
    for (index, room) in settings.room_types.iter_mut().enumerate() {
        room.required ^= draws.one_in(6);
        room.needs_window ^= draws.one_in(20);
        room.priority = draws.below(10);
        room.max_doors += u32::from(index == 3 || draws.one_in(8));
        room.min_area = (room.min_area * draws.between(0.7, 1.4)).min(room.max_area);
        room.min_width = (room.min_width * draws.between(0.8, 1.2)).clamp(1.5, room.max_width);
    }
    if draws.one_in(4) {
        settings.connections.remove(draws.below(5) as usize);
    }
}
