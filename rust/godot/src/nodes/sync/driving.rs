//! Joins a role to the `MultiplayerAPI`, in each frame.
//!
//! The game's check and its signal handlers may call back into the node, or free it. So the role is
//! taken out while it works, and no borrow is held meanwhile.

use std::hash::{BuildHasher, RandomState};
use std::time::{Duration, Instant};

use godot::classes::multiplayer_api::RpcMode;
use godot::classes::multiplayer_peer::{ConnectionStatus, TransferMode};
use godot::classes::{Engine, MultiplayerPeer, Time};
use godot::prelude::*;
use worldloom_sync::{Moment, PeerId};

use super::WorldloomSync;
use super::role::{self, Outcome, Role, Turn};
use crate::nodes::terrain::TerrainGenerator;
use crate::nodes::voxel::VoxelWorld;

/// What a join or a flood of requests may take of a frame. The rest waits.
const TIME_IN_A_FRAME: Duration = Duration::from_millis(4);

/// A role lasts for as long as all of these do.
#[derive(Clone, Copy, PartialEq)]
pub struct Link {
    world: InstanceId,
    transport: InstanceId,
    own: PeerId,
    server: PeerId,
}

/// The time that a node has worked in a frame, and that frame's number.
#[derive(Default)]
pub struct Spent(Duration, u64);

impl Spent {
    pub fn left(&self) -> Duration {
        let is_this_frame = self.1 == Engine::singleton().get_process_frames();
        TIME_IN_A_FRAME.saturating_sub(self.0 * u32::from(is_this_frame))
    }

    fn add(&mut self, time: Duration) {
        let before = TIME_IN_A_FRAME - self.left();
        *self = Self(before + time, Engine::singleton().get_process_frames());
    }
}

pub fn is_world(node: &Gd<Node>) -> bool {
    node.is_class("TerrainGenerator") || node.is_class("VoxelWorld")
}

pub fn update(mut this: Gd<WorldloomSync>) {
    if this.bind().state.is_busy {
        return;
    }
    let settings = this.bind_mut().settings();
    let link = link_of(&this).filter(|_| settings.enabled);
    if this.bind().state.link != link {
        leave(this.clone());
        if !this.is_instance_valid() || this.bind().state.link.is_some() {
            return;
        }
        // A handler may have gone offline, or to another server.
        if let Some(link) = link.filter(|it| link_of(&this) == Some(*it)) {
            start(&mut this, link);
        }
    }
    let (role, inbox, check) = {
        let state = &mut this.bind_mut().state;
        state.is_busy = state.role.is_some();
        let inbox = std::mem::take(&mut state.inbox);
        (state.role.take(), inbox, state.check.clone())
    };
    let Some(mut role) = role else { return };
    let peers = this.get_multiplayer().map(|it| it.get_peers());
    let (started, left) = (Instant::now(), this.bind().state.spent.left());
    let outcome = role.work(Turn {
        settings: &settings,
        moment: Moment {
            now: Duration::from_micros(Time::singleton().get_ticks_usec()),
            deadline: started + left,
        },
        peers: peers.unwrap_or_default().as_slice(),
        inbox,
        check,
        is_heard: this.has_connections("edit_accepted"),
    });
    let announce = role.announcer();
    if this.is_instance_valid() {
        let state = &mut this.bind_mut().state;
        (state.role, state.is_busy) = (Some(role), false);
        state.spent.add(started.elapsed());
    }
    finish(this, outcome, announce);
}

pub fn leave(mut this: Gd<WorldloomSync>) {
    let Some(role) = this.bind_mut().state.role.take() else {
        return;
    };
    let announce = role.announcer();
    let mut outcome = role.leave();
    let link = this.bind_mut().state.link.take();
    // Another transport has other peers by the same numbers.
    if link.map(|it| it.transport) != transport_of(&this).map(|it| it.instance_id()) {
        outcome.packets.clear();
    }
    finish(this, outcome, announce);
}

/// `None` unless it is online.
fn transport_of(this: &Gd<WorldloomSync>) -> Option<Gd<MultiplayerPeer>> {
    let transport = this.get_multiplayer()?.get_multiplayer_peer()?;
    let is_online = transport.get_connection_status() == ConnectionStatus::CONNECTED
        && !transport.is_class("OfflineMultiplayerPeer");
    is_online.then_some(transport)
}

fn link_of(this: &Gd<WorldloomSync>) -> Option<Link> {
    let transport = transport_of(this)?;
    let (own, server) = (transport.get_unique_id(), this.get_multiplayer_authority());
    // A peer is listed only once it has been authenticated.
    let is_linked = own == server || this.get_multiplayer()?.get_peers().contains(server);
    is_linked.then_some(Link {
        world: this.get_parent().filter(is_world)?.instance_id(),
        transport: transport.instance_id(),
        own,
        server,
    })
}

fn start(this: &mut Gd<WorldloomSync>, link: Link) {
    let Link { own, server, .. } = link;
    let session = RandomState::new().hash_one(own);
    let terrain = Gd::<TerrainGenerator>::try_from_instance_id(link.world);
    let blocks = || Gd::<VoxelWorld>::try_from_instance_id(link.world).ok();
    let role: Option<Box<dyn Role>> = match terrain {
        Ok(terrain) => Some(role::start(terrain, own, server, session)),
        Err(_) => blocks().map(|world| role::start(world, own, server, session)),
    };
    let state = &mut this.bind_mut().state;
    (state.role, state.link) = (role, Some(link));
}

/// The engine reads this once, when the first packet comes or goes.
pub fn configure(this: &mut Gd<WorldloomSync>, channel: u32) {
    let config = vdict! {
        "rpc_mode" => RpcMode::ANY_PEER,
        "transfer_mode" => TransferMode::RELIABLE,
        "call_local" => false,
        "channel" => channel,
    };
    let mut node = this.clone().upcast::<Node>();
    node.rpc_config("_receive", &config.to_variant());
}

fn finish(mut this: Gd<WorldloomSync>, outcome: Outcome, announce: Box<dyn FnOnce()>) {
    if !this.is_instance_valid() {
        return announce();
    }
    let mut node = this.clone().upcast::<Node>();
    if !(outcome.packets.is_empty() && outcome.offenders.is_empty())
        && let Some((mut transport, api)) = transport_of(&this).zip(node.get_multiplayer())
    {
        let peers = api.get_peers();
        for (peer, packet) in outcome.packets {
            if peers.contains(peer) {
                this.bind_mut().state.sent.add(packet.len());
                let packet = PackedByteArray::from(packet);
                node.rpc_id(peer.into(), "_receive", vslice![packet]);
            }
        }
        let offenders = outcome.offenders.into_iter();
        (offenders.filter(|it| peers.contains(*it))).for_each(|it| transport.disconnect_peer(it));
    }
    if !this.is_instance_valid() {
        return announce();
    }
    this.bind_mut().state.status = outcome.status;
    if let Some(reason) = outcome.refusal {
        // Otherwise the world would stay empty with no word of why.
        if !node.has_connections("refused") {
            godot_error!("WorldloomSync: {reason}");
        }
        this.bind_mut().state.last_error = reason;
    }
    announce();
    for (signal, arguments) in outcome.signals {
        if node.is_instance_valid() {
            node.emit_signal(signal, &arguments);
        }
    }
}
