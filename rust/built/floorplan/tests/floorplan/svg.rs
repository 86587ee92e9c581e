//! Drawings of plans.

use worldloom_floorplan::PlanSettings;

use crate::planned;

#[test]
fn a_drawing_shows_each_room_and_each_door_of_its_floor() {
    let plan = planned(&PlanSettings::default(), 0);
    for storey in &plan.storeys {
        let svg = plan.to_svg(storey.floor).unwrap();
        for room in &plan.rooms[storey.rooms.clone()] {
            assert!(
                svg.contains(&format!(">{}<", room.name))
                    && svg.contains(&format!(">{:.1} m²<", room.area))
            );
        }
        let openings = plan.walls[storey.walls.clone()]
            .iter()
            .flat_map(|wall| &wall.openings);
        assert_eq!(
            svg.matches("<path").count(),
            openings.filter(|opening| opening.swing.is_some()).count()
        );
    }
    assert_eq!(plan.to_svg(6), None);
}

#[test]
fn a_name_stays_text() {
    let mut settings = PlanSettings::default();
    settings.room_types[2].name = "</text><b a=\"'\">&\0ü".into();
    let svg = planned(&settings, 0).to_svg(0).unwrap();
    assert!(svg.contains(">&#60;/text&#62;&#60;b a=&#34;&#39;&#34;&#62;&#38;\u{fffd}ü</text>"));
}
