//! From a row of the joined text back to its file.

use std::sync::Arc;

/// Rows that follow each other in one file, up to the next run.
#[derive(Debug)]
struct Run {
    first_row: usize,
    file: Option<Arc<str>>,
    first_row_in_file: usize,
}

/// It is empty for a source with no includes. Rows are counted from 0.
#[derive(Debug, Default)]
pub(in crate::shader) struct Origins(Vec<Run>);

impl Origins {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Rows are noted in order.
    pub(super) fn note(&mut self, row: usize, file: &Option<Arc<str>>, row_in_file: usize) {
        let continues = |run: &Run| run.file == *file && run.first_row_in_file + (row - run.first_row) == row_in_file;
        if !self.0.last().is_some_and(continues) {
            self.0.push(Run { first_row: row, file: file.clone(), first_row_in_file: row_in_file });
        }
    }

    /// The name of the row's file, if that has one, and the line in it, counted from 1.
    pub fn of(&self, row: usize) -> Option<(Option<&str>, u32)> {
        let later = self.0.partition_point(|run| run.first_row <= row);
        let run = self.0[..later].last()?;
        let row_in_file = run.first_row_in_file + (row - run.first_row);
        Some((run.file.as_deref(), row_in_file as u32 + 1))
    }
}
