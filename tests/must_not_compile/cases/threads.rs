use gl_safe::*;

fn send<T: Send>() {}
fn share<T: Sync>() {}

fn main() {
    send::<(Error, Image, Capabilities, SharedContext, Handover<Texture>, Source)>();
    send::<Context>(); // error E0277
    share::<Context>(); // error E0277
    send::<Buffer<u8>>(); // error E0277
    send::<IndexBuffer<u8>>(); // error E0277
    send::<StreamBuffer<u8>>(); // error E0277
    send::<Mapping<'_, u8>>(); // error E0277
    send::<Texture>(); // error E0277
    share::<Texture>(); // error E0277
    send::<Shader>(); // error E0277
    send::<Program>(); // error E0277
    send::<Pipeline>(); // error E0277
    send::<VertexArray>(); // error E0277
    send::<Framebuffer>(); // error E0277
    send::<Fence>(); // error E0277
    send::<Query>(); // error E0277
    send::<Pass<'_>>(); // error E0277
}
