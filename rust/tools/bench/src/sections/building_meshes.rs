//! Planning and meshing buildings of growing size.

use std::hint::black_box;

use worldloom_building::settings::BuildingSettings;
use worldloom_building::{Building, Cut, presets::PRESETS};

use crate::table;
use crate::timing::best_times;

pub fn run() {
    println!("One thread. Floor area leaves out the basement, which is built too.\n");
    table::header(&[
        "Building",
        "Floor area",
        "Rooms",
        "Plan",
        "Plan, meshes and shapes",
        "Without sharing storeys",
        "Shell",
        "Triangles outside",
        "In the shell",
    ]);
    for name in PRESETS.names() {
        measure(name, &PRESETS.find(name).expect("it is listed"));
    }
    for (width, floor_count) in [(30.0, 5), (116.0, 9), (348.0, 9), (1150.0, 9)] {
        let mut settings = BuildingSettings::default();
        (settings.plan.width, settings.plan.floor_count) = (width, floor_count);
        measure(&format!("{width} m, {floor_count} floors"), &settings);
        if width == 116.0 {
            settings.furnished = true;
            measure("The same, furnished", &settings);
        }
    }
}

fn measure(label: &str, settings: &BuildingSettings) {
    let plan = || Building::new(settings.clone()).expect("the settings are valid");
    let building = plan();
    let stages: [&dyn Fn(); 4] = [
        &|| drop(black_box(plan())),
        &|| build(&plan(), true),
        &|| build(&plan(), false),
        &|| drop(black_box(building.shell())),
    ];
    let rooms = &building.plan().rooms;
    let above_ground = rooms.iter().filter(|room| room.floor >= 0);
    let area: f32 = above_ground.map(|room| room.area).sum();
    let models = [building.exterior(Cut::default()), building.shell()];
    let cells = [format!("{area:.0} m²"), rooms.len().to_string()].into_iter();
    let cells = cells.chain(best_times(3, stages).map(table::time));
    table::row(
        label,
        cells.chain(models.map(|model| model.triangle_count().to_string())),
    );
}

/// All that the node asks of its workers, but for the textures, which buildings share.
pub(super) fn build(building: &Building, shares_storeys: bool) {
    let mut models = vec![building.exterior(Cut::default())];
    for layout in building.layouts() {
        let distinct = if shares_storeys { &layout[..1] } else { layout };
        models.extend(
            distinct
                .iter()
                .map(|index| building.interior(&building.storeys()[*index])),
        );
    }
    let floors = building.plan().storeys.iter();
    let outside = floors.map(|storey| building.exterior_collision(storey.floor, true));
    let inside = building
        .storeys()
        .iter()
        .map(|storey| building.interior_collision(storey));
    black_box((
        models,
        outside.chain(inside).collect::<Vec<_>>(),
        building.roof_collision(),
    ));
}
