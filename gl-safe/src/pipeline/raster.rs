//! The fixed state of a pipeline, and telling it to GL.

use std::hash::{Hash, Hasher};

use gl_sys::gl::{self, types::GLenum};

use super::rare::RareState;
use super::{AdvancedBlend, Blend, ClipDepth, ClipOrigin, ColorMask, Face, PolygonMode, Stencil, StencilOp, Winding};
use crate::catalog::{Id, tables};
use crate::context::{ClipDistances, Gl, Interned};
use crate::error::Error;
use crate::format::Format;
use crate::geometry::Compare;
use crate::program::WrittenTargets;

/// How one colour target is written.
#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub(crate) struct Output {
    pub blend: Option<Blend>,
    pub mask: ColorMask,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Raster {
    pub(crate) output: Output,
    /// The targets that differ from `output`.
    pub(crate) own_outputs: Vec<(u32, Output)>,
    pub(crate) advanced_blend: Option<AdvancedBlend>,
    pub(crate) blend_constant: [f32; 4],
    pub(crate) depth_test: Option<Compare>,
    pub(crate) writes_depth: bool,
    /// For the front and the back.
    pub(crate) stencil: Option<[Stencil; 2]>,
    pub(crate) cull: Option<Face>,
    pub(crate) front: Winding,
    pub(crate) polygon_offset: Option<[f32; 2]>,
    pub(crate) offset_clamp: f32,
    pub(crate) polygon_mode: PolygonMode,
    pub(crate) clip: (ClipOrigin, ClipDepth),
    pub(crate) clamps_depth: bool,
    pub(crate) alpha_to_coverage: bool,
    pub(crate) discards: bool,
    pub(crate) restarts: bool,
    pub(crate) patch_vertices: u32,
    pub(crate) rare: Option<Box<RareState>>,
    /// The rest follows the program.
    pub(crate) fetches_incoherently: bool,
    pub(crate) clip_distances: ClipDistances,
    pub(crate) has_point_size: bool,
    pub(crate) written: WrittenTargets,
}

/// It covers the fields that can take many values. Equality tells the rest apart.
impl Hash for Raster {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.output.hash(hasher);
        self.own_outputs.hash(hasher);
        self.depth_test.hash(hasher);
        self.stencil.hash(hasher);
        let line_width = self.rare.as_ref().map(|rare| &rare.line_width);
        for number in self.polygon_offset.iter().flatten().chain(&self.blend_constant).chain(line_width) {
            // Adding turns -0 into 0, which it equals.
            (number + 0.0).to_bits().hash(hasher);
        }
    }
}

impl Raster {
    /// GL's own defaults.
    pub const DEFAULT: Self = Self {
        output: Output { blend: None, mask: ColorMask::all() },
        own_outputs: Vec::new(),
        advanced_blend: None,
        blend_constant: [0.0; 4],
        depth_test: None,
        writes_depth: true,
        stencil: None,
        cull: None,
        front: Winding::CounterClockwise,
        polygon_offset: None,
        offset_clamp: 0.0,
        polygon_mode: PolygonMode::Fill,
        clip: (ClipOrigin::LowerLeft, ClipDepth::NegativeOneToOne),
        clamps_depth: false,
        alpha_to_coverage: false,
        discards: false,
        restarts: false,
        patch_vertices: 3,
        rare: None,
        fetches_incoherently: false,
        clip_distances: ClipDistances::NONE,
        has_point_size: false,
        written: WrittenTargets::ANY,
    };

    /// Makes a pipeline's state GL's, by setting what differs from the last that was sent.
    #[inline]
    pub fn send(gl: Gl<'_>, new: &Interned<Self>) -> Result<(), Error> {
        let is_in_place = gl.state().raster.borrow().as_ref().is_some_and(|old| old.serial == new.serial);
        if is_in_place { Ok(()) } else { Self::replace_sent(gl, new) }
    }

    #[inline(never)]
    fn replace_sent(gl: Gl<'_>, new: &Interned<Self>) -> Result<(), Error> {
        let old = gl.state().raster.take();
        new.apply(gl, old.as_ref().and_then(|old| old.downcast_ref()))?;
        gl.state().raster.replace(Some(new.erased()));
        Ok(())
    }

    /// Whether the state that GL has is known to keep a clear from no channel and no bit.
    pub fn lets_clears_through(gl: Gl<'_>) -> bool {
        let sent = gl.state().raster.borrow();
        let Some(raster) = sent.as_ref().and_then(|sent| sent.downcast_ref::<Self>()) else { return false };
        let writes_colors = raster.output.mask == ColorMask::all() && raster.own_outputs.is_empty();
        gl.has_baseline() && writes_colors && raster.writes_depth && raster.stencil.is_none() && !raster.discards
    }

