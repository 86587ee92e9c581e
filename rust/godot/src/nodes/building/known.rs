//! Buildings that are alike share one plan. A frozen town has hundreds, of a few designs.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use worldloom_building::Building;
use worldloom_building::settings::BuildingSettings;
use worldloom_settings::Problem;

static KNOWN: Mutex<Vec<Weak<Building>>> = Mutex::new(Vec::new());

pub fn find_or_make(settings: BuildingSettings) -> Result<Arc<Building>, Problem> {
    let building = find(&settings).map_or_else(|| Building::new(settings).map(Arc::new), Ok)?;
    add(&building);
    Ok(building)
}

pub fn find(settings: &BuildingSettings) -> Option<Arc<Building>> {
    known()
        .iter()
        .filter_map(Weak::upgrade)
        .find(|it| it.settings() == settings)
}

pub fn add(building: &Arc<Building>) {
    let (mut known, building) = (known(), Arc::downgrade(building));
    known.retain(|other| other.strong_count() > 0 && !other.ptr_eq(&building));
    known.push(building);
}

fn known() -> MutexGuard<'static, Vec<Weak<Building>>> {
    KNOWN.lock().unwrap_or_else(PoisonError::into_inner)
}
