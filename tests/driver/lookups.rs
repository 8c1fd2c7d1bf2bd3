//! The addresses and strings that a loader hands on.

use std::ffi::{CStr, CString, c_void};
use std::ptr;

use gl_sys::gl::{self, commands};
use gl_sys::{Address, Gl, Loader, Mask, MissingCommand, Table, Version, WindowSystem, egl};

use crate::fake::{DRIVER, Fake, look_up};

fn pointer(address: usize) -> *const c_void {
    ptr::without_provenance(address)
}

/// A driver of OpenGL 3.3 whose `glClear` and `glFlush` are at known addresses, and whose `glFinish` is null.
fn driver() -> Fake {
    Fake::new("3.3 Fake 1.0", "")
        .with(|fake| fake.addresses.extend([("glClear", 0x1000), ("glFlush", 0x2000), ("glFinish", 0)]))
}

#[test]
fn only_the_failure_values_of_wgl_are_no_address() {
    for invalid in [0, 1, 2, 3, usize::MAX] {
        assert!(Address::new(pointer(invalid)).is_none(), "{invalid}");
    }
    for valid in [4, usize::MAX - 1] {
        assert_eq!(Address::new(pointer(valid)).map(Address::as_ptr), Some(pointer(valid)));
    }
}

#[test]
fn other_bindings_get_null_for_all_that_is_not_confirmed() {
    let mut loader = driver().loader().unwrap();
    assert_eq!(loader.get_proc_address("glClear"), pointer(0x1000));
    for name in ["glFinish", "glDispatchCompute", "glNoSuchCommand", "eglGetError"] {
        assert!(loader.get_proc_address(name).is_null(), "{name}");
    }
}

#[test]
fn several_commands_resolve_in_order_or_all_that_are_missing_are_named() {
    let mut loader = driver().loader().unwrap();
    let addresses = loader.resolve_all(&[commands::Flush, commands::Clear]).unwrap();
    assert_eq!(addresses.into_iter().map(Address::as_ptr).collect::<Vec<_>>(), [0x2000, 0x1000].map(pointer));

    let missing = loader.resolve_all(&[commands::Finish, commands::Clear, commands::DispatchCompute]).unwrap_err();
    let named: Vec<_> = missing.commands().iter().map(MissingCommand::command).collect();
    assert_eq!(named, [commands::Finish, commands::DispatchCompute]);
}

#[test]
fn generic_code_loads_a_table_whole_or_not_at_all() {
    gl_sys::table! {
        struct Flushing { Flush }
        struct Finishing { Flush, Finish }
    }
    let mut loader = driver().loader().unwrap();
    let flushing = <Flushing as Table>::load(&mut loader).unwrap();
    assert_eq!(flushing.Flush as usize, 0x2000);

    let missing = <Finishing as Table>::load(&mut loader).unwrap_err();
    let named: Vec<_> = missing.commands().iter().map(MissingCommand::command).collect();
    assert_eq!(named, [commands::Finish]);
}

#[test]
fn the_full_table_has_the_addresses_of_confirmed_commands_of_gl() {
    let all = Gl::load(&mut driver().loader().unwrap());
    assert_eq!(all.description().version(), Version::new(3, 3));
    assert_eq!(all.address(commands::Clear).map(Address::as_ptr), Some(pointer(0x1000)));
    for command in [commands::Finish, commands::DispatchCompute, egl::commands::GetError] {
        assert!(all.address(command).is_none(), "{command:?}");
    }
}

#[test]
fn a_look_up_may_take_str() {
    DRIVER.set(driver());
    // SAFETY: a thunk stands for any command, and the made-up addresses are never called.
    let mut loader = unsafe { Loader::from_str_lookup(|name| look_up(&CString::new(name).unwrap())) }.unwrap();
    assert_eq!(loader.resolve(commands::Flush).unwrap().address().as_ptr(), pointer(0x2000));
}

#[test]
fn a_window_system_is_asked_only_for_what_it_advertises() {
    let mut asked = Vec::new();
    let lookup = |name: &CStr| {
        asked.push(name.to_owned());
        pointer(0x1000)
    };
    // SAFETY: the made-up address is never called.
    let mut loader = unsafe { Loader::for_window_system(WindowSystem::egl(Version::new(1, 4), ""), lookup) };
    assert!(loader.resolve(egl::commands::GetCurrentContext).is_ok());
    // EGL 1.5 added this.
    assert!(loader.resolve(egl::commands::GetPlatformDisplay).is_err());
    drop(loader);
    assert_eq!(asked, [c"eglGetCurrentContext".to_owned()]);
}

#[test]
fn the_strings_of_the_driver_are_kept_as_they_are_under_a_mask() {
    let named = driver().with(|fake| drop(fake.strings.insert(gl::VENDOR, c"Acme".to_owned())));
    let masked = named.loader().unwrap().masked(&Mask::new().max_version(Version::new(2, 1)));
    assert_eq!(masked.description().version(), Version::new(2, 1));
    assert_eq!(masked.description().version_string(), "3.3 Fake 1.0");
    assert_eq!(masked.description().vendor(), "Acme");
    assert_eq!(driver().loader().unwrap().description().vendor(), "");
}

#[test]
fn a_loader_with_a_description_asks_only_for_what_that_advertises() {
    let description = driver().loader().unwrap().description().clone();
    DRIVER.with_borrow_mut(|fake| fake.called.clear());
    // SAFETY: the description is that of the driver behind this look-up.
    let mut loader = unsafe { Loader::with_description(description, look_up) };
    assert_eq!(loader.get_proc_address("glClear"), pointer(0x1000));
    assert!(loader.get_proc_address("glDispatchCompute").is_null());
    assert!(DRIVER.with_borrow(|fake| fake.called.is_empty()));
}
