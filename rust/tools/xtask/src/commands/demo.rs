//! `cargo xtask demo`.

use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use super::build;
use crate::engine::display::Display;
use crate::engine::project::{Project, watch_cleanly};
use crate::setup::godot::Godot;
use crate::workspace::{DEMO, Workspace};
use crate::{files, process};

pub fn run(workspace: &Workspace, arguments: &[&str]) -> Result<()> {
    let folder = workspace.root.join(DEMO);
    ensure!(
        folder.join("project.godot").is_file(),
        "{DEMO}/project.godot is missing"
    );
    let project = Project {
        godot: Godot::find()?,
        folder,
        home: workspace.scratch("demo/home"),
    };
    build::run(workspace)?;
    project.import()?;

    let (for_godot, for_demo) = match arguments.iter().position(|&argument| argument == "--") {
        Some(divider) => (&arguments[..divider], &arguments[divider + 1..]),
        None => (&[][..], arguments),
    };
    let (chosen_pictures, for_demo): (Vec<&str>, Vec<&str>) = for_demo
        .iter()
        .partition(|argument| argument.starts_with(SCREENSHOT));
    let picture = match chosen_pictures.last() {
        Some(argument) => std::path::absolute(&argument[SCREENSHOT.len()..])?,
        None if Display::is_present() => return play(&project, for_godot, &for_demo),
        None => workspace.target.join("demo.png"),
    };
    take_picture(&project, for_godot, &for_demo, picture)
}

const SCREENSHOT: &str = "--screenshot=";
/// Each extension, and how such a file starts.
const FORMATS: [(&str, &[u8]); 3] = [("png", b"\x89PNG"), ("jpg", b"\xff\xd8"), ("webp", b"RIFF")];
/// Software rendering is slow.
const PICTURE_LIMIT: Duration = Duration::from_secs(600);

fn play(project: &Project, for_godot: &[&str], for_demo: &[&str]) -> Result<()> {
    let mut command = Command::new(&project.godot.path);
    command.arg("--path").arg(&project.folder);
    process::run(command.args(for_godot).arg("--").args(for_demo))
}

fn take_picture(
    project: &Project,
    for_godot: &[&str],
    for_demo: &[&str],
    picture: PathBuf,
) -> Result<()> {
    let extension = picture.extension().unwrap_or_default();
    let (_, signature) = FORMATS
        .iter()
        .find(|(name, _)| extension == *name)
        .with_context(|| format!("{SCREENSHOT} takes a .png, .jpg or .webp path"))?;
    files::create_parent(&picture)?;
    if picture.is_file() {
        files::remove(&picture)?;
    }
    let mut command = project.command();
    let _display = Display::attach(&mut command, "1280x720")?;
    command.args(for_godot).arg("--").args(for_demo);
    command.arg(format!("{SCREENSHOT}{}", picture.display()));
    watch_cleanly(command, PICTURE_LIMIT, true).context("the demo failed")?;

    let bytes = files::read(&picture).context("the demo saved no picture")?;
    ensure!(
        bytes.starts_with(signature),
        "{} is not a picture",
        picture.display()
    );
    println!("Saved a picture of the demo to {}", picture.display());
    Ok(())
}
