//! Doing two things at once.

use std::{panic, thread};

/// Runs `beside` on a thread of its own while this one runs `here`. If the system refuses a thread, `beside`
/// runs afterwards.
pub fn side_by_side<Beside: Send, Here>(
    mut beside: impl FnMut() -> Beside + Send,
    here: impl FnOnce() -> Here,
) -> (Beside, Here) {
    let (from_thread, from_here) = thread::scope(|scope| {
        let spawned = thread::Builder::new().spawn_scoped(scope, &mut beside);
        let from_here = here();
        let joined =
            spawned.ok().map(|thread| thread.join().unwrap_or_else(|cause| panic::resume_unwind(cause)));
        (joined, from_here)
    });
    (from_thread.unwrap_or_else(beside), from_here)
}
