//! Declared settings survive a file, and bad ones are refused by place and cause.

use std::sync::Arc;

use worldloom_settings::*;

choice! {
    /// A shape.
    pub enum Shape as "SHAPE" {
        /// Round.
        Round = "round",
        /// Long.
        VeryLong = "very_long",
    }
}

settings! {
    /// Shared by every part.
    pub struct Common {
        /// On or off.
        enabled: bool = true;
    }
}

settings! {
    /// A pond.
    pub struct Pond as "Pond", "pond" where check_pond {
        common: Common = Common { enabled: false };
        /// The shape.
        shape: Shape = Shape::Round;
        /// The depth.
        depth: f32 = 0.1 => range(0.01, 50);
        /// The fish.
        fish_count: u32 = 3 => range(0, 100);
    }
}

fn check_pond(pond: &Pond) -> Result<(), Problem> {
    if pond.fish_count > 50 && pond.depth < 1.0 {
        return Err(Problem::new("too shallow for so many fish").within("depth"));
    }
    Ok(())
}

settings! {
    /// A hill.
    pub struct Hill as "Hill", "hill" {
        /// The side view.
        profile: Option<Curve> = None;
        /// The heights.
        heights: Option<Arc<HeightGrid>> = None;
        /// The texture.
        texture: Option<Asset> = None;
        /// The colour.
        tint: Color = Color::hex(0x336699);
    }
}

one_of! {
    /// A part of a park.
    pub enum Part {
        Pond(Pond),
        Hill(Hill),
    }
}

settings! {
    /// A park.
    pub struct Park as "Park", "park" {
        /// The seed.
        seed: i64 = 0;
        /// The name.
        name: String = String::new();
        /// The size.
        size: [i32; 2] = [8, 8] => range(1, 64);
        /// The parts.
        parts: Vec<Part> = Vec::new() => range(0, 3);
    }
}

fn park() -> Park {
    let hill = Hill {
        profile: Some(Curve::through(&[(0.0, 0.0), (0.3, 0.7), (1.0, 1.0)])),
        heights: Some(Arc::new(HeightGrid {
            width: 2,
            height: 1,
            samples: vec![0.1, -7.25],
        })),
        texture: Some(Asset {
            path: "res://grass.png".into(),
            ..Asset::default()
        }),
        ..Hill::default()
    };
    Park {
        seed: i64::MIN + 1,
        name: "Café".into(),
        size: [3, 64],
        parts: vec![Pond::default().into(), hill.into()],
    }
}

fn load(bytes: impl AsRef<[u8]>) -> Result<Park, String> {
    let record = json::read(bytes.as_ref(), Park::class());
    let park = record.and_then(|record| Park::from_record(&record));
    park.map_err(|problem| problem.to_string())
}

#[test]
fn a_file_reads_back_whole_in_any_encoding() {
    let text = json::write(&park().to_record()).unwrap();
    assert!(text.contains("\"depth\": 0.1,"), "{text}");
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    };
    let files = [
        text.clone().into_bytes(),
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&text, u16::to_le_bytes),
        utf16(&text, u16::to_be_bytes),
    ];
    for file in files {
        assert_eq!(load(file), Ok(park()));
    }
}

#[test]
fn an_old_code_page_is_refused_rather_than_guessed() {
    let message = load(b"{\n\"name\": \"Caf\xe9\"}").unwrap_err();
    assert!(message.starts_with("line 2 is not UTF-8"), "{message}");
}

#[test]
fn broken_utf16_is_refused_rather_than_patched() {
    let utf16 = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    let half_a_pair = [utf16("{\n\"name\": \""), vec![0, 0xd8], utf16("\"}")].concat();
    let message = load(half_a_pair).unwrap_err();
    assert!(message.starts_with("line 2 is not UTF-16"), "{message}");
    let utf32 = "\u{feff}{}"
        .chars()
        .flat_map(|c| u32::from(c).to_le_bytes());
    assert!(load(Vec::from_iter(utf32)).unwrap_err().contains("UTF-32"));
}

#[test]
fn typed_files_are_forgiven() {
    let text = r#"{"Seed": "9007199254740993",
        "parts": [null, {"Type": "POND", "fishCount": 7.0, "shape": "Very Long"}]}"#;
    let pond = Pond {
        fish_count: 7,
        shape: Shape::VeryLong,
        ..Pond::default()
    };
    let park = load(text).unwrap();
    assert_eq!(park.seed, (1 << 53) + 1);
    assert_eq!(park.parts, [pond.into()]);
}

