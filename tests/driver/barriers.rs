//! Software drivers order most work by themselves, so only the calls show what a GPU would do.

use std::cell::RefCell;
use std::rc::Rc;

use gl_safe::*;

use crate::fake::Fake;
use crate::support::*;

struct Scene {
    gl: Context,
    /// A letter for each call that matters: `|` barrier, `f` fetch barrier, `D` dispatch, `d` draw and `w` write.
    calls: Rc<RefCell<String>>,
    storing: Program,
    numbers: Buffer<u32>,
    painter: Painter,
    target: Framebuffer,
    _real: Context,
}

impl Scene {
    fn new() -> Result<Self, Error> {
        let real = Context::builder().api(Api::Gl).emulate(Emulation::none()).headless()?;
        let calls = Rc::new(RefCell::new(String::new()));
        let log = Rc::clone(&calls);
        let gl = Fake::in_front_of_the_real_one()
            .scripted(move |call| {
                log.borrow_mut().push_str(match call.name.as_str() {
                    "glMemoryBarrier" => "|",
                    "glFramebufferFetchBarrierEXT" => "f",
                    "glDispatchCompute" => "D",
                    "glDrawElements" => "d",
                    "glBufferSubData" => "w",
                    _ => "",
                });
                None
            })
            .context()?;
        let text = "layout(local_size_x = 1) in; buffer Numbers { uint numbers[]; }; void main() { numbers[0]++; }";
        let storing = Program::compute(&gl, portable(text))?;
        let numbers = Buffer::new(&gl, &[0])?;
        let painter = Painter::new(&gl)?;
        let target = Framebuffer::offscreen(&gl, 1, 1)?;
        Ok(Self { gl, calls, storing, numbers, painter, target, _real: real })
    }

    fn dispatch(&self, pass: &mut Pass<'_>) -> Result<(), Error> {
        pass.set_compute_program(&self.storing)?;
        pass.set_storage_block(&self.storing.storage_array("Numbers")?, &self.numbers)?;
        pass.dispatch([1, 1, 1])
    }

    fn draw(&self, pass: &mut Pass<'_>) -> Result<(), Error> {
        self.painter.fill(pass, &self.painter.plain, RED)
    }

    /// The calls of a pass that takes these steps. `o` allows overlap, and `b` is the user's barrier.
    fn calls_of(&self, steps: &str) -> Result<String, Error> {
        self.calls.take();
        self.target.render(|pass| {
            steps.chars().try_for_each(|step| match step {
                'D' => self.dispatch(pass),
                'd' => self.draw(pass),
                'w' => self.numbers.write(0, &[0]),
                'b' => pass.barrier(Barriers::STORAGE),
                _ => {
                    pass.allow_overlap(true);
                    Ok(())
                }
            })
        })?;
        Ok(self.calls.take())
    }

    /// The calls of three draws whose fragment shader has this block, and runs this statement.
    fn calls_of_draws(&self, block: &str, statement: &str, overlap: bool) -> Result<String, Error> {
        let fragment = format!("{block} Numbers {{ uint numbers[]; }}; out vec4 color; void main() {{ {statement} }}");
        let newer = |text| Source::new(text).portable_from(430, 310);
        let program = Program::from_sources(&self.gl, newer(COVER), newer(&fragment))?;
        let square = square(&program)?;
        self.calls.take();
        cover(&self.target, &program, |pass| {
            pass.allow_overlap(overlap);
            pass.set_storage_block(&program.storage_array("Numbers")?, &self.numbers)?;
            pass.draw(&square)?;
            pass.draw(&square)
        })?;
        Ok(self.calls.take())
    }
}

#[test]
fn one_barrier_stands_on_each_side_of_work_that_stores_and_none_elsewhere() -> Result<(), Error> {
    let scene = Scene::new()?;
    for (steps, calls) in
        [("ddwd", "ddwd"), ("dDd", "d|D|d"), ("DDbD", "|D|D|D|"), ("DddD", "|D|dd|D|"), ("DwD", "|D|w|D|")]
    {
        assert_eq!(scene.calls_of(steps)?, calls, "{steps}");
    }
    assert_eq!(scene.calls_of_draws("buffer", "numbers[0]++;", false)?, "|d|d|d|");
    assert_eq!(scene.calls_of_draws("readonly buffer", "color = vec4(numbers[0]);", false)?, "ddd");
    Ok(())
}

#[test]
fn a_pass_that_allows_overlap_is_still_in_order_with_all_else() -> Result<(), Error> {
    let scene = Scene::new()?;
    for (steps, calls) in [("oDDd", "|DDd|"), ("oDbD", "|D|D|"), ("oDwD", "|D|w|D|"), ("Dod", "|D|d")] {
        assert_eq!(scene.calls_of(steps)?, calls, "{steps}");
    }
    assert_eq!(scene.calls_of_draws("buffer", "numbers[0]++;", true)?, "|ddd|");
    Ok(())
}

/// `EXT_shader_framebuffer_fetch_non_coherent` leaves a read undefined unless its barrier follows the last write.
#[test]
fn a_draw_that_fetches_without_coherence_follows_a_fetch_barrier() -> Result<(), Error> {
    let Scene { gl, calls, .. } = &Scene::new()?;
    let fragment = "#extension GL_EXT_shader_framebuffer_fetch_non_coherent : require
        layout(noncoherent) inout vec4 color; void main() { color += vec4(0.2); }";
    let program = Program::from_sources(gl, portable(COVER), portable(fragment))?;
    let square = square(&program)?;
    calls.take();
    assert_eq!(shade(&program, 1, |pass| pass.draw(&square))?, [[102; 4]]);
    assert_eq!(calls.take().replace('w', ""), "fdfd");
    Ok(())
}
