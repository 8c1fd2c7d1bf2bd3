//! What textures need of framebuffers: to clear and to read storage that cannot be transferred.

use gl_sys::gl;

use super::Attachment;
use crate::buffer::BufferSlice;
use crate::catalog::{Id, Workarounds, tables};
use crate::context::{Direction, Gl, Handle};
use crate::error::{Error, ObjectKind, Rule};
use crate::format::{Class, Format};
use crate::geometry::Rect;

/// Binds a framebuffer that has only this attachment, for as long as the result lives.
pub(super) fn bind(gl: Gl<'_>, attachment: &Attachment) -> Result<Handle, Error> {
    let handle = Handle::generate(gl, ObjectKind::Framebuffer, gl.table::<tables::Framebuffers>()?.GenFramebuffers)?;
    gl.bind_framebuffer(&handle)?;
    attachment.attach(gl, 0)?;
    check_complete(gl, usize::from(attachment.format().is_color())).map(|()| handle)
}

/// Tells a new, bound framebuffer how many colour targets it has, and asks whether the driver takes it.
pub(crate) fn check_complete(gl: Gl<'_>, colors: usize) -> Result<(), Error> {
    if let Some(targets) = gl.optional::<tables::MultipleTargets>().filter(|_| colors != 1) {
        let points: Vec<_> =
            if colors == 0 { vec![gl::NONE] } else { (gl::COLOR_ATTACHMENT0..).take(colors).collect() };
        // SAFETY: the count is that of `points`.
        unsafe {
            (targets.DrawBuffers)(points.len() as i32, points.as_ptr());
            (targets.ReadBuffer)(points[0]);
        }
    }
    // SAFETY: it takes no pointer.
    let status = unsafe { (gl.table::<tables::Framebuffers>()?.CheckFramebufferStatus)(gl::FRAMEBUFFER) };
    gl.check()?;
    if status == gl::FRAMEBUFFER_COMPLETE { Ok(()) } else { Err(Error::IncompleteFramebuffer { status }) }
}

pub(super) fn zero(gl: Gl<'_>, attachment: &Attachment) -> Result<(), Error> {
    let _bound = bind(gl, attachment)?;
    zero_bound(gl, attachment.format(), 0)?;
    gl.check()
}

/// Clears one attachment of the bound framebuffer: the colour target `index`, or what else the format holds.
pub(crate) fn zero_bound(gl: Gl<'_>, format: Format, index: usize) -> Result<(), Error> {
    let drawing = gl.table::<tables::Drawing>()?;
    let index = index as i32;
    open_all_masks(gl)?;
    // SAFETY: each pointer is to the four values of a colour.
    unsafe {
        match (format.info().class, gl.driver_table::<tables::TargetClears>()) {
            _ if !format.is_color() => {
                gl.set_clear_depth(0.0);
                (drawing.ClearStencil)(0);
                (drawing.Clear)(gl::DEPTH_BUFFER_BIT | gl::STENCIL_BUFFER_BIT);
            }
            (Class::Int, Some(clears)) => (clears.ClearBufferiv)(gl::COLOR, index, [0; 4].as_ptr()),
            (Class::Uint, Some(clears)) => (clears.ClearBufferuiv)(gl::COLOR, index, [0; 4].as_ptr()),
            (_, Some(clears)) => (clears.ClearBufferfv)(gl::COLOR, index, [0.0; 4].as_ptr()),
            (_, None) => {
                (drawing.ClearColor)(0.0, 0.0, 0.0, 0.0);
                (drawing.Clear)(gl::COLOR_BUFFER_BIT);
            }
        }
    }
    Ok(())
}

