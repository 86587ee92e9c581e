//! Listing, copying and locking files.

use std::collections::BTreeMap;
use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

/// Source files by the `/`-separated name that each gets in a folder or an archive.
pub type Layout = BTreeMap<String, PathBuf>;

/// The bytes of files, by the same kind of name.
pub type Contents = BTreeMap<String, Vec<u8>>;

/// The sorted, `/`-separated names of all files under `folder`, less hidden files and folders.
/// A missing folder is empty.
pub fn list(folder: &Path) -> Result<Vec<String>> {
    let mut names = Vec::new();
    if !folder.is_dir() {
        return Ok(names);
    }
    for entry in fs::read_dir(folder).with_context(|| cannot("list", folder))? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with('.') && name != ".gdignore" {
            continue;
        }
        let path = entry.path();
        if path.is_dir() {
            names.extend(list(&path)?.iter().map(|inner| format!("{name}/{inner}")));
        } else if path.is_file() {
            names.push(name);
        }
    }
    names.sort();
    Ok(names)
}

/// The files under `folder`, each name preceded by `prefix`.
pub fn layout(folder: &Path, prefix: &str) -> Result<Layout> {
    let names = list(folder)?.into_iter();
    Ok(names
        .map(|name| (format!("{prefix}{name}"), folder.join(name)))
        .collect())
}

/// Makes `folder` hold `layout`, keeping the files that Godot writes beside those.
pub fn mirror(layout: &Layout, folder: &Path) -> Result<()> {
    for name in list(folder)? {
        let described = name.strip_suffix(".uid").or(name.strip_suffix(".import"));
        if !layout.contains_key(&name) && !described.is_some_and(|it| layout.contains_key(it)) {
            remove(&folder.join(name))?;
        }
    }
    for (name, source) in layout {
        write(&folder.join(name), read(source)?)?;
    }
    Ok(())
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).with_context(|| cannot("read", path))
}

pub fn read_text(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| cannot("read", path))
}

/// Leaves an identical file alone. Otherwise writes beside it and renames, because overwriting
/// a loaded library crashes the editor.
pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    let contents = contents.as_ref();
    if fs::read(path).is_ok_and(|old| old == contents) {
        return Ok(());
    }
    create_parent(path)?;
    let partial = hidden_beside(path, &format!("partial-{}", std::process::id()));
    let written = fs::write(&partial, contents).and_then(|()| replace(&partial, path));
    if written.is_err() {
        let _ = fs::remove_file(&partial);
    }
    written.with_context(|| cannot("write", path))
}

/// Windows lets a loaded library be renamed, but neither replaced nor removed.
fn replace(new: &Path, path: &Path) -> io::Result<()> {
    let aside = hidden_beside(path, "old");
    let _ = fs::remove_file(&aside);
    match fs::rename(new, path) {
        Err(_) if cfg!(windows) && path.is_file() => {
            fs::rename(path, &aside)?;
            fs::rename(new, path).inspect_err(|_| drop(fs::rename(&aside, path)))
        }
        result => result,
    }
}

fn hidden_beside(path: &Path, ending: &str) -> PathBuf {
    let name = path.file_name().unwrap_or_default().display();
    path.with_file_name(format!(".{name}.{ending}"))
}

/// Removes a file, a link or a whole folder, if it is there.
pub fn remove(path: &Path) -> Result<()> {
    match fs::symlink_metadata(path) {
        Ok(metadata) if metadata.is_file() => fs::remove_file(path),
        Ok(_) => fs::remove_dir_all(path),
        Err(_) => Ok(()),
    }
    .with_context(|| cannot("remove", path))
}

pub fn empty_folder(path: &Path) -> Result<()> {
    remove(path)?;
    fs::create_dir_all(path).with_context(|| cannot("create", path))
}

pub fn create_parent(path: &Path) -> Result<()> {
    let parent = path.parent().unwrap_or(path);
    fs::create_dir_all(parent).with_context(|| cannot("create", parent))
}

/// Keeps other xtask processes out of `folder` until the result is dropped.
pub fn lock(folder: &Path) -> Result<File> {
    let path = folder.with_added_extension("lock");
    create_parent(&path)?;
    let file = File::create(&path).with_context(|| cannot("create", &path))?;
    if let Err(TryLockError::WouldBlock) = file.try_lock() {
        eprintln!("Waiting for another xtask to leave {}", folder.display());
        file.lock().with_context(|| cannot("lock", &path))?;
    }
    Ok(file)
}

/// A folder in the system's temporary folder, removed when dropped.
pub struct TemporaryFolder(pub PathBuf);

impl TemporaryFolder {
    pub fn new(purpose: &str) -> Result<Self> {
        let name = format!("worldloom-{purpose}-{}", std::process::id());
        let path = std::env::temp_dir().join(name);
        remove(&path)?;
        fs::create_dir(&path).with_context(|| cannot("create", &path))?;
        Ok(Self(path))
    }
}

impl Drop for TemporaryFolder {
    fn drop(&mut self) {
        let _ = remove(&self.0);
    }
}

fn cannot(action: &str, path: &Path) -> String {
    format!("cannot {action} {}", path.display())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mirror_drops_stale_files_and_keeps_what_godot_wrote() -> Result<()> {
        let folder = TemporaryFolder::new("mirror")?;
        let (from, to) = (folder.0.join("from"), folder.0.join("to"));
        write(&from.join("a/kept.gd"), "new")?;
        for name in [
            "a/kept.gd",
            "a/kept.gd.uid",
            "old.gd",
            "old.gd.uid",
            ".godot/cache",
        ] {
            write(&to.join(name), "old")?;
        }
        mirror(&layout(&from, "")?, &to)?;
        assert_eq!(list(&to)?, ["a/kept.gd", "a/kept.gd.uid"]);
        assert_eq!(read_text(&to.join("a/kept.gd"))?, "new");
        assert!(to.join(".godot/cache").exists());
        Ok(())
    }
}
