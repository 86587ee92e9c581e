//! `cargo xtask bindings`: cuts the description of Godot's API down to the classes in use.
//!
//! godot-rust would otherwise compile all of the engine's thousand classes, which takes minutes.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::workspace::Workspace;
use crate::{files, process};

const FILE: &str = "rust/godot/api/extension_api.json";
/// The oldest Godot that the libraries run in.
pub const VERSION: &str = "4.4";
/// godot-rust's own code names these.
const ALWAYS: &str = "ClassDB EditorPlugin Engine FileAccess GDScript MultiplayerAPI MultiplayerPeer \
    Node2D Node3D OS PackedScene ResourceLoader ResourceSaver SceneTree ScriptExtension \
    ScriptLanguageExtension TextServer Time Window";
/// The library calls methods with these in their signatures, and never names them.
const UNNAMED: &str = "Camera2D PhysicsDirectSpaceState3D Skin SubViewport World3D";

/// Games trim their export templates of these, and the library would not start without them.
const OPTIONAL_METHODS: [&str; 2] = ["is_using_xr", "set_use_xr"];

pub fn run(workspace: &Workspace) -> Result<()> {
    if check(workspace).is_err() {
        files::write(&workspace.root.join(FILE), trimmed(workspace)?)?;
        // Cargo does not watch the file.
        const PACKAGES: [&str; 4] = ["-p", "godot-ffi", "-p", "godot-core"];
        for profile in ["dev", "release"] {
            let mut clean = workspace.cargo(&["clean", "--profile", profile]);
            process::run(clean.args(PACKAGES))?;
        }
        for folder in std::fs::read_dir(&workspace.target)? {
            let triple = folder?.file_name().display().to_string();
            if triple.matches('-').count() >= 2 {
                let mut clean = workspace.cargo(&["clean", "--release", "--target", &triple]);
                process::run(clean.args(PACKAGES))?;
            }
        }
    }
    Ok(())
}

pub fn check(workspace: &Workspace) -> Result<()> {
    let present = files::read_text(&workspace.root.join(FILE))?.replace("\r\n", "\n");
    let is_fresh = present == trimmed(workspace)?;
    ensure!(
        is_fresh,
        "{FILE} is out of date: run `cargo xtask bindings`"
    );
    Ok(())
}

fn trimmed(workspace: &Workspace) -> Result<String> {
    let mut api = whole_api(workspace, VERSION)?;
    let mut used = BTreeSet::from_iter(
        ALWAYS
            .split(' ')
            .chain(UNNAMED.split(' '))
            .map(str::to_owned),
    );
    for file in workspace.find("rust/godot/src", ".rs")? {
        used.extend(classes_named(&files::read_text(
            &workspace.root.join(file),
        )?));
    }
    keep_classes(&mut api, &used)?;
    remove_descriptions(&mut api);
    // A line for each class keeps differences readable.
    Ok(api
        .to_string()
        .replace(",\"is_refcounted\"", "\n,\"is_refcounted\"")
        + "\n")
}

/// From the crate in which godot-rust keeps it.
pub fn whole_api(workspace: &Workspace, version: &str) -> Result<Value> {
    let metadata = process::output(&mut workspace.cargo(&["metadata", "--format-version=1"]))?;
    let metadata: Value = serde_json::from_str(&metadata)?;
    let mut packages = metadata["packages"].as_array().into_iter().flatten();
    let package = packages.find(|package| package["name"] == "gdextension-api");
    let manifest = package.and_then(|package| package["manifest_path"].as_str());
    let manifest = Path::new(manifest.context("the crate gdextension-api is missing")?);
    let path = manifest.with_file_name(format!("src/{version}/extension_api.json"));
    Ok(serde_json::from_str(&files::read_text(&path)?)?)
}

/// Each name that follows `classes::`, in the spelling of [`key`].
fn classes_named(source: &str) -> Vec<String> {
    let is_in_path = |letter: char| letter.is_alphanumeric() || "_:".contains(letter);
    let paths = source.split("godot::classes::").skip(1).map(|rest| {
        let end = match rest.starts_with('{') {
            true => rest.find(';'),
            false => rest.find(|letter| !is_in_path(letter)),
        };
        &rest[..end.unwrap_or(rest.len())]
    });
    let words = paths.flat_map(|path| path.split(|it: char| !it.is_alphanumeric() && it != '_'));
    words.filter(|word| !word.is_empty()).map(key).collect()
}

/// Rust writes `ClassDB` as `ClassDb`, and its module as `class_db`.
fn key(name: &str) -> String {
    name.replace('_', "").to_lowercase()
}

/// Keeps the `used` classes with their ancestors, and the members that name no other class.
fn keep_classes(api: &mut Value, used: &BTreeSet<String>) -> Result<()> {
    let classes = api["classes"].as_array_mut().context("it has no classes")?;
    let name_of = |class: &Value| class["name"].as_str().unwrap_or_default().to_owned();
    let mut dropped = BTreeSet::from_iter(classes.iter().map(name_of));
    for class in classes.iter() {
        let is_used = used.iter().any(|it| key(it) == key(&name_of(class)));
        let mut next = Some(class).filter(|_| is_used);
        while let Some(kept) = next {
            dropped.remove(&name_of(kept));
            next = classes.iter().find(|it| it["name"] == kept["inherits"]);
        }
    }
    classes.retain(|class| !dropped.contains(&name_of(class)));
    for class in classes.iter_mut().filter_map(Value::as_object_mut) {
        // godot-rust makes no use of them.
        class.remove("properties");
        for kind in ["methods", "signals"] {
            if let Some(Value::Array(members)) = class.get_mut(kind) {
                members.retain(|member| !names_any(member, &dropped));
                members.retain(|member| OPTIONAL_METHODS.iter().all(|it| member["name"] != *it));
            }
        }
    }
    for kind in ["singletons", "native_structures"] {
        if let Some(items) = api[kind].as_array_mut() {
            items.retain(|item| !names_any(item, &dropped));
        }
    }
    Ok(())
}

fn names_any(value: &Value, classes: &BTreeSet<String>) -> bool {
    match value {
        Value::Array(items) => items.iter().any(|item| names_any(item, classes)),
        Value::Object(fields) => fields.iter().any(|(key, value)| match value.as_str() {
            Some(text) if key == "type" || key == "format" => {
                let mut words = text.split(|it: char| !it.is_alphanumeric());
                words.any(|word| classes.contains(word))
            }
            _ => names_any(value, classes),
        }),
        _ => false,
    }
}

fn remove_descriptions(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(remove_descriptions),
        Value::Object(fields) => {
            fields.retain(|key, _| !key.ends_with("description"));
            fields.values_mut().for_each(remove_descriptions);
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_class_keeps_its_ancestors_and_loses_members_that_name_others() -> Result<()> {
        let returning = |kind: &str| json!({"return_value": {"type": kind}});
        let methods = ["int", "enum::Tree.Mode", "typedarray::Node"].map(returning);
        let mut api = json!({"classes": [
            {"name": "Node"},
            {"name": "Tree", "inherits": "Node"},
            {"name": "GLTFNode", "inherits": "Node", "methods": methods},
        ]});
        let used = classes_named("use godot::classes::{\n GltfNode };\nstruct Tree;");
        keep_classes(&mut api, &used.into_iter().collect())?;
        let kept = json!([
            {"name": "Node"},
            {"name": "GLTFNode", "inherits": "Node", "methods": [methods[0], methods[2]]},
        ]);
        assert_eq!(api["classes"], kept);
        Ok(())
    }
}
