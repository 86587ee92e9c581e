//! The `WorldloomSync` node.

mod driving;
mod role;
mod settings;

use godot::classes::Engine;
use godot::prelude::*;
use worldloom_sync::limits::PACKET_BYTES;
use worldloom_sync::{PeerId, Stage};

use crate::framework::generator::frame;
use crate::framework::generator::query::is_on_main_thread;
use crate::framework::settings::Reader;
use role::{Role, Status};
use settings::SyncSettings;

const ADVICE: &str =
    "A WorldloomSync does nothing here. Make it a child of a TerrainGenerator or a VoxelWorld.";

#[derive(Default)]
struct State {
    /// The last good ones, and how often the properties had changed when they were last read.
    settings: (SyncSettings, u64),
    check: Option<Callable>,
    link: Option<driving::Link>,
    /// Taken out while it works.
    role: Option<Box<dyn Role>>,
    is_busy: bool,
    spent: driving::Spent,
    inbox: Vec<(PeerId, PackedByteArray)>,
    status: Status,
    last_error: String,
    sent: Traffic,
    received: Traffic,
}

#[derive(Default)]
struct Traffic {
    packets: i64,
    bytes: i64,
}

impl Traffic {
    fn add(&mut self, bytes: usize) {
        self.packets += 1;
        self.bytes += bytes as i64;
    }
}

crate::framework::classes::declare_node!(WorldloomSync: Node, SyncSettings);

#[godot_api]
impl WorldloomSync {
    /// A client has taken the server's seed and settings, and waits for its edits. This comes again,
    /// with the two signals that follow it, when the server loads a save, clears its edits or changes
    /// a setting.
    #[signal]
    pub fn joining();

    /// A client has the edits within the server's [member near_distance] of its viewers. The ground may
    /// still have to be built: see [method ChunkStreamer.is_ready_at]. A server sends it on going online.
    #[signal]
    pub fn playable();

    /// A client has all of the server's edits. A server sends it on going online.
    #[signal]
    pub fn synchronized();

    /// A client cannot follow the server, for this [param reason]. It tries again every few seconds. With
    /// no handler, the reason is logged as an error.
    #[signal]
    pub fn refused(reason: GString);

    /// A client no longer follows the server. It keeps the world as the server last sent it.
    #[signal]
    pub fn server_lost();

    /// The server has made a client's [param edit], which is as [member check] gets it. Both the server
    /// and that client send this.
    #[signal]
    pub fn edit_accepted(edit: VarDictionary);

    /// This client's own [param edit] has been taken back.
    #[signal]
    pub fn edit_refused(edit: VarDictionary, reason: GString);

    /// The server has sent [param peer] the whole world.
    #[signal]
    pub fn peer_synchronized(peer: i64);

    /// On the server: [param peer] has another version or world, or has sent damaged data or a flood. The
    /// [param reason] may be in that peer's own words.
    #[signal]
    pub fn peer_refused(peer: i64, reason: GString);

    /// On the server, a function that is asked before each edit of a client is made. It takes a
    /// [Dictionary] with the `peer`, the `kind` of edit, its `bounds` in the world's local space, and the
    /// details that the manual lists for each kind. It returns `true` to accept, and `false` or a
    /// [String] with the reason to refuse. Without one, every edit is accepted.
    #[func]
    fn get_check(&self) -> Callable {
        self.state.check.clone().unwrap_or_else(Callable::invalid)
    }

    #[func]
    fn set_check(&mut self, check: Callable) {
        self.state.check = (check != Callable::invalid()).then_some(check);
    }

    /// Whether this is a server that is online, or a client that has had [signal playable] for the
    /// server's present world.
    #[func]
    fn is_playable(&self) -> bool {
        self.state.status.stage >= Stage::Playable
    }

    /// As [method is_playable], for [signal synchronized].
    #[func]
    fn is_synchronized(&self) -> bool {
        self.state.status.stage == Stage::Synchronized
    }

    /// The share of the server's edits that a joining client has, from 0 to 1.
    #[func]
    fn get_progress(&self) -> f32 {
        self.state.status.progress
    }

