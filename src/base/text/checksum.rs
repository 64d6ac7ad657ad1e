//! A short text that stands for many bytes, for names and for telling whether the bytes changed.

use sha2::{Digest, Sha256};

/// The first `length` bytes of the SHA-256, in hexadecimal.
pub fn checksum(bytes: &[u8], length: usize) -> String {
    Sha256::digest(bytes).iter().take(length).map(|byte| format!("{byte:02x}")).collect()
}
