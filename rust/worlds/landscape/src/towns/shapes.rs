//! A settlement's roads and level ground, as earthworks.

use worldloom_earthworks::{Pad, Paving, Road, Shape};
use worldloom_settlement::settings::RoadPaving;
use worldloom_settlement::{Building, RoadKind, Settlement, SettlementSettings};

use crate::settings::PavingKind;

/// How far under a joined building the ground steps, and how far before it the level goes on, in metres.
const STEP_DEPTH: f64 = 1.9;
const DOORSTEP: f64 = 0.9;

/// Its highways, and all the rest.
pub(super) fn of(plan: &Settlement, settings: &SettlementSettings) -> [Vec<Shape>; 2] {
    let (mut highways, mut built) = (Vec::new(), vec![Shape::Pad(square_of(plan))]);
    for road in plan
        .roads_and_paths()
        .chain(plan.buildings.iter().flat_map(|it| &it.surfacing))
    {
        let shapes = if road.kind == RoadKind::Highway {
            &mut highways
        } else {
            &mut built
        };
        shapes.push(Shape::Road(road_of(road, settings)));
    }
    built.extend(plan.buildings.iter().map(pad_of).map(Shape::Pad));
    [highways, built]
}

pub fn square_of(plan: &Settlement) -> Pad {
    Pad {
        outline: plan.square.corners().into(),
        level: plan.position.y as f32,
        blend: 8.0,
        paving: Paving::Cobbles,
        cellar: None,
    }
}

pub fn pad_of(building: &Building) -> Pad {
    let is_paved = building
        .surfacing
        .iter()
        .any(|it| it.kind == RoadKind::Pavement);
    let (plot, half) = (building.plot, building.plot.half_size - 0.4);
    // The ground steps up well under the higher of two joined buildings, whose footing hides it.
    let [left, right] = building.steps.map(|step| {
        half.x
            - if step == 0.0 {
                0.0
            } else {
                STEP_DEPTH * step.signum()
            }
    });
    let front = half.y + if is_paved { DOORSTEP } else { 0.0 };
    Pad {
        outline: [
            [-left, front],
            [right, front],
            [right, -half.y],
            [-left, -half.y],
        ]
        .map(|it| plot.to_world(it.into()))
        .into(),
        level: building.height as f32,
        blend: 6.0,
        paving: if is_paved {
            Paving::Cobbles
        } else {
            Paving::None
        },
        cellar: None,
    }
}

pub fn road_of(road: &worldloom_settlement::Road, settings: &SettlementSettings) -> Road {
    let (paving, shoulder) = match road.kind {
        RoadKind::Highway => (settings.highway_paving, 8.0),
        RoadKind::Street => (settings.street_paving, 6.0),
        RoadKind::Path | RoadKind::Pavement => (RoadPaving::Cobbles, 2.0),
        RoadKind::Soil => (RoadPaving::Track, 5.0),
    };
    let mut line = road.points.clone();
    if road.kind == RoadKind::Path {
        // It starts a pace from the steps, and its paving should run under them.
        line.insert(
            0,
            line[0] + (line[0] - line[1]).with_y(0.0).normalize() * 2.0,
        );
    }
    Road {
        line,
        width: road.width as f32,
        shoulder,
        paving: match paving {
            RoadPaving::Track => Paving::Dirt,
            RoadPaving::Asphalt => Paving::Asphalt,
            RoadPaving::Cobbles => Paving::Cobbles,
        },
        bridges: road
            .bridges
            .iter()
            .map(|span| *span.start()..*span.end())
            .collect(),
    }
}

pub(crate) fn paving_of(paving: RoadPaving) -> PavingKind {
    match paving {
        RoadPaving::Track => PavingKind::Track,
        RoadPaving::Asphalt => PavingKind::Asphalt,
        RoadPaving::Cobbles => PavingKind::Cobbles,
    }
}
