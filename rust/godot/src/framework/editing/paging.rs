//! Moves the players' edits out of memory where nobody is near. Whoever reads one brings it back.

use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use godot::classes::{Engine, Os};
use godot::prelude::*;
use worldloom_edits::{Edits, Spill, Sweep};

use super::Editable;
use crate::framework::failure::Failure;
use crate::framework::streamer::ChunkStreamer;

/// A world with no more cells than this keeps them all.
const FEW_CELLS: usize = 256;
/// Cells stay within this many metres of a viewer, or twice its collision distance.
const LEAST_REACH: f64 = 512.0;
/// Viewers who stay within a square of this side call for no new sweep.
const STEP: f64 = 128.0;
const FRAMES_BETWEEN_LOOKS: u64 = 32;
const TIME_IN_A_FRAME: Duration = Duration::from_micros(500);

#[derive(Default)]
pub struct Paging {
    pub spill: Option<Arc<Spill>>,
    sweep: Option<Sweep>,
    /// What the last sweep started from, unless it changed anything.
    swept: Option<Circumstances>,
    /// Everything stays in memory after a failure.
    has_failed: bool,
}

/// A sweep finds nothing new unless one of these has changed.
#[derive(PartialEq)]
struct Circumstances {
    squares: Vec<[f64; 2]>,
    saved_at: Option<Instant>,
    cells: usize,
    reads: u64,
}

pub fn update<G: Editable>(this: &mut Gd<G>) {
    let engine = Engine::singleton();
    if (engine.get_process_frames()).is_multiple_of(FRAMES_BETWEEN_LOOKS)
        && !engine.is_editor_hint()
    {
        look(this);
    }
    let node = &mut *this.bind_mut();
    if let Err(failure) = go_on(node) {
        node.editing().paging.has_failed = true;
        node.parts().1.logged(Err::<(), _>(failure));
    }
}

pub fn stats(edits: &impl Edits) -> VarDictionary {
    let in_memory = edits.channels().into_iter().map(|it| it.count_in_memory());
    vdict! { "cells" => cell_count(edits) as i64, "in_memory" => in_memory.sum::<usize>() as i64 }
}

fn cell_count(edits: &impl Edits) -> usize {
    edits.channels().iter().map(|it| it.cell_count()).sum()
}

/// Starts a sweep if one may find something.
fn look<G: Editable>(this: &mut Gd<G>) {
    let (cells, streamer) = {
        let node = &mut *this.bind_mut();
        let cells = cell_count(&node.parts().1.edits.played);
        let editing = node.editing();
        let is_kept = editing.saving.folder.is_some() || editing.sharing.steps.is_some();
        let is_free = editing.paging.sweep.is_none() && !editing.paging.has_failed;
        if cells <= FEW_CELLS || !is_kept || !is_free || editing.saving.saver.is_busy() {
            return;
        }
        (cells, node.parts().1.source.streamer())
    };
    let world = this.clone().upcast::<Node>().cast::<Node3D>();
    let viewers = ChunkStreamer::viewers(streamer.as_ref(), &world).standing;
    let viewers = Vec::from_iter(viewers.iter().map(|it| [it.x, it.z]));

    let node = &mut *this.bind_mut();
    let streaming = node.parts().1.source.streaming.as_ref();
    let reach = streaming.map_or(0.0, |it| 2.0 * f64::from(it.collision_distance));
    let (unit, editing) = (super::sharing::unit(node), node.editing());
    let now = Circumstances {
        squares: Vec::from_iter(viewers.iter().map(|it| it.map(|it| (it / STEP).floor()))),
        saved_at: editing.saving.last_time,
        cells,
        reads: editing.paging.spill.as_ref().map_or(0, |it| it.reads()),
    };
    if editing.paging.swept.replace(now) != editing.paging.swept {
        editing.paging.sweep = Some(Sweep::new(viewers, reach.max(LEAST_REACH), unit));
    }
}

fn go_on<G: Editable>(node: &mut G) -> Result<(), Failure> {
    let paging = &mut node.editing().paging;
    if let Some(cause) = paging.spill.as_ref().and_then(|it| it.failure())
        && !paging.has_failed
    {
        paging.sweep = None;
        return Err(Failure::new(
            godot::global::Error::ERR_FILE_CANT_READ,
            cause,
        ));
    }
    let Some(mut sweep) = paging.sweep.take() else {
        return Ok(());
    };
    let fail = |error: std::io::Error| {
        let message =
            format!("far edits stay in memory, for want of a file under user://: {error}");
        Failure::new(godot::global::Error::ERR_FILE_CANT_WRITE, message)
    };
    let folder = || Os::singleton().get_user_data_dir().to_string();
    let open = || Spill::new_in(Path::new(&folder())).map_err(fail);
    let spill = paging.spill.clone().map_or_else(open, Ok)?;
    paging.spill = Some(spill.clone());

    let mut played = std::mem::take(&mut node.parts().1.edits.played);
    let editing = node.editing();
    // A client's edits are safe with the server.
    let is_client = editing.sharing.steps.is_some();
    let is_done = editing.saving.saver.with_saved(|saved| {
        let deadline = Instant::now() + TIME_IN_A_FRAME;
        sweep.go_on(&mut played, &spill, deadline, (!is_client).then_some(saved))
    });
    if let Some(recorder) = &mut editing.sharing.recorder {
        recorder.catch_up(&played);
    }
    node.parts().1.edits.played = played;
    if is_done.transpose().map_err(fail)? != Some(true) {
        node.editing().paging.sweep = Some(sweep);
    } else if sweep.has_moved_any() {
        // The view's workers take a new snapshot at each edit, and the old one holds the cells.
        node.parts().1.note_edit(G::nowhere());
        node.editing().paging.swept = None;
    }
    Ok(())
}
