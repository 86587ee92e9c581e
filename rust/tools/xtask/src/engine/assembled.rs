//! A project in the target folder, made of the demo, the addon, tests/ and the manual.

use std::fs::File;
use std::hash::{DefaultHasher, Hash, Hasher};

use anyhow::Result;

use super::project::Project;
use crate::files::{self, Layout};
use crate::library;
use crate::setup::godot::Godot;
use crate::workspace::{ADDON, DEMO, Workspace};

/// Ours alone until it is dropped.
pub struct Assembled {
    pub project: Project,
    _lock: File,
}

impl Assembled {
    /// Builds the library and brings the project up to date. Each `purpose` has its own
    /// project, so that different commands can run side by side.
    pub fn prepare(workspace: &Workspace, godot: Godot, purpose: &str) -> Result<Self> {
        let kind = match purpose {
            "bench" => library::Build::Optimised,
            _ => library::Build::Incremental,
        };
        library::build(workspace, kind)?;
        let base = workspace.scratch(purpose);
        let lock = files::lock(&base)?;
        let project = Project {
            godot,
            folder: base.join("project"),
            home: base.join("home"),
        };

        let mut layout = layout(workspace)?;
        if !layout.contains_key(PROJECT_FILE) {
            let blank = base.join("blank.godot");
            files::write(&blank, "config_version=5\n")?;
            layout.insert(PROJECT_FILE.to_owned(), blank);
        }
        files::mirror(&layout, &project.folder)?;

        let stamp_file = project.folder.join(".godot/xtask_import_stamp");
        let stamp = import_stamp(&layout, &project.godot)?;
        if files::read_text(&stamp_file).ok().as_ref() != Some(&stamp) {
            files::remove(&stamp_file)?;
            project.import()?;
            files::write(&stamp_file, stamp)?;
        }
        Ok(Self {
            project,
            _lock: lock,
        })
    }
}

const PROJECT_FILE: &str = "project.godot";
const MANUAL: &str = "manual/";
const READ_DIRECTLY: [&str; 4] = [".tscn", ".tres", ".gdshader", ".gdshaderinc"];

fn layout(workspace: &Workspace) -> Result<Layout> {
    let mut layout = files::layout(&workspace.root.join(DEMO), "")?;
    layout.retain(|name, _| !name.starts_with(&format!("{ADDON}/")));
    for folder in [ADDON, "tests"] {
        layout.extend(files::layout(
            &workspace.root.join(folder),
            &format!("{folder}/"),
        )?);
    }
    layout.extend(manual(workspace)?);
    // The package test's files are a project of their own.
    layout.retain(|name, _| !name.starts_with("tests/package/"));
    Ok(layout)
}

/// The pages whose samples tests/docs runs.
pub fn manual(workspace: &Workspace) -> Result<Layout> {
    let mut pages = workspace.find("docs", ".md")?;
    pages.push("README.md".into());
    let entry = |page: &String| (format!("{MANUAL}{page}"), workspace.root.join(page));
    Ok(pages.iter().map(entry).collect())
}

/// Changes whenever an import is needed. That takes seconds, and most edits need none: Godot
/// reads libraries and the bodies of scripts, scenes and shaders directly.
fn import_stamp(layout: &Layout, godot: &Godot) -> Result<String> {
    let mut hasher = DefaultHasher::new();
    godot.version.to_string().hash(&mut hasher);
    for (name, source) in layout {
        if name.ends_with(".gd") {
            let script = files::read_text(source)?;
            if script.contains("class_name ") {
                let declares =
                    |line: &&str| line.contains("class_name ") || line.starts_with("extends ");
                (name, script.lines().filter(declares).collect::<Vec<_>>()).hash(&mut hasher);
            }
        } else if READ_DIRECTLY
            .iter()
            .any(|extension| name.ends_with(extension))
        {
            // The first line holds the UID.
            (name, files::read_text(source)?.lines().next()).hash(&mut hasher);
        } else if !name.starts_with(&format!("{ADDON}/bin/")) && !name.starts_with(MANUAL) {
            (name, files::read(source)?).hash(&mut hasher);
        }
    }
    Ok(hasher.finish().to_string())
}
