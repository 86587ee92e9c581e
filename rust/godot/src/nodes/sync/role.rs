//! A server or a client for either kind of world.

use godot::prelude::*;
use worldloom_edits::Description;
use worldloom_sync::limits::FOCUS_POINTS;
use worldloom_sync::{Check, Client, ClientEvent, ClientOptions, Moment, PeerId, Stage, World};
use worldloom_sync::{Server, ServerEvent, ServerOptions};

use super::settings::SyncSettings;
use crate::framework::editing::Editable;
use crate::framework::editing::sharing::{SharedWorld, dictionary};
use crate::framework::generator::update::announce;
use crate::framework::streamer::ChunkStreamer;

/// What a role is given in one frame.
pub struct Turn<'a> {
    pub settings: &'a SyncSettings,
    pub moment: Moment,
    pub peers: &'a [PeerId],
    pub inbox: Vec<(PeerId, PackedByteArray)>,
    pub check: Option<Callable>,
    /// Whether anyone listens to `edit_accepted`.
    pub is_heard: bool,
}

/// What a role has to send and to tell.
#[derive(Default)]
pub struct Outcome {
    pub packets: Vec<(PeerId, Vec<u8>)>,
    pub signals: Vec<(&'static str, Vec<Variant>)>,
    pub offenders: Vec<PeerId>,
    pub refusal: Option<String>,
    pub status: Status,
}

#[derive(Clone, Default)]
pub struct Status {
    pub stage: Stage,
    pub progress: f32,
    pub peers: Vec<PeerId>,
}

pub trait Role {
    fn work(&mut self, turn: Turn) -> Outcome;
    fn leave(self: Box<Self>) -> Outcome;
    fn is_predicting(&mut self) -> bool;
    /// Sends the world's signals, which wait until the role has been put back.
    fn announcer(&self) -> Box<dyn FnOnce()>;
}

pub fn start<G: Editable>(
    world: Gd<G>,
    own: PeerId,
    server: PeerId,
    session: u64,
) -> Box<dyn Role> {
    let world = SharedWorld(world);
    match own == server {
        true => Box::new(Serving {
            world,
            server: Server::default(),
            has_started: false,
        }),
        false => Box::new(Following {
            world,
            client: Client::new(session),
            own,
            server,
        }),
    }
}

fn announcer<G: Editable>(world: &SharedWorld<G>) -> Box<dyn FnOnce()> {
    let world = world.0.clone();
    Box::new(move || {
        if world.is_instance_valid() {
            announce(world);
        }
    })
}

fn edit_of(peer: PeerId, description: &Description) -> Variant {
    let mut edit = dictionary(description);
    edit.set("peer", peer);
    edit.to_variant()
}

struct Serving<G: Editable> {
    world: SharedWorld<G>,
    server: Server<G::Layer>,
    has_started: bool,
}

impl<G: Editable> Role for Serving<G> {
    fn work(&mut self, turn: Turn) -> Outcome {
        let (settings, mut outcome) = (turn.settings, Outcome::default());
        if !std::mem::replace(&mut self.has_started, true) {
            outcome.signals = vec![("playable", vec![]), ("synchronized", vec![])];
        }
        for (peer, packet) in &turn.inbox {
            self.server
                .receive(*peer, packet.as_slice(), turn.moment.now);
        }
        self.server.retain(|peer| turn.peers.contains(&peer));
        if !self.server.is_alone() {
            let options = ServerOptions {
                game_version: settings.game_version.clone(),
                clients_may_edit: settings.clients_may_edit,
                near_distance: settings.near_distance.into(),
                cells_per_second: settings.max_cells_per_second.into(),
                bytes_per_second: settings.max_bytes_per_second.into(),
            };
            let mut check = |peer, all: &[Description]| match &turn.check {
                Some(check) => all.iter().try_for_each(|it| ask(check, edit_of(peer, it))),
                None => Ok(()),
            };
            let check = (turn.check.is_some() || turn.is_heard).then_some(&mut check as &mut Check);
            (self.server).judge(&mut self.world, &options, turn.moment, check);
            if self.world.0.is_instance_valid() {
                self.server.send(&mut self.world, &options, turn.moment);
            }
        }
        for event in self.server.events.drain(..) {
            let mut tell = |signal, arguments: &[Variant]| {
                outcome.signals.push((signal, arguments.into()));
            };
            match event {
                ServerEvent::Synchronized(peer) => tell("peer_synchronized", vslice![peer]),
                ServerEvent::Refused(peer, reason) => tell("peer_refused", vslice![peer, reason]),
                ServerEvent::ShutOut(peer, reason) => {
                    tell("peer_refused", vslice![peer, reason]);
                    (outcome.offenders).extend(settings.disconnects_offenders.then_some(peer));
                }
                ServerEvent::Accepted(peer, all) => {
                    let heard = all.iter().filter(|_| turn.is_heard);
                    heard.for_each(|it| tell("edit_accepted", &[edit_of(peer, it)]));
                }
            }
        }
        outcome.packets = std::mem::take(&mut self.server.outbox);
        outcome.status = Status {
            stage: Stage::Synchronized,
            progress: 1.0,
            peers: self.server.synchronized_peers().collect(),
        };
        outcome
    }

