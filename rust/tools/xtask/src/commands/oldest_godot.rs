//! Finds uses of what Godot gained after the oldest version that is supported.
//!
//! Rust is compiled against that version. Scripts, scenes and calls by name are not, so they are
//! searched for the names that only newer versions have. A name that some other class had before is
//! noticed only where it follows its class, as in `OS.name`.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use serde_json::Value;

use super::bindings::{VERSION, whole_api};
use crate::files;
use crate::workspace::{ADDON, DEMO, Workspace};

const NEWEST: &str = "4.6";
/// GDScript's own additions.
const NEW_SYNTAX: [&str; 1] = ["@abstract"];

type Names = BTreeSet<String>;

pub fn check(workspace: &Workspace) -> Result<()> {
    let mut new = &names(&whole_api(workspace, NEWEST)?) - &names(&whole_api(workspace, VERSION)?);
    new.extend(NEW_SYNTAX.map(String::from));
    let mut sources = Vec::new();
    for (folder, ending) in [
        (ADDON, ".gd"),
        (ADDON, ".tscn"),
        (DEMO, ".gd"),
        (DEMO, ".tscn"),
        ("rust/godot/src", ".rs"),
    ] {
        for path in workspace.find(folder, ending)? {
            sources.push((files::read_text(&workspace.root.join(&path))?, path));
        }
    }
    let own = files::read_text(&workspace.root.join("tests/api/released.txt"))?;
    let declared = sources.iter().flat_map(|(text, _)| declared_in(text));
    for name in declared.chain(words(&own)) {
        new.remove(name);
    }
    let mut found = Vec::new();
    for (text, path) in &sources {
        let uses = uses_in(text, path.ends_with(".rs"), &new).into_iter();
        found.extend(uses.map(|(line, name)| format!("{path}:{line}: {name}")));
    }
    ensure!(
        found.is_empty(),
        "Godot {VERSION} lacks:\n{}",
        found.join("\n")
    );
    Ok(())
}

/// Each class, member and constant, both alone and after its class.
fn names(api: &Value) -> Names {
    fn add(value: &Value, class: Option<&str>, names: &mut Names) {
        let name = value["name"].as_str();
        names.extend(name.map(String::from));
        names.extend(
            class
                .zip(name)
                .map(|(class, name)| format!("{class}.{name}")),
        );
        let lists = value.as_object().into_iter().flatten();
        for (_, list) in lists.filter(|(key, _)| *key != "arguments") {
            for member in list.as_array().into_iter().flatten() {
                add(member, class.or(name), names);
            }
        }
    }
    let mut names = Names::new();
    add(api, None, &mut names);
    names
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|it: char| !it.is_alphanumeric() && !"_@".contains(it));
    words.filter(|word| !word.is_empty())
}

/// The names that a script gives to things of its own.
fn declared_in(text: &str) -> Vec<&str> {
    let words = Vec::from_iter(words(text));
    let pairs = words
        .windows(2)
        .filter(|pair| ["var", "const", "signal", "for", "func"].contains(&pair[0]));
    let parameters = text
        .lines()
        .filter(|line| line.contains("func"))
        .flat_map(|line| line.split(':'));
    let parameters = parameters.filter_map(|before| self::words(before).last());
    // A function that starts with an underscore may override one of the engine's.
    let declared = pairs
        .filter(|pair| pair[0] != "func" || !pair[1].starts_with('_'))
        .map(|pair| pair[1]);
    declared
        .chain(parameters.filter(|name| !name.starts_with(char::is_uppercase)))
        .collect()
}

/// A script uses names outside its strings, and Rust only in the strings that it calls.
fn uses_in(text: &str, is_rust: bool, new: &Names) -> Vec<(usize, String)> {
    let mut found = Vec::new();
    for (line, number) in text.lines().zip(1..) {
        let parts = Vec::from_iter(line.split('"'));
        let code = match is_rust {
            true => (parts
                .windows(2)
                .filter(|it| it[0].ends_with("call("))
                .map(|it| it[1]))
            .collect::<Vec<_>>(),
            false => parts.iter().copied().step_by(2).collect(),
        };
        let code = code.join(" ");
        let code = code.split('#').next().unwrap_or_default();
        let paths = code.split(|it: char| !it.is_alphanumeric() && !"_.".contains(it));
        let used = words(code).chain(paths).filter(|name| new.contains(*name));
        found.extend(
            BTreeSet::from_iter(used)
                .into_iter()
                .map(|name| (number, name.to_owned())),
        );
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_came_with_later_versions_is_found() -> Result<()> {
        let workspace = Workspace::locate()?;
        let new =
            &names(&whole_api(&workspace, NEWEST)?) - &names(&whole_api(&workspace, VERSION)?);
        let script = "agent.path_search_max_polygons = 0\nvar box := FoldableContainer.new()\n\
            agent.set(&\"path_search_max_polygons\", 0)  # FoldableContainer\nagent.radius = 1";
        let lines = Vec::from_iter(uses_in(script, false, &new).iter().map(|it| it.0));
        assert_eq!(lines, [1, 2]);
        assert_eq!(
            uses_in("it.call(\"get_orphan_node_ids\", &[])", true, &new).len(),
            1
        );
        Ok(())
    }
}
