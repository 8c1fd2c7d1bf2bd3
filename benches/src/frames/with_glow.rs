use bytemuck::{bytes_of, cast_slice};
use glow::*;

use super::{CHOICES, COMPUTE, Data, FRAGMENT, Object, SAMPLERS, SIDE, STEPS, Step, VERTEX};
use crate::raw;

const BLOCK_SIZE: i32 = size_of::<Object>() as i32;
/// A stream has room for this many frames.
const FRAMES: usize = 3;

/// Gives the bytes of the first target, with the bottom row first.
pub(super) fn run(gl: &Context, step: Step, data: &[Data], frames: usize) -> Vec<u8> {
    // SAFETY: the context is current, all data has the size that it is given with, and each stream has room for a frame.
    unsafe {
        if step == Step::Dispatch {
            return dispatch(gl, frames);
        }
        let targets = [raw::target(gl, SIDE), raw::target(gl, SIDE)];
        let program = raw::program(gl, &[(VERTEX_SHADER, VERTEX), (FRAGMENT_SHADER, FRAGMENT)]);
        gl.use_program(Some(program));
        // Unit 0 is left active, for the texel that is written.
        for (unit, name) in SAMPLERS.into_iter().enumerate().rev() {
            gl.uniform_1_i32(gl.get_uniform_location(program, name).as_ref(), unit as i32);
            gl.active_texture(TEXTURE0 + unit as u32);
            raw::texture(gl, 1, Some([255; 4]));
        }

        let alignment = gl.get_parameter_i32(UNIFORM_BUFFER_OFFSET_ALIGNMENT) as usize;
        let stride = size_of::<Object>().next_multiple_of(alignment);
        let mut bytes = vec![0; CHOICES * stride];
        for (place, data) in bytes.chunks_mut(stride).zip(data) {
            place[..size_of::<Object>()].copy_from_slice(bytes_of(&data.object));
        }
        let block_stream = mapped(gl, UNIFORM_BUFFER, FRAMES * STEPS * stride);
        let objects = Some(raw::buffer(gl, UNIFORM_BUFFER, &bytes, DYNAMIC_DRAW));
        gl.bind_buffer_range(UNIFORM_BUFFER, 0, objects, 0, BLOCK_SIZE);

        gl.bind_vertex_array(gl.create_vertex_array().ok());
        let vertices = mapped(gl, ARRAY_BUFFER, FRAMES * STEPS * size_of::<[[f32; 2]; 3]>()).1.cast::<[[f32; 2]; 3]>();
        let indices = mapped(gl, ELEMENT_ARRAY_BUFFER, FRAMES * STEPS * size_of::<[u16; 3]>()).1.cast::<[u16; 3]>();
        if !matches!(step, Step::PushVertices | Step::PushIndices) {
            raw::buffer(gl, ARRAY_BUFFER, cast_slice(&Data::mesh()), STATIC_DRAW);
            raw::buffer(gl, ELEMENT_ARRAY_BUFFER, cast_slice(&Data::indices()), STATIC_DRAW);
        }
        gl.vertex_attrib_pointer_f32(0, 2, FLOAT, false, 8, 0);
        gl.enable_vertex_attrib_array(0);
        gl.bind_framebuffer(FRAMEBUFFER, Some(targets[0]));
        gl.viewport(0, 0, SIDE as i32, SIDE as i32);
        if step == Step::Scissor {
            gl.enable(SCISSOR_TEST);
        }

        let triangle = || gl.draw_arrays(TRIANGLES, 0, 3);
        let mut fences = [None; FRAMES];
        for frame in 0..frames {
            let places = (frame % FRAMES * STEPS..).zip(data);
            if let Some(fence) = fences[frame % FRAMES] {
                gl.client_wait_sync(fence, SYNC_FLUSH_COMMANDS_BIT, i32::MAX);
                gl.delete_sync(fence);
            }
            match step {
                Step::Scissor => data.iter().map(|data| data.scissor).for_each(|rect| {
                    gl.scissor(rect.x as i32, rect.y as i32, rect.width as i32, rect.height as i32);
                    triangle();
                }),
                Step::ChooseBlock => data.iter().for_each(|data| {
                    gl.bind_buffer_range(UNIFORM_BUFFER, 0, objects, (data.choice * stride) as i32, BLOCK_SIZE);
                    triangle();
                }),
                Step::PushVertices => places.for_each(|(place, data)| {
                    vertices.add(place).write(data.triangle);
                    gl.draw_arrays(TRIANGLES, 3 * place as i32, 3);
                }),
                Step::WriteBlock => data.iter().for_each(|data| {
                    gl.buffer_sub_data_u8_slice(UNIFORM_BUFFER, 0, bytes_of(&data.object));
                    triangle();
                }),
                Step::NewPass => (0..STEPS).for_each(|step| {
                    gl.bind_framebuffer(FRAMEBUFFER, Some(targets[step % 2]));
                    gl.viewport(0, 0, SIDE as i32, SIDE as i32);
                    triangle();
                }),
                Step::PushIndices => places.for_each(|(place, data)| {
                    let first = 3 * place as u16;
                    vertices.add(place).write(data.triangle);
                    indices.add(place).write([first, first + 1, first + 2]);
                    gl.draw_elements(TRIANGLES, 3, UNSIGNED_SHORT, 6 * place as i32);
                }),
                Step::PushBlock => places.for_each(|(place, data)| {
                    let (buffer, start) = block_stream;
                    start.add(place * stride).cast::<Object>().write(data.object);
                    gl.bind_buffer_range(UNIFORM_BUFFER, 0, Some(buffer), (place * stride) as i32, BLOCK_SIZE);
                    triangle();
                }),
                Step::SubRange => data.iter().map(|data| 3 * data.choice as i32).for_each(|first| {
                    gl.draw_elements_base_vertex(TRIANGLES, 3, UNSIGNED_SHORT, 2 * first, first);
                }),
                Step::WriteTexture => data.iter().for_each(|data| {
                    raw::write_texel(gl, data.texel);
                    triangle();
                }),
                Step::Dispatch => unreachable!(),
            }
            if matches!(step, Step::PushVertices | Step::PushIndices | Step::PushBlock) {
                fences[frame % FRAMES] = gl.fence_sync(SYNC_GPU_COMMANDS_COMPLETE, 0).ok();
            }
        }
        gl.bind_framebuffer(FRAMEBUFFER, Some(targets[0]));
        raw::pixels(gl, SIDE)
    }
}

