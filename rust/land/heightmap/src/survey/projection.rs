//! The units in a .prj file: well-known text, or ArcInfo's older list of keywords.

use super::{Axes, FOOT};

/// What the coordinates measure, and the metres in one unit of height.
pub(crate) fn units(text: &str) -> (Option<Axes>, Option<f64>) {
    let text = text.to_ascii_lowercase();
    if !text.contains('[') {
        return keyword_units(&text);
    }
    let vertical = ["vertcs[", "vert_cs[", "vertcrs["];
    let split = vertical.iter().find_map(|start| text.find(start));
    let (plane, heights) = text.split_at(split.unwrap_or(text.len()));
    let holds_any = |words: &[&str]| words.iter().any(|word| plane.contains(word));
    let axes = if holds_any(&["pseudo-mercator", "pseudo_mercator", "web_mercator"]) {
        Some(Axes::WebMercator)
    } else if holds_any(&["projcs[", "projcrs[", "local_cs["]) {
        last_unit(plane).map(Axes::Projected)
    } else {
        holds_any(&["geogcs[", "geogcrs[", "geodcrs["]).then_some(Axes::Degrees)
    };
    (axes, last_unit(heights))
}

/// The metres in a unit as people write its name.
pub(crate) fn named_length(name: &str) -> Option<f64> {
    let name = name.to_ascii_lowercase();
    let mut words = name.split(|letter: char| !letter.is_ascii_alphabetic());
    words.find_map(|word| match word {
        "ft" | "ftus" | "foot" | "feet" => Some(FOOT),
        "m" | "metre" | "metres" | "meter" | "meters" => Some(1.0),
        _ => None,
    })
}

/// A system's own `UNIT["name", metres]` follows those of its parts.
fn last_unit(text: &str) -> Option<f64> {
    let (_, unit) = text.rsplit_once("unit[")?;
    unit.split([',', ']']).nth(1)?.trim().parse().ok()
}

fn keyword_units(text: &str) -> (Option<Axes>, Option<f64>) {
    let value = |key: &str| text.lines().find_map(|line| line.trim().strip_prefix(key));
    let axes = match value("projection").map(str::trim) {
        Some("geographic") => Some(Axes::Degrees),
        _ => value("units").and_then(named_length).map(Axes::Projected),
    };
    (axes, value("zunits").and_then(named_length))
}
