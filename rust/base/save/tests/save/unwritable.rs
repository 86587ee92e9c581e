//! Full disks and read-only folders. Each test runs in a process of its own, which it restricts.
#![allow(unsafe_code)]

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use worldloom_save::{ErrorKind, list};

use crate::support::*;

fn in_child(test: impl FnOnce()) {
    if child_argument().is_some() {
        return test();
    }
    let output = child(Path::new("child")).output().unwrap();
    let printed = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{printed}");
}

fn limit_file_size(bytes: Option<libc::rlim_t>) {
    let mut limit = libc::rlimit {
        rlim_cur: 0,
        rlim_max: 0,
    };
    // SAFETY: the pointers are to a live value, and no signal handler is installed.
    unsafe {
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
        assert_eq!(libc::getrlimit(libc::RLIMIT_FSIZE, &mut limit), 0);
        limit.rlim_cur = bytes.unwrap_or(limit.rlim_max);
        assert_eq!(libc::setrlimit(libc::RLIMIT_FSIZE, &limit), 0);
    }
}

/// Permissions do not bind root.
fn give_up_root() {
    const NOBODY: libc::uid_t = 65534;
    // SAFETY: these calls take no pointers.
    assert!(unsafe { libc::geteuid() != 0 || libc::setuid(NOBODY) == 0 });
}

fn set_modes(folder: &Path, folder_mode: u32, file_mode: u32) {
    let set = |path: &Path, mode| fs::set_permissions(path, fs::Permissions::from_mode(mode));
    for name in file_names(folder) {
        set(&folder.join(name), file_mode).unwrap();
    }
    set(folder, folder_mode).unwrap();
}

#[test]
fn a_full_disk_leaves_the_old_save_and_forgets_no_edit() {
    in_child(|| {
        let mut failures = 0;
        for limit in (0..300_000).step_by(15_000) {
            let (mut game, place) = saved_game(20);
            game.world.seed = 2;
            (10..150).for_each(|index| game.edit(index, 2));

            limit_file_size(Some(limit));
            match game.save(place.path()) {
                Ok(_) => game.assert_saved_in(place.path()),
                Err(error) => {
                    failures += 1;
                    assert_eq!(error.kind, ErrorKind::DiskFull, "{limit}: {error}");
                    Game::new(1, 20).assert_saved_in(place.path());
                    limit_file_size(None);
                    assert_eq!(game.save_and_check(place.path()), 140);
                }
            }
            limit_file_size(None);
            game.assert_saved_in(place.path());
            assert_eq!(file_names(place.path()), [STORE, WORLD]);
        }
        assert!((5..20).contains(&failures));
    });
}

#[test]
fn a_full_disk_during_a_repair_leaves_the_damaged_store() {
    in_child(|| {
        let (_, place) = saved_game(20);
        run_sql(place.path(), "DELETE FROM game_data");
        let before = files(place.path()).remove(STORE).unwrap();
        let (mut game, _) = Game::load(place.path());
        (20..200).for_each(|index| game.edit(index, 2));
        for limit in [40_000, 100_000, 100_000] {
            limit_file_size(Some(limit));
            let error = game.save(place.path()).unwrap_err();
            assert_eq!(error.kind, ErrorKind::DiskFull, "{limit}: {error}");
            assert!(files(place.path())[STORE] == before);
        }
        limit_file_size(None);
        game.save_and_check(place.path());
        assert_eq!(files(place.path()).len(), 3);
    });
}

#[test]
fn a_read_only_save_loads_but_is_not_written() {
    in_child(|| {
        give_up_root();
        for (folder_mode, file_mode) in [(0o555, 0o444), (0o555, 0o644), (0o755, 0o444)] {
            let parent = folder();
            let place = parent.path().join("a 'b' \"c\"?mode=ro%41#世界");
            let mut game = Game::new(1, 5);
            game.save(&place).unwrap();
            set_modes(&place, folder_mode, file_mode);
            let before = files(&place);

            game.edit(1, 9);
            let error = game.save(&place).unwrap_err();
            assert_eq!(error.kind, ErrorKind::ReadOnly, "{error}");
            Game::new(1, 5).assert_saved_in(&place);
            assert!(list(parent.path()).unwrap()[0].summary.is_ok());
            assert!(files(&place) == before);

            set_modes(&place, 0o755, 0o644);
            assert_eq!(game.save_and_check(&place), 1);
        }

        let empty = folder();
        set_modes(empty.path(), 0o555, 0);
        for place in [empty.path(), &empty.path().join("new")] {
            let error = Game::new(1, 1).save(place).unwrap_err();
            assert_eq!(error.kind, ErrorKind::ReadOnly, "{error}");
        }
    });
}

#[test]
fn a_read_only_save_loads_with_what_is_in_its_log() {
    in_child(|| {
        give_up_root();
        let (mut game, place) = saved_game(5);
        let reader = database(place.path());
        reader.execute_batch("BEGIN; SELECT * FROM head").unwrap();
        game.edit(1, 9);
        game.save(place.path()).unwrap();
        for file_mode in [0o444, 0o644] {
            let copy = copy_of(place.path());
            fs::remove_file(copy.path().join(format!("{STORE}-shm"))).unwrap();
            set_modes(copy.path(), 0o555, file_mode);
            game.assert_saved_in(copy.path());
            set_modes(copy.path(), 0o755, 0o644);
        }
    });
}