    fn leave(mut self: Box<Self>) -> Outcome {
        self.server.close();
        Outcome {
            packets: self.server.outbox,
            ..Outcome::default()
        }
    }

    fn is_predicting(&mut self) -> bool {
        false
    }

    fn announcer(&self) -> Box<dyn FnOnce()> {
        announcer(&self.world)
    }
}

/// Only `true` accepts, so that a check which fails or has been freed lets nothing through.
fn ask(check: &Callable, edit: Variant) -> Result<(), String> {
    let answer = match check.is_valid() {
        true => check.call(&[edit]),
        false => Variant::nil(),
    };
    match answer.get_type() {
        VariantType::BOOL if answer.booleanize() => return Ok(()),
        VariantType::BOOL => {}
        VariantType::STRING | VariantType::STRING_NAME => return Err(answer.to_string()),
        _ => godot_error!(
            "WorldloomSync: check must return true, false or a reason, and cannot await; it gave \
             {answer}, so the edit is refused"
        ),
    }
    Err("the server refused it".into())
}

struct Following<G: Editable> {
    world: SharedWorld<G>,
    client: Client<G::Layer>,
    own: PeerId,
    server: PeerId,
}

impl<G: Editable> Role for Following<G> {
    fn work(&mut self, turn: Turn) -> Outcome {
        // The server relays what other clients send.
        for (_, packet) in turn.inbox.iter().filter(|it| it.0 == self.server) {
            self.client.receive(packet.as_slice());
        }
        let world = self.world.0.clone().upcast::<Node>().cast::<Node3D>();
        let viewers = ChunkStreamer::viewers(ChunkStreamer::of(&world).as_ref(), &world);
        let viewers = viewers.looking.iter().chain(&viewers.standing);
        let options = ClientOptions {
            game_version: turn.settings.game_version.clone(),
            takes_settings: turn.settings.takes_settings,
            compares_marks: turn.settings.compares_scenes,
            focus: viewers.take(FOCUS_POINTS).map(|it| [it.x, it.z]).collect(),
        };
        let steps = self.swap_steps(None).unwrap_or_default();
        (self.client).update(&mut self.world, steps, &options, turn.moment);
        self.swap_steps((self.client.stage() != Stage::Waiting).then(Vec::new));
        self.outcome(turn.is_heard)
    }

    fn leave(mut self: Box<Self>) -> Outcome {
        self.swap_steps(None);
        self.client.leave(&mut self.world);
        self.outcome(false)
    }

    fn is_predicting(&mut self) -> bool {
        self.client.is_predicting(&self.world.edits())
    }

    fn announcer(&self) -> Box<dyn FnOnce()> {
        announcer(&self.world)
    }
}

impl<G: Editable> Following<G> {
    fn swap_steps(&mut self, steps: Option<Vec<G::Layer>>) -> Option<Vec<G::Layer>> {
        (self.world).with(|node| std::mem::replace(&mut node.editing().sharing.steps, steps))?
    }

    fn outcome(&mut self, is_heard: bool) -> Outcome {
        let mut outcome = Outcome::default();
        for event in self.client.events.drain(..) {
            let mut tell = |signal, arguments: &[Variant]| {
                outcome.signals.push((signal, arguments.into()));
            };
            match event {
                ClientEvent::Joining => tell("joining", &[]),
                ClientEvent::Playable => tell("playable", &[]),
                ClientEvent::Synchronized => tell("synchronized", &[]),
                ClientEvent::Lost => tell("server_lost", &[]),
                ClientEvent::Refused(reason) => {
                    tell("refused", vslice![reason]);
                    outcome.refusal = Some(reason);
                }
                ClientEvent::Answered(_, None) if !is_heard => {}
                ClientEvent::Answered(swaps, refusal) => {
                    for it in Client::<G::Layer>::describe(&swaps, self.world.unit()) {
                        let edit = edit_of(self.own, &it);
                        match &refusal {
                            Some(reason) => tell("edit_refused", &[edit, reason.to_variant()]),
                            None => tell("edit_accepted", &[edit]),
                        }
                    }
                }
            }
        }
        outcome.packets = Vec::from_iter(self.client.outbox.drain(..).map(|it| (self.server, it)));
        outcome.status = Status {
            stage: self.client.stage(),
            progress: self.client.progress(),
            peers: Vec::new(),
        };
        outcome
    }
}
