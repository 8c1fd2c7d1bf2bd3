//! The one rule: an advertised provider, and a valid address.

use gl_safe::*;
use gl_sys::gl::commands;
use gl_sys::{Command, Gl, Loader, Mask};

use crate::fake::{DRIVER, Fake, called};
use crate::support::assert_error;

gl_sys::table! {
    struct Arrays { GenVertexArrays, BindVertexArray, DeleteVertexArrays }
    struct Mixed { Clear, DispatchCompute, BufferStorage }
}

fn symbol(loader: &mut Loader<'_>, command: Command) -> Option<&'static str> {
    loader.resolve(command).ok().map(|found| found.entry_point().symbol().name())
}

fn without(fake: Fake, names: &[&'static str]) -> Fake {
    fake.with(|fake| fake.addresses.extend(names.iter().map(|name| (*name, 0))))
}

fn any_program(gl: &Context, version: &str) -> Result<Program, Error> {
    Program::from_sources(gl, version, version)
}

#[test]
fn an_address_with_no_provider_is_never_looked_up_or_called() {
    let gl = Fake::new("2.1", "").context().unwrap();
    let Err(Error::Unsupported(missing)) = Shader::new(&gl, Stage::Compute, "") else { panic!() };
    let message =
        "compute shaders need OpenGL 4.3, OpenGL ES 3.1 or GL_ARB_compute_shader; this context is OpenGL 2.1 on Fake";
    assert_eq!((missing.feature(), missing.to_string().as_str()), (Feature::Compute, message));
    assert_eq!(called("gl"), ["glGetError", "glGetFloatv", "glGetIntegerv", "glGetString"]);
    assert!(DRIVER.with_borrow(|fake| !fake.looked_up.iter().any(|name| name.contains("Compute"))));
}

#[test]
fn only_the_advertised_alias_is_called() {
    let gl = Fake::new("2.1 INTEL-10.6.33", "GL_APPLE_vertex_array_object").context().unwrap();
    drop(VertexArray::builder(&any_program(&gl, "#version 120").unwrap()).build().unwrap());
    assert_eq!(
        called("VertexArray"),
        ["glBindVertexArrayAPPLE", "glDeleteVertexArraysAPPLE", "glGenVertexArraysAPPLE"]
    );
    assert!(called("glGetStringi").is_empty());
}

#[test]
fn khr_debug_has_suffixes_on_es_and_none_on_gl() {
    for (version, suffix) in [("OpenGL ES 3.0", "KHR"), ("3.3", "")] {
        let gl = Fake::new(version, "GL_KHR_debug").context().unwrap();
        gl.on_debug_message(|_| ())
            .and(gl.debug_group("group", || Buffer::new(&gl, &[0u8])?.set_label("label")))
            .unwrap();
        let expected =
            ["DebugMessageCallback", "DebugMessageControl", "PopDebugGroup", "PushDebugGroup", "ObjectLabel"];
        assert_eq!([called("Debug"), called("Label")].concat(), expected.map(|name| format!("gl{name}{suffix}")));
    }
}

#[test]
fn a_base_vertex_works_through_oes() {
    let gl = Fake::new("OpenGL ES 3.0", "GL_OES_draw_elements_base_vertex").context().unwrap();
    let draw = || {
        let program = any_program(&gl, "#version 300 es")?;
        let pipeline = Pipeline::builder(&program).build()?;
        let array = VertexArray::builder(&program).indices(&IndexBuffer::new(&gl, &[0u8])?).build()?;
        Framebuffer::offscreen(&gl, 1, 1)?
            .render(|pass| pass.set_pipeline(&pipeline).and(pass.draw_with(&array, Draw::all().base_vertex(1))))
    };
    draw().unwrap();
    assert_eq!(called("glDrawElements"), ["glDrawElementsBaseVertexOES"]);
}

#[test]
fn arb_debug_output_gives_a_callback_and_no_labels_or_groups() {
    let gl = Fake::new("3.3", "GL_ARB_debug_output").context().unwrap();
    gl.on_debug_message(|_| ()).and(gl.debug_group("group", || Buffer::new(&gl, &[0u8])?.set_label("label"))).unwrap();
    assert!(!gl.supports(Feature::DebugLabels));
    assert_eq!([called("Debug"), called("Label")].concat(), ["glDebugMessageCallbackARB", "glDebugMessageControlARB"]);
}

#[test]
fn advertised_extension_with_null_entry_point_is_unsupported() {
    let gl = without(Fake::new("3.3", "GL_ARB_compute_shader GL_ARB_buffer_storage"), &["glDispatchCompute"])
        .context()
        .unwrap();
    let Err(Error::Unsupported(missing)) = gl.require(Feature::Compute) else { panic!() };
    assert_eq!(missing.missing_commands()[0].command(), commands::DispatchCompute);
    assert!(missing.to_string().contains("but the driver has no address for glDispatchCompute"), "{missing}");
    assert!(gl.supports(Feature::BufferStorage));
}

#[test]
fn a_family_with_one_null_function_moves_to_its_next_provider_as_a_whole() {
    let both = Fake::new("2.1", "GL_ARB_vertex_array_object GL_APPLE_vertex_array_object");
    let mut loader = without(both, &["glBindVertexArray"]).loader().unwrap();
    let symbols =
        <Arrays as gl_sys::Table>::INFO.commands().iter().map(|command| symbol(&mut loader, *command).unwrap());
    assert!(symbols.eq(["glGenVertexArraysAPPLE", "glBindVertexArrayAPPLE", "glDeleteVertexArraysAPPLE"]));
    let arrays = Arrays::load(&mut loader).unwrap();
    // SAFETY: the fake takes any call.
    unsafe { (arrays.BindVertexArray)(0) };
    assert_eq!(called("Vertex"), ["glBindVertexArrayAPPLE"]);
}

#[test]
fn the_failure_values_of_wgl_are_missing_everywhere() {
    for address in [0, 1, 2, 3, usize::MAX] {
        let mut loader =
            Fake::new("4.6", "").with(|fake| fake.addresses.extend([("glClear", address)])).loader().unwrap();
        assert_eq!(loader.resolve(commands::Clear).unwrap_err().invalid_symbols(), [commands::Clear]);
    }
}

#[test]
fn a_table_lists_every_missing_command_with_its_providers() {
    let missing = Mixed::load(&mut Fake::new("3.3", "").loader().unwrap()).unwrap_err();
    assert!(missing.commands().iter().map(|it| it.command()).eq([commands::DispatchCompute, commands::BufferStorage]));
    assert!(
        missing
            .to_string()
            .contains("glBufferStorage needs OpenGL 4.4, GL_ARB_buffer_storage or GL_EXT_buffer_storage"),
        "{missing}"
    );
}

#[test]
fn the_full_table_panics_with_the_providers_and_never_jumps_to_null() {
    let all = Gl::load(&mut Fake::new("OpenGL ES 2.0", "").loader().unwrap());
    assert_eq!((all.has(commands::Flush), all.has(commands::DispatchCompute)), (true, false));
    // SAFETY: the fake takes any call.
    let panic = std::panic::catch_unwind(|| unsafe { all.DispatchCompute(1, 1, 1) }).unwrap_err();
    assert!(panic.downcast_ref::<String>().unwrap().starts_with("glDispatchCompute needs OpenGL 4.3"));
}

#[test]
fn a_mask_only_ever_removes() {
    let masked = |mask: Mask| Fake::new("4.3", "GL_ARB_compute_shader").loader().unwrap().masked(&mask);
    let lower = || Mask::new().max_version(Version::new(4, 1));
    assert_eq!(symbol(&mut masked(lower()), commands::DispatchCompute), Some("glDispatchCompute"));
    assert_eq!(symbol(&mut masked(lower().hide("GL_ARB_compute_shader")), commands::DispatchCompute), None);
    assert_eq!(
        symbol(
            &mut masked(Mask::new().max_version(Version::new(4, 6)).keep_only(["GL_ARB_buffer_storage"])),
            commands::BufferStorage
        ),
        None
    );
}

#[test]
fn windows_own_renderer_loads_and_names_itself_in_errors() {
    let gl = Fake::new("1.1.0", "GL_WIN_swap_hint")
        .with(|fake| fake.strings.extend([(gl_sys::gl::RENDERER, c"GDI Generic".into())]))
        .context()
        .unwrap();
    assert_eq!((gl.description().glsl(), gl.limits().get(Limit::MaxRectangleTextureSize)), (None, None));
    assert_error!(Shader::new(&gl, Stage::Vertex, ""), Error::Unsupported(it) if it.to_string().ends_with("this context is OpenGL 1.1 on GDI Generic"));
    assert_error!(Buffer::new(&gl, &[0u8]), Error::Unsupported(_));
    assert_error!(Texture::new(&gl, Shape::d2(1, 1), Format::Rgba8), Error::Unsupported(_));
    assert_error!(Framebuffer::offscreen(&gl, 1, 1), Error::Unsupported(_));
    assert_error!(Framebuffer::window(&gl, 1, 1), Error::Unsupported(_));
    assert_error!(Sampler::linear(&gl), Error::Unsupported(_));
}

#[test]
fn a_limit_is_asked_for_only_where_its_feature_exists() {
    for (extensions, expected) in [("", None), ("GL_ARB_texture_rectangle", Some(1024))] {
        let asked = std::rc::Rc::new(std::cell::Cell::new(false));
        let seen = std::rc::Rc::clone(&asked);
        let fake = Fake::new("2.1", extensions).scripted(move |call| {
            seen.set(
                seen.get()
                    || (call.name == "glGetIntegerv" && call.number(0) == gl_sys::gl::MAX_RECTANGLE_TEXTURE_SIZE),
            );
            None
        });
        assert_eq!(
            (fake.context().unwrap().limits().get(Limit::MaxRectangleTextureSize), asked.get()),
            (expected, expected.is_some())
        );
    }
}

#[test]
fn apples_client_storage_is_turned_off_before_an_upload() {
    let gl = Fake::new("2.1", "GL_APPLE_client_storage").context().unwrap();
    let is_off = std::rc::Rc::new(std::cell::Cell::new(false));
    let flag = std::rc::Rc::clone(&is_off);
    crate::fake::script(move |call| {
        flag.update(|was| {
            was || (call.name == "glPixelStorei"
                && [call.number(0), call.number(1)] == [gl_sys::gl::UNPACK_CLIENT_STORAGE_APPLE, 0])
        });
        None
    });
    Texture::new(&gl, Shape::d2(1, 1), Format::Rgba8).unwrap();
    assert!(is_off.get());
}
