//! One program for all the tests, since each would link SQLite again.

mod background;
mod damage;
mod deleting;
mod folders;
mod kill;
mod spilling;
mod support;
mod untrusted;
#[cfg(unix)]
mod unwritable;
mod world_file;
