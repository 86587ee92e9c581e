//! What peers send. The input is what lies before a checksum, and it is read for both kinds of world.

use std::sync::Arc;
use std::time::{Duration, Instant};

use glam::IVec3;
use worldloom_edits::{Cell, Description, Edits, Swap, laws};
use worldloom_objects::{KindKey, Ledger, Ledgers, Pose, RecordsCell};
use worldloom_sync::changes::{Changes, Recorder};
use worldloom_sync::{Client, ClientOptions, Fingerprint, Mark, Moment, Sender, World};
use worldloom_sync::{Server, ServerOptions, Stage, digest, packet};
use worldloom_terrain::edits::volume::VolumeCell;
use worldloom_terrain::edits::{Cell as TerrainCell, GroundEdits, HoleCell};
use worldloom_voxel::edits::{Cell as VoxelCell, DataCell, Edits as VoxelEdits};

use crate::Target;
use crate::edits::sealed;

pub const DIFF: Target = Target {
    name: "diff",
    run: |diff| {
        use_diff::<VoxelCell>(VOXEL_DIFF, diff);
        use_diff::<TerrainCell>(TERRAIN_DIFF, diff);
        use_diff::<RecordsCell<()>>(&objects_diff(), diff);
        use_diff::<VolumeCell>(VOLUME_DIFF, diff);
        use_diff::<HoleCell>(HOLES_DIFF, diff);
        _ = RecordsCell::<()>::decode([0; 3], diff);
        _ = VolumeCell::decode([0; 3], diff);
        use_diff::<DataCell>(DATA_DIFF, diff);
        _ = HoleCell::decode([0; 3], diff);
        _ = DataCell::decode([0; 3], diff);
    },
    seeds: || {
        vec![
            VOXEL_DIFF.into(),
            TERRAIN_DIFF.into(),
            MOVE.into(),
            VOLUME_DIFF.into(),
            HOLES_DIFF.into(),
            DATA_DIFF.into(),
            objects_diff(),
        ]
    },
};

pub const CHANGES: Target = Target {
    name: "changes",
    run: |body| {
        use_changes(blocks(), &sealed(body));
        use_changes(ground(), &sealed(body));
    },
    seeds: || vec![changes_of(&blocks()), changes_of(&ground())],
};

/// Messages, each after two bytes: who sends it and how, and its length.
pub const SESSION: Target = Target {
    name: "session",
    run: |script| {
        use_session(blocks(), script);
        use_session(ground(), script);
    },
    seeds: scripts,
};

const DATA_DIFF: &[u8] = &[5, 3, 7, 7, 9, 1];
const VOXEL_DIFF: &[u8] = &[16, 6, 3, 0xfe, 7, 2];
const TERRAIN_DIFF: &[u8] = b"\x00\x01\x03\x00\x80\x20\x02\x01\x04rock\x01\x00\x02\x03\x02\x04";
const MOVE: &[u8] = b"\x09\x01\x02\x50\x08\x08\x02\x04";
/// A brick with a repeated low limit, and a list of high ones.
const VOLUME_DIFF: &[u8] = b"\x05\x00\x11\x90\xf0\x0f\x05\x05\x0a\x10\xa0\xf8\x0f";
const HOLES_DIFF: &[u8] = &[3, 0xf0, 1, 0, 0, 0, 0, 0, 0];

const FROM_SERVER: u8 = 1;
/// It is a packet already, and gets no checksum.
const RAW: u8 = 2;

fn cell<C: Cell>(diff: &[u8]) -> Option<C> {
    C::patch([0; 3], None, diff).unwrap()
}

/// A placed object with a state.
fn objects_diff() -> Vec<u8> {
    let (mut top, under) = (Ledger::<()>::default(), Ledger::default());
    let pose = Pose::new(glam::DVec3::ONE, glam::Affine3A::IDENTITY);
    let (id, placed) = Ledgers::default().place(KindKey(1), None, pose).unwrap();
    placed.write_to(&mut top);
    let stated = Ledgers::new(&top, &under).set_state(id, vec![1, 2]);
    stated.unwrap().write_to(&mut top);
    Cell::diff(None, top.get([0; 3]))
}

fn blocks() -> VoxelEdits {
    let mut edits = VoxelEdits::default();
    edits.put(IVec3::ZERO, cell(VOXEL_DIFF).map(Arc::new));
    edits
        .objects
        .put([0; 3], cell(&objects_diff()).map(Arc::new));
    edits
}

fn ground() -> GroundEdits {
    let mut edits = GroundEdits::default();
    edits.put([0, 0], cell(TERRAIN_DIFF).map(Arc::new));
    edits.volume.put([0; 3], cell(VOLUME_DIFF).map(Arc::new));
    edits
}

fn use_diff<C: Cell>(first: &[u8], diff: &[u8]) {
    let old = cell::<C>(first);
    let Ok(new) = C::patch([0; 3], old.as_ref(), diff) else {
        return;
    };
    let new = new.filter(|cell| !cell.is_empty());
    laws::check([0; 3], old.as_ref(), new.as_ref());
    let saved = new.as_ref().map(|it| C::decode([0; 3], &it.encode()));
    assert!(C::diff(new.as_ref(), saved.transpose().unwrap().as_ref()).is_empty());
}

