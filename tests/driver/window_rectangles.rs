//! `EXT_window_rectangles`, which no software driver has. Its rectangles discard the fragments of draws and clears.

use std::cell::RefCell;
use std::rc::Rc;

use gl_safe::*;
use gl_sys::gl;

use crate::fake::{Call, Fake};
use crate::pbuffer;

/// The mode and the rectangles.
type State = (u32, Vec<[i32; 4]>);

/// Keeps the extension's state in Mesa's place. The extension's name replaces the first that Mesa lists.
fn answer(state: &RefCell<State>, call: &Call) -> Option<usize> {
    let mut state = state.borrow_mut();
    match (call.name.as_str(), call.number(0), call.number(1)) {
        ("glGetStringi", gl::EXTENSIONS, 0) => return Some(c"GL_EXT_window_rectangles".as_ptr().addr()),
        ("glGetIntegerv", gl::WINDOW_RECTANGLE_MODE_EXT, _) => call.write(1, state.0),
        ("glGetIntegerv", gl::NUM_WINDOW_RECTANGLES_EXT, _) => call.write(1, state.1.len() as u32),
        ("glGetIntegeri_v", gl::WINDOW_RECTANGLE_EXT, index) => call.write(2, state.1[index as usize]),
        ("glWindowRectanglesEXT", mode, 0) => *state = (mode, Vec::new()),
        ("glWindowRectanglesEXT", mode, 2) => *state = (mode, call.read::<[[i32; 4]; 2]>(2).to_vec()),
        _ => return None,
    }
    Some(0)
}

#[test]
fn a_hosts_rectangles_are_off_while_we_draw_and_are_put_back() -> Result<(), Error> {
    let of_host: State = (gl::INCLUSIVE_EXT, vec![[1, 2, 3, 4], [5, 6, 7, 8]]);
    let state = Rc::new(RefCell::new(of_host.clone()));
    let in_driver = Rc::clone(&state);
    pbuffer::make_current();
    let gl = Fake::in_front_of_the_real_one().scripted(move |call| answer(&in_driver, call)).context()?;
    gl.draw_in_host(|target| {
        target.render(|pass| {
            pass.clear_color([1.0; 4])?;
            // Excluding no rectangle is how the test is turned off.
            assert_eq!(*state.borrow(), (gl::EXCLUSIVE_EXT, Vec::new()));
            Ok(())
        })
    })?;
    assert_eq!(*state.borrow(), of_host);
    Ok(())
}
