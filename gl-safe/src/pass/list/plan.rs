//! Parting the draws of a list into batches, and keeping those and their buffers up to date.

use super::batch::{Batch, COMMAND_SIZE, Merger, Method, Table, as_multi_draw, choose_method, write_commands};
use super::draws::Draws;
use super::mirror::MirroredBuffer;
use super::states::States;
use crate::catalog::Limit;
use crate::error::Error;
use crate::program::DataInput;
use crate::shader::per_draw::table_rows;

/// It bounds the work that hiding one draw causes.
const LONGEST_BATCH: usize = 1024;

/// Where a recorded draw has been put.
#[derive(Clone, Copy, Default)]
struct Placement {
    batch: usize,
    /// Of its row in the table, if it has one there.
    offset: Option<usize>,
}

pub(super) struct Plan {
    pub batches: Vec<Batch>,
    pub rows: MirroredBuffer,
    pub commands: MirroredBuffer,
    /// Whether it is for passes in which a draw may sample what the last one wrote.
    pub allows_feedback: bool,
    placements: Vec<Placement>,
    table: Table,
}

impl Plan {
    /// None of its batches has been checked yet.
    pub fn new(states: &States, draws: &Draws, allows_feedback: bool) -> Result<Self, Error> {
        let context = states.context();
        let alignment = context.limits().get(Limit::UniformBlockAlignment).unwrap_or(1).max(1) as usize;
        let table = Table { row_size: draws.row_size(), window_rows: table_rows(draws.row_size()), alignment };
        let are_alike = |a: &usize, b: &usize| {
            let [a, b] = [a, b].map(|index| &draws.all[*index]);
            a.state == b.state && a.mesh == b.mesh
        };
        let mut batches = Vec::new();
        let mut placements = vec![Placement::default(); draws.all.len()];
        let mut position = 0;
        let mut table_len = 0usize;
        for members in draws.order().chunk_by(are_alike).flat_map(|run| run.chunks(LONGEST_BATCH)) {
            let first = &draws.all[members[0]];
            let method = choose_method(states, first.state, &draws.meshes[first.mesh], allows_feedback);
            let has_table = matches!(states.programs[states.all[first.state.0].program].input, DataInput::Table(_));
            members.iter().for_each(|index| placements[*index].batch = batches.len());
            batches.push(Batch {
                state: first.state,
                mesh: first.mesh,
                method,
                positions: position..position + members.len(),
                table_offset: has_table.then_some(table_len),
                revision: None,
                calls: Vec::new(),
                sources: Vec::new(),
                windows: Vec::new(),
                ranges: None,
            });
            position += members.len();
            table_len = table_len.saturating_add(if has_table { table.room(members.len(), method) } else { 0 });
        }
        // A window is bound whole, however few of its rows are used.
        let table_len = if table_len == 0 { 0 } else { table_len.saturating_add(table.window_size()) };
        let has_commands = batches.iter().any(|batch| batch.method == Method::Indirect);
        Ok(Self {
            batches,
            rows: MirroredBuffer::zeroed(context, table_len)?,
            commands: MirroredBuffer::zeroed(
                context,
                if has_commands { position.saturating_mul(COMMAND_SIZE) } else { 0 },
            )?,
            allows_feedback,
            placements,
            table,
        })
    }

    pub fn window_size(&self) -> usize {
        self.table.window_size()
    }

    #[inline]
    pub fn note_data(&mut self, index: usize, row: &[u8]) {
        if let Some(offset) = self.placements[index].offset {
            self.rows.write(offset, row);
        }
    }

    pub fn note_visibility(&mut self, index: usize) {
        self.batches[self.placements[index].batch].revision = None;
    }

    /// Checks and merges each batch that may have changed, and uploads what has.
    pub fn update(&mut self, states: &States, draws: &Draws) -> Result<(), Error> {
        for index in 0..self.batches.len() {
            let batch = &self.batches[index];
            let array = &draws.meshes[batch.mesh].array;
            if batch.revision != Some(array.revision()) || array.stale_view().is_some() {
                self.rebuild(index, states, draws)?;
            }
        }
        self.rows.upload(states.context())?;
        self.commands.upload(states.context())
    }

    fn rebuild(&mut self, index: usize, states: &States, draws: &Draws) -> Result<(), Error> {
        let batch = &mut self.batches[index];
        let mesh = &draws.meshes[batch.mesh];
        let pipeline = &states.pipelines[states.all[batch.state.0].pipeline];
        let members = &draws.order()[batch.positions.clone()];
        batch.revision = None;
        batch.calls.clear();
        batch.sources.clear();
        batch.windows.clear();
        members.iter().for_each(|draw| self.placements[*draw].offset = None);

        // It keeps debug handlers, which could change a buffer, from running between the checks and the revision.
        let gl = states.context().activate()?;
        let draw_limits = mesh.array.draw_limits_with(pipeline.program())?;
        let mut merger = Merger::new(gl.context(), batch, self.table);
        for &draw in members.iter().filter(|draw| draws.all[**draw].is_visible) {
            let call = mesh.check(&draw_limits, draws.all[draw].draw, pipeline)?;
            if call.count > 0 && call.instances > 0 {
                let offset = merger.add(call, draw);
                self.placements[draw].offset = offset;
                if let Some(offset) = offset {
                    self.rows.write(offset, draws.row(draw));
                }
            }
        }
        match batch.method {
            Method::Indirect => write_commands(batch, mesh, &mut self.commands),
            Method::Ranges => batch.ranges = as_multi_draw(gl.context(), batch, mesh),
            _ => {}
        }
        batch.revision = Some(mesh.array.revision());
        Ok(())
    }
}
