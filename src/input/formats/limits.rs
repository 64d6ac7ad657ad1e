//! What a file may hold. The limits keep a small file from claiming a great deal of memory or time.

use super::refusal::FileRefusal;

pub const MAX_FILE_BYTES: u64 = 512 << 20;
pub const MAX_UNPACKED_BYTES: u64 = 1 << 30;
pub const MAX_ROWS: usize = 10_000_000;
pub const MAX_COLUMNS: usize = 20_000;
pub const MAX_CELL_CHARS: usize = 32_767;
/// These two keep a grid and its source together under 2 GB, and its offsets within 32 bits.
pub const MAX_CELLS: usize = 100_000_000;
pub const MAX_CONTENT_BYTES: usize = 512 << 20;
/// What a sheet, part or style of a workbook counts as, so that an endless list of them is refused.
const LIST_ENTRY_BYTES: usize = 1024;

#[inline]
pub fn is_too_long(cell: &str) -> bool {
    cell.len() > MAX_CELL_CHARS && cell.chars().nth(MAX_CELL_CHARS).is_some()
}

pub fn check_position(row: usize, column: usize) -> Result<(), FileRefusal> {
    match (row, column) {
        (MAX_ROWS.., _) => Err(FileRefusal::TooManyRows),
        (_, MAX_COLUMNS..) => Err(FileRefusal::TooManyColumns { row }),
        _ => Ok(()),
    }
}

/// What one file has taken up so far, over all its sheets. Adding past a limit refuses the file.
#[derive(Clone, Default)]
pub struct ContentSize {
    cells: usize,
    bytes: usize,
}

impl ContentSize {
    #[inline]
    pub fn add_cells(&mut self, cells: usize) -> Result<(), FileRefusal> {
        self.cells = self.cells.saturating_add(cells);
        if self.cells > MAX_CELLS { Err(FileRefusal::TooMuchContent) } else { Ok(()) }
    }

    #[inline]
    pub fn add_bytes(&mut self, bytes: usize) -> Result<(), FileRefusal> {
        self.bytes = self.bytes.saturating_add(bytes);
        if self.bytes > MAX_CONTENT_BYTES { Err(FileRefusal::TooMuchContent) } else { Ok(()) }
    }

    /// Counts a sheet, part or style that keeps this many bytes of its own.
    pub fn add_list_entry(&mut self, bytes: usize) -> Result<(), FileRefusal> {
        self.add_bytes(LIST_ENTRY_BYTES + bytes)
    }
}
