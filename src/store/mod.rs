//! Saved work on disk.
