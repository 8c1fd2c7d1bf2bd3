//! A host's state, while we draw.

use gl_sys::gl::{self, types::GLenum};

use super::Gl;
use super::tape::StateTape;
use crate::catalog::{Id, Limit, tables};

/// How much is saved.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scope {
    /// What tells the next frame where to draw: the framebuffers and the viewport.
    Target,
    All,
}

/// One step of saving or restoring.
type Step = fn(Gl<'_>, &mut StateTape);

/// In the order in which they are restored. Setting all viewports or targets at once overwrites what each has, so they
/// are saved in the opposite order.
const ALL: [Step; 7] = [
    |gl, tape| gl.load_table(tape),
    |gl, tape| gl.load_units(tape),
    load_vertex_input,
    load_target,
    load_each_viewport,
    load_each_blend,
    load_offset_clamp,
];

pub(crate) struct Saved(Vec<(Step, StateTape)>);

impl Saved {
    pub fn record(gl: Gl<'_>, scope: Scope) -> Self {
        let steps: &[Step] = if scope == Scope::All { &ALL } else { &[load_target] };
        let record = |step: &Step| {
            let mut tape = StateTape::Recording(Vec::new());
            step(gl, &mut tape);
            (*step, tape.rewound())
        };
        gl.state().forget();
        let saved = Self(steps.iter().rev().map(record).collect());
        gl.state().forget();
        gl.leave_baseline();
        saved
    }

    pub fn restore(self, gl: Gl<'_>) {
        gl.state().forget();
        for (step, mut tape) in self.0.into_iter().rev() {
            step(gl, &mut tape);
        }
        gl.state().forget();
        gl.state().suspect_foreign_code();
    }
}

fn load_target(gl: Gl<'_>, tape: &mut StateTape) {
    let Some((framebuffers, drawing)) =
        gl.driver_table::<tables::Framebuffers>().zip(gl.driver_table::<tables::Drawing>())
    else {
        return;
    };
    let drawn = tape.value(gl, gl::FRAMEBUFFER_BINDING, 0, 0);
    let read = gl.driver().has(Id::Blit).then(|| tape.value(gl, gl::READ_FRAMEBUFFER_BINDING, 0, 0));
    let [x, y, width, height] = tape.values(gl, gl::VIEWPORT, [0; 4]);
    let scissor = tape.values(gl, gl::SCISSOR_BOX, [0; 4]);
    // We choose the colour buffer of a window, and of no other framebuffer of the host's.
    let window = gl.driver_table::<tables::DesktopRaster>();
    let buffer = |name| if window.is_some() { tape.value(gl, name, 0, gl::NONE) } else { 0 };
    let buffers = [gl::DRAW_BUFFER, gl::READ_BUFFER].map(buffer);
    if tape.is_recording() {
        return;
    }
    // SAFETY: no call takes a pointer.
    unsafe {
        (framebuffers.BindFramebuffer)(gl::FRAMEBUFFER, drawn);
        if let Some(read) = read {
            (framebuffers.BindFramebuffer)(gl::READ_FRAMEBUFFER, read);
        }
        if drawn == 0
            && let Some(window) = window
        {
            (window.DrawBuffer)(buffers[0]);
        }
        if read.unwrap_or(drawn) == 0
            && let Some(window) = window
        {
            (window.ReadBuffer)(buffers[1]);
        }
        (drawing.Viewport)(x, y, width, height);
        (drawing.Scissor)(scissor[0], scissor[1], scissor[2], scissor[3]);
    }
}

fn load_vertex_input(gl: Gl<'_>, tape: &mut StateTape) {
    if let Some(arrays) = gl.optional::<tables::VertexArrays>().or(gl.driver_table()) {
        // SAFETY: it takes no pointer.
        unsafe { (arrays.BindVertexArray)(tape.value(gl, gl::VERTEX_ARRAY_BINDING, 0, 0)) };
    }
    let Some((queries, attributes)) =
        gl.driver_table::<tables::StateQueries>().zip(gl.driver_table::<tables::CurrentAttributes>())
    else {
        return;
    };
    // SAFETY: the limit is one integer.
    let locations = unsafe { gl.units(gl::MAX_VERTEX_ATTRIBS) };
    // In the compatibility profile, attribute 0 has no constant.
    for location in locations.skip(gl.driver().has(Id::CompatibilityProfile).into()) {
        let mut now = [0f32; 4];
        // SAFETY: a constant is four values.
        unsafe { (queries.GetVertexAttribfv)(location, gl::CURRENT_VERTEX_ATTRIB, now.as_mut_ptr()) };
        let now = now.map(f32::to_bits);
        let saved = now.map(|word| tape.word(|| word).unwrap_or(word));
        // GL does not tell whether a constant is of integers, so one that we have left alone is not set again.
        if saved != now {
            let [x, y, z, w] = saved.map(f32::from_bits);
            // SAFETY: it takes no pointer.
            unsafe { (attributes.VertexAttrib4f)(location, x, y, z, w) };
        }
    }
}

fn load_each_viewport(gl: Gl<'_>, tape: &mut StateTape) {
    let Some(arrays) = gl.driver_table::<tables::ViewportArrays>() else { return };
    for index in indices(gl, Limit::MaxViewports) {
        let [x, y, width, height] = tape.indexed(gl, gl::VIEWPORT, index, [0.0; 4]);
        let scissor = tape.indexed(gl, gl::SCISSOR_BOX, index, [0; 4]);
        let [near, far] = tape.indexed(gl, gl::DEPTH_RANGE, index, [0f32, 1.0]);
        load_indexed_switch(gl, gl::SCISSOR_TEST, index, tape);
        // SAFETY: no call takes a pointer.
        unsafe {
            (arrays.ViewportIndexedf)(index, x, y, width, height);
            (arrays.ScissorIndexed)(index, scissor[0], scissor[1], scissor[2], scissor[3]);
            if let Some(table) = gl.driver_table::<tables::DesktopDepthRanges>() {
                (table.DepthRangeIndexed)(index, near.into(), far.into());
            }
            if let Some(table) = gl.driver_table::<tables::EmbeddedDepthRanges>() {
                (table.DepthRangeIndexedfOES)(index, near, far);
            }
        }
    }
}

/// Such an equation is for colour and alpha together, and for a single target.
fn is_advanced(equation: GLenum) -> bool {
    ![gl::FUNC_ADD, gl::FUNC_SUBTRACT, gl::FUNC_REVERSE_SUBTRACT, gl::MIN, gl::MAX].contains(&equation)
}

pub(super) fn load_blend_equations(gl: Gl<'_>, tape: &mut StateTape) {
    let names = [gl::BLEND_EQUATION_RGB, gl::BLEND_EQUATION_ALPHA];
    let [color, alpha] = names.map(|name| tape.value(gl, name, 0, gl::FUNC_ADD));
    // SAFETY: neither call takes a pointer.
    unsafe {
        if is_advanced(color) {
            if let Some(table) = gl.driver_table::<tables::AdvancedBlending>() {
                (table.BlendEquation)(color);
            }
        } else {
            if let Some(table) = gl.driver_table::<tables::Drawing>() {
                (table.BlendEquationSeparate)(color, alpha);
            }
        }
    }
}

fn load_each_blend(gl: Gl<'_>, tape: &mut StateTape) {
    let Some(blends) = gl.driver_table::<tables::PerTargetBlending>() else { return };
    for index in indices(gl, Limit::MaxColorTargets) {
        let mut one = |name| tape.indexed(gl, name, index, [0])[0];
        let factors = [gl::BLEND_SRC_RGB, gl::BLEND_DST_RGB, gl::BLEND_SRC_ALPHA, gl::BLEND_DST_ALPHA].map(&mut one);
        let equations = [gl::BLEND_EQUATION_RGB, gl::BLEND_EQUATION_ALPHA].map(one);
        let [red, green, blue, alpha] = tape.indexed(gl, gl::COLOR_WRITEMASK, index, [gl::TRUE; 4]);
        load_indexed_switch(gl, gl::BLEND, index, tape);
        // SAFETY: no call takes a pointer.
        unsafe {
            (blends.BlendFuncSeparatei)(index, factors[0], factors[1], factors[2], factors[3]);
            if !is_advanced(equations[0]) {
                (blends.BlendEquationSeparatei)(index, equations[0], equations[1]);
            }
            (blends.ColorMaski)(index, red, green, blue, alpha);
        }
    }
}

fn load_offset_clamp(gl: Gl<'_>, tape: &mut StateTape) {
    let Some(table) = gl.driver_table::<tables::OffsetClamp>() else { return };
    let names = [gl::POLYGON_OFFSET_FACTOR, gl::POLYGON_OFFSET_UNITS, gl::POLYGON_OFFSET_CLAMP];
    let [factor, units, clamp] = names.map(|name| tape.value(gl, name, 0, 0.0));
    // SAFETY: it takes no pointer.
    unsafe { (table.PolygonOffsetClamp)(factor, units, clamp) };
}

fn load_indexed_switch(gl: Gl<'_>, name: GLenum, index: u32, tape: &mut StateTape) {
    let Some(switches) = gl.driver_table::<tables::IndexedSwitches>() else { return };
    // SAFETY: no call takes a pointer.
    unsafe {
        let is_on = tape.word(|| (switches.IsEnabledi)(name, index).into()).is_some_and(|word| word != 0);
        if is_on { (switches.Enablei)(name, index) } else { (switches.Disablei)(name, index) }
    }
}

fn indices(gl: Gl<'_>, limit: Limit) -> std::ops::Range<u32> {
    // A driver that claims more must not hang us.
    0..gl.context().limits().of_driver(limit).unwrap_or(0).min(64)
}
