//! Finds the export templates that match an editor.

use std::env::consts::OS;
use std::path::PathBuf;

use anyhow::{Context, Result};

use super::godot::Godot;
use super::official;
use crate::library::godot_architecture;
use crate::workspace::env_path;

/// The template for `mode`, `debug` or `release`: beside the editor as Debian has it, else where
/// the editor installs it, else downloaded.
pub fn find(godot: &Godot, mode: &str) -> Result<PathBuf> {
    let architecture = godot_architecture();
    let name = match OS {
        "windows" => format!("windows_{mode}_{architecture}.exe"),
        "macos" => "macos.zip".to_owned(),
        _ => format!("linux_{mode}.{architecture}"),
    };
    let beside = godot
        .path
        .canonicalize()?
        .with_file_name(format!("godot-template-{mode}"));
    let installed = editor_data().map(|data| {
        data.join("export_templates")
            .join(godot.version.template_folder())
            .join(&name)
    });
    if let Some(found) = [beside]
        .into_iter()
        .chain(installed)
        .find(|path| path.is_file())
    {
        return Ok(found);
    }
    let release = godot.version.official_release().with_context(|| {
        format!(
            "Godot {} has no {mode} export template: install it with Editor > Manage Export Templates",
            godot.version
        )
    })?;
    Ok(official::templates(&release)?.join(name))
}

fn editor_data() -> Option<PathBuf> {
    Some(match OS {
        "windows" => env_path("APPDATA")?.join("Godot"),
        "macos" => env_path("HOME")?.join("Library/Application Support/Godot"),
        _ => env_path("XDG_DATA_HOME")
            .or_else(|| Some(env_path("HOME")?.join(".local/share")))?
            .join("godot"),
    })
}
