//! The model of each [`Edit`].

use gl_safe::*;

use super::{Array, Known, World};
use crate::random::calls::Edit;
use crate::support::*;

impl World<'_> {
    /// What the call gave, and whether the model allows it.
    pub(super) fn edit(&mut self, edit: &Edit) -> (Result<(), Error>, bool) {
        let texel = |x| Rect::new(x, 0, 1, 1);
        match *edit {
            Edit::FillVertices(at, [start, end], value) => {
                let outcome = self.vertices[at].real.fill(start..end, Dot { column: value.into() });
                (outcome, start <= end && self.put(self.vertices[at].data, start, &vec![value; end - start]))
            }
            Edit::GrowVertices(at, len) => {
                let can_grow = [Feature::BufferCopy, Feature::BufferRead].iter().any(|it| self.gl(at).supports(*it));
                let contents = &mut self.contents[self.vertices[at].data];
                let is_valid = can_grow || len <= contents.len();
                if is_valid {
                    contents.resize(len.max(contents.len()), 0);
                }
                (self.vertices[at].real.grow(len), is_valid)
            }
            Edit::NewSlicedArray { at, vertices, first, has_index_view } => {
                let is_in_range = first <= self.contents[self.vertices[vertices].data].len();
                let can_view = !has_index_view || self.gl(at).supports(Feature::BufferRead);
                let outcome = self.sliced_array(at, vertices, first, has_index_view).map(|it| self.arrays[at] = it);
                (outcome, is_in_range && can_view && at % 2 == vertices % 2)
            }
            Edit::WriteViewedIndex(at, index, value) => {
                (self.files[at].real.write(index, &[value]), self.put(self.files[at].data, index, &[value]))
            }
            Edit::ClearTexture(at, x, value) => {
                (self.textures[at].real.clear(texel(x), [value; 4]), self.put_texel(at, x, value))
            }
            Edit::WriteConverted(at, x, value) => {
                let outcome = self.textures[at].real.write_as(texel(x), DataFormat::LuminanceAlpha8, &[value; 2]);
                (outcome, self.put_texel(at, x, value))
            }
            Edit::WriteThroughBuffer(at, x, value) => {
                let write = |buffer| self.textures[at].real.write_from_buffer(texel(x), &buffer);
                let outcome = Buffer::new(self.gl(at), &[value; 4]).and_then(write);
                (outcome, self.gl(at).supports(Feature::PixelBuffers) && self.put_texel(at, x, value))
            }
            Edit::View(at) => {
                let outcome = self.textures[at].real.view().build().map(|view| self.textures[at].real = view);
                (outcome, self.gl(at).supports(Feature::TextureViews))
            }
            Edit::Mirror(from, to) => {
                let is_valid = from != to && from % 2 == to % 2 && self.gl(from).supports(Feature::Blit);
                if is_valid {
                    self.targets[to].1 = self.targets[from].1;
                    self.targets[to].1.reverse();
                }
                (self.targets[from].0.blit_with(&self.targets[to].0, Blit::color(0).mirror_x()), is_valid)
            }
            Edit::RarePass(at) => (self.rare_pass(at), true),
        }
    }

    fn put_texel(&mut self, at: usize, x: u32, value: u8) -> bool {
        self.put(self.textures[at].data, x as usize, &[value])
    }

    fn sliced_array(&self, at: usize, vertices: usize, first: usize, has_index_view: bool) -> Result<Array, Error> {
        let Known { real, data, owner } = &self.vertices[vertices];
        let layout = VertexLayout::new(size_of::<Dot>()).attribute("column", AttributeFormat::of::<f32>(), 0);
        let mut builder = self.array_builder(at).buffer(&real.slice(first..)?, &layout);
        if has_index_view {
            builder = builder.index_view(&IndexView::new(&self.files[at].real, IndexType::U8)?);
        }
        Ok(Array {
            vertices: Known { real: builder.build()?, data: *data, owner: *owner },
            first_vertex: first,
            indices: has_index_view.then_some(self.files[at].data),
        })
    }

    fn rare_pass(&self, at: usize) -> Result<(), Error> {
        let gl = self.gl(at);
        let painter = &self.stage.painters[at % 2];
        let mut rare = painter.pipeline().sample_coverage(0.0, false);
        if gl.supports(Feature::LogicOps) {
            rare = rare.logic_op(LogicOp::Invert).point_size(4.0);
        }
        if gl.supports(Feature::SampleMask) {
            rare = rare.sample_mask(0);
        }
        let target = Framebuffer::offscreen(gl, 2, 2)?;
        target.render(|pass| {
            pass.set_viewports(&[Viewport::new(-1.0, -1.0, 2.0, 2.0).depth_range(0.5, 0.6)])?;
            pass.set_clear_area(Rect::new(1, 1, 1, 1))?;
            pass.clear_color([1.0; 4])?;
            painter.fill(pass, &rare.build()?, RED)
        })?;
        target.invalidate(Aspects::all())
    }
}
