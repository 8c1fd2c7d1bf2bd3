use gl_safe::*;

use crate::support::*;

gl_safe::sys::table! {
    struct Mistakes { Enable }
    struct Labels { GetObjectLabel }
}

fn make_a_mistake(gl: &Context) -> Result<(), Error> {
    let raw: Mistakes = gl.load()?;
    // SAFETY: an unknown constant is only a GL error.
    unsafe { gl.with_raw_gl(|| (raw.Enable)(0xdead)) }
}

#[cfg(not(target_family = "wasm"))]
#[test]
fn a_test_context_notices_any_gl_error() {
    let gl = context();
    make_a_mistake(&gl).unwrap();
    assert!(matches!(&gl.take_faults()[..], [DebugMessage { kind: DebugKind::Error, .. }]));
    make_a_mistake(&gl).unwrap();
    let failure = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| drop(gl))).unwrap_err();
    assert!(failure.downcast_ref::<String>().unwrap().contains("reported:\n  Error from Api"));
}

#[test]
fn a_handler_may_use_the_context_and_may_panic() {
    let gl = context();
    let seen = std::rc::Rc::new(std::cell::Cell::new(0));
    let texture = Texture::with_data(&gl, Shape::d2(1, 1), Format::Rgba8, &RED).unwrap();
    let count = std::rc::Rc::clone(&seen);
    let mut once = Some(texture);
    let outcome = gl.on_debug_message(move |message| {
        if message.kind == DebugKind::Error {
            count.set(count.get() + 1);
            if let Some(texture) = once.take() {
                assert_eq!(texture.read::<u8>().unwrap(), RED);
                std::panic::resume_unwind(Box::new("from the handler"));
            }
        }
    });
    let outcome = outcome.and_then(|()| {
        let panic = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| make_a_mistake(&gl))).unwrap_err();
        assert_eq!(panic.downcast_ref(), Some(&"from the handler"));
        make_a_mistake(&gl).map(|()| assert_eq!((seen.get(), gl.take_faults().len()), (2, 2)))
    });
    expect_support(&gl, &[Feature::DebugOutput], outcome);
}

#[test]
fn groups_reach_the_driver_and_the_log() {
    struct Lines(std::sync::Mutex<Vec<String>>);
    impl log::Log for Lines {
        fn enabled(&self, _: &log::Metadata<'_>) -> bool {
            true
        }
        fn log(&self, record: &log::Record<'_>) {
            self.0.lock().unwrap().push(format!("{}: {}", record.target(), record.args()));
        }
        fn flush(&self) {}
    }
    static LINES: Lines = Lines(std::sync::Mutex::new(Vec::new()));
    log::set_logger(&LINES).unwrap();
    log::set_max_level(log::LevelFilter::Trace);
    check(&[Feature::DebugLabels], |gl| {
        fn nest(gl: &Context, depth: u32) -> Result<u32, Error> {
            gl.debug_group("", || if depth == 2000 { Ok(depth) } else { nest(gl, depth + 1) })
        }
        assert_eq!(nest(gl, 1000).unwrap(), 2000);
        gl.log_debug_messages().and(gl.debug_group("shadow pass", || Ok(())))?;
        assert!(LINES.0.lock().unwrap().iter().any(|line| line == "gl: PushGroup from Application: shadow pass"));
        gl.debug_marker(&"long".repeat(9999))?;
        gl.debug_marker("frame 7")?;
        assert!(LINES.0.lock().unwrap().iter().any(|line| line == "gl: Marker from Application: frame 7"));
        Ok(())
    });
}

#[test]
fn labels_reach_the_driver_whatever_their_length() {
    check(&[Feature::DebugLabels], |gl| {
        let painter = Painter::new(gl)?;
        let target = Framebuffer::offscreen(gl, 1, 1)?;
        let sampler = Sampler::linear(gl)?;
        let buffer = Buffer::new(gl, &[0u8])?;
        for label in ["", "a\0b", &"é".repeat(100_000), "stars"] {
            painter
                .program
                .set_label(label)
                .and(painter.square.set_label(label))
                .and(target.set_label(label))
                .and(sampler.set_label(label))?;
            target.color_texture(0).unwrap().set_label(label).and(buffer.set_label(label))?;
        }
        let raw: Labels = gl.load()?;
        let mut text = [0u8; 8];
        // SAFETY: the size is that of `text`.
        unsafe {
            gl.with_raw_gl(|| {
                (raw.GetObjectLabel)(sys::gl::BUFFER, buffer.raw_name(), 8, &mut 0, text.as_mut_ptr().cast())
            })
        }?;
        assert_eq!(&text, b"stars\0\0\0");
        Ok(())
    });
}

#[test]
fn no_handler_runs_under_foreign_code() {
    let gl = context();
    let seen = std::rc::Rc::new(std::cell::Cell::new(false));
    let flag = std::rc::Rc::clone(&seen);
    let outcome = gl.on_debug_message(move |_| flag.set(true)).and_then(|()| {
        let raw: Mistakes = gl.load()?;
        // SAFETY: an unknown constant is only a GL error.
        let ran_inside = unsafe {
            gl.with_raw_gl(|| {
                (raw.Enable)(0xdead);
                gl.get_proc_address("glFlush").is_null() || seen.get()
            })
        }?;
        assert_eq!((ran_inside, seen.get(), gl.take_faults().len()), (false, true, 1));
        Ok(())
    });
    expect_support(&gl, &[Feature::DebugOutput], outcome);
}

#[test]
fn one_scope_keeps_2048_messages_and_as_many_more_of_high_severity() {
    use gl_safe::sys::gl;

    gl_safe::sys::table! { struct Inserts { DebugMessageInsert } }

    let context = unwatched_context();
    let severities = std::rc::Rc::new(std::cell::RefCell::new(Vec::new()));
    let seen = std::rc::Rc::clone(&severities);
    let outcome = context.on_debug_message(move |message| seen.borrow_mut().push(message.severity)).and_then(|()| {
        let raw: Inserts = context.load()?;
        let flood = || {
            for severity in [[gl::DEBUG_SEVERITY_MEDIUM; 2049], [gl::DEBUG_SEVERITY_HIGH; 2049]].concat() {
                let source = gl::DEBUG_SOURCE_APPLICATION;
                // SAFETY: the text is terminated, which a length of -1 says.
                unsafe { (raw.DebugMessageInsert)(source, gl::DEBUG_TYPE_OTHER, 0, severity, -1, c"flood".as_ptr()) };
            }
        };
        // SAFETY: a message touches no object.
        unsafe { context.with_raw_gl(flood) }?;
        assert!(*severities.borrow() == [[DebugSeverity::Medium; 2048], [DebugSeverity::High; 2048]].concat());
        Ok(())
    });
    expect_support(&context, &[Feature::DebugOutput], outcome);
}
