//! The calls that the replay of a draw list makes.

use gl_safe::*;

use crate::counted::{Calls, Counted};
use crate::support::*;

#[derive(Block)]
struct Step {
    shift: f32,
}

const VERTEX: &str = "in float column; PER_DRAW_DATA;
    void main() { gl_PointSize = 1.0; gl_Position = vec4(column + per_draw.shift, 0.0, 0.0, 1.0); }";

/// Sixty draws that take turns among three ranges.
fn record<T>(list: &mut DrawList<T>, program: &Program, data: &T) -> Result<DrawId, Error> {
    let array = VertexArray::builder(program).vertices(&Dots::new(program.context())?.vertices).build()?;
    list.set_pipeline(&Pipeline::builder(program).topology(Topology::Points).build()?)?;
    for first in [0, 1, 2].repeat(20).into_iter().skip(1) {
        list.draw(&array, first..first + 1, data)?;
    }
    let last = list.draw(&array, 0..1, data)?;
    list.sort_by_state();
    Ok(last)
}

#[test]
fn a_sorted_list_takes_as_few_calls_as_its_context_allows_and_uploads_only_changes() -> Result<(), Error> {
    let ways = [
        ("", "glMultiDrawArraysIndirect", 1),
        ("-multi_draw_indirect", "glDrawArraysInstanced", 3),
        ("macos", "glDrawArraysInstanced", 3),
        ("gles3", "glDrawArraysInstanced", 3),
        ("gles2", "glDrawArrays", 60),
    ];
    for (emulation, command, count) in ways {
        let Counted { gl, .. } = &Counted::new(emulation)?;
        let program = list_program::<Step>(gl, VERTEX, "void main() { color = vec4(1.0); }")?;
        let target = Framebuffer::offscreen(gl, 1, 1)?;
        let mut list = DrawList::with_data(gl)?;
        let last = record(&mut list, &program, &Step { shift: 0.0 })?;
        let replay = |list: &mut DrawList<Step>| Calls::of(|| target.render(|pass| pass.draw_list(list)));
        replay(&mut list)?;

        let again = replay(&mut list)?;
        assert_eq!(again.count(command), count, "{emulation}");
        assert_eq!(again.count("glDraw") + again.count("glMultiDraw"), count, "{emulation}");
        assert_eq!(again.count("glBuffer"), 0, "{emulation}");

        list.set_data(last, &Step { shift: 1.0 })?;
        let changed = replay(&mut list)?;
        assert_eq!(changed.count("glBuffer"), usize::from(emulation != "gles2"), "{emulation}");
        assert_eq!(changed.count("glGet"), again.count("glGet"), "{emulation}");
    }
    Ok(())
}

#[test]
fn draws_with_no_data_are_one_multi_draw() -> Result<(), Error> {
    let Counted { gl, .. } = &Counted::new("macos")?;
    let mut list = DrawList::new(gl);
    record(&mut list, &Dots::new(gl)?.program, &())?;
    let target = Framebuffer::offscreen(gl, 8, 1)?;
    let calls = Calls::of(|| target.render(|pass| pass.draw_list(&mut list)))?;
    assert_eq!([calls.count("glMultiDrawArrays"), calls.count("glDraw")], [1, 0]);
    assert_eq!(picture(&target)?, "###.....");
    Ok(())
}
