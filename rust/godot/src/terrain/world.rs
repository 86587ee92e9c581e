//! The last good world of a generator, kept in step with its properties.

use std::sync::Arc;

use worldloom_settings::Problem;
use worldloom_terrain::Terrain;
use worldloom_terrain::settings::{DisplaySettings, GeneratorSettings};

use crate::failure::Failure;
use crate::settings::{Assets, Reader, Store};

#[derive(Default)]
pub struct World {
    pub reader: Reader,
    pub good: Option<Snapshot>,
    /// Why the current properties are not those of `good`.
    pub problem: Option<Problem>,
    /// Read again even if nothing seems to have changed.
    pub is_suspect: bool,
}

/// Checked settings.
#[derive(Clone)]
pub struct Snapshot {
    pub terrain: Arc<Terrain>,
    pub display: Arc<DisplaySettings>,
    pub assets: Assets,
}

impl World {
    pub fn refresh(&mut self, store: &Store) {
        if std::mem::take(&mut self.is_suspect) || self.reader.is_stale() {
            self.problem = self.read(store).err();
        }
    }

    /// The world of the current properties, or what is wrong with them.
    pub fn current(&mut self, store: &Store) -> Result<Arc<Terrain>, Failure> {
        self.refresh(store);
        match (&self.problem, &self.good) {
            (None, Some(good)) => Ok(good.terrain.clone()),
            (problem, _) => Err(problem
                .clone()
                .unwrap_or(Problem::new("no settings"))
                .into()),
        }
    }

    fn read(&mut self, store: &Store) -> Result<(), Problem> {
        let (GeneratorSettings { world, display }, assets) = self.reader.read(store)?;
        let old = self.good.as_ref();
        let terrain = match old.map(|old| &old.terrain) {
            Some(old) if *old.settings() == world => old.clone(),
            old => Arc::new(Terrain::new(world, old.map(Arc::as_ref))?),
        };
        let display = match old {
            Some(old) if *old.display == display => old.display.clone(),
            _ => Arc::new(display),
        };
        self.good = Some(Snapshot {
            terrain,
            display,
            assets,
        });
        Ok(())
    }
}

impl Snapshot {
    pub fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.terrain, &other.terrain) && Arc::ptr_eq(&self.display, &other.display)
    }
}
