//! The draws of a list as they were recorded, with their data.

use super::numbers::KeyNumbering;
use super::states::{StateId, States};
use crate::block::{Layout, Writer};
use crate::buffer::Buffer;
use crate::catalog::{Feature, Limit};
use crate::context::{Context, Serial};
use crate::error::{Error, Rule};
use crate::pipeline::Pipeline;
use crate::program::{DataInput, Program};
use crate::shader::per_draw::MOST_ROWS;
use crate::sort::sort_by_numbers;
use crate::vertex::{CheckedDraw, Draw, DrawLimits, IndexChecks, VertexArray};

/// Identifies one draw of a [`DrawList`](crate::DrawList). It stays valid until the list is cleared, however that is
/// sorted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DrawId {
    list: u64,
    index: usize,
}

pub(super) struct Recorded {
    pub state: StateId,
    pub mesh: usize,
    pub draw: Draw,
    /// Its first element, its count and its base vertex, which bring equal draws together in a sort.
    range: (u32, u32, i32),
    pub is_visible: bool,
}

/// The list's own copy of a vertex array.
pub(super) struct Mesh {
    pub array: VertexArray,
    /// Whether each instance reads its own row of the data. All its draws are then of one instance. Otherwise every
    /// instance reads the first row.
    pub has_rows: bool,
}

pub(super) struct Draws {
    context: Context,
    serial: Serial,
    pub all: Vec<Recorded>,
    /// The indices into `all`, in the order of the replay.
    order: Vec<usize>,
    pub meshes: Vec<Mesh>,
    /// By the serial of the original, and by `has_rows`.
    mesh_ids: KeyNumbering,
    /// The number of each row, for the meshes that have rows.
    row_numbers: Option<Buffer<f32>>,
    layout: Option<Layout>,
    /// The `std140` bytes of each draw's data.
    rows: Vec<u8>,
}

impl Mesh {
    /// Checks a draw as a pass would.
    pub fn check(&self, draw_limits: &DrawLimits, draw: Draw, pipeline: &Pipeline) -> Result<CheckedDraw, Error> {
        let draw = if self.has_rows { draw.instances(1) } else { draw };
        self.array.check(draw_limits, draw, IndexChecks::Checked { restarts: pipeline.0.raster.restarts })
    }
}

impl Draws {
    pub fn new(context: &Context, layout: Option<Layout>) -> Self {
        Self {
            context: context.clone(),
            serial: Serial::next(),
            all: Vec::new(),
            order: Vec::new(),
            meshes: Vec::new(),
            mesh_ids: KeyNumbering::default(),
            row_numbers: None,
            layout,
            rows: Vec::new(),
        }
    }

    pub fn order(&self) -> &[usize] {
        &self.order
    }

    pub fn layout(&self) -> Option<&Layout> {
        self.layout.as_ref()
    }

    #[inline]
    pub fn row_size(&self) -> usize {
        self.layout.as_ref().map_or(0, |layout| layout.size)
    }

    #[inline]
    pub fn row(&self, index: usize) -> &[u8] {
        &self.rows[index * self.row_size()..][..self.row_size()]
    }

    #[inline]
    pub fn row_writer(&mut self, index: usize) -> Option<Writer<'_>> {
        let layout = self.layout.as_ref()?;
        Some(Writer::new(layout, &mut self.rows[index * layout.size..][..layout.size]))
    }

    #[inline]
    pub fn index_of(&self, id: DrawId) -> Result<usize, Error> {
        if id.list == self.serial.get() { Ok(id.index) } else { Err(Rule::UnknownDraw.into()) }
    }

    /// Says whether that is a change.
    pub fn set_visible(&mut self, index: usize, is_visible: bool) -> bool {
        std::mem::replace(&mut self.all[index].is_visible, is_visible) != is_visible
    }

    /// Adds a draw whose data is zeros.
    pub fn record(&mut self, states: &mut States, vertices: &VertexArray, draw: Draw) -> Result<DrawId, Error> {
        let state_id = states.current()?;
        let state = &states.all[state_id.0];
        let known = &states.programs[state.program];
        let program = &known.program;
        // Merging changes what these built-in inputs hold.
        let can_be_merged = !program.0.reads_instance_id && !program.0.reads_draw_id;
        let is_one_instance = draw.is_one_instance() && !vertices.has_instance_buffers();
        let has_rows = matches!(known.input, DataInput::Table(_)) && can_be_merged && is_one_instance;
        let mesh_id = self.know_mesh(vertices, program, has_rows)?;

        let mesh = &self.meshes[mesh_id];
        let call = mesh.check(&mesh.array.draw_limits_with(program)?, draw, &states.pipelines[state.pipeline])?;
        self.context.require_needed([
            (call.instances != 1, Feature::Instancing),
            (call.base_vertex != 0, Feature::BaseVertex),
            (call.base_instance != 0, Feature::BaseInstance),
        ])?;
        let index = self.all.len();
        self.context.limits().check(Limit::MaxDrawCount, index + 1)?;
        self.rows.try_reserve(self.row_size()).map_err(|_| Error::OutOfMemory)?;
        self.rows.resize(self.rows.len() + self.row_size(), 0);
        let range = (call.first, call.count, call.base_vertex);
        self.all.push(Recorded { state: state_id, mesh: mesh_id, draw, range, is_visible: true });
        self.order.push(index);
        Ok(DrawId { list: self.serial.get(), index })
    }

    pub fn sort(&mut self, states: &States) {
        let ranks = states.ranks();
        sort_by_numbers(&mut self.order, |&index| {
            let Recorded { state, mesh, range: (first, count, base_vertex), .. } = self.all[index];
            [ranks[state.0] as i64, mesh as i64, first.into(), count.into(), base_vertex.into()]
        });
    }

    fn know_mesh(&mut self, vertices: &VertexArray, program: &Program, has_rows: bool) -> Result<usize, Error> {
        let key = [vertices.handle().serial().get(), has_rows.into()];
        if let Some(id) = self.mesh_ids.find(&key) {
            return Ok(id);
        }
        if has_rows && self.row_numbers.is_none() {
            let numbers: [f32; MOST_ROWS] = std::array::from_fn(|row| row as f32);
            self.row_numbers = Some(Buffer::new(&self.context, &numbers)?);
        }
        let array = vertices.duplicate(program, self.row_numbers.as_ref().filter(|_| has_rows))?;
        self.meshes.push(Mesh { array, has_rows });
        Ok(self.mesh_ids.add(&key))
    }
}
