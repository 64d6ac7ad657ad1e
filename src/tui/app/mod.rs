//! The event loop, and where each event goes. What an event does is in `actions`.

mod dispatch;
mod event_loop;
mod router;

pub use event_loop::run;
#[cfg(test)]
pub use router::App;
