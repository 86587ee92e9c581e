//! `cargo xtask package`.

use anyhow::Result;

use crate::package::{Options, Package};
use crate::workspace::Workspace;

pub fn run(workspace: &Workspace, arguments: &[&str]) -> Result<()> {
    let name = concat!("worldloom-", env!("CARGO_PKG_VERSION"), ".zip");
    let zip = workspace.root.join("dist").join(name);
    Package::build(workspace, &Options::parse(arguments)?)?.write_zip(&zip)?;
    println!("Wrote {}", zip.display());
    Ok(())
}
