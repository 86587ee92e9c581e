//! `cargo xtask package`.

use std::path::Path;

use anyhow::Result;

use crate::library::Library;
use crate::workspace::{ADDON, Workspace};
use crate::{archive, files};

pub fn run(workspace: &Workspace) -> Result<()> {
    let name = concat!("worldloom-", env!("CARGO_PKG_VERSION"), ".zip");
    let zip = workspace.root.join("dist").join(name);
    write_zip(workspace, &zip)?;
    println!("Wrote {}", zip.display());
    Ok(())
}

pub fn write_zip(workspace: &Workspace, zip: &Path) -> Result<()> {
    let mut layout = files::layout(&workspace.root.join(ADDON), &format!("{ADDON}/"))?;
    // Whatever else lies in bin/ was not built from this source.
    layout.retain(|name, _| !name.starts_with(&format!("{ADDON}/bin/")));
    for library in [Library::Editor, Library::Game] {
        library.build(workspace)?;
        let path = library.path(workspace)?;
        layout.insert(path.clone(), workspace.root.join(path));
    }
    layout.insert(format!("{ADDON}/LICENSE"), workspace.root.join("LICENSE"));
    archive::pack(&layout, zip)
}
