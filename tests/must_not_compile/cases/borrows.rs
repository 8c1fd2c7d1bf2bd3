use gl_safe::*;

fn outlives(gl: &Context) -> Result<u8, Error> {
    let mut buffer = Buffer::new(gl, &[1u8])?;
    let mapping = buffer.map(..)?;
    drop(buffer); // error E0505
    Ok(mapping[0])
}

fn aliases(buffer: &mut Buffer<u8>) -> Result<u8, Error> {
    let mapping = buffer.map(..)?;
    buffer.write(0, &[2])?; // error E0502
    Ok(mapping[0])
}

fn slice_outlives_its_mapping(buffer: &mut Buffer<u8>) -> Result<u8, Error> {
    let mapping = buffer.map(..)?;
    let slice = &mapping[..];
    mapping.unmap()?; // error E0505
    Ok(slice[0])
}

fn pass_escapes(target: &Framebuffer) -> Result<(), Error> {
    let mut kept = None;
    target.render(|pass| Ok(kept = Some(pass))) // error E0521
}

fn main() {}
