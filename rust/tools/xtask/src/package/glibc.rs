//! Checks that a Linux library loads on old distributions.

use anyhow::{Result, ensure};
use object::read::elf::{ElfFile64, Sym};
use object::{Endianness, elf};

/// That of Debian 10 and RHEL 8.
const OLDEST: [u32; 2] = [2, 28];

pub fn oldest() -> String {
    format!("{}.{}", OLDEST[0], OLDEST[1])
}

pub fn check(library: &[u8]) -> Result<()> {
    let mut missing = needs(library)?;
    missing.retain(|need| !is_met(need));
    ensure!(
        missing.is_empty(),
        "it needs what glibc {} lacks: {}",
        oldest(),
        missing.join(", ")
    );
    Ok(())
}

/// The versions that the loader will ask for, and the names of symbols that are wanted in no
/// version. A linker leaves a symbol so when the C library that it was given does not have it.
fn needs(library: &[u8]) -> Result<Vec<String>> {
    let file = ElfFile64::<Endianness>::parse(library)?;
    let (endian, sections) = (file.endian(), file.elf_section_table());
    let mut needs = Vec::new();
    if let Some((mut libraries, names)) = sections.gnu_verneed(endian, library)? {
        let names = sections.strings(endian, library, names)?;
        while let Some((_, mut versions)) = libraries.next()? {
            while let Some(version) = versions.next()? {
                needs.push(version.name(endian, names)?);
            }
        }
    }
    let versions = sections.versions(endian, library)?.unwrap_or_default();
    let symbols = file.elf_dynamic_symbol_table();
    for (index, symbol) in symbols.enumerate() {
        let is_required = symbol.is_undefined(endian) && symbol.st_bind() == elf::STB_GLOBAL;
        if is_required
            && versions
                .version(versions.version_index(endian, index).index())?
                .is_none()
        {
            needs.push(symbols.symbol_name(endian, symbol)?);
        }
    }
    let texts = needs.into_iter().map(String::from_utf8_lossy);
    Ok(texts.map(String::from).collect())
}

fn is_met(need: &str) -> bool {
    let Some(version) = need.strip_prefix("GLIBC_") else {
        return false;
    };
    let numbers: Result<Vec<u32>, _> = version.split('.').map(str::parse).collect();
    numbers.is_ok_and(|numbers| numbers[..] <= OLDEST[..])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn versions_are_compared_as_numbers() {
        for need in ["GLIBC_2.2.5", "GLIBC_2.9", "GLIBC_2.28"] {
            assert!(is_met(need), "{need}");
        }
        for need in [
            "GLIBC_2.29",
            "GLIBC_2.100",
            "GLIBC_ABI_DT_RELR",
            "GCC_3.0",
            "strlcpy",
        ] {
            assert!(!is_met(need), "{need}");
        }
    }

    #[test]
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    fn a_program_from_the_system_linker_is_refused() -> Result<()> {
        let program = crate::files::read(&std::env::current_exe()?)?;
        assert!(needs(&program)?.iter().any(|need| is_met(need)));
        // It unwinds with libgcc_s, whatever its glibc.
        assert!(check(&program).unwrap_err().to_string().contains("GCC_3.0"));
        assert!(check(b"not a library").is_err());
        Ok(())
    }
}
