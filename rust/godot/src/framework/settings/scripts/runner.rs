//! Calls the copy of a script layer from any thread, and stops for good at its first error.

use std::cell::RefCell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError, RwLock, Weak};

use godot::classes::{Engine, SceneTree, Script};
use godot::meta::PackedElement;
use godot::prelude::*;

use super::{METHOD, copy};
use crate::framework::classes::AnyThread;
use crate::framework::settings::note_change;

static RUNNERS: Mutex<Vec<Weak<Runner>>> = Mutex::new(Vec::new());
static STOPS_ON_EXIT: AtomicBool = AtomicBool::new(false);

thread_local! {
    /// The runners that this thread is inside.
    static ENTERED: RefCell<Vec<*const Runner>> = const { RefCell::new(Vec::new()) };
}

#[derive(Default)]
pub struct Runner {
    name: String,
    /// `None` if it failed from the start, or once the game quits.
    copy: RwLock<Option<AnyThread>>,
    fault: OnceLock<String>,
    /// Calls take turns until one has succeeded, so that a plain mistake is logged once.
    turn: Mutex<()>,
    has_succeeded: AtomicBool,
}

impl Runner {
    pub fn start(layer: &Gd<Resource>, script: &Gd<Script>) -> Arc<Self> {
        let path = Some(script.get_path().to_string()).filter(|path| !path.is_empty());
        let mut runner = Self {
            name: path.unwrap_or("its script".into()),
            ..Self::default()
        };
        if Engine::singleton().is_editor_hint() && !script.is_tool() {
            runner.fault = format!("{} needs @tool to run in the editor", runner.name).into();
        } else if let Some(copy) = copy::copy_of(layer, script).filter(|it| it.has_method(METHOD)) {
            runner.copy = Some(AnyThread(copy)).into();
        } else {
            runner.fail(format!("has no {METHOD} method, or does not compile"));
        }
        stop_all_on_exit();
        let runner = Arc::new(runner);
        let mut all = RUNNERS.lock().unwrap_or_else(PoisonError::into_inner);
        all.retain(|it| it.strong_count() > 0);
        all.push(Arc::downgrade(&runner));
        runner
    }

    /// Once it has failed, another takes its place, so that all that it made is made again.
    pub fn or_its_failure(self: Arc<Self>) -> Arc<Self> {
        let has_run = || self.copy.try_read().is_ok_and(|copy| copy.is_some());
        match self.fault.get() {
            Some(_) if has_run() => Arc::new(Self {
                fault: self.fault.clone(),
                ..Self::default()
            }),
            _ => self,
        }
    }

    fn fail(&self, cause: String) {
        let fault = format!("{} {cause}", self.name);
        if self.fault.set(fault.clone()).is_ok() {
            godot_error!("A script layer is left out: {fault}.");
            note_change();
        }
    }

    /// `place` is the arguments before `values`, and `is_fit` what each result must be.
    fn call<T: PackedElement + Copy + std::fmt::Display>(
        &self,
        place: impl FnOnce() -> Vec<Variant>,
        values: &[T],
        is_fit: impl Fn(T) -> bool,
    ) -> Option<Vec<T>> {
        if ENTERED.with_borrow(|it| it.contains(&std::ptr::from_ref(self))) {
            self.fail("asks about the world that it is making".into());
            return None;
        }
        let is_proven = || self.has_succeeded.load(Ordering::Relaxed);
        let _turn = (!is_proven())
            .then(|| self.turn.lock())
            .filter(|_| !is_proven());
        let copy = self.copy.read().unwrap_or_else(PoisonError::into_inner);
        let AnyThread(copy) = copy.as_ref().filter(|_| self.fault.get().is_none())?;
        let given = PackedArray::<T>::from(values).to_variant();
        let (wanted, arguments) = (given.get_type(), [place(), vec![given]].concat());
        ENTERED.with_borrow_mut(|it| it.push(self));
        let returned = copy.clone().try_call(METHOD, &arguments);
        ENTERED.with_borrow_mut(Vec::pop);
        let type_name = |it: VariantType| godot::global::type_string(it.ord().into());
        let cause = match returned {
            Err(_) => {
                format!("has a {METHOD} that does not take the arguments that its help lists")
            }
            Ok(it) if it.get_type() != wanted => {
                format!(
                    "has an error, or returns a {} in place of a {}",
                    type_name(it.get_type()),
                    type_name(wanted)
                )
            }
            Ok(returned) => {
                let made = returned.to::<PackedArray<T>>().as_slice().to_vec();
                match made.iter().position(|value| !is_fit(*value)) {
                    _ if made.len() != values.len() => format!(
                        "has an error, or returns {} values for {}",
                        made.len(),
                        values.len()
                    ),
                    Some(index) => format!("returns {} at index {index}", made[index]),
                    None => {
                        self.has_succeeded.store(true, Ordering::Relaxed);
                        return Some(made);
                    }
                }
            }
        };
        self.fail(cause);
        None
    }
}

impl worldloom_settings::Script for Runner {
    fn heights(
        &self,
        [x, z]: [f64; 2],
        step: f64,
        size: [usize; 2],
        heights: &[f32],
    ) -> Option<Vec<f32>> {
        let (origin, size) = (
            Vector2::new(x as f32, z as f32),
            Vector2i::from_array(size.map(|it| it as i32)),
        );
        self.call(
            || vslice![origin, step, size].to_vec(),
            heights,
            f32::is_finite,
        )
    }

    fn blocks(
        &self,
        origin: [i32; 3],
        size: [i32; 3],
        blocks: &[i32],
        max_id: i32,
    ) -> Option<Vec<i32>> {
        let place = || {
            [origin, size]
                .map(|it| Vector3i::from_array(it).to_variant())
                .into()
        };
        self.call(place, blocks, |id| (0..=max_id).contains(&id))
    }

    fn fault(&self) -> Option<String> {
        self.fault.get().cloned()
    }
}

/// The engine ends its script languages long before it stops this library's workers.
pub fn stop_all_on_exit() {
    if STOPS_ON_EXIT.load(Ordering::Relaxed) || !godot::init::is_main_thread() {
        return;
    }
    let tree = Engine::singleton()
        .get_main_loop()
        .and_then(|it| it.try_cast::<SceneTree>().ok());
    if let Some(mut root) = tree.and_then(|tree| tree.get_root()) {
        STOPS_ON_EXIT.store(true, Ordering::Relaxed);
        let listener = Callable::from_sync_fn("worldloom_stop_scripts", |_| stop_all());
        root.call("connect", vslice!["tree_exiting", listener]);
    }
}

/// Waits for the calls that are under way.
fn stop_all() {
    let all = std::mem::take(&mut *RUNNERS.lock().unwrap_or_else(PoisonError::into_inner));
    for runner in all.iter().filter_map(Weak::upgrade) {
        runner
            .copy
            .write()
            .unwrap_or_else(PoisonError::into_inner)
            .take();
    }
}
