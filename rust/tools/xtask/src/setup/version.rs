//! What `godot --version` prints.

use std::fmt;

#[derive(Debug, Clone)]
pub struct Version {
    /// Such as `4.6.3.stable.official.7d41c59c4`.
    text: String,
    numbers: Vec<u32>,
}

impl Version {
    /// Finds the version among whatever else Godot or a wrapper script printed.
    pub fn parse(output: &str) -> Option<Self> {
        output.lines().map(str::trim).find_map(|line| {
            let numbers: Vec<u32> = line
                .split('.')
                .map_while(|part| part.parse().ok())
                .collect();
            let has_status = line.split('.').count() > numbers.len();
            let text = line.to_owned();
            (numbers.len() >= 2 && has_status).then_some(Self { text, numbers })
        })
    }

    pub fn is_supported(&self) -> bool {
        self.numbers[0] == 4 && self.numbers[1] >= 4
    }

    /// The folder that the editor installs its export templates in, such as `4.6.3.stable`.
    pub fn template_folder(&self) -> String {
        let count = self.numbers.len() + 1 + usize::from(self.text.contains(".mono."));
        self.text
            .split('.')
            .take(count)
            .collect::<Vec<_>>()
            .join(".")
    }

    /// The name of the release, such as `4.6.3-stable`, if this is a plain official build.
    pub fn official_release(&self) -> Option<String> {
        let (number, _) = self.text.split_once(".stable.official")?;
        Some(format!("{number}-stable"))
    }
}

impl fmt::Display for Version {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn version(text: &str) -> Version {
        Version::parse(text).unwrap()
    }

    #[test]
    fn support_starts_at_4_4() {
        assert!(version("4.4.stable.official.4c311cbee").is_supported());
        assert!(version("a warning\n4.10.1.rc2.custom_build\n").is_supported());
        assert!(!version("4.3.stable.official.77dcf97d8").is_supported());
        assert!(!version("3.5.2.stable").is_supported());
        assert!(Version::parse("true (GNU coreutils) 9.1\n4.4").is_none());
    }

    #[test]
    fn names_follow_the_version() {
        let official = version("4.4.1.stable.official.49a5bc7b6");
        assert_eq!(official.template_folder(), "4.4.1.stable");
        assert_eq!(official.official_release().unwrap(), "4.4.1-stable");
        let mono = version("4.5.stable.mono.official.876b29033");
        assert_eq!(mono.template_folder(), "4.5.stable.mono");
        assert_eq!(mono.official_release(), None);
    }
}