/// Makes a buffer that stays mapped, and leaves it bound.
unsafe fn mapped(gl: &Context, target: u32, len: usize) -> (Buffer, *mut u8) {
    let flags = MAP_WRITE_BIT | MAP_PERSISTENT_BIT | MAP_COHERENT_BIT;
    // SAFETY: the caller has made the context current.
    unsafe {
        let buffer = gl.create_buffer().unwrap();
        gl.bind_buffer(target, Some(buffer));
        gl.buffer_storage(target, len as i32, None, flags);
        (buffer, gl.map_buffer_range(target, 0, len as i32, flags))
    }
}

unsafe fn dispatch(gl: &Context, frames: usize) -> Vec<u8> {
    let mut sum = vec![0; 4];
    // SAFETY: the caller has made the context current, and the buffer has the size of `sum`.
    unsafe {
        let program = raw::program(gl, &[(COMPUTE_SHADER, COMPUTE)]);
        let term = gl.get_uniform_location(program, "term");
        gl.use_program(Some(program));
        let buffer = raw::buffer(gl, SHADER_STORAGE_BUFFER, &sum, STATIC_DRAW);
        gl.bind_buffer_base(SHADER_STORAGE_BUFFER, 0, Some(buffer));
        for step in (0..frames).flat_map(|_| 0..STEPS as u32) {
            gl.uniform_1_u32(term.as_ref(), step);
            gl.dispatch_compute(1, 1, 1);
            gl.memory_barrier(SHADER_STORAGE_BARRIER_BIT);
        }
        gl.memory_barrier(BUFFER_UPDATE_BARRIER_BIT);
        gl.get_buffer_sub_data(SHADER_STORAGE_BUFFER, 0, &mut sum);
    }
    sum
}
