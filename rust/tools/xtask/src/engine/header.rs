//! The comments that say how a test or benchmark script is run:
//!
//! ```text
//! # physics: godot, jolt
//! # renderers: forward_plus, mobile, gl_compatibility
//! # timeout: 300
//! # editor: true
//! ```

use std::time::Duration;

use anyhow::{Context, Result};

use super::variant::{Physics, Renderer, Variant};

pub struct Header {
    /// Every pairing of the listed physics engines and renderers.
    pub variants: Vec<Variant>,
    pub timeout: Option<Duration>,
    pub in_editor: bool,
}

impl Header {
    pub fn parse(source: &str) -> Result<Self> {
        let engines = choices(value(source, "physics"), Physics::parse)?;
        let renderers = choices(value(source, "renderers"), Renderer::parse)?;
        let variants = engines
            .iter()
            .flat_map(|&physics| {
                renderers
                    .iter()
                    .map(move |&renderer| Variant { physics, renderer })
            })
            .collect();
        let seconds = value(source, "timeout").map(str::parse::<u32>).transpose();
        let seconds = seconds.context("`# timeout:` takes whole seconds")?;
        let timeout = seconds.map(|seconds| Duration::from_secs(seconds.into()));
        let in_editor = value(source, "editor").map_or(Ok(false), str::parse);
        Ok(Self {
            variants,
            timeout,
            in_editor: in_editor.context("`# editor:` takes true or false")?,
        })
    }
}

fn value<'a>(source: &'a str, key: &str) -> Option<&'a str> {
    let head = source.lines().take_while(|line| !line.starts_with("func "));
    head.filter_map(|line| {
        line.strip_prefix('#')?
            .trim_start_matches('#')
            .split_once(':')
    })
    .find_map(|(name, value)| (name.trim() == key).then_some(value.trim()))
}

fn choices<T>(list: Option<&str>, parse: fn(&str) -> Result<T>) -> Result<Vec<Option<T>>> {
    match list {
        Some(list) => list
            .split(',')
            .map(|name| parse(name.trim()).map(Some))
            .collect(),
        None => Ok(vec![None]),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn suffixes(source: &str) -> Vec<String> {
        let variants = Header::parse(source).unwrap().variants;
        variants.into_iter().map(Variant::suffix).collect()
    }

    #[test]
    fn lists_multiply() {
        let source = "# physics: godot, jolt\nextends Node\n# renderers: mobile\n";
        assert_eq!(suffixes(source), [" [godot, mobile]", " [jolt, mobile]"]);
    }

    #[test]
    fn comments_below_the_first_function_are_not_headers() {
        assert_eq!(suffixes("func f():\n\tpass\n# physics: is hard\n"), [""]);
    }

    #[test]
    fn mistakes_are_refused() {
        for source in [
            "# physics: bullet",
            "# renderers:",
            "# timeout: long",
            "# editor: please",
        ] {
            assert!(Header::parse(source).is_err(), "{source}");
        }
    }
}