/// Turns off everything that would keep a clear or a blit from part of its target. A pass then sets its state anew.
pub(crate) fn open_all_masks(gl: Gl<'_>) -> Result<(), Error> {
    let drawing = gl.table::<tables::Drawing>()?;
    gl.state().forget_raster();
    gl.set_baseline();
    gl.switch(drawing, gl::SCISSOR_TEST, false);
    if gl.driver().has(Id::TransformFeedback) {
        gl.switch(drawing, gl::RASTERIZER_DISCARD, false);
    }
    // SAFETY: no call takes a pointer.
    unsafe {
        (drawing.ColorMask)(gl::TRUE, gl::TRUE, gl::TRUE, gl::TRUE);
        (drawing.DepthMask)(gl::TRUE);
        (drawing.StencilMask)(!0);
    }
    Ok(())
}

/// Where pixels are read to. It has exactly their size.
pub(crate) enum ReadDestination<'a> {
    /// Aligned for their channels.
    Memory(&'a mut [u8]),
    /// Usable, and aligned for their channels.
    Buffer(&'a BufferSlice),
}

pub(super) fn reads_faithfully(gl: Gl<'_>, format: Format) -> bool {
    format.info().class != Class::Snorm || !gl.context().capabilities().needs(Workarounds::REFUSE_SIGNED_READS)
}

/// Reads the bound framebuffer as four channels: 8 bits for a normalised format, and otherwise 32 bits.
pub(crate) fn read_color(gl: Gl<'_>, format: Format, rect: Rect, out: ReadDestination<'_>) -> Result<(), Error> {
    let (pixel_format, pixel_type, size) = match format.info().class {
        Class::Float => (gl::RGBA, gl::FLOAT, 16),
        Class::Int => (gl::RGBA_INTEGER, gl::INT, 16),
        Class::Uint => (gl::RGBA_INTEGER, gl::UNSIGNED_INT, 16),
        Class::Snorm => (gl::RGBA, gl::BYTE, 4),
        _ => (gl::RGBA, gl::UNSIGNED_BYTE, 4),
    };
    if !reads_faithfully(gl, format) {
        return Err(
            Error::from(Rule::PixelType).with_detail("this driver reads negative values as 0; sample it instead")
        );
    }
    let needed = (u64::from(rect.width) * u64::from(rect.height)).saturating_mul(size);
    let len = match &out {
        ReadDestination::Memory(bytes) => bytes.len(),
        ReadDestination::Buffer(buffer) => buffer.len(),
    };
    if len as u64 != needed {
        return Err(Error::size_mismatch("a read-back", needed, len));
    }
    let read = gl.table::<tables::Framebuffers>()?.ReadPixels;
    let [x, y, width, height] = rect.signed();
    gl.reset_pixel_store(Direction::Download)?;
    // Some drivers would decode sRGB as they read it.
    gl.set_srgb_encoding(false);
    // GL clamps fixed-point colours to 0 to 1 unless it is told not to, even signed ones.
    let clamp = gl.driver_table::<tables::ColorClamp>().filter(|_| format.info().class == Class::Snorm);
    // SAFETY: the destination has the size of the pixels, checked above, and `reset_pixel_store` left rows tightly packed
    // and no pixel buffer bound.
    unsafe {
        if let Some(clamp) = clamp {
            (clamp.ClampColor)(gl::CLAMP_READ_COLOR, gl::FALSE.into());
        }
        match out {
            ReadDestination::Memory(bytes) => {
                read(x, y, width, height, pixel_format, pixel_type, bytes.as_mut_ptr().cast())
            }
            ReadDestination::Buffer(buffer) => {
                let bind = gl.table::<tables::Buffers>()?.BindBuffer;
                let start = std::ptr::without_provenance_mut(buffer.offset());
                buffer.store.overwrite(gl, || {
                    bind(gl::PIXEL_PACK_BUFFER, buffer.store.handle.name());
                    read(x, y, width, height, pixel_format, pixel_type, start);
                    bind(gl::PIXEL_PACK_BUFFER, 0);
                });
            }
        }
        if let Some(clamp) = clamp {
            (clamp.ClampColor)(gl::CLAMP_READ_COLOR, gl::FIXED_ONLY);
        }
    }
    Ok(())
}