    /// Whether this client has made edits that the server has yet to accept or refuse.
    #[func]
    fn has_pending_edits(&mut self) -> bool {
        (self.state.role.as_mut()).is_some_and(|role| role.is_predicting())
    }

    /// On the server, the clients that have been sent the whole world.
    #[func]
    fn get_synchronized_peers(&self) -> PackedInt32Array {
        self.state.status.peers.as_slice().into()
    }

    /// Does now what would wait for the start of the next frame: decides on the edits that have arrived,
    /// and sends those made so far. An RPC on the same [member channel] then arrives after them, unless
    /// they are many or the line is full.
    #[func(gd_self)]
    fn flush(this: Gd<Self>) {
        if is_on_main_thread("WorldloomSync", "flush") {
            Self::_update(this);
        }
    }

    /// The totals `bytes_sent`, `bytes_received`, `packets_sent` and `packets_received`, without what the
    /// engine and the transport add to a packet.
    #[func]
    fn get_stats(&self) -> VarDictionary {
        let State { sent, received, .. } = &self.state;
        vdict! {
            "bytes_sent" => sent.bytes,
            "bytes_received" => received.bytes,
            "packets_sent" => sent.packets,
            "packets_received" => received.packets,
        }
    }

    /// The reason of the last [signal refused].
    #[func]
    fn get_last_error(&self) -> GString {
        GString::from(&self.state.last_error)
    }

    #[func(gd_self)]
    fn _on_tree_entered(mut this: Gd<Self>) {
        if Engine::singleton().is_editor_hint() {
            return;
        }
        if this.bind().is_astray() {
            godot_warn!("{ADVICE} It is at {}.", this.get_path());
        }
        let channel = this.bind_mut().settings().channel;
        driving::configure(&mut this, channel);
        frame::start(&this.upcast());
    }

    #[func(gd_self)]
    fn _on_tree_exiting(this: Gd<Self>) {
        driving::leave(this);
    }

    #[func(gd_self)]
    fn _update(this: Gd<Self>) {
        if this.is_inside_tree() && !Engine::singleton().is_editor_hint() {
            driving::update(this);
        }
    }

    // Any peer may call this, with any value.
    #[func(gd_self)]
    fn _receive(mut this: Gd<Self>, packet: Variant) {
        let sender = (this.get_multiplayer()).map_or(0, |it| it.get_remote_sender_id());
        let is_bytes = packet.get_type() == VariantType::PACKED_BYTE_ARRAY;
        let packet = is_bytes.then(|| packet.to::<PackedByteArray>());
        // An empty one counts as damage.
        let packet = (packet.filter(|it| it.len() <= PACKET_BYTES)).unwrap_or_default();
        {
            let state = &mut this.bind_mut().state;
            state.received.add(packet.len());
            state.inbox.push((sender, packet));
        }
        // The game's next RPC may count on these edits, so a client does not wait for the frame.
        if this.get_multiplayer_authority() == sender && !this.bind().state.spent.left().is_zero() {
            Self::_update(this);
        }
    }
}

#[godot_api]
impl INode for WorldloomSync {
    fn init(base: Base<Node>) -> Self {
        let mut node = base.to_init_gd();
        // Its path must be the same on every peer, which a name that the engine makes up is not.
        node.set_name("WorldloomSync");
        frame::hook(node.clone());
        let on_exit = node.callable("_on_tree_exiting");
        node.connect("tree_exiting", &on_exit);
        Self::new(base)
    }

    fn get_configuration_warnings(&self) -> PackedStringArray {
        let advice = self.is_astray().then(|| GString::from(ADVICE));
        advice.into_iter().collect()
    }
}

impl WorldloomSync {
    fn is_astray(&self) -> bool {
        !self
            .base()
            .get_parent()
            .is_some_and(|it| driving::is_world(&it))
    }

    fn settings(&mut self) -> SyncSettings {
        let (settings, changes) = &mut self.state.settings;
        if std::mem::replace(changes, self.store.changes) != self.store.changes {
            match Reader::default().read(&self.store) {
                Ok((read, _)) => *settings = read,
                Err(problem) => godot_error!("WorldloomSync: {problem}"),
            }
        }
        settings.clone()
    }
}
