//! Checks that a Windows library loads on a bare Windows 10.

use anyhow::{Result, ensure};
use object::Object;
use object::read::pe::PeFile64;

use super::ENTRY_SYMBOL;

/// Every Windows 10 has these, and the sets whose names start with `api-ms-win-`.
const SYSTEM: &str = "advapi32 bcrypt bcryptprimitives dbghelp kernel32 msvcrt ntdll oleaut32 ucrtbase userenv ws2_32";

pub fn check(library: &[u8]) -> Result<()> {
    let file = PeFile64::parse(library)?;
    let name = |bytes| String::from_utf8_lossy(bytes).to_lowercase();
    let mut missing = Vec::new();
    for import in file.imports()? {
        missing.push(name(import?.library()));
    }
    missing.retain(|name| !is_in_windows(name));
    missing.dedup();
    ensure!(
        missing.is_empty(),
        "it needs what Windows 10 lacks: {}",
        missing.join(", ")
    );
    let table = file.export_table()?;
    let names = table.iter().flat_map(|table| {
        table
            .name_iter()
            .map(|(name, _)| table.name_from_pointer(name))
    });
    let has_entry = names.flatten().any(|name| name == ENTRY_SYMBOL.as_bytes());
    ensure!(has_entry, "it does not export {ENTRY_SYMBOL}");
    Ok(())
}

fn is_in_windows(name: &str) -> bool {
    name.starts_with("api-ms-win-")
        || SYSTEM
            .split(' ')
            .any(|known| name.strip_suffix(".dll") == Some(known))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_runtimes_of_compilers_are_not_part_of_windows() {
        assert!(is_in_windows("kernel32.dll") && is_in_windows("api-ms-win-core-synch-l1-2-0.dll"));
        for name in [
            "libgcc_s_seh-1.dll",
            "libwinpthread-1.dll",
            "vcruntime140.dll",
        ] {
            assert!(!is_in_windows(name), "{name}");
        }
        assert!(check(b"not a library").is_err());
    }
}
