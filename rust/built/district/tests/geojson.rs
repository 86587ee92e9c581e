//! Files as map tools write them, and the buildings that they raise.

use glam::{DVec2, Vec2};
use worldloom_building::Building;
use worldloom_district::settings::{DistrictSettings, Units};
use worldloom_district::{District, MAX_FOOTPRINTS, text_of};
use worldloom_floorplan::RoofType;

/// A thousandth of a degree of latitude is 111.3 m at 52° north, and one of longitude 68.7 m.
const RING: &str = "[[13.0,52.0],[13.0003,52.0],[13.0003,52.0001],[13.0,52.0001],[13.0,52.0]]";

fn feature(properties: &str, ring: &str) -> String {
    format!(
        r#"{{"type":"Feature","properties":{{{properties}}},"geometry":{{"type":"Polygon","coordinates":[{ring}]}}}}"#
    )
}

fn collection(features: &[String]) -> String {
    format!(
        r#"{{"type":"FeatureCollection","features":[{}]}}"#,
        features.join(",")
    )
}

fn read_in(units: Units, geojson: &str) -> Result<District, String> {
    District::new(DistrictSettings {
        geojson: geojson.into(),
        units,
        ..DistrictSettings::default()
    })
    .map_err(|it| it.to_string())
}

fn read(geojson: &str) -> District {
    read_in(Units::Degrees, geojson).unwrap()
}

#[test]
fn degrees_become_metres_with_north_towards_minus_z() {
    let district = read(&feature("", RING));
    let [min, max] = district.footprints[0].bounds;
    assert!(
        (max - min).abs_diff_eq(Vec2::new(20.6, 11.13), 0.02),
        "{}",
        max - min
    );
    assert!(
        district
            .place(DVec2::new(13.00015, 52.00105))
            .abs_diff_eq(DVec2::new(0.0, -111.27), 0.05)
    );
    let across = read(&feature(
        "",
        "[[179.9999,0],[-179.9999,0],[-179.9999,0.0001],[179.9999,0.0001],[179.9999,0]]",
    ));
    assert!((across.footprints[0].bounds[1].x - 11.13).abs() < 0.02);
}

