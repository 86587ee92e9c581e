//! `cargo xtask install`.

use std::path::Path;

use anyhow::{Result, bail};

use crate::package::install::Destination;
use crate::package::{Options, Package};
use crate::workspace::Workspace;

pub fn run(workspace: &Workspace, arguments: &[&str]) -> Result<()> {
    let (project, options) = match arguments {
        [project, rest @ ..] if !project.starts_with("--") => (project, Options::parse(rest)?),
        _ => bail!(
            "usage: cargo xtask install PROJECT [--all] [--target TRIPLE]... [--merge ZIP]..."
        ),
    };
    let destination = Destination::open(Path::new(project))?;
    for name in destination.install(&Package::build(workspace, &options)?)? {
        println!("Removed {name}, which this package does not have");
    }
    println!(
        "Installed Worldloom in {}. If the project is open, reload it.",
        destination.addon().display()
    );
    Ok(())
}
