//! What the shaders say of their storage blocks and images, beyond what reflection tells.

use crate::format::{Class, Format};
use crate::shader::{Declaration, Usage};

/// Every declaration of a block or uniform, given the name that reflection has for it.
fn declarations_of<'a>(usages: &'a [Usage], storage: &'a str, name: &'a str) -> impl Iterator<Item = &'a Declaration> {
    let name = name.split('[').next().unwrap_or_default();
    let declarations = usages.iter().flat_map(|usage| &usage.declarations);
    declarations.filter(move |declaration| declaration.has(storage) && declaration.has(name))
}

/// `storage` is `buffer` for a block, and `uniform` for an image.
pub(super) fn is_readonly(usages: &[Usage], storage: &str, name: &str) -> bool {
    let mut declarations = declarations_of(usages, storage, name).peekable();
    usages.iter().all(|usage| usage.is_known)
        && declarations.peek().is_some()
        && declarations.all(Declaration::is_readonly)
}

/// The qualifier, such as `rgba8`, that an image is declared with, if it is certain.
pub(super) fn image_format(usages: &[Usage], name: &str) -> Option<Box<str>> {
    let is_format = |word: &&String| {
        word.starts_with('r')
            && word.trim_start_matches(['r', 'g', 'b', 'a']).starts_with(|letter: char| letter.is_ascii_digit())
    };
    let mut formats =
        declarations_of(usages, "uniform", name).map(|declaration| declaration.layout.iter().rfind(is_format));
    let first = formats.next()??;
    let is_certain = usages.iter().all(|usage| usage.is_known) && formats.all(|other| other == Some(first));
    is_certain.then(|| first.as_str().into())
}

impl Format {
    /// How a shader declares a storage image of this format.
    pub(crate) fn image_qualifier(self) -> String {
        let Some((channels, bytes)) = self.channels() else {
            let packed = match self {
                Self::Rgb10A2 => "rgb10_a2",
                Self::Rgb10A2Uint => "rgb10_a2ui",
                _ => "r11f_g11f_b10f",
            };
            return packed.to_owned();
        };
        let ending = match self.info().class {
            Class::Snorm => "_snorm",
            Class::Float => "f",
            Class::Int => "i",
            Class::Uint => "ui",
            _ => "",
        };
        format!("{}{}{ending}", &"rgba"[..channels], bytes * 8)
    }
}
