//! A user's script, as the crates that know no engine see it.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::Asset;

/// Any thread may call it. A call gives `None` if the script has failed or may no longer run.
pub trait Script: Send + Sync {
    /// New `heights` for a grid of `size` points from `origin`, `step` apart, with x fastest.
    fn heights(
        &self,
        origin: [f64; 2],
        step: f64,
        size: [usize; 2],
        heights: &[f32],
    ) -> Option<Vec<f32>>;

    /// New `blocks` for a box, with x fastest and z slowest. None is above `max_id`.
    fn blocks(
        &self,
        origin: [i32; 3],
        size: [i32; 3],
        blocks: &[i32],
        max_id: i32,
    ) -> Option<Vec<i32>>;

    /// Why it does not run, if it does not.
    fn fault(&self) -> Option<String>;
}

/// Equal only to its own clones.
#[derive(Clone)]
pub struct SharedScript(pub Arc<dyn Script>);

impl SharedScript {
    /// What runs the `script` of a layer.
    pub fn of(script: &Option<Asset>) -> Option<Arc<dyn Script>> {
        Some(script.as_ref()?.runner.clone()?.0)
    }

    /// Why the `script` of a layer leaves it out, if it does.
    pub fn warning(script: &Option<Asset>) -> Option<String> {
        let fault = Self::of(script).map_or(Some("it has no script".into()), |it| it.fault())?;
        Some(format!("A script layer is left out: {fault}."))
    }
}

impl PartialEq for SharedScript {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for SharedScript {}

impl Hash for SharedScript {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Arc::as_ptr(&self.0).cast::<()>().hash(state);
    }
}

impl fmt::Debug for SharedScript {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("SharedScript")
    }
}
