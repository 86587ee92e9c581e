//! The addon's record of itself, by which packages are merged and older versions replaced.

use std::fmt;

use anyhow::{Result, ensure};

/// Hidden, so that Godot does not show it.
pub const FILE: &str = ".manifest";

#[derive(Debug, Default, PartialEq)]
pub struct Manifest {
    /// A hash of the source code.
    pub source: String,
    pub triples: Vec<String>,
    /// Relative to the addon's folder.
    pub files: Vec<String>,
}

impl Manifest {
    /// Skips the lines that a later version may add.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let mut manifest = Self::default();
        for line in String::from_utf8_lossy(bytes).lines() {
            match line.split_once(' ') {
                Some(("source", hash)) => manifest.source = hash.to_owned(),
                Some(("target", triple)) => manifest.triples.push(triple.to_owned()),
                Some(("file", name)) => {
                    ensure!(
                        stays_inside(name),
                        "{FILE} lists `{name}`, which is outside the addon"
                    );
                    manifest.files.push(name.to_owned());
                }
                _ => {}
            }
        }
        Ok(manifest)
    }
}

impl fmt::Display for Manifest {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        writeln!(formatter, "source {}", self.source)?;
        for triple in &self.triples {
            writeln!(formatter, "target {triple}")?;
        }
        for name in &self.files {
            writeln!(formatter, "file {name}")?;
        }
        Ok(())
    }
}

fn stays_inside(name: &str) -> bool {
    !name.contains(['\\', ':']) && name.split('/').all(|part| !["", ".", ".."].contains(&part))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_survives_a_checkout_with_windows_line_endings() -> Result<()> {
        let manifest = Manifest {
            source: "1f".into(),
            triples: vec!["a-b".into()],
            files: vec!["bin/a b.so".into()],
        };
        let text = manifest.to_string().replace('\n', "\r\n");
        assert_eq!(Manifest::parse(text.as_bytes())?, manifest);
        Ok(())
    }

    #[test]
    fn a_file_outside_the_addon_is_refused() {
        for name in ["../../main.tscn", "/main.tscn", "..\\a", "C:a", "", "."] {
            assert!(
                Manifest::parse(format!("file {name}").as_bytes()).is_err(),
                "{name}"
            );
        }
    }
}
