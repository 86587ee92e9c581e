//! Has Khronos's validator judge each .glb file that a test leaves in its scratch folder.

use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::engine::log;
use crate::setup::gltf_validator;
use crate::{files, process};

/// Fails on any error or warning. `None` if `folder` holds no such file.
pub fn validate(folder: &Path) -> Option<Result<()>> {
    let mut names = match files::list(folder) {
        Ok(names) => names,
        Err(error) => return Some(Err(error)),
    };
    names.retain(|name| name.to_lowercase().ends_with(".glb"));
    (!names.is_empty()).then(|| log::require_none(&complaints(folder, &names)?))
}

/// Prints the first error or warning of each kind in each file.
const SCRIPT: &str = r#"
const [validator, ...names] = process.argv.slice(1);
for (const name of names) {
    const bytes = new Uint8Array(require("fs").readFileSync(name));
    require(validator).validateBytes(bytes, { format: "glb", maxIssues: 0 }).then(report => {
        const codes = new Set();
        for (const { severity, code, pointer, message } of report.issues.messages) {
            if (severity < 2 && !codes.has(code)) {
                codes.add(code);
                console.log(`${name}: ${code} at ${pointer || "the container"}: ${message}`);
            }
        }
    }, error => console.log(`${name}: ${error}`));
}
"#;

fn complaints(folder: &Path, names: &[String]) -> Result<Vec<String>> {
    let validator = gltf_validator::module()?;
    let mut node = Command::new("node");
    node.current_dir(folder).args(["--eval", SCRIPT]);
    let report = process::output(node.arg(validator).args(names))?;
    Ok(report.lines().map(str::to_owned).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chunk_that_is_not_padded_is_a_complaint() {
        let folder = std::env::temp_dir().join(format!("xtask-gltf-{}", std::process::id()));
        let outcome = |padding: &str| {
            let json = format!(r#"{{"asset":{{"version":"2.0"}}}}{padding}"#);
            let [all, text] = [20, 0].map(|more| (json.len() as u32 + more).to_le_bytes());
            let parts = [b"glTF\x02\0\0\0", &all[..], &text, b"JSON", json.as_bytes()];
            files::write(&folder.join("test/a.glb"), parts.concat()).unwrap();
            validate(&folder)
                .unwrap()
                .map_err(|error| error.to_string())
        };
        assert_eq!(outcome(" "), Ok(()));
        assert!(outcome("").unwrap_err().contains("UNALIGNED"));
        files::remove(&folder).unwrap();
    }
}
