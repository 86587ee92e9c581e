//! Queries, which a game may make on any thread.
//!
//! While a node is borrowed, every other thread that calls it waits. So a query borrows it only to
//! take a snapshot, and works on that. The borrow is exclusive, because the binding panics when a
//! thread asks for an exclusive one just after sharing one with another thread.

use std::sync::Arc;
use std::time::{Duration, Instant};

use godot::init::is_main_thread;
use godot::prelude::*;

use super::Generator;
use super::WorldOf;
use crate::framework::failure::Failure;

/// After this long, the main thread is taken to be waiting for the thread that asks.
const MAX_WAIT: Duration = Duration::from_millis(250);

/// Runs `take`, which must be quick.
pub fn snapshot<G: Generator, T>(this: &Gd<G>, take: impl FnOnce(&mut G) -> T) -> T {
    let mut this = this.clone();
    if !is_main_thread() {
        wait_for_settings(&mut this);
    }
    take(&mut this.bind_mut())
}

/// The world of the current settings, or the last good one.
pub fn world<G: Generator>(this: &Gd<G>) -> Option<Arc<WorldOf<G>>> {
    snapshot(this, G::world)
}

/// Logs a failure, and keeps it for `get_last_error`.
pub fn logged<G: Generator, T>(this: &Gd<G>, result: Result<T, Failure>) -> Option<T> {
    result.map_or_else(
        |failure| this.clone().bind_mut().parts().1.logged(Err(failure)),
        Some,
    )
}

/// Refuses `method`, with an error in the log, on any other thread.
pub fn is_on_main_thread(class: &str, method: &str) -> bool {
    if !is_main_thread() {
        godot_error!("{class}: {method} works only on the main thread; use call_deferred()");
    }
    is_main_thread()
}

/// Gives the main thread the chance to read changed properties, since it may be changing more.
fn wait_for_settings<G: Generator>(this: &mut Gd<G>) {
    let (start, mut awaited) = (Instant::now(), None);
    let mut is_unread = || {
        let mut generator = this.bind_mut();
        let (store, state) = generator.parts();
        state.has_entered && !state.source.has_read(*awaited.get_or_insert(store.changes))
    };
    while is_unread() && start.elapsed() < MAX_WAIT {
        std::thread::sleep(Duration::from_millis(1));
    }
}
