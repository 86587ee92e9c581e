//! gdlint and gdformat.

use std::path::PathBuf;

use anyhow::Result;

use super::python;

/// The path of `gdlint` or `gdformat`.
pub fn tool(name: &str) -> Result<PathBuf> {
    let packages = [format!("gdtoolkit=={VERSION}")];
    let folder = python::environment(&format!("gdtoolkit-{VERSION}"), &packages)?;
    Ok(python::program(&folder, name))
}

/// Pinned, because each release formats a little differently.
const VERSION: &str = "4.5.0";
