//! Ready-made settings, by name.

/// Each name, with what makes its settings.
pub struct Presets<T: 'static>(pub &'static [Preset<T>]);

type Preset<T> = (&'static str, fn() -> T);

impl<T> Presets<T> {
    pub fn names(&self) -> impl Iterator<Item = &'static str> + use<T> {
        self.0.iter().map(|(name, _)| *name)
    }

    /// The settings called `name`, in any letter case.
    pub fn find(&self, name: &str) -> Option<T> {
        let is_named = |(known, _): &&Preset<T>| known.eq_ignore_ascii_case(name.trim());
        self.0.iter().find(is_named).map(|(_, make)| make())
    }
}
