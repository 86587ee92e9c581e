//! `cargo xtask gallery` and `cargo xtask thumbnails`.

use std::path::Path;
use std::time::SystemTime;

use anyhow::{Context, Result, bail, ensure};

use crate::engine::assembled::Assembled;
use crate::engine::project::{LONG_LIMIT, Project, ScriptRun};
use crate::engine::variant::{Renderer, Variant};
use crate::files;
use crate::setup::godot::Godot;
use crate::setup::system;
use crate::workspace::{ADDON, Workspace};

pub fn run(workspace: &Workspace, arguments: &[&str]) -> Result<()> {
    let (flags, arguments): (Vec<&str>, Vec<&str>) =
        arguments.iter().partition(|it| **it == "--validate");
    let validates = !flags.is_empty();
    if validates {
        system::require(&["vulkan-validationlayers"])?;
    }
    let (renderers, rest) = match arguments.as_slice() {
        ["--renderer", name, rest @ ..] | [rest @ .., "--renderer", name] => {
            (vec![Renderer::parse(name)?], rest)
        }
        _ => (Renderer::ALL.to_vec(), arguments.as_slice()),
    };
    let filter = match rest {
        [] => "",
        [filter] if !filter.starts_with('-') => filter,
        _ => bail!("usage: cargo xtask gallery [FILTER] [--renderer NAME] [--validate]"),
    };
    ensure!(workspace.root.join(SCRIPT).is_file(), "{SCRIPT} is missing");

    let assembled = Assembled::prepare(workspace, Godot::find()?, "gallery")?;
    for renderer in renderers {
        let folder = workspace.target.join("gallery").join(renderer.name());
        if filter.is_empty() || !folder.is_dir() {
            files::empty_folder(&folder)?;
        }
        render(
            &assembled.project,
            (SCRIPT, "1280x720"),
            (renderer, validates),
            filter,
            &folder,
        )
        .context(renderer.name())?;
    }
    Ok(())
}

/// Renders the dock's pictures of the presets into the addon.
pub fn thumbnails(workspace: &Workspace, filter: &str) -> Result<()> {
    let assembled = Assembled::prepare(workspace, Godot::find()?, "gallery")?;
    let folder = workspace.root.join(ADDON).join("presets");
    let pictures = ("tests/gallery/thumbnails.gd", "512x288");
    render(
        &assembled.project,
        pictures,
        (Renderer::Compatibility, false),
        filter,
        &folder,
    )
}

const SCRIPT: &str = "tests/gallery/gallery.gd";

fn render(
    project: &Project,
    (script, window_size): (&str, &str),
    (renderer, validates): (Renderer, bool),
    filter: &str,
    folder: &Path,
) -> Result<()> {
    let start = SystemTime::now();
    project.run_cleanly(&ScriptRun {
        arguments: vec![
            format!("--out={}", folder.display()),
            format!("--filter={filter}"),
        ],
        variant: Variant {
            physics: None,
            renderer: Some(renderer),
        },
        window_size,
        limit: LONG_LIMIT,
        echo: true,
        validates,
        ..ScriptRun::new(script)
    })?;

    let mut count = 0;
    for picture in files::layout(folder, "")?.into_values() {
        count += usize::from(picture.metadata()?.modified()? >= start);
    }
    ensure!(count > 0, "the gallery saved no picture");
    println!("Saved {count} to {}", folder.display());
    Ok(())
}
