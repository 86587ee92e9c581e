//! Heightmap files in and out.

use godot::classes::ResourceUid;
use godot::global::Error;
use godot::prelude::*;
use worldloom_heightmap::{
    ByteOrder, CellUnit, Encoding, Heightmap, MAX_FILE_BYTES, MAX_SIDECAR_BYTES, Options,
    RawLayout, START_BYTES, Sidecars, Unit,
};
use worldloom_landscape::settings::{HeightmapLayer, Layer};
use worldloom_settings::{Setting, Settings, Value};
use worldloom_terrain::import::{Imported, range_of};
use worldloom_terrain::map::thumbnail;

use super::TerrainGenerator;
use crate::framework::convert;
use crate::framework::failure::Failure;
use crate::framework::files;

const PREVIEW_SIDE: usize = 256;

#[godot_api(secondary)]
impl TerrainGenerator {
    /// Replaces the layers with one [TerrainHeightmapLayer] that holds a heightmap file, and fits
    /// [member size] to it. Pixel (x, y) lands at (x, z) metres. Biomes' own layers still apply. It
    /// reads PNG, TIFF, EXR, WebP, raw (.r16, .raw, .r32), SRTM (.hgt), ESRI (.asc, .bil, .flt) and
    /// XYZ files, also inside a .zip, .gz or .tar.gz.
    ///
    /// Unsigned integers and floats from about 0 to 1 are fractions, and are spread from
    /// [param min_height] to [param max_height]; other heights are taken as they are. If the two are
    /// equal, a PNG from [method export_heightmap] uses the range that it was written with.
    ///
    /// What the values mean is guessed, with a warning if that is doubtful. To settle it, set
    /// [param encoding] to `"fraction"`, `"metres"`, `"feet"`, `"terrain_rgb"` or `"terrarium"`.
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
        #[opt(default = "")] encoding: GString,
    ) -> Error {
        let imported = options(raw_width, &raw_byte_order, &encoding)
            .and_then(|options| read_by_pixel(&path, [min_height, max_height], options))
            .and_then(|imported| self.adopt_heightmap(&path, imported));
        self.state.outcome(imported)
    }

    /// As [method import_heightmap], but at true scale: the layer's
    /// [member TerrainHeightmapLayer.pixel_size] is the survey's cell size in metres, and
    /// [member size] is the ground that it covers. A file that states no cell size is refused.
    #[func]
    fn import_survey(&mut self, path: GString, #[opt(default = "")] encoding: GString) -> Error {
        let imported = options(0, &GString::new(), &encoding)
            .and_then(|options| read_at_true_scale(&path, options))
            .and_then(|imported| self.adopt_heightmap(&path, imported));
        self.state.outcome(imported)
    }

    /// Reads a file as [method import_heightmap] would, and changes nothing. The result has its
    /// `size` in pixels, the `range` of its values, whether it `is_in_metres` rather than from 0 to
    /// 1, and a shaded `image` of up to 256 pixels a side. `stored_range` is the range in metres
    /// that [method export_heightmap] noted in a PNG, or zero. It is empty if the file cannot be
    /// read, and [method get_last_error] has the cause.
    ///
    /// `encoding` is what the values were taken to mean, and `doubt` says why a guess may be wrong,
    /// or is empty. `cell_size` is the metres between a survey's pixels along x and z, or zero.
    /// `cell_unit` is what that was converted from: `"metres"`, `"feet"`, `"degrees"`, or empty if
    /// the file does not say.
    #[func]
    fn preview_heightmap(
        &mut self,
        path: GString,
        #[opt(default = 0)] raw_width: i64,
        #[opt(default = "")] raw_byte_order: GString,
        #[opt(default = "")] encoding: GString,
    ) -> VarDictionary {
        let mut found = VarDictionary::new();
        let read = options(raw_width, &raw_byte_order, &encoding)
            .and_then(|options| read_map(&path, options));
        self.state.outcome(read.map(|map| found = describe(&map)));
        found
    }

    /// Writes the heights of [param area], a pixel for each metre, in the format that the extension
    /// of [param path] names. EXR and .r32 hold metres exactly. 16-bit PNG, .r16 and .raw
    /// (little-endian) spread [param min_height] to [param max_height] over their range; if the two
    /// are equal, the area's own [method get_height_range] is used.
    #[func(gd_self)]
    fn export_heightmap(
        mut this: Gd<Self>,
        path: GString,
        area: Rect2i,
        #[opt(default = 0.0)] min_height: f32,
        #[opt(default = 0.0)] max_height: f32,
    ) -> Error {
        let written = Self::write_heightmap(&this, &path, area, [min_height, max_height]);
        this.bind_mut().state.outcome(written)
    }
}

