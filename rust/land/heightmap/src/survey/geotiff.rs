//! The tags that GeoTIFF and GDAL add to a TIFF. One that cannot be read counts as absent.

use tiff::tags::Tag;

use super::projection::named_length;
use super::{Axes, Cells, FOOT, Georeference};
use crate::tiff_file::Reader;

const GDAL_METADATA: Tag = Tag::Unknown(42112);

// Keys, and then EPSG's codes, from the GeoTIFF standard.
const MODEL_TYPE: u16 = 1024;
const PROJECTED_SYSTEM: u16 = 3072;
const LINEAR_UNITS: u16 = 3076;
const VERTICAL_SYSTEM: u16 = 4096;
const VERTICAL_UNITS: u16 = 4099;

const PROJECTED: u16 = 1;
const GEOGRAPHIC: u16 = 2;
const WEB_MERCATOR: [u16; 2] = [3857, 3785];
/// NAVD88 and NGVD29 heights in feet.
const HEIGHTS_IN_FEET: [u16; 3] = [6360, 8228, 5702];
/// NAVD88 heights in metres.
const HEIGHTS_IN_METRES: u16 = 5703;

pub(crate) fn georeference(reader: &mut Reader, counts: [usize; 2]) -> Georeference {
    let directory = reader.get_tag_u16_vec(Tag::GeoKeyDirectoryTag);
    let directory = directory.unwrap_or_default();
    // After a header, each entry is its key, where its value is (0: here), a count and the value.
    let key = |wanted: u16| {
        let mut entries = directory.as_chunks::<4>().0.iter().skip(1);
        entries.find_map(|&[key, place, _, value]| (key == wanted && place == 0).then_some(value))
    };
    // GeoTIFF 1.1 leaves units to a system's code. Its name, "plane + heights", says if they are feet.
    let names = text_of(reader, Tag::GeoAsciiParamsTag);
    let name = names.split('|').next().unwrap_or_default();
    let (plane, heights) = name.split_once(" + ").unwrap_or((name, ""));
    let axes = match key(MODEL_TYPE) {
        Some(GEOGRAPHIC) => Some(Axes::Degrees),
        _ if key(PROJECTED_SYSTEM).is_some_and(|code| WEB_MERCATOR.contains(&code)) => {
            Some(Axes::WebMercator)
        }
        model => (key(LINEAR_UNITS).and_then(coded_length))
            .or_else(|| named_length(plane))
            .or((model == Some(PROJECTED) && !plane.is_empty()).then_some(1.0))
            .or(key(PROJECTED_SYSTEM).filter(is_utm).map(|_| 1.0))
            .map(Axes::Projected),
    };
    let metadata = text_of(reader, GDAL_METADATA);
    let height_unit = (key(VERTICAL_UNITS).and_then(coded_length))
        .or_else(|| band_item(&metadata, "unittype").and_then(named_length))
        .or_else(|| match key(VERTICAL_SYSTEM)? {
            HEIGHTS_IN_METRES => Some(1.0),
            code => HEIGHTS_IN_FEET.contains(&code).then_some(FOOT),
        })
        .or_else(|| named_length(heights));
    Georeference {
        cells: cells(reader, counts),
        axes,
        height_unit,
    }
}

/// The scale and offset that turn the first band's values into heights, if they change them.
pub(crate) fn scale_and_offset(reader: &mut Reader) -> Option<(f64, f64)> {
    let metadata = text_of(reader, GDAL_METADATA);
    let number = |role| band_item(&metadata, role)?.trim().parse().ok();
    let both = (
        number("scale").unwrap_or(1.0),
        number("offset").unwrap_or(0.0),
    );
    (both != (1.0, 0.0)).then_some(both)
}

fn cells(reader: &mut Reader, counts: [usize; 2]) -> Option<Cells> {
    let mut numbers = |tag| reader.get_tag_f64_vec(tag).unwrap_or_default();
    let (size, corner) = match (
        &numbers(Tag::ModelPixelScaleTag)[..],
        &numbers(Tag::ModelTiepointTag)[..],
        &numbers(Tag::ModelTransformationTag)[..],
    ) {
        (&[dx, dy, ..], &[column, row, _, x, y, ..], _) => {
            ([dx.abs(), dy.abs()], Some([x - column * dx, y + row * dy]))
        }
        (&[dx, dy, ..], ..) => ([dx.abs(), dy.abs()], None),
        (.., &[a, b, _, x, d, e, _, y, ..]) => {
            let [columns, rows] = counts.map(|count| count as f64 / 2.0);
            return Some(Cells {
                size: [libm::hypot(a, d), libm::hypot(b, e)],
                centre: Some([x + a * columns + b * rows, y + d * columns + e * rows]),
            });
        }
        _ => return None,
    };
    Some(Cells::from_top_left(size, corner, counts))
}

fn coded_length(code: u16) -> Option<f64> {
    match code {
        9001 => Some(1.0),
        9002 => Some(FOOT),
        9003 => Some(1200.0 / 3937.0),
        _ => None,
    }
}

/// The zones of WGS 84, NAD83 and ETRS89.
fn is_utm(code: &u16) -> bool {
    matches!(code, 32601..=32660 | 32701..=32760 | 26901..=26923 | 25828..=25838)
}

fn text_of(reader: &mut Reader, tag: Tag) -> String {
    reader.get_tag_ascii_string(tag).unwrap_or_default()
}

/// The text of `<Item name="…" sample="0" role="ROLE">text</Item>`.
fn band_item<'a>(metadata: &'a str, role: &str) -> Option<&'a str> {
    let (_, rest) = metadata.split_once(&format!("sample=\"0\" role=\"{role}\">"))?;
    rest.split('<').next()
}
