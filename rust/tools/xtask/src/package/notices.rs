//! The third-party notices: each crate that is linked into the libraries, with its licence.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use spdx::{Expression, LicenseId, ParseMode};

use super::target::Target;
use crate::workspace::Workspace;
use crate::{files, process};

pub fn text(workspace: &Workspace, targets: &[Target]) -> Result<String> {
    let mut table = String::from("| crate | licence | source code |\n|---|---|---|\n");
    // Many crates carry the same text, wrapped in different ways.
    let mut texts: BTreeMap<String, (Vec<String>, String)> = BTreeMap::new();
    for package in linked_packages(workspace, targets)? {
        let field = |name: &str| package[name].as_str().unwrap_or_default();
        let title = format!("{} {}", field("name"), field("version"));
        let licences = accepted(field("license")).with_context(|| title.clone())?;
        table += &format!(
            "| {title} | {} | {} |\n",
            field("license"),
            field("repository")
        );

        let mut own = licence_files(&Path::new(field("manifest_path")).with_file_name(""))?;
        if own.is_empty() {
            own.extend(licences.iter().map(|licence| licence.text().to_owned()));
        }
        for text in own {
            let words = text.split_whitespace().collect();
            let (users, _) = texts.entry(words).or_insert((Vec::new(), text));
            if !users.contains(&title) {
                users.push(title.clone());
            }
        }
    }
    let mut sections: Vec<_> = texts.into_values().collect();
    sections.sort();
    let sections = sections.iter().map(|(users, text)| {
        let text = text.trim_matches('\n');
        format!("\n### {}\n\n````text\n{text}\n````\n", users.join(", "))
    });
    let sections: String = sections.collect();
    Ok(format!("{INTRODUCTION}\n{table}\n## Licence texts\n{sections}").replace('\r', ""))
}

const INTRODUCTION: &str = include_str!("text/notices.md");

/// Licences that let a closed game ship the library. Notices are all that they ask of it.
const ACCEPTED: [&str; 10] = [
    "0BSD",
    "Apache-2.0",
    "BSD-2-Clause",
    "BSD-3-Clause",
    "ISC",
    "MIT",
    "MPL-2.0",
    "Unicode-3.0",
    "Unlicense",
    "Zlib",
];

/// The accepted licences of an SPDX expression, which they must satisfy.
fn accepted(expression: &str) -> Result<Vec<LicenseId>> {
    let parsed = Expression::parse_mode(expression, ParseMode::LAX)
        .with_context(|| format!("its licence `{expression}` is unknown"))?;
    let accept =
        |wanted: &spdx::LicenseReq| wanted.license.id().filter(|id| ACCEPTED.contains(&id.name));
    ensure!(
        parsed.evaluate(|wanted| accept(wanted).is_some()),
        "its licence `{expression}` is not among {}",
        ACCEPTED.join(", ")
    );
    Ok(parsed
        .requirements()
        .filter_map(|it| accept(&it.req))
        .collect())
}

/// Their entries in `cargo metadata`. That joins the features of the whole workspace and of build
/// scripts, so `cargo tree` chooses among them.
fn linked_packages(workspace: &Workspace, targets: &[Target]) -> Result<Vec<Value>> {
    let mut tree = workspace.cargo(&["tree", "--package", "worldloom", "--all-features"]);
    tree.args([
        "--edges",
        "normal,no-proc-macro",
        "--prefix",
        "none",
        "--color",
        "never",
    ]);
    let mut metadata = workspace.cargo(&["metadata", "--format-version", "1", "--all-features"]);
    for target in targets {
        tree.args(["--target", target.triple]);
        metadata.args(["--filter-platform", target.triple]);
    }
    let tree = process::output(&mut tree)?;
    let linked = tree.lines().filter_map(|line| {
        let (name, rest) = line.split_once(" v")?;
        Some((name, rest.split(' ').next()?))
    });
    let metadata: Value = serde_json::from_str(&process::output(&mut metadata)?)?;
    let packages = metadata["packages"]
        .as_array()
        .context("cargo metadata lists no packages")?;

    let mut found = Vec::new();
    for (name, version) in linked.collect::<BTreeSet<_>>() {
        let package = packages
            .iter()
            .find(|it| it["name"] == name && it["version"] == version);
        let package = package.with_context(|| format!("cargo metadata lacks {name} {version}"))?;
        let is_ours = package["source"].is_null();
        found.extend((!is_ours).then(|| package.clone()));
    }
    Ok(found)
}

fn licence_files(folder: &Path) -> Result<Vec<String>> {
    let starts = ["licen", "unlicen", "copying", "copyright", "notice"];
    let mut texts = Vec::new();
    for (name, path) in files::layout(folder, "")? {
        if starts
            .iter()
            .any(|start| name.to_lowercase().starts_with(start))
        {
            texts.push(String::from_utf8_lossy(&files::read(&path)?).into_owned());
        }
    }
    Ok(texts)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn copyleft_and_unknown_licences_are_refused() {
        for expression in ["MIT/Apache-2.0", "MIT OR GPL-3.0-only", "MPL-2.0 AND Zlib"] {
            assert!(accepted(expression).is_ok(), "{expression}");
        }
        for expression in [
            "GPL-2.0",
            "LGPL-3.0-only",
            "MIT AND GPL-3.0-only",
            "Mine",
            "",
        ] {
            assert!(accepted(expression).is_err(), "{expression}");
        }
    }

    #[test]
    fn linked_crates_are_listed_and_tools_are_not() -> Result<()> {
        let text = text(&Workspace::locate()?, &[Target::host()?])?;
        for linked in ["godot-core", "libsqlite3-sys", "rayon"] {
            assert!(text.contains(&format!("\n| {linked} ")), "{linked}");
        }
        for other in ["cc", "syn", "proptest", "zip", "worldloom-noise"] {
            assert!(!text.contains(&format!("\n| {other} ")), "{other}");
        }
        // godot-rust's crates carry no licence file, and rusqlite's does.
        assert!(text.contains("Mozilla Public License Version 2.0"));
        assert!(text.contains("The rusqlite developers"));
        Ok(())
    }
}
