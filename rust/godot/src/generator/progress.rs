//! Turns a generator's work into the signals that scripts see.

use godot::prelude::*;

/// Signals wait here until no borrow is held, because a handler may call back into the node.
#[derive(Default)]
pub struct Signals(Vec<(InstanceId, &'static str, Vec<Variant>)>);

impl Signals {
    pub fn push(&mut self, sender: InstanceId, name: &'static str, arguments: &[Variant]) {
        self.0.push((sender, name, arguments.to_vec()));
    }

    pub fn emit(self) {
        for (sender, name, arguments) in self.0 {
            // An earlier handler may have freed it.
            if let Ok(mut sender) = Gd::<Object>::try_from_instance_id(sender) {
                sender.emit_signal(name, &arguments);
            }
        }
    }
}

/// One generation: from a change of settings until everything in view is built.
#[derive(Default)]
pub struct Progress {
    /// The ratio last reported; `None` between generations.
    reported: Option<f32>,
    has_failed: bool,
    has_ever_ended: bool,
    pub is_cancelled: bool,
}

impl Progress {
    pub fn start(&mut self) {
        (self.reported, self.has_failed) = (Some(0.0), false);
        self.is_cancelled = false;
    }

    pub fn cancel(&mut self) {
        (self.reported, self.is_cancelled) = (None, true);
    }

    pub fn is_first_view(&self) -> bool {
        !self.has_ever_ended
    }

    /// A generation that failed does not also finish.
    pub fn fail(&mut self, generator: InstanceId, message: &str, signals: &mut Signals) {
        self.has_failed = true;
        signals.push(generator, "generation_failed", &[message.to_variant()]);
    }

    /// `ratio` is 1 when nothing is left to do. What is reported never goes back.
    pub fn advance(&mut self, generator: InstanceId, ratio: f32, signals: &mut Signals) {
        let Some(reported) = self.reported else {
            return;
        };
        if ratio > reported {
            self.reported = Some(ratio);
            signals.push(generator, "generation_progress", &[ratio.to_variant()]);
        }
        if ratio >= 1.0 {
            (self.reported, self.has_ever_ended) = (None, true);
            if !self.has_failed {
                signals.push(generator, "generation_finished", &[]);
            }
        }
    }
}