impl TerrainGenerator {
    fn adopt_heightmap(&mut self, path: &GString, imported: Imported) -> Result<(), Failure> {
        let checked = HeightmapLayer::from_record(&imported.layer.to_record())?;
        let layers = vec![Layer::from(checked)];
        self.store.set_named("layers", &layers.to_value());
        let size = imported.size.map(f64::from).to_vec();
        self.store.set_named("size", &Value::Numbers(size));
        for warning in imported.warnings {
            godot_warn!("{path}: {warning}");
        }
        Ok(())
    }

    fn write_heightmap(
        this: &Gd<Self>,
        path: &GString,
        area: Rect2i,
        range: [f32; 2],
    ) -> Result<(), Failure> {
        let name = path.to_string();
        worldloom_heightmap::check_writable(&name)?;
        let heights = super::queries::heights(this, area)?;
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

fn describe(map: &Heightmap) -> VarDictionary {
    let cell_size = map.cell_size.map_or([0.0; 2], |size| size.metres);
    let cell_unit = match map.cell_size.map(|size| size.unit) {
        Some(CellUnit::Metres) => "metres",
        Some(CellUnit::Feet) => "feet",
        Some(CellUnit::Degrees) => "degrees",
        Some(CellUnit::Unknown) | None => "",
    };
    vdict! {
        "size" => Vector2i::new(map.width as i32, map.height as i32),
        "range" => Vector2::from_array(range_of(&map.samples)),
        "stored_range" => map.stored_range.map_or(Vector2::ZERO, Vector2::from_tuple),
        "is_in_metres" => map.unit == Unit::Metres,
        "encoding" => map.encoding.name(),
        "doubt" => map.doubt.as_deref().unwrap_or_default(),
        "cell_size" => Vector2::from_array(cell_size.map(|side| side as f32)),
        "cell_unit" => cell_unit,
        "image" => &convert::picture(&thumbnail(map, PREVIEW_SIDE)),
    }
}

fn read_by_pixel(
    path: &GString,
    range: [f32; 2],
    mut options: Options,
) -> Result<Imported, Failure> {
    let [low, high] = range;
    if low > high {
        return Err(Failure::invalid(format!(
            "min_height: is {low}, which is more than the max_height of {high}"
        )));
    }
    options.prefers_metres = low == high;
    Ok(Imported::new(read_map(path, options)?, range, [1.0; 2]))
}

fn read_at_true_scale(path: &GString, mut options: Options) -> Result<Imported, Failure> {
    options.prefers_metres = true;
    let map = read_map(path, options)?;
    let lack = match map.cell_size {
        None => "it states no cell size; use import_heightmap, and set the layer's pixel_size",
        Some(_) if map.unit == Unit::Fraction && map.stored_range.is_none() => {
            "its values are fractions of an unknown range; give import_heightmap that range, or \
             set encoding to \"metres\" or \"feet\""
        }
        Some(cell_size) => {
            let pixel_size = cell_size.metres.map(|side| side as f32);
            return Ok(Imported::new(map, [0.0; 2], pixel_size));
        }
    };
    Err(Failure::new(
        Error::ERR_INVALID_DATA,
        format!("{path}: {lack}"),
    ))
}

fn options(
    raw_width: i64,
    raw_byte_order: &GString,
    encoding: &GString,
) -> Result<Options, Failure> {
    let name = encoding.to_string();
    let encoding = Encoding::from_name(&name);
    if encoding.is_none() && !name.trim().is_empty() {
        let known = Encoding::ALL.map(|known| format!("\"{}\"", known.name()));
        return Err(Failure::invalid(format!(
            "encoding: must be {} or empty, but is \"{name}\"",
            known.join(", ")
        )));
    }
    Ok(Options {
        raw: raw_layout(raw_width, raw_byte_order)?,
        encoding,
        ..Options::default()
    })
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

fn read_map(path: &GString, mut options: Options) -> Result<Heightmap, Failure> {
    let path = without_uid(path);
    let bytes = read_file(&path)?;
    let name = path.to_string();
    options.sidecars = Sidecars::of(&name, |sidecar| {
        let (start, _) = files::read_start(&sidecar.into(), MAX_SIDECAR_BYTES).ok()?;
        Some(start.to_vec())
    });
    Ok(worldloom_heightmap::decode_with(
        &name,
        bytes.as_slice(),
        &options,
    )?)
}

/// The inspector stores a chosen file by its UID, but the format and the sidecars go by its name.
fn without_uid(path: &GString) -> GString {
    let uids = ResourceUid::singleton();
    let id = uids.text_to_id(path);
    match uids.has_id(id) {
        true => uids.get_id_path(id),
        false => path.clone(),
    }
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