#[test]
fn heights_are_read_as_mappers_write_them() {
    for tags in [
        r#""height":12.5"#,
        r#""height":"12.5 m""#,
        r#""HEIGHT":"12,5""#,
        r#""height":"41 ft""#,
        r#""height":null,"building:height":"41'""#,
    ] {
        let district = read(&feature(tags, RING));
        assert!(
            (district.footprints[0].height.unwrap() - 12.5).abs() < 0.01
                && district.warnings.is_empty(),
            "{tags}"
        );
    }
    for text in ["tall", "-3", "12;15", "1e9"] {
        let district = read(&feature(
            &format!(r#""@id":"way/7","height":"{text}""#),
            RING,
        ));
        assert_eq!(district.footprints[0].height, None);
        assert_eq!(
            district.warnings,
            [format!(
                "the feature \"way/7\" has the height \"{text}\", which is not understood"
            )]
        );
    }
}

#[test]
fn a_building_has_the_height_the_floors_and_the_roof_of_its_tags() {
    let plan = |tags| read(&feature(tags, RING)).building(0).plan;
    // Its parapet is 0.9 m high.
    let flat = plan(r#""height":20,"roof:shape":"flat""#);
    assert!(
        (flat.plinth_height + flat.floor_count as f32 * flat.storey_height - 19.1).abs() < 0.01
    );
    let gabled = plan(r#""building:levels":"7","roof:shape":"gabled""#);
    assert_eq!(
        (flat.roof_type, gabled.roof_type, gabled.floor_count),
        (RoofType::Flat, RoofType::Gabled, 7)
    );
}

#[test]
fn encodings_windings_and_altitudes_change_nothing() {
    let text = collection(&[feature(r#""name":"Café""#, RING)]);
    let wide = |bytes: fn(u16) -> [u8; 2]| {
        Vec::from_iter(format!("\u{feff}{text}").encode_utf16().flat_map(bytes))
    };
    for bytes in [
        format!("\u{feff}{}\r\n", text.replace(',', ",\r\n\t")).into_bytes(),
        wide(u16::to_le_bytes),
        wide(u16::to_be_bytes),
    ] {
        assert_eq!(
            read(&text_of(&bytes).unwrap()).footprints,
            read(&text).footprints
        );
    }
    assert!(text_of(b"Caf\xe9").unwrap_err().contains("UTF-8"));
    let area = |ring| {
        let building = Building::new(read(&feature("", ring)).building(0)).unwrap();
        building
            .plan()
            .rooms_on(0)
            .iter()
            .map(|it| it.area)
            .sum::<f32>()
    };
    let clockwise =
        "[[13.0,52.0,34],[13.0,52.0001,34],[13.0003,52.0001,34],[13.0003,52.0,34],[13.0,52.0,34]]";
    assert!((area(RING) / area(clockwise) - 1.0).abs() < 0.05 && area(RING) > 170.0);
}

#[test]
fn parts_are_numbered_and_other_geometry_is_passed_over() {
    let parts = format!(
        r#"{{"type":"Feature","id":9,"properties":null,"geometry":{{"type":"MultiPolygon","coordinates":[[{RING}],[{RING}]]}}}}"#
    );
    let point =
        r#"{"type":"Feature","properties":{},"geometry":{"type":"Point","coordinates":[0,0]}}"#;
    let district = read(&collection(&[
        point.into(),
        parts,
        feature("", "[[13.0,52.0],[13.0,52.0]]"),
    ]));
    assert_eq!(
        Vec::from_iter(district.footprints.iter().map(|it| &it.id)),
        ["9", "9/1"]
    );
    assert_eq!(
        district.warnings,
        ["the feature \"2\" has fewer than 3 corners, and is left out"]
    );
}

#[test]
fn a_bad_file_is_refused_by_cause() {
    let projected = feature(
        "",
        "[[390000,5820000],[390020,5820000],[390020,5820012],[390000,5820000]]",
    );
    let local = feature("", "[[0,0],[20,0],[20,12],[0,0]]");
    for (text, cause) in [
        ("<osm/>".into(), "is not GeoJSON"),
        (feature("", RING)[..60].into(), "is not GeoJSON"),
        (collection(&[]), "has 0 polygons"),
        (
            collection(&vec![feature("", RING); MAX_FOOTPRINTS + 1]),
            "from 1 to 50000",
        ),
        (projected.clone(), "set units"),
        (local, "set units"),
    ] {
        let refusal = read_in(Units::Degrees, &text).err().unwrap();
        assert!(
            refusal.starts_with("geojson: ") && refusal.contains(cause),
            "{refusal}"
        );
    }
    assert_eq!(
        read_in(Units::Metres, &projected).unwrap().footprints[0].bounds[1],
        Vec2::new(10.0, 6.0)
    );
}

#[test]
fn every_sample_building_is_planned_with_no_window_into_its_neighbour() {
    let district = District::new(DistrictSettings::default()).unwrap();
    let mut touching = 0;
    for (index, own) in district.footprints.iter().enumerate() {
        let settings = district.building(index);
        let neighbours = settings.plan.neighbours.clone();
        touching += neighbours.len();
        let building = Building::new(settings).unwrap_or_else(|it| panic!("{}: {it}", own.id));
        for window in building.windows() {
            let outside = building
                .placement()
                .transform_point3(window.middle + window.outwards);
            let is_in = |ring: &worldloom_settings::Polygon| {
                let corners = Vec::from_iter(
                    ring.0
                        .iter()
                        .map(|it| Vec2::from(*it) - Vec2::new(outside.x, outside.z)),
                );
                let turns = (0..corners.len())
                    .map(|it| corners[it].angle_to(corners[(it + 1) % corners.len()]));
                turns.sum::<f32>().abs() > 3.0
            };
            assert!(!neighbours.iter().any(is_in), "{}", own.id);
        }
        assert!(district.shells([index].into_iter()).indices.len() > 36);
    }
    assert!(touching > district.footprints.len());
}
