//! Lets a worker start from the chunk that it replaces, so that a dig remakes only what it touches.

use std::hash::Hash;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use rustc_hash::FxHashMap;
use worldloom_core::{Cancel, Cancelled};

/// When there are more entries than this, those of unloaded chunks are dropped.
const TIDY_ABOVE: usize = 512;

/// What a worker has built.
pub struct Draft<T> {
    pub content: Arc<T>,
    era: u64,
}

/// The drafts of loaded chunks, for as long as those chunks hold on to them.
pub struct Drafts<K, T> {
    /// Rises with every change but a dig or a fill.
    era: u64,
    kept: Arc<Mutex<Kept<K, T>>>,
}

type Kept<K, T> = FxHashMap<K, (u64, Weak<T>)>;

impl<K, T> Default for Drafts<K, T> {
    fn default() -> Self {
        Self {
            era: 0,
            kept: Arc::default(),
        }
    }
}

impl<K: Eq + Hash + Send + 'static, T: Send + Sync + 'static> Drafts<K, T> {
    pub fn outdate(&mut self) {
        self.era += 1;
    }

    pub fn keep(&self, key: K, draft: &Draft<T>) {
        let mut kept = self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        if kept.len() > TIDY_ABOVE {
            kept.retain(|_, it| it.1.strong_count() > 0);
        }
        kept.insert(key, (draft.era, Arc::downgrade(&draft.content)));
    }

    /// `build` must see the world as it is now.
    pub fn builder<F>(
        &self,
        build: F,
    ) -> impl Fn(&K, &Cancel) -> Result<Draft<T>, Cancelled> + use<K, T, F>
    where
        F: Fn(&K, Option<&T>, &Cancel) -> Result<T, Cancelled>,
    {
        let (era, kept) = (self.era, self.kept.clone());
        move |key, cancel| {
            let kept = kept.lock().unwrap_or_else(PoisonError::into_inner);
            let previous = kept
                .get(key)
                .filter(|it| it.0 == era)
                .and_then(|it| it.1.upgrade());
            drop(kept);
            let content = build(key, previous.as_deref(), cancel)?.into();
            Ok(Draft { content, era })
        }
    }
}