#[test]
fn bad_files_are_refused_by_place_and_cause() {
    let part = |body: &str| format!(r#"{{"parts": [null, {{{body}}}]}}"#);
    let pond = |body: &str| part(&format!(r#""type": "pond", {body}"#));
    let hill = |body: &str| part(&format!(r#""type": "hill", {body}"#));
    let cases = [
        (String::new(), "the file is empty"),
        ("{\n\"seed\": }".into(), "line 2 column 9"),
        (r#"{"version": 3, "new": 1}"#.into(), "format version 3"),
        (r#"{"type": "zoo"}"#.into(), "type: expected one of park"),
        (r#"{"seed": 1, "Seed": 2}"#.into(), "Seed: is given twice"),
        (
            "{\"seed\": 1,\n\"seed\": 2}".into(),
            "\"seed\" is given twice at line 2",
        ),
        (
            r#"{"version": 1, "Version": 2}"#.into(),
            "Version: is given twice",
        ),
        (pond(r#""TYPE": "hill""#), "parts[1].TYPE: is given twice"),
        (
            r#"{"name": "Ёж" // mine"#.into(),
            r#"line 1 column 15, near `{"name": "Ёж" // mine`"#,
        ),
        ("[".repeat(100_000), "nested more than 127 deep"),
        (
            format!("[{}0]", "0,".repeat(json::MAX_VALUES)),
            "more than 250000 values",
        ),
        (r#"{"seed": 9007199254740993.0}"#.into(), "in digits alone"),
        (r#"{"zebra": 1}"#.into(), "zebra: unknown key; use type,"),
        (pond(r#""shape": "ruond""#), "did you mean \"round\"?"),
        (
            hill(r#""heights": {"width": 1, "hieght": 1}"#),
            "parts[1].heights.hieght: unknown key",
        ),
        (
            hill(r#""heights": {"width": 1, "height": 2, "samples": "AAAAAAAAwH8="}"#),
            "samples: pixel (0, 1) is not a finite number",
        ),
        (r#"{"seed": 1e30}"#.into(), "seed: expected a whole number"),
        (r#"{"size": [0, 4]}"#.into(), "size: must be from 1 to 64"),
        (
            r#"{"parts": [1, 2, 3, 4]}"#.into(),
            "parts: may hold at most 3",
        ),
        (part(""), "parts[1].type: expected one of pond, hill"),
        (
            pond(r#""dept": 1"#),
            "parts[1].dept: unknown key; did you mean \"depth\"?",
        ),
        (
            pond(r#""depth": "NaN""#),
            "parts[1].depth: must be from 0.01 to 50, but is NaN",
        ),
        (pond(r#""fish_count": 60"#), "parts[1].depth: too shallow"),
        (
            hill(r#""profile": [[1,0,0,0], [0,0,0,0]]"#),
            "ascending order",
        ),
        (
            hill(r#""heights": {"width": 9, "height": 9, "samples": "AAAA"}"#),
            "parts[1].heights.samples: 3 bytes are not 9 x 9",
        ),
    ];
    for (text, part) in cases {
        let message = load(&text).unwrap_err();
        assert!(message.contains(part), "{text} gave: {message}");
    }
}

#[test]
fn an_asset_without_a_file_cannot_be_written() {
    let hill = Hill {
        texture: Some(Asset::default()),
        ..Hill::default()
    };
    let message = json::write(&hill.to_record()).unwrap_err().to_string();
    assert!(message.starts_with("texture: has no file"), "{message}");
}

#[test]
fn a_holder_sets_the_defaults_of_its_parts() {
    let field = &Pond::class().fields[0];
    assert_eq!(
        (field.name, &field.default),
        ("enabled", &Value::Bool(false))
    );
}

#[test]
fn a_curve_meets_its_points_without_overshooting() {
    let curve = Curve::through(&[(0.0, 0.0), (0.1, 0.9), (0.8, 0.95), (1.0, 2.0)]);
    assert_eq!([-1.0, 0.1, 5.0].map(|x| curve.sample(x)), [0.0, 0.9, 2.0]);
    assert!(
        (0..=100)
            .map(|i| curve.sample(i as f32 / 100.0))
            .is_sorted()
    );
}

settings! {
    /// A plot of land.
    pub struct Plot as "Plot", "plot" {
        /// The outline.
        outline: Polygon = Polygon::default();
        /// The holes.
        holes: Vec<Polygon> = Vec::new() => range(0, 2);
    }
}

#[test]
fn polygons_survive_a_file_and_have_limits() {
    let triangle = Polygon(vec![[0.0, 0.1], [4.0, 0.0], [0.0, -3.5]]);
    let through_file = |outline: &Polygon, holes: usize| {
        let plot = Plot {
            outline: outline.clone(),
            holes: vec![triangle.clone(); holes],
        };
        let text = json::write(&plot.to_record())?;
        let read = Plot::from_record(&json::read(text.as_bytes(), Plot::class())?)?;
        Ok::<_, Problem>(read == plot)
    };
    let refusal = |outline, holes| through_file(outline, holes).unwrap_err().to_string();
    assert!(through_file(&triangle, 2).unwrap());
    assert!(refusal(&triangle, 3).starts_with("holes: may hold at most 2"));
    let (long, far) = (Polygon(vec![[0.0; 2]; 1025]), Polygon(vec![[2e6, 0.0]]));
    assert!(refusal(&long, 0).starts_with("outline: may hold at most 1024 points"));
    assert!(refusal(&far, 0).starts_with("outline[0]: must be from"));
}

#[test]
fn a_file_past_a_limit_takes_no_memory() {
    let list = format!("{{\"parts\": [{}0]}}", "0,".repeat(1 << 20));
    let files = [
        list.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        list.into_bytes(),
        "{\"a\":".repeat(100_000).into_bytes(),
    ];
    for file in files {
        let memory = allocation_counter::measure(|| assert!(load(&file).is_err()));
        assert!(memory.bytes_max < 1 << 16, "{memory:?}");
    }
}
