//! A settlement's roads and level ground, as earthworks.

use worldloom_earthworks::{Pad, Paving, Road, Shape};
use worldloom_settlement::settings::RoadPaving;
use worldloom_settlement::{Building, RoadKind, Settlement, SettlementSettings};

use crate::settings::PavingKind;

/// Its highways, and all the rest.
pub(super) fn of(plan: &Settlement, settings: &SettlementSettings) -> [Vec<Shape>; 2] {
    let (mut highways, mut built) = (Vec::new(), vec![Shape::Pad(square_of(plan))]);
    for road in plan.roads_and_paths() {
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
    Pad {
        outline: building.plot.grown(-0.4).corners().into(),
        level: building.height as f32,
        blend: 6.0,
        paving: Paving::None,
        cellar: None,
    }
}

pub fn road_of(road: &worldloom_settlement::Road, settings: &SettlementSettings) -> Road {
    let (paving, shoulder) = match road.kind {
        RoadKind::Highway => (settings.highway_paving, 8.0),
        RoadKind::Street => (settings.street_paving, 6.0),
        RoadKind::Path => (RoadPaving::Cobbles, 2.0),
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
