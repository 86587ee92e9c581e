//! Signals wait until no borrow is held, because a handler may call back into the node.

use godot::prelude::*;

#[derive(Default)]
pub struct Signals(Vec<Box<dyn FnOnce()>>);

/// What every generator has a signal for.
pub enum News {
    Progress(f32),
    Finished,
    Failed(GString),
}

/// `declare_generator!` implements this.
pub trait GenerationSignals: GodotClass {
    fn emit_news(this: Gd<Self>, news: News);
}

impl Signals {
    pub fn push<T: GodotClass>(&mut self, sender: InstanceId, emit: impl FnOnce(Gd<T>) + 'static) {
        self.0.push(Box::new(move || {
            // An earlier handler may have freed it.
            if let Ok(sender) = Gd::try_from_instance_id(sender) {
                emit(sender);
            }
        }));
    }

    pub fn push_news<G: GenerationSignals>(&mut self, generator: InstanceId, news: News) {
        self.push(generator, |this| G::emit_news(this, news));
    }

    pub fn emit(self) {
        self.0.into_iter().for_each(|emit| emit());
    }
}
