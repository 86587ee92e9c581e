//! Notices that settings may have changed, cheaply enough to ask before every query.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use godot::prelude::*;
use rustc_hash::FxHashMap;
use worldloom_settings::Asset;

/// Counts changes to any setting of any object. A Resource may be shared by many generators and
/// nested deeply, so rather than trace who holds it, each generator reads again and compares.
static REVISION: AtomicU64 = AtomicU64::new(1);

pub fn note_change() {
    REVISION.fetch_add(1, Ordering::Relaxed);
}

/// What one reading of the settings depended on.
#[derive(Default)]
pub struct Watch {
    revision: u64,
    /// Scripts change arrays in place, which calls no setter.
    arrays: Vec<(AnyArray, u32)>,
    subscriptions: FxHashMap<InstanceId, Subscription>,
}

/// Hears a curve, an image or an asset say that it has changed.
struct Subscription {
    resource: Gd<Resource>,
    listener: Callable,
    changes: Arc<AtomicU64>,
}

/// The engine objects that a reading refers to, kept alive for as long as it is in use.
#[derive(Clone, Default)]
pub struct Assets(Vec<Gd<Resource>>);

impl Watch {
    pub fn now() -> Self {
        Self {
            revision: REVISION.load(Ordering::Relaxed),
            ..Self::default()
        }
    }

    pub fn expire(&mut self) {
        self.revision = 0;
    }

    pub fn has_new_values(&self) -> bool {
        self.revision != REVISION.load(Ordering::Relaxed)
    }

    pub fn is_stale(&self) -> bool {
        self.has_new_values()
            || self
                .arrays
                .iter()
                .any(|(array, hash)| array.hash_u32() != *hash)
    }

    pub fn add_array(&mut self, array: &AnyArray) {
        self.arrays.push((array.clone(), array.hash_u32()));
    }

    /// Returns how often `resource` has changed, carrying on the count of `previous`.
    pub fn add_resource(&mut self, resource: &Gd<Resource>, previous: &mut Watch) -> u64 {
        let id = resource.instance_id();
        let subscribe = || {
            previous
                .subscriptions
                .remove(&id)
                .unwrap_or_else(|| Subscription::new(resource))
        };
        self.subscriptions
            .entry(id)
            .or_insert_with(subscribe)
            .changes
            .load(Ordering::Relaxed)
    }

    pub fn assets(&self) -> Assets {
        Assets(
            self.subscriptions
                .values()
                .map(|subscription| subscription.resource.clone())
                .collect(),
        )
    }
}

impl Assets {
    pub fn get<T: Inherits<Resource>>(&self, asset: &Option<Asset>) -> Option<Gd<T>> {
        let id = asset.as_ref()?.id;
        let found = self
            .0
            .iter()
            .find(|resource| resource.instance_id().to_i64() == id)?;
        found.clone().try_cast().ok()
    }
}

impl Subscription {
    fn new(resource: &Gd<Resource>) -> Self {
        let changes = Arc::new(AtomicU64::new(0));
        let counter = changes.clone();
        let listener = Callable::from_sync_fn("worldloom_watch", move |_| {
            counter.fetch_add(1, Ordering::Relaxed);
            note_change();
        });
        // The binding's own `connect` notes each closure, and warns of hot reloading when the editor
        // quits. This library is never reloaded, and `drop` disconnects.
        resource
            .clone()
            .call("connect", vslice!["changed", listener]);
        Self {
            resource: resource.clone(),
            listener,
            changes,
        }
    }
}

impl Drop for Subscription {
    fn drop(&mut self) {
        if self.resource.is_connected("changed", &self.listener) {
            self.resource.disconnect("changed", &self.listener);
        }
    }
}
