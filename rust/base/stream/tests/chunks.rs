//! The scheduler, with real threads.

use std::sync::{Arc, Mutex, mpsc};
use std::time::{Duration, Instant};

use worldloom_core::Cancelled;
use worldloom_stream::{Budget, Chunks, Rounds, Step, Wish, Workers};

type Numbers = Chunks<i32, i32, i32>;

fn one_thread() -> Arc<Workers> {
    Arc::new(Workers::new(Some(1)).unwrap())
}

fn wishes(keys: &[i32]) -> Vec<Wish<i32>> {
    let wish = |&key: &i32| Wish {
        key,
        priority: key as f32,
    };
    keys.iter().map(wish).collect()
}

/// Takes steps until idle, and describes each.
fn settle(chunks: &mut Numbers) -> Vec<String> {
    let start = Instant::now();
    let mut log = Vec::new();
    while !chunks.is_idle() {
        assert!(start.elapsed().as_secs() < 60, "stuck after {log:?}");
        match chunks.next_step() {
            Some(Step::Load { key, built, stale }) => {
                chunks.insert(key, built);
                log.push(stale.map_or(format!("+{built}"), |stale| format!("{stale}>{built}")));
            }
            Some(Step::Unload { loaded, .. }) => log.push(format!("-{loaded}")),
            Some(Step::Failed(message)) => log.push(message),
            None => std::thread::yield_now(),
        }
    }
    log
}

#[test]
fn chunks_load_nearest_first_and_unload_when_unwanted() {
    let mut chunks = Numbers::new(one_thread());
    chunks.restart(|key, _| Ok(*key));
    chunks.want(&wishes(&[3, 1, 2]));
    assert_eq!(settle(&mut chunks), ["+1", "+2", "+3"]);
    chunks.want(&wishes(&[1, 2]));
    assert_eq!(settle(&mut chunks), ["-3"]);
}

#[test]
fn a_stale_chunk_stays_until_it_is_replaced() {
    let mut chunks = Numbers::new(one_thread());
    chunks.restart(|key, _| Ok(*key));
    chunks.want(&wishes(&[1, 2]));
    settle(&mut chunks);
    chunks.restart(|key, _| Ok(key * 10));
    assert_eq!((chunks.get(&1), chunks.is_current(&1)), (Some(&1), false));
    assert_eq!(settle(&mut chunks), ["1>10", "2>20"]);
    chunks.invalidate(|key| *key == 2);
    assert_eq!(settle(&mut chunks), ["20>20"]);
}

#[test]
fn edits_wait_for_the_chunks_on_show_and_cancel_none_of_them() {
    let (mut chunks, mut rounds) = (Numbers::new(one_thread()), Rounds::default());
    chunks.restart(|key, _| Ok(*key));
    chunks.want(&wishes(&[1, 2, 3]));
    settle(&mut chunks);
    rounds.add([1, 2]);
    assert!(rounds.is_due(&chunks));
    chunks.set_builder(|key, _| Ok(key * 10));
    rounds.start(&mut chunks, |edit, key| edit == key, |key| *key == 2);
    rounds.add([1]);
    assert!(rounds.awaits(&1) && !rounds.awaits(&2) && !rounds.is_due(&chunks));
    assert_eq!(settle(&mut chunks), ["1>10", "2>20"]);
    assert!(rounds.is_due(&chunks));
}

#[test]
fn paused_work_waits_while_the_rest_goes_on() {
    let workers = one_thread();
    let own = Arc::new(workers.share());
    own.set_paused(true);
    let [mut paused, mut other] = [own.clone(), workers].map(Numbers::new);
    for (chunks, key) in [(&mut paused, 1), (&mut other, 2)] {
        chunks.restart(|key, _| Ok(*key));
        chunks.want(&wishes(&[key]));
    }
    assert_eq!(settle(&mut other), ["+2"]);
    assert!(paused.next_step().is_none());
    own.set_paused(false);
    assert_eq!(settle(&mut paused), ["+1"]);
}

/// Starts a job that ends only when it is cancelled.
fn start_endless_job(chunks: &mut Numbers) {
    let (started, has_started) = mpsc::channel();
    chunks.restart(move |key, cancel| {
        if *key > 0 {
            return Ok(*key);
        }
        started.send(()).unwrap();
        while cancel.check().is_ok() {
            std::thread::yield_now();
        }
        Err(Cancelled)
    });
    chunks.want(&wishes(&[0]));
    has_started.recv().unwrap();
}

#[test]
fn a_running_job_is_cancelled_by_new_wishes_and_new_settings() {
    let mut chunks = Numbers::new(one_thread());
    start_endless_job(&mut chunks);
    chunks.want(&wishes(&[5]));
    assert_eq!(settle(&mut chunks), ["+5"]);

    start_endless_job(&mut chunks);
    chunks.restart(|_, _| Ok(7));
    settle(&mut chunks);
    assert_eq!(chunks.get(&0), Some(&7));
}

#[test]
fn loading_a_chunk_at_once_cancels_its_job() {
    let mut chunks = Numbers::new(one_thread());
    start_endless_job(&mut chunks);
    chunks.load_now(0, |_| 9);
    chunks.load_now(4, |_| 9);
    assert!(chunks.is_idle() && chunks.is_current(&0) && chunks.get(&4).is_none());
    chunks.want(&wishes(&[0, 5]));
    assert_eq!(settle(&mut chunks), ["+5"]);
}

#[test]
fn the_most_urgent_job_of_any_queue_runs_next() {
    let workers = one_thread();
    let mut blocker = Numbers::new(workers.clone());
    start_endless_job(&mut blocker);
    let order = Arc::new(Mutex::new(Vec::new()));
    let mut queues = [[1, 4], [2, 3]].map(|keys| {
        let mut chunks = Numbers::new(workers.clone());
        let order = order.clone();
        chunks.restart(move |key, _| {
            order.lock().unwrap().push(*key);
            Ok(*key)
        });
        chunks.want(&wishes(&keys));
        chunks
    });
    drop(blocker);
    for chunks in &mut queues {
        settle(chunks);
    }
    assert_eq!(*order.lock().unwrap(), [1, 2, 3, 4]);
}

#[test]
fn a_panic_is_reported_once_and_the_rest_still_loads() {
    let mut chunks = Numbers::new(one_thread());
    chunks.restart(|key, _| {
        if *key == 1 {
            panic!("bad chunk")
        } else {
            Ok(*key)
        }
    });
    chunks.want(&wishes(&[1, 2]));
    assert_eq!(settle(&mut chunks), ["internal error: bad chunk", "+2"]);
    chunks.want(&wishes(&[1, 2]));
    assert!(chunks.is_idle() && !chunks.is_current(&1));
}

#[test]
fn an_empty_budget_allows_one_step() {
    let mut budget = Budget::new(Duration::ZERO);
    assert!(budget.has_time());
    budget.begin_step();
    assert!(!budget.has_time());
}
