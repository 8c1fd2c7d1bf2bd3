//! Dropping an object deletes it, and leaves its JavaScript object to the garbage collector.

use gl_safe::*;

use super::*;

/// Notes a weak reference to each object that the context makes, and whether it has been deleted.
const WATCH: &str = "gl => {
    const made = [];
    const owners = [gl, gl.getExtension('OES_vertex_array_object'), gl.getExtension('EXT_disjoint_timer_query')];
    for (const owner of owners.filter(Boolean)) for (const name in owner) {
        const real = owner[name];
        if (/^(create|fenceSync|getUniformLocation)/.test(name)) owner[name] = (...parameters) => {
            const object = real.apply(owner, parameters);
            if (object) made.push({ name, object: new WeakRef(object), isDeleted: name === 'getUniformLocation' });
            return object;
        };
        if (/^delete/.test(name)) owner[name] = object => {
            made.find(entry => entry.object.deref() === object).isDeleted = true;
            real.call(owner, object);
        };
    }
    return made;
}";

/// Only Chromium can be told to collect.
const SURVIVORS: &str = "async made => {
    for (let round = 0; round < 3; round++) await self.gc?.({ type: 'major', execution: 'async' });
    return made.filter(entry => !entry.isDeleted || (self.gc && entry.object.deref())).map(entry => entry.name).join(' ');
}";

fn use_each_kind_of_object(gl: &Context) -> Result<(), Error> {
    let program = program(gl, COVER, "uniform sampler2D image; void main() { color = texture(image, vec2(0.5)); }")?;
    let texture = Texture::with_data(gl, Shape::d2(1, 1), Format::Rgba8, &RED)?;
    let sampler = Sampler::nearest(gl)?;
    assert_eq!(shade(&program, 1, |pass| pass.set_texture(&program.texture("image")?, &texture, &sampler))?, [RED]);
    if gl.supports(Feature::Fences) {
        drop(Fence::new(gl)?);
        Query::new(gl, QueryKind::AnySamplesPassed)?.measure(|| Ok(()))?;
    }
    Ok(())
}

#[test]
fn dropped_objects_are_deleted_and_collected_while_their_context_lives() {
    check_async(&[], async |gl| {
        let made = call(WATCH, &[gl.webgl().js_context()]);
        use_each_kind_of_object(gl)?;
        let kept = Buffer::new(gl, &[0u8])?;
        let kinds = call("made => new Set(made.map(entry => entry.name)).size", &[&made]).as_f64();
        assert_eq!(kinds, Some(if gl.supports(Feature::Fences) { 11.0 } else { 8.0 }));
        assert_eq!(call_async(SURVIVORS, &[&made]).await, "createBuffer");
        drop(kept);
        assert_eq!(call_async(SURVIVORS, &[&made]).await, "");
        Ok(())
    });
}
