//! Heightmap files in and out.

use godot::global::Error;
use godot::prelude::*;
use worldloom_heightmap::{ByteOrder, MAX_FILE_BYTES, RawLayout, START_BYTES, Unit};
use worldloom_settings::{Setting, Settings};
use worldloom_terrain::import::range_of;
use worldloom_terrain::map::thumbnail;
use worldloom_terrain::settings::{HeightmapLayer, Layer};

use super::TerrainGenerator;
use crate::failure::Failure;
use crate::settings::variant_of;
use crate::{convert, files};

const PREVIEW_SIDE: usize = 256;

#[godot_api(secondary)]
impl TerrainGenerator {
    /// Replaces the layers with one [TerrainHeightmapLayer] that holds a PNG, TIFF, EXR, raw (.r16,
    /// .raw, .r32) or SRTM (.hgt) file, and fits [member size] to it. Pixel (x, y) lands at (x, z)
    /// metres. Biomes' own layers still apply.
    ///
    /// Integer files and those from 0 to 1 are spread from [param min_height] to [param max_height];
    /// files in metres are taken as they are. If the two are equal, a PNG from
    /// [method export_heightmap] uses the range that it was written with.
    ///
    /// A raw file's shape and byte order are worked out from its data. Where they cannot be, set
    /// [param raw_width], and [param raw_byte_order] to `"little"` or `"big"`.
    #[func]
    fn import_heightmap(
        &mut self,
        path: GString,
        min_height: f32,
        max_height: f32,
        #[opt(default = 0)] raw_width: i64,
        #[opt(default = "")] raw_byte_order: GString,
    ) -> Error {
        let read = raw_layout(raw_width, &raw_byte_order)
            .and_then(|raw| read_layer(&path, [min_height, max_height], raw));
        let imported = read.map(|(layer, size)| {
            let layers = vec![Layer::from(layer)];
            self.set_layers(variant_of(&Vec::<Layer>::kind(), &layers.to_value()).to());
            self.set_size(size);
        });
        self.state.outcome(imported)
    }

    /// Reads a file as [method import_heightmap] would, and changes nothing. The result has its
    /// `size` in pixels, the `range` of its values, whether it `is_in_metres` rather than from 0 to
    /// 1, and a shaded `image` of up to 256 pixels a side. `stored_range` is the range in metres
    /// that [method export_heightmap] noted in a PNG, or zero. It is empty if the file cannot be
    /// read, and [method get_last_error] has the cause.
    #[func]
    fn preview_heightmap(
        &mut self,
        path: GString,
        #[opt(default = 0)] raw_width: i64,
        #[opt(default = "")] raw_byte_order: GString,
    ) -> VarDictionary {
        let mut found = VarDictionary::new();
        let read = raw_layout(raw_width, &raw_byte_order).and_then(|raw| {
            let bytes = read_file(&path)?;
            let map = worldloom_heightmap::decode(&path.to_string(), bytes.as_slice(), raw)?;
            let stored = worldloom_heightmap::stored_range(bytes.as_slice());
            found = vdict! {
                "size" => Vector2i::new(map.width as i32, map.height as i32),
                "range" => Vector2::from_array(range_of(&map.samples)),
                "stored_range" => stored.map_or(Vector2::ZERO, Vector2::from_tuple),
                "is_in_metres" => map.unit == Unit::Metres,
                "image" => &convert::picture(&thumbnail(&map, PREVIEW_SIDE)),
            };
            Ok(())
        });
        self.state.outcome(read);
        found
    }

    /// Writes the heights of [param area], a pixel for each metre, in the format that the extension
    /// of [param path] names. EXR and .r32 hold metres exactly. 16-bit PNG, .r16 and .raw
    /// (little-endian) spread [param min_height] to [param max_height] over their range; if the two
    /// are equal, the area's own [method get_height_range] is used.
    #[func]
    fn export_heightmap(
        &mut self,
        path: GString,
        area: Rect2i,
        #[opt(default = 0.0)] min_height: f32,
        #[opt(default = 0.0)] max_height: f32,
    ) -> Error {
        let written = self.write_heightmap(&path, area, [min_height, max_height]);
        self.state.outcome(written)
    }
}

impl TerrainGenerator {
    fn write_heightmap(
        &mut self,
        path: &GString,
        area: Rect2i,
        range: [f32; 2],
    ) -> Result<(), Failure> {
        let name = path.to_string();
        worldloom_heightmap::check_writable(&name)?;
        let heights = self.heights(area)?;
        let [low, high] = if range[0] == range[1] {
            range_of(&heights)
        } else {
            range
        };
        let [width, depth] = area.size.to_array().map(|side| side as usize);
        files::write(
            path,
            &worldloom_heightmap::encode(&name, width, depth, &heights, (low, high))?,
        )
    }
}

/// The layer, and the size of the world that it fills.
fn read_layer(
    path: &GString,
    mut range: [f32; 2],
    raw: RawLayout,
) -> Result<(HeightmapLayer, Vector2i), Failure> {
    if range[0] > range[1] {
        let [low, high] = range;
        return Err(Failure::invalid(format!(
            "min_height: is {low}, which is more than the max_height of {high}"
        )));
    }
    let bytes = read_file(path)?;
    let map = worldloom_heightmap::decode(&path.to_string(), bytes.as_slice(), raw)?;
    if range[0] == range[1] {
        range = worldloom_heightmap::stored_range(bytes.as_slice()).map_or(range, Into::into);
    }
    let size = [map.width, map.height].map(|pixels| (pixels as i32 - 1).max(1));
    let mut layer = HeightmapLayer::default();
    layer.load(map, range);
    Ok((
        HeightmapLayer::from_record(&layer.to_record())?,
        Vector2i::from_array(size),
    ))
}

fn raw_layout(width: i64, byte_order: &GString) -> Result<RawLayout, Failure> {
    let byte_order = match byte_order.to_string().trim().to_lowercase().as_str() {
        "" => None,
        "little" => Some(ByteOrder::Little),
        "big" => Some(ByteOrder::Big),
        other => {
            return Err(Failure::invalid(format!(
                "raw_byte_order: must be \"little\", \"big\" or empty, but is \"{other}\""
            )));
        }
    };
    let width = usize::try_from(width).map_err(|_| {
        Failure::invalid(format!("raw_width: must not be negative, but is {width}"))
    })?;
    Ok(RawLayout {
        width: (width > 0).then_some(width),
        byte_order,
    })
}

/// A map with too many samples is refused from the start of its file.
fn read_file(path: &GString) -> Result<PackedByteArray, Failure> {
    let (start, length) = files::read_start(path, START_BYTES)?;
    // A longer file gets the message of `files::read`.
    if length <= MAX_FILE_BYTES {
        worldloom_heightmap::check_size(&path.to_string(), start.as_slice(), length)?;
    }
    files::read(path, MAX_FILE_BYTES)
}
