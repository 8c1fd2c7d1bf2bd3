//! Context loss and lack of memory, at every call of a full frame on a real driver.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

use gl_safe::*;
use gl_sys::gl;

use crate::fake::{Call, Fake};
use crate::support::*;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Fault {
    Loss,
    NoMemory,
}

/// Makes one call fail, and keeps the books on names.
struct Saboteur {
    fault: Fault,
    /// The calls before the one that fails.
    left: Cell<Option<u32>>,
    has_struck: Cell<bool>,
    error: Cell<u32>,
    alive: RefCell<BTreeSet<(String, usize)>>,
    mistakes: RefCell<Vec<String>>,
}

impl Saboteur {
    fn on(&self, call: &Call) -> usize {
        let name = call.name.as_str();
        let strikes = self.left.get() == Some(0);
        self.left.set(self.left.get().and_then(|left| left.checked_sub(1)));
        if strikes {
            self.has_struck.set(true);
            self.error.set(if self.fault == Fault::Loss { gl::CONTEXT_LOST } else { gl::OUT_OF_MEMORY });
        }
        let is_lost = self.fault == Fault::Loss && self.has_struck.get();
        let allocates =
            ["Gen", "Create", "FenceSync", "Data", "Storage", "Image", "Map", "Compile", "Link", "DrawE", "Read"]
                .iter()
                .any(|part| name.contains(part));
        match name {
            // A lost context never runs out of errors on some drivers.
            "glGetError" if is_lost => gl::CONTEXT_LOST as usize,
            "glGetError" if self.error.get() != 0 => self.error.take() as usize,
            "glGetGraphicsResetStatus" if is_lost => gl::GUILTY_CONTEXT_RESET as usize,
            _ if name.starts_with("glDelete") => self.delete(call),
            _ if is_lost || (strikes && allocates) => 0,
            _ => self.create(call),
        }
    }

    fn create(&self, call: &Call) -> usize {
        let result = call.proceed();
        let made = match call.name.as_str() {
            "glCreateShader" | "glCreateProgram" => Some((&call.name[8..], result as u32 as usize)),
            "glFenceSync" => Some(("Sync", result)),
            name => name
                .strip_prefix("glGen")
                .filter(|kind| kind.ends_with('s'))
                .map(|kind| (kind, call.read::<u32>(1) as usize)),
        };
        self.alive.borrow_mut().extend(made.map(|(kind, name)| (kind.to_owned(), name)));
        result
    }

    fn delete(&self, call: &Call) -> usize {
        let kind = &call.name[8..];
        let name = match kind {
            "Sync" => call.words[0],
            "Shader" | "Program" => call.number(0) as usize,
            _ => call.read::<u32>(1) as usize,
        };
        if !self.alive.borrow_mut().remove(&(kind.to_owned(), name)) {
            self.mistakes.borrow_mut().push(format!("{kind} {name} was deleted, and was not alive"));
        }
        call.proceed()
    }
}

#[derive(Block)]
struct Tint {
    tint: [f32; 4],
}

fn frame(gl: &Context) -> Result<(), Error> {
    let fragment = "uniform sampler2D image; uniform float gain; layout(std140) uniform Tint { vec4 tint; };
        void main() { color = gain * tint * texture(image, vec2(0.5)); }";
    let program = modern(gl, COVER, fragment)?;
    let square = square(&program)?;
    let sampler = Sampler::linear(gl)?;
    let query = Query::new(gl, QueryKind::SamplesPassed)?;
    let texture = Texture::builder(gl, Shape::d2(2, 2), Format::Rgba8).mipmapped().build_with_data(&[WHITE; 4])?;
    let block = UniformBuffer::new(gl, &Tint { tint: floats(GREEN) })?;
    let target = Framebuffer::offscreen(gl, 2, 2)?;
    let mut mapped = Buffer::<u8>::zeroed(gl, 4)?;
    let mut stream = StreamBuffer::<u8>::new(gl, 4)?;
    mapped.map(..)?.fill(1);
    stream.push(&[1]).and_then(|_| stream.next_frame())?;
    target.render(|pass| {
        pass.clear_color(floats(RED))?;
        pass.set_pipeline(&Pipeline::builder(&program).build()?)?;
        pass.set_uniform(&program.uniform("gain")?, 1f32)?;
        pass.set_texture(&program.texture("image")?, &texture, &sampler)?;
        pass.set_uniform_block(&program.uniform_block("Tint")?, &block)?;
        query.measure(|| pass.draw(&square))
    })?;
    let late = target.start_read::<[u8; 4]>(0, target.rect())?.into_pixels()?;
    assert_eq!(
        (late, pixels(&target)?, query.result()?, mapped.read()?),
        (vec![GREEN; 4], vec![GREEN; 4], 4, vec![1; 4])
    );
    Ok(())
}

/// Gives the number of calls in a frame.
fn strike_every_call(fault: Fault) -> u32 {
    let real = Context::builder().api(Api::Gl).emulate(Emulation::none()).headless().unwrap();
    for at in 0.. {
        let saboteur = Rc::new(Saboteur {
            fault,
            left: None.into(),
            has_struck: false.into(),
            error: 0.into(),
            alive: RefCell::default(),
            mistakes: RefCell::default(),
        });
        let script = Rc::clone(&saboteur);
        let gl = Fake::in_front_of_the_real_one().scripted(move |call| Some(script.on(call))).context().unwrap();
        saboteur.left.set(Some(at));
        let outcome = frame(&gl);
        saboteur.left.set(None);
        // A fault among the last drops shows at the next call.
        match (saboteur.has_struck.get().then_some(fault), outcome.and_then(|()| gl.finish())) {
            (None, Ok(())) => return at,
            (Some(Fault::Loss), Err(Error::ContextLost)) => {
                assert!(gl.is_lost());
                assert_error!(frame(&gl), Error::ContextLost);
            }
            (Some(Fault::NoMemory), Err(Error::OutOfMemory)) => {
                assert_eq!(Buffer::new(&gl, &[7u8]).unwrap().read().unwrap(), [7])
            }
            (_, outcome) => panic!("{fault:?} at call {at} gave {outcome:?}"),
        }
        assert_eq!(gl.live_objects(), []);
        drop(gl);
        assert_eq!(
            (saboteur.alive.take(), saboteur.mistakes.take()),
            (BTreeSet::new(), vec![]),
            "{fault:?} at call {at}"
        );
        // What the lost context never ended must not trouble the next one.
        let all = real.load_all().unwrap();
        // SAFETY: it takes no pointer.
        unsafe { real.with_raw_gl(|| all.EndQuery(gl::SAMPLES_PASSED)) }.unwrap();
    }
    unreachable!()
}

#[test]
fn loss_at_any_call_is_a_lasting_typed_error_and_each_name_is_deleted_once() {
    assert!(strike_every_call(Fault::Loss) > 400);
}

#[test]
fn lack_of_memory_at_any_call_is_a_passing_typed_error_and_each_name_is_deleted_once() {
    assert!(strike_every_call(Fault::NoMemory) > 400);
}
