use std::any::Any;
use std::cell::{Cell, RefCell};
use std::ffi::{CStr, c_void};
use std::rc::Rc;

use gl_safe::*;
use gl_sys::platform::Platform;

use crate::round_trip;
use crate::support::*;

fn things() -> Result<Vec<Box<dyn Any>>, Error> {
    let gl = Context::headless()?;
    let painter = Painter::new(&gl)?;
    let target = Framebuffer::offscreen(&gl, 1, 1)?;
    target.render(|pass| painter.fill(pass, &painter.plain, RED))?;
    Ok(vec![Box::new(painter.plain), Box::new(painter.square), Box::new(target), Box::new(gl)])
}

#[test]
fn a_context_and_its_objects_drop_in_any_order_while_another_goes_on() -> Result<(), Error> {
    let bystander = context();
    for order in 0..24 {
        let mut things = things()?;
        let mut digits = order;
        while !things.is_empty() {
            let len = things.len();
            drop(things.remove(digits % len));
            digits /= len;
            round_trip(&bystander, GREEN)?;
        }
    }
    drop(bystander);
    assert!(Platform::current().is_none());
    Ok(())
}

#[test]
fn objects_drop_at_thread_exit_and_while_unwinding() {
    thread_local! {
        static KEPT: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
    }
    std::thread::spawn(|| KEPT.set(things().unwrap())).join().unwrap();
    let gl = context();
    let unwound = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        let _others = things()?;
        let mut buffer = Buffer::new(&gl, &[1u8])?;
        let query = Query::new(&gl, QueryKind::SamplesPassed)?;
        let _mapping = buffer.map(..)?;
        Framebuffer::offscreen(&gl, 1, 1)?
            .render::<()>(|_| gl.debug_group("group", || query.measure(|| std::panic::resume_unwind(Box::new(7)))))
    }));
    assert_eq!(unwound.unwrap_err().downcast_ref(), Some(&7));
    round_trip(&gl, RED).unwrap();
    gl.assert_no_live_objects();
}

#[test]
fn an_object_dropped_while_its_context_cannot_be_made_current_is_deleted_later() -> Result<(), Error> {
    struct Moody(gl_sys::platform::Lookup, Rc<Cell<bool>>);
    impl Host for Moody {
        fn get_proc_address(&self, name: &CStr) -> *const c_void {
            self.0(name)
        }
        fn is_current(&self) -> bool {
            self.1.get()
        }
        fn make_current(&self) -> Result<(), Box<dyn std::error::Error>> {
            Err("the surface is gone".into())
        }
    }
    let real = Context::headless()?;
    let is_willing = Rc::new(Cell::new(true));
    // SAFETY: `real` outlives it, and makes itself current again before it is willing.
    let gl = unsafe { Context::adopt(Moody(Platform::current().unwrap().lookup(), Rc::clone(&is_willing))) }?;
    let buffer = Buffer::new(&gl, &[1u8])?;
    let all = real.load_all()?;
    let name = buffer.raw_name();
    // SAFETY: it takes no pointer.
    let exists = || unsafe { real.with_raw_gl(|| all.IsBuffer(name) != 0) };
    is_willing.set(false);
    assert_error!(buffer.read(), Error::WindowSystem { reason, .. } if &*reason == "the surface is gone");
    drop(buffer);
    assert!(exists()?);
    is_willing.set(true);
    gl.flush()?;
    assert!(!exists()?);
    Ok(())
}