    /// Sets what differs from `old`. With none, the baseline is in place, and it sets all else that the driver has,
    /// whatever the emulation hides.
    fn apply(&self, gl: Gl<'_>, old: Option<&Self>) -> Result<(), Error> {
        macro_rules! changed {
            ($($field:ident),+) => { old.is_none_or(|old| $(old.$field != self.$field)||+) };
        }
        let drawing = gl.table::<tables::Drawing>()?;
        let switch = |name, is_on| gl.switch(drawing, name, is_on);
        let switch_if = |id, name, is_on| gl.driver().has(id).then(|| switch(name, is_on));
        if changed!(output, own_outputs, advanced_blend) {
            self.apply_outputs(gl, drawing)?;
        }
        if self.rare.as_deref() != old.and_then(|old| old.rare.as_deref()) {
            self.rare.as_deref().unwrap_or(&RareState::DEFAULT).apply(gl, drawing);
        }
        if changed!(stencil) {
            switch(gl::STENCIL_TEST, self.stencil.is_some());
            let sides = self.stencil.unwrap_or([Stencil::new(Compare::Always, 0); 2]);
            [gl::FRONT, gl::BACK]
                .into_iter()
                .zip(sides)
                .for_each(|(face, stencil)| apply_stencil(gl, drawing, face, stencil));
        }
        if changed!(clamps_depth, alpha_to_coverage, discards) {
            switch_if(Id::DepthClamp, gl::DEPTH_CLAMP, self.clamps_depth);
            switch(gl::SAMPLE_ALPHA_TO_COVERAGE, self.alpha_to_coverage);
            switch_if(Id::TransformFeedback, gl::RASTERIZER_DISCARD, self.discards);
        }
        if changed!(has_point_size) {
            switch_if(Id::PointParameters, gl::PROGRAM_POINT_SIZE, self.has_point_size);
        }
        gl.set_clip_distances(self.clip_distances);
        if changed!(restarts) {
            let is_fixed = gl.has(Id::FixedRestartIndex);
            switch_if(Id::FixedRestartIndex, gl::PRIMITIVE_RESTART_FIXED_INDEX, self.restarts && is_fixed);
            switch_if(Id::ChosenRestartIndex, gl::PRIMITIVE_RESTART, self.restarts && !is_fixed);
        }
        // SAFETY: no call takes a pointer.
        unsafe {
            if changed!(blend_constant) {
                let [red, green, blue, alpha] = self.blend_constant;
                (drawing.BlendColor)(red, green, blue, alpha);
            }
            if changed!(depth_test, writes_depth) {
                switch(gl::DEPTH_TEST, self.depth_test.is_some());
                (drawing.DepthFunc)(self.depth_test.unwrap_or(Compare::Less).gl_name());
                (drawing.DepthMask)(self.writes_depth.into());
            }
            if changed!(cull, front) {
                switch(gl::CULL_FACE, self.cull.is_some());
                (drawing.CullFace)(self.cull.unwrap_or(Face::Back).gl_name());
                (drawing.FrontFace)(self.front.gl_name());
            }
            if changed!(polygon_offset, offset_clamp) {
                switch(gl::POLYGON_OFFSET_FILL, self.polygon_offset.is_some());
                switch_if(Id::PolygonMode, gl::POLYGON_OFFSET_LINE, self.polygon_offset.is_some());
                switch_if(Id::PolygonMode, gl::POLYGON_OFFSET_POINT, self.polygon_offset.is_some());
                let [factor, units] = self.polygon_offset.unwrap_or_default();
                match self.offset_clamp {
                    0.0 => (drawing.PolygonOffset)(factor, units),
                    clamp => (gl.table::<tables::OffsetClamp>()?.PolygonOffsetClamp)(factor, units, clamp),
                }
            }
            if let Some(table) = gl.driver_table::<tables::PolygonMode>().filter(|_| changed!(polygon_mode)) {
                (table.PolygonMode)(gl::FRONT_AND_BACK, self.polygon_mode.gl_name());
            }
            if let Some(table) = gl.driver_table::<tables::ClipControl>().filter(|_| changed!(clip)) {
                (table.ClipControl)(self.clip.0.gl_name(), self.clip.1.gl_name());
            }
            if let Some(table) = gl.optional::<tables::Tessellation>().filter(|_| changed!(patch_vertices)) {
                (table.PatchParameteri)(gl::PATCH_VERTICES, self.patch_vertices as i32);
            }
        }
        Ok(())
    }

