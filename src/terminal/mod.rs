//! The terminal itself: its modes, its keys and its signals.
