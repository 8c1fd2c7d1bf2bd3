//! A run of draws with one state and one mesh, and how they are merged.
//!
//! The calls of a batch were checked at one [`Revision`] of its mesh, and may be issued unchecked only while the mesh still
//! has it.

use std::ops::Range;

use super::draws::Mesh;
use super::mirror::MirroredBuffer;
use super::states::{StateId, States};
use crate::catalog::{Id, Workarounds};
use crate::context::Context;
use crate::pass::multi::Ranges;
use crate::program::DataInput;
use crate::vertex::{CheckedDraw, Revision};

/// The bytes of each indirect command. One without indices leaves its last word unused.
pub(super) const COMMAND_SIZE: usize = size_of::<[u32; 5]>();

/// How the draws of a batch reach the driver.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    /// Each has its own call and its own checks, since it needs a barrier or has instances of its own.
    OneByOne,
    /// Each sets the plain uniform, and has its own call.
    Uniforms,
    /// They have no data, and share a multi-draw where the context has one.
    Ranges,
    /// Equal neighbours are instances of one call, which has a window of its own.
    Instances,
    /// The same, but a base instance lets many calls share a window.
    BaseInstances,
    /// The same, and the calls of a window are one indirect multi-draw.
    Indirect,
}

/// The rows that one binding of the table shows, and the calls that read them.
pub(super) struct Window {
    pub offset: usize,
    pub calls: Range<usize>,
}

pub(super) struct Batch {
    pub state: StateId,
    pub mesh: usize,
    pub method: Method,
    /// In the order of the replay. Its commands have the same places.
    pub positions: Range<usize>,
    /// Where its room in the table starts, if its program reads that.
    pub table_offset: Option<usize>,
    /// `None` until it has been checked.
    pub revision: Option<Revision>,
    pub calls: Vec<CheckedDraw>,
    /// The first draw of each call.
    pub sources: Vec<usize>,
    pub windows: Vec<Window>,
    /// The calls again, where they are one multi-draw.
    pub ranges: Option<Box<Ranges>>,
}

/// The measures of the table of data.
#[derive(Clone, Copy)]
pub(super) struct Table {
    pub row_size: usize,
    pub window_rows: usize,
    pub alignment: usize,
}

impl Table {
    pub fn window_size(self) -> usize {
        self.window_rows * self.row_size
    }

    /// The most bytes that the windows of this many draws take.
    pub fn room(self, draws: usize, method: Method) -> usize {
        let aligned = |rows: usize| (rows * self.row_size).next_multiple_of(self.alignment);
        match method {
            Method::BaseInstances | Method::Indirect => {
                draws / self.window_rows * aligned(self.window_rows) + aligned(draws % self.window_rows)
            }
            _ => draws * aligned(1),
        }
    }
}

pub(super) fn choose_method(states: &States, state: StateId, mesh: &Mesh, allows_feedback: bool) -> Method {
    let state = &states.all[state.0];
    let known = &states.programs[state.program];
    let needs_barriers = known.program.0.writes || states.pipelines[state.pipeline].0.raster.reads_target();
    let capabilities = states.context().capabilities();
    let has = |id| capabilities.support().has(id);
    let is_faulty = mesh.array.indices.is_some() && capabilities.needs(Workarounds::AVOID_INDEXED_INDIRECT_DRAWS);
    match known.input {
        _ if needs_barriers || allows_feedback || known.program.0.reads_draw_id => Method::OneByOne,
        DataInput::None => Method::Ranges,
        DataInput::Uniforms(_) => Method::Uniforms,
        DataInput::Table(_) if !mesh.has_rows => Method::OneByOne,
        DataInput::Table(_) if !has(Id::BaseInstance) => Method::Instances,
        DataInput::Table(_) if is_faulty || !has(Id::MultiDrawIndirect) => Method::BaseInstances,
        DataInput::Table(_) => Method::Indirect,
    }
}

/// Adds checked draws to a batch, one after the other.
pub(super) struct Merger<'a> {
    batch: &'a mut Batch,
    table: Table,
    can_offset_instances: bool,
    /// Those of the last window.
    used_rows: usize,
}

impl<'a> Merger<'a> {
    pub fn new(context: &Context, batch: &'a mut Batch, table: Table) -> Self {
        let can_offset_instances = context.capabilities().support().has(Id::InstancedBaseVertex);
        Self { batch, table, can_offset_instances, used_rows: 0 }
    }

    /// Gives the offset of the draw's row in the table, if it has one.
    pub fn add(&mut self, call: CheckedDraw, draw: usize) -> Option<usize> {
        let Batch { method, calls, sources, windows, table_offset, .. } = &mut *self.batch;
        let shares_windows = matches!(method, Method::BaseInstances | Method::Indirect);
        let has_room = !windows.is_empty() && self.used_rows < self.table.window_rows;
        let can_repeat = (shares_windows || *method == Method::Instances)
            && (call.base_vertex == 0 || self.can_offset_instances)
            && has_room;
        let range = |call: &CheckedDraw| (call.first, call.count, call.base_vertex);
        if let Some(last) = calls.last_mut().filter(|last| can_repeat && range(last) == range(&call)) {
            last.instances += 1;
        } else {
            let is_in_last_window =
                if table_offset.is_some() { shares_windows && has_room } else { !windows.is_empty() };
            if !is_in_last_window {
                let end = windows.last().map(|last| last.offset + self.used_rows * self.table.row_size);
                let offset = end.or(*table_offset).unwrap_or(0).next_multiple_of(self.table.alignment);
                windows.push(Window { offset, calls: calls.len()..calls.len() });
                self.used_rows = 0;
            }
            let base_instance = if shares_windows { self.used_rows as u32 } else { call.base_instance };
            calls.push(CheckedDraw { base_instance, ..call });
            sources.push(draw);
        }
        let window = windows.last_mut()?;
        window.calls.end = calls.len();
        let offset = window.offset + self.used_rows * self.table.row_size;
        self.used_rows += 1;
        table_offset.map(|_| offset)
    }
}

pub(super) fn write_commands(batch: &Batch, mesh: &Mesh, commands: &mut MirroredBuffer) {
    for (position, call) in batch.positions.clone().zip(&batch.calls) {
        let CheckedDraw { first, count, instances, base_vertex, base_instance } = *call;
        let words = match mesh.array.indices {
            Some(_) => [count, instances, first, base_vertex as u32, base_instance],
            None => [count, instances, first, base_instance, 0],
        };
        commands.write(position * COMMAND_SIZE, bytemuck::bytes_of(&words));
    }
}

pub(super) fn as_multi_draw(context: &Context, batch: &Batch, mesh: &Mesh) -> Option<Box<Ranges>> {
    let has = |id| context.capabilities().support().has(id);
    let is_plain = |call: &CheckedDraw| call.instances == 1 && call.base_instance == 0;
    if batch.calls.len() < 2 || mesh.array.has_instance_buffers() || !batch.calls.iter().all(is_plain) {
        return None;
    }
    let mut ranges = Box::<Ranges>::default();
    batch.calls.iter().for_each(|call| ranges.push(&mesh.array, call));
    (has(Id::MultiDraw) && (has(Id::MultiDrawBaseVertex) || !ranges.has_bases())).then_some(ranges)
}
