//! Handles to the nodes that a generator makes.
//!
//! A game can reach any of them, by a ray or a signal, and free it or give it another parent. No
//! handle minds that, and what was lost is built again.

use std::cell::{Cell, OnceCell, RefCell, RefMut};
use std::ops::{Deref, DerefMut};
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};

use godot::classes::node::InternalMode;
use godot::obj::{Bounds, NewAlloc, bounds};
use godot::prelude::*;

use super::anchor::Places;

static EXITS: AtomicU64 = AtomicU64::new(0);

thread_local! {
    static IS_FREEING: Cell<bool> = const { Cell::new(false) };
}

/// Rises whenever a game takes a held node out of the tree, so that nothing need be checked before.
pub fn exits() -> u64 {
    EXITS.load(Ordering::Relaxed)
}

/// One of the engine's own node classes.
pub trait Plain: NewAlloc + Inherits<Node> + Bounds<Declarer = bounds::DeclEngine> {}

impl<T: NewAlloc + Inherits<Node> + Bounds<Declarer = bounds::DeclEngine>> Plain for T {}

/// A node of a chunk. Once it has been freed, calls go to a stand-in that is never shown.
pub struct Held<T: Plain> {
    node: Gd<T>,
    home: Option<InstanceId>,
    stand_in: OnceCell<Gd<T>>,
}

impl<T: Plain> Held<T> {
    pub fn new(node: Gd<T>) -> Self {
        Self {
            node,
            home: None,
            stand_in: OnceCell::new(),
        }
    }

    pub fn under<P: Inherits<Node>>(parent: &Gd<P>, node: Gd<T>) -> Self {
        let mut held = Self::new(node);
        held.enter(parent);
        held
    }

    pub fn enter<P: Inherits<Node>>(&mut self, parent: &Gd<P>) {
        self.enter_as(parent, InternalMode::DISABLED);
    }

    pub fn enter_as<P: Inherits<Node>>(&mut self, parent: &Gd<P>, mode: InternalMode) {
        let mut node = self.node.clone().upcast::<Node>();
        count_exits_of(&mut node);
        self.home = Some(parent.instance_id());
        let mut parent = parent.clone().upcast::<Node>();
        parent.add_child_ex(&node).internal(mode).done();
    }

    /// Whether it is still where it was put.
    pub fn is_intact(&self) -> bool {
        let parent = || self.node.upcast_ref::<Node>().get_parent();
        self.node.is_instance_valid() && parent().map(|it| it.instance_id()) == self.home
    }

    /// A node that the game has moved is the game's to free.
    pub fn free(self) {
        if self.is_intact() {
            free_quietly(self.node.clone().upcast());
        }
    }
}

impl<T: Plain> Deref for Held<T> {
    type Target = Gd<T>;

    fn deref(&self) -> &Gd<T> {
        match self.node.is_instance_valid() {
            true => &self.node,
            false => self.stand_in.get_or_init(T::new_alloc),
        }
    }
}

impl<T: Plain> DerefMut for Held<T> {
    fn deref_mut(&mut self) -> &mut Gd<T> {
        if !self.node.is_instance_valid() {
            self.stand_in.get_or_init(T::new_alloc);
        }
        self.stand_in.get_mut().unwrap_or(&mut self.node)
    }
}

impl<T: Plain> Drop for Held<T> {
    fn drop(&mut self) {
        if let Some(stand_in) = self.stand_in.take() {
            stand_in.upcast::<Node>().free();
        }
    }
}

/// A node that chunks go under. It is made again if it has been freed, and brought back if it has
/// been taken away. Clones share the node.
pub struct Parent<T: GodotClass>(Rc<Shared<T>>);

struct Shared<T: GodotClass> {
    node: RefCell<Gd<T>>,
    home: RefCell<Option<Home>>,
    make: Box<dyn Fn() -> Gd<T>>,
    places: RefCell<Places>,
}

impl<T: Inherits<Node>> Parent<T> {
    /// `make` must give a node that is in its place.
    pub fn new(make: impl Fn() -> Gd<T> + 'static) -> Self {
        Self::starting_with(make(), make)
    }

    pub fn starting_with(node: Gd<T>, make: impl Fn() -> Gd<T> + 'static) -> Self {
        let home = RefCell::new(Home::of(&node));
        let (node, make) = (RefCell::new(node), Box::new(make));
        Self(Rc::new(Shared {
            node,
            home,
            make,
            places: RefCell::default(),
        }))
    }

    /// For a node that no game can reach.
    pub fn fixed(node: &Gd<T>) -> Self {
        let node = node.clone();
        Self::new(move || node.clone())
    }

    pub fn get(&self) -> Gd<T> {
        if !self.0.node.borrow().is_instance_valid() {
            let node = (self.0.make)();
            self.0.home.replace(Home::of(&node));
            self.0.node.replace(node);
        }
        let (node, home) = (self.0.node.borrow().clone(), self.0.home.borrow().clone());
        if let Some(home) = home {
            home.take_back(node.clone().upcast());
        }
        node
    }

    pub(super) fn places(&self) -> RefMut<'_, Places> {
        self.0.places.borrow_mut()
    }

    pub fn free(self) {
        let node = Some(&*self.0.node.borrow())
            .filter(|it| it.is_instance_valid())
            .cloned();
        node.map(Gd::upcast).into_iter().for_each(free_quietly);
    }
}

impl<T: GodotClass> Clone for Parent<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

/// Where a node was put.
#[derive(Clone)]
struct Home {
    parent: Gd<Node>,
    transform: Variant,
}

impl Home {
    fn of<T: Inherits<Node>>(node: &Gd<T>) -> Option<Self> {
        let node = node.clone().upcast::<Node>();
        let (parent, transform) = (node.get_parent()?, node.get("transform"));
        Some(Self { parent, transform })
    }

    fn take_back(mut self, mut node: Gd<Node>) {
        let present = node.get_parent();
        if self.parent.is_instance_valid() && present.as_ref() != Some(&self.parent) {
            present
                .into_iter()
                .for_each(|mut it| it.remove_child(&node));
            node.set("transform", &self.transform);
            let addition = self.parent.add_child_ex(&node);
            addition.internal(InternalMode::FRONT).done();
        }
    }
}

pub fn count_exits_of(node: &mut Gd<Node>) {
    let count = Callable::from_sync_fn("worldloom_held", |_| {
        EXITS.fetch_add((!IS_FREEING.get()).into(), Ordering::Relaxed);
    });
    // As for a subscription to a Resource, the binding's own `connect` would note the closure.
    node.call("connect", vslice!["tree_exiting", count]);
}

fn free_quietly(node: Gd<Node>) {
    let before = IS_FREEING.replace(true);
    node.free();
    IS_FREEING.set(before);
}
