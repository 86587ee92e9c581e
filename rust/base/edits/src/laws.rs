//! What the differences of every kind of cell must obey, for the tests of a channel.

use crate::Cell;

/// Panics unless a peer that has `old` gets `new`, in each way that it may be sent.
pub fn check<C: Cell>(place: [i32; 3], old: Option<&C>, new: Option<&C>) {
    let whole = |cell: Option<&C>| C::diff(None, cell);
    let patch = |cell: Option<&C>, diff: &[u8]| match diff {
        [] => cell.cloned(),
        _ => (C::patch(place, cell, diff).expect("its own difference is refused"))
            .filter(|cell| !cell.is_empty()),
    };
    assert!(C::diff(new, new).is_empty(), "a cell differs from itself");
    let theirs = patch(None, &whole(old));
    assert!(whole(theirs.as_ref()) == whole(old), "a whole cell changes");
    for diff in [C::diff(old, new), C::request(old, new)] {
        let once = patch(theirs.as_ref(), &diff);
        assert!(whole(once.as_ref()) == whole(new), "a part is lost");
        let twice = patch(once.as_ref(), &diff);
        assert!(whole(twice.as_ref()) == whole(new), "twice is not as once");
    }
    let is_described = !C::describe(place, old, new, 1.0).is_empty();
    let is_same = whole(old) == whole(new);
    assert!(is_described || is_same, "a change would escape the check");
}
