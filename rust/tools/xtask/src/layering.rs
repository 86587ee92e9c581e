//! Tests that dependencies point the way that docs/architecture.md draws them.

use std::path::Path;

use anyhow::{Context, Result};
use serde_json::Value;

use crate::workspace::Workspace;
use crate::{files, process};

/// Each may use only itself and those before it.
const GROUPS: [&str; 6] = ["base", "land", "built", "worlds", "godot", "tools"];
const GLUE: [&str; 3] = ["framework", "render", "nodes"];

#[test]
fn a_crate_uses_only_its_own_group_and_those_under_it() -> Result<()> {
    let workspace = Workspace::locate()?;
    let mut cargo = workspace.cargo(&["metadata", "--format-version=1", "--no-deps"]);
    let metadata: Value = serde_json::from_str(&process::output(&mut cargo)?)?;
    let root = Path::new(metadata["workspace_root"].as_str().context("no root")?).join("rust");
    let rank = |path: &Value| {
        let group = Path::new(path.as_str()?).strip_prefix(&root).ok()?;
        GROUPS.iter().position(|name| group.starts_with(name))
    };
    let mut count = 0;
    for package in metadata["packages"].as_array().context("no packages")? {
        let name = &package["name"];
        let own =
            rank(&package["manifest_path"]).with_context(|| format!("{name} has no group"))?;
        for dependency in package["dependencies"].as_array().into_iter().flatten() {
            let (other, theirs) = (&dependency["name"], rank(&dependency["path"]));
            assert!(theirs <= Some(own), "{name} must not use {other}");
            assert!(
                other != "godot" || GROUPS[own] == "godot",
                "{name} must not know Godot"
            );
            count += usize::from(theirs.is_some());
        }
    }
    assert!(count > 50, "only {count} dependencies were found");
    Ok(())
}

#[test]
fn a_part_of_the_glue_uses_only_those_under_it() -> Result<()> {
    let workspace = Workspace::locate()?;
    for (rank, part) in GLUE.iter().enumerate() {
        let sources = workspace.find(&format!("rust/godot/src/{part}"), ".rs")?;
        assert!(!sources.is_empty(), "{part} has no files");
        for file in sources {
            let source = files::read_text(&workspace.root.join(&file))?;
            let wrong = GLUE[rank + 1..].iter().find(|it| names_part(&source, it));
            assert_eq!(wrong, None, "{file} uses a part above it");
        }
    }
    Ok(())
}

#[test]
fn a_part_is_found_however_it_is_reached() {
    assert!(names_part("crate::nodes::terrain::Own", "nodes"));
    assert!(names_part(
        "use crate::{framework::files, nodes::voxel};",
        "nodes"
    ));
    assert!(!names_part("use crate::render::bake::nodes::add;", "nodes"));
}

fn names_part(source: &str, part: &str) -> bool {
    source
        .split("crate::")
        .skip(1)
        .any(|path| match path.strip_prefix('{') {
            Some(list) => {
                let list = list.split(';').next().unwrap_or_default();
                list.split(',').any(|item| item.trim().starts_with(part))
            }
            None => path.starts_with(part),
        })
}
