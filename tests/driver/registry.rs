//! What gl-sys knows from the Khronos registry, and how that meets what a context advertises.

use gl_sys::gl::{commands, extensions};
use gl_sys::{Advertises, Command, Extension, MissingCommand, Provider, TableInfo, Version, WindowSystem};
use gl_sys::{egl, glx, wgl};

use crate::fake::Fake;

#[test]
fn every_command_is_listed_in_order_and_found_by_its_exact_name() {
    assert!(Command::all().map(Command::name).is_sorted());
    assert!(Command::all().all(|command| Command::from_name(command.name()) == Some(command)));
    assert!(Command::all().any(|command| command == commands::Clear));
    assert!(!Command::all().any(|command| command == egl::commands::GetError));
    assert_eq!(Command::from_name("eglGetError"), Some(egl::commands::GetError));
    assert_eq!(["", "Clear", "glclear", "glClear\0"].map(Command::from_name), [None; 4]);
}

#[test]
fn every_extension_is_listed_in_order_and_found_by_its_exact_name() {
    assert!(Extension::all().map(Extension::name).is_sorted());
    assert!(Extension::all().all(|extension| Extension::from_name(extension.name()) == Some(extension)));
    assert!(Extension::all().any(|extension| extension.name() == "GL_KHR_debug"));
    assert_eq!(Extension::from_name("EGL_KHR_debug"), Some(egl::extensions::EGL_KHR_debug));
    assert_eq!(["", "KHR_debug", "GL_KHR_debu"].map(Extension::from_name), [None; 3]);
}

#[test]
fn a_command_is_tried_under_its_own_name_before_its_aliases() {
    let entry_points: Vec<_> = commands::GenVertexArrays.entry_points().collect();
    let symbol_of = |provider| entry_points.iter().find(|it| it.provider() == provider).map(|it| it.symbol().name());
    assert_eq!(symbol_of(Provider::Gl(Version::new(3, 0))), Some("glGenVertexArrays"));
    assert_eq!(symbol_of(Provider::Extension(extensions::GL_OES_vertex_array_object)), Some("glGenVertexArraysOES"));
    assert!(entry_points.is_sorted_by_key(|it| it.symbol() != commands::GenVertexArrays));
}

#[test]
fn an_entry_point_needs_its_provider_and_one_of_its_conditions() {
    // KHR_debug gives its commands a suffix on ES alone.
    let suffixed = commands::PopDebugGroup.entry_points().find(|it| it.symbol().name().ends_with("KHR")).unwrap();
    assert_eq!(suffixed.conditions(), [Provider::Gles(Version::new(2, 0))]);
    for (version, extensions, expected) in
        [("OpenGL ES 3.0", "GL_KHR_debug", true), ("OpenGL ES 3.0", "", false), ("3.3", "GL_KHR_debug", false)]
    {
        let loader = Fake::new(version, extensions).loader().unwrap();
        assert_eq!(suffixed.is_advertised_by(loader.description()), expected, "{version} with {extensions:?}");
    }
}

#[test]
fn a_command_is_unadvertised_only_before_the_version_that_added_it() {
    let missing_from = |version| {
        let loader = Fake::new(version, "").loader().unwrap();
        MissingCommand::unadvertised(commands::DispatchCompute, loader.description()).map(|it| it.command())
    };
    assert_eq!(missing_from("4.2"), Some(commands::DispatchCompute));
    assert_eq!(missing_from("4.3"), None);
}

#[test]
fn a_window_system_advertises_its_own_versions_and_extensions() {
    let version = Version::new(1, 4);
    let of_egl = WindowSystem::egl(version, "EGL_KHR_debug");
    assert_eq!(of_egl.version(), Provider::Egl(version));
    assert!(of_egl.advertises(Provider::Extension(egl::extensions::EGL_KHR_debug)));
    assert!(!of_egl.advertises(Provider::Egl(Version::new(1, 5))) && !of_egl.advertises(Provider::Glx(version)));

    let of_glx = WindowSystem::glx(version, " GLX_ARB_create_context_profile ");
    assert_eq!(of_glx.version(), Provider::Glx(version));
    assert!(of_glx.advertises(Provider::Extension(glx::extensions::GLX_ARB_create_context_profile)));
    assert!(!of_glx.advertises(Provider::Extension(glx::extensions::GLX_ARB_create_context)));

    let of_wgl = WindowSystem::wgl("WGL_EXT_swap_control");
    assert_eq!(of_wgl.version(), Provider::Wgl(Version::new(1, 0)));
    assert!(of_wgl.advertises(Provider::Extension(wgl::extensions::WGL_EXT_swap_control)));
}

#[test]
fn a_table_is_described_by_its_name_and_its_commands_in_order() {
    gl_sys::table! {
        struct Clearing { ClearColor, Clear }
    }
    let info = <Clearing as gl_sys::Table>::INFO;
    assert_eq!(info.name(), "Clearing");
    assert_eq!(*info, TableInfo::new("Clearing", &[commands::ClearColor, commands::Clear]));
}