    /// Whether a draw can change a depth or stencil buffer of this format.
    pub(crate) fn writes_to(&self, format: Format) -> bool {
        let writes_depth = self.depth_test.is_some() && self.writes_depth;
        let changes = |side: &Stencil| side.write_mask != 0 && side.ops != [StencilOp::Keep; 3];
        let writes_stencil = self.stencil.iter().flatten().any(changes);
        (writes_depth && format.has_depth()) || (writes_stencil && format.has_stencil())
    }

    pub(crate) fn blends(&self) -> impl Iterator<Item = Blend> {
        let own_outputs = self.own_outputs.iter().map(|(_, output)| output);
        own_outputs.chain([&self.output]).filter_map(|output| output.blend)
    }

    /// Whether GL allows its blend only with one colour target.
    pub(crate) fn needs_single_target(&self) -> bool {
        self.advanced_blend.is_some() || self.blends().any(Blend::reads_second_source)
    }

    /// Whether a draw sees what earlier ones wrote to the target only after a barrier.
    #[inline]
    pub(crate) fn reads_target(&self) -> bool {
        self.advanced_blend.is_some() || self.fetches_incoherently
    }

    pub(crate) fn place_target_barrier(&self, gl: Gl<'_>) {
        let blending = gl.optional::<tables::AdvancedBlending>().filter(|_| self.advanced_blend.is_some());
        let fetching = gl.driver_table::<tables::FetchBarrier>().filter(|_| self.fetches_incoherently);
        // SAFETY: neither takes an argument.
        unsafe {
            if let Some(table) = blending {
                (table.BlendBarrier)();
            }
            if let Some(table) = fetching {
                (table.FramebufferFetchBarrierEXT)();
            }
        }
    }

    pub(crate) fn output_of(&self, target: u32) -> Output {
        self.own_outputs.iter().find(|(index, _)| *index == target).map_or(self.output, |(_, output)| *output)
    }

    fn apply_outputs(&self, gl: Gl<'_>, drawing: &tables::Drawing) -> Result<(), Error> {
        let channels = |mask: ColorMask| {
            [ColorMask::RED, ColorMask::GREEN, ColorMask::BLUE, ColorMask::ALPHA]
                .map(|channel| mask.contains(channel).into())
        };
        gl.switch(drawing, gl::BLEND, self.output.blend.is_some() || self.advanced_blend.is_some());
        // SAFETY: no call takes a pointer.
        unsafe {
            let [red, green, blue, alpha] = channels(self.output.mask);
            (drawing.ColorMask)(red, green, blue, alpha);
            if let Some(equation) = self.advanced_blend {
                (gl.table::<tables::AdvancedBlending>()?.BlendEquation)(equation.gl_name());
            } else if let Some(Blend { color, alpha }) = self.output.blend {
                (drawing.BlendFuncSeparate)(color.0.gl_name(), color.2.gl_name(), alpha.0.gl_name(), alpha.2.gl_name());
                (drawing.BlendEquationSeparate)(color.1.gl_name(), alpha.1.gl_name());
            }
            for &(index, Output { blend, mask }) in &self.own_outputs {
                let indexed = gl.table::<tables::PerTargetBlending>()?;
                let [red, green, blue, alpha] = channels(mask);
                (indexed.ColorMaski)(index, red, green, blue, alpha);
                (if blend.is_some() { indexed.Enablei } else { indexed.Disablei })(gl::BLEND, index);
                if let Some(Blend { color, alpha }) = blend {
                    (indexed.BlendFuncSeparatei)(
                        index,
                        color.0.gl_name(),
                        color.2.gl_name(),
                        alpha.0.gl_name(),
                        alpha.2.gl_name(),
                    );
                    (indexed.BlendEquationSeparatei)(index, color.1.gl_name(), alpha.1.gl_name());
                }
            }
        }
        Ok(())
    }
}

fn apply_stencil(_current: Gl<'_>, drawing: &tables::Drawing, face: GLenum, stencil: Stencil) {
    let [fail, depth_fail, pass] = stencil.ops.map(|op| op.gl_name());
    // SAFETY: no call takes a pointer.
    unsafe {
        (drawing.StencilFuncSeparate)(
            face,
            stencil.compare.gl_name(),
            stencil.reference.into(),
            stencil.read_mask.into(),
        );
        (drawing.StencilOpSeparate)(face, fail, depth_fail, pass);
        (drawing.StencilMaskSeparate)(face, stencil.write_mask.into());
    }
}