fn changes_of<E: Edits>(edits: &E) -> Vec<u8> {
    let mut bytes = Recorder::new(&E::default()).take(edits, Fingerprint::default);
    bytes.truncate(bytes.len() - 4);
    bytes
}

fn use_changes<E: Edits>(edits: E, bytes: &[u8]) {
    let apply = |edits: &E, bytes: &[u8]| {
        let changes = Changes::open::<E>(bytes, &Fingerprint::default()).ok()?;
        _ = changes.describe(edits, 1.0, 1 << 12);
        Some(Plain(edits.clone()).commit(&changes.stage(edits).ok()?))
    };
    if let Some(after) = apply(&edits, bytes) {
        let passed_on = Recorder::new(&edits).take(&after, Fingerprint::default);
        assert_eq!(
            apply(&edits, &passed_on).map(|it| digest(&it)),
            Some(digest(&after))
        );
    }
}

fn scripts() -> Vec<Vec<u8>> {
    let mut messages = vec![
        (0, vec![1]),
        (0, vec![3, 1, 2, 4]),
        (0, vec![4, 1]),
        (0, b"\x06\x02no".into()),
        (0, [&[0; 9][..], b"\x01\x010\x00\x00"].concat()),
        (FROM_SERVER, [&[17][..], &[0; 26], b"{}"].concat()),
        (FROM_SERVER, vec![19, 1, 5]),
        (RAW, vec![0, 0, 1, 2, 3, 4, 5]),
    ];
    for diff in [VOXEL_DIFF, TERRAIN_DIFF, MOVE] {
        let batch = [&[0, 2, 0, 2, diff.len() as u8], diff].concat();
        messages.push((0, [&[5, 1, batch.len() as u8][..], &batch].concat()));
        messages.push((FROM_SERVER, [&[18, 0][..], &batch].concat()));
    }
    let script = |(how, bytes): (u8, Vec<u8>)| [vec![how, bytes.len() as u8], bytes].concat();
    messages.into_iter().map(script).collect()
}

/// The script comes between the server and client 0. Client 1 must agree with the server all the same.
fn use_session<E: Edits>(edits: E, mut script: &[u8]) {
    let mut game = Game {
        world: Plain(edits),
        server: Server::default(),
        clients: [0, 1].map(|_| (Plain(E::default()), Client::new(0))),
        now: Duration::ZERO,
    };
    (0..3).for_each(|_| game.run());
    while let Some(&[how, length]) = script.split_off(..2) {
        let message = script.split_off(..usize::from(length).min(script.len()));
        let mut deliver = |packet: Vec<u8>| match how & FROM_SERVER {
            0 => game.server.receive(0, &packet, game.now),
            _ => game.clients[0].1.receive(&packet),
        };
        match how & RAW {
            0 => _ = packet::split(message.unwrap_or_default(), deliver),
            _ => deliver(message.unwrap_or_default().into()),
        }
        game.run();
    }
    game.run();
    let (world, client) = &game.clients[1];
    assert_eq!(client.stage(), Stage::Synchronized);
    assert_eq!(digest(&world.0), digest(&game.world.0));
}

struct Game<E> {
    world: Plain<E>,
    server: Server<E>,
    clients: [(Plain<E>, Client<E>); 2],
    now: Duration,
}

impl<E: Edits> Game<E> {
    fn run(&mut self) {
        self.now += Duration::from_millis(300);
        let moment = Moment {
            now: self.now,
            deadline: Instant::now() + Duration::from_secs(60),
        };
        let options = ServerOptions {
            game_version: String::new(),
            clients_may_edit: true,
            near_distance: 128.0,
            cells_per_second: 1000.0,
            bytes_per_second: 262_144.0,
        };
        let mut check = |_, _: &[Description]| Ok(());
        (self.server).judge(&mut self.world, &options, moment, Some(&mut check));
        self.server.send(&mut self.world, &options, moment);
        for (to, packet) in self.server.outbox.drain(..) {
            self.clients[to as usize].1.receive(&packet);
        }
        let options = ClientOptions {
            game_version: String::new(),
            takes_settings: true,
            compares_marks: true,
            focus: vec![[0.0; 2]],
        };
        for (id, (world, client)) in (0..).zip(&mut self.clients) {
            client.update(world, Vec::new(), &options, moment);
            (client.outbox.drain(..)).for_each(|it| self.server.receive(id, &it, self.now));
        }
    }
}

/// A world that is nothing but its edits.
struct Plain<E>(E);

impl<E: Edits> World for Plain<E> {
    type Edits = E;

    fn edits(&mut self) -> E {
        self.0.clone()
    }

    fn epoch(&mut self) -> u64 {
        0
    }

    fn unit(&mut self) -> f64 {
        1.0
    }

    fn fingerprint(&mut self) -> Fingerprint {
        Fingerprint::default()
    }

    fn marks(&mut self) -> Vec<Mark> {
        Vec::new()
    }

    fn admit(&mut self, _: &mut [Swap], _: Sender) -> Result<(), String> {
        Ok(())
    }

    fn commit(&mut self, swaps: &[Swap]) -> E {
        (self.0).replace(swaps.iter().map(|it| (it.key.clone(), it.new.clone())));
        self.edits()
    }

    fn write_settings(&mut self) -> Result<String, String> {
        Ok("{}".into())
    }

    fn adopt(&mut self, _: &Fingerprint, _: Option<&str>, _: bool) -> Result<(), String> {
        Ok(())
    }
}
