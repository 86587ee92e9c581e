//! Samplers: snapshots of a world that any thread may ask.

use godot::prelude::*;

use super::{Generator, query};
use crate::framework::failure::Failure;

/// A node, or a sampler of it. Both answer a query from a `Snapshot`, with the same code.
pub trait Sampled: GodotClass {
    type Snapshot;

    /// Fails if there has been no good world.
    fn snapshot(this: &Gd<Self>) -> Result<Self::Snapshot, Failure>;
    /// Logs a failure.
    fn logged<T>(this: &Gd<Self>, result: Result<T, Failure>) -> Option<T>;
}

/// A generator that has a sampler.
pub trait HasSampler: Generator {
    type Snapshot;

    /// Must be quick, since the node is borrowed meanwhile.
    fn take_snapshot(&mut self) -> Result<<Self as HasSampler>::Snapshot, Failure>;
}

impl<G: HasSampler> Sampled for G {
    type Snapshot = <G as HasSampler>::Snapshot;

    fn snapshot(this: &Gd<Self>) -> Result<<G as HasSampler>::Snapshot, Failure> {
        query::snapshot(this, G::take_snapshot)
    }

    fn logged<T>(this: &Gd<Self>, result: Result<T, Failure>) -> Option<T> {
        query::logged(this, result)
    }
}

/// Gives the generator `$node` a `get_sampler`, and both classes the methods that `$queries!` declares.
/// `$sampler` is a struct whose only field is a `snapshot`.
macro_rules! declare_sampler {
    ($node:ident, $sampler:ident, $queries:ident) => {
        impl Sampled for $sampler {
            type Snapshot = <$node as HasSampler>::Snapshot;

            fn snapshot(this: &Gd<Self>) -> Result<Self::Snapshot, Failure> {
                Ok(this.bind().snapshot.clone())
            }

            fn logged<T>(_: &Gd<Self>, result: Result<T, Failure>) -> Option<T> {
                let log = |it: Failure| godot_error!("{}: {}", Self::class_id(), it.message);
                result.map_err(log).ok()
            }
        }

        #[godot_api(secondary)]
        impl $node {
            /// The world as it is now, with its edits, for any thread to ask. Later changes do not
            /// reach it, and it outlives this node. Returns `null` if no settings have been good yet.
            #[func(gd_self)]
            fn get_sampler(this: Gd<Self>) -> Option<Gd<$sampler>> {
                let snapshot = Self::logged(&this, Self::snapshot(&this))?;
                Some(Gd::from_object($sampler { snapshot }))
            }
        }

        #[godot_api]
        impl $sampler {}

        $queries!($node);
        $queries!($sampler);
    };
}

pub(crate) use declare_sampler;
