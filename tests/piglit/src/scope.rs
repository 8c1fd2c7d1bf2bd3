//! Which tests need the fixed-function pipeline or the compatibility profile.

use gl_safe::Stage;

use crate::script::Script;

/// What the names of that profile's built-in variables and functions start with. `gl_FragColor` is not among them, since
/// ES 2.0 has it.
#[rustfmt::skip]
const OLD_NAMES: [&str; 22] = [
    "gl_Normal", "gl_Color", "gl_SecondaryColor", "gl_FogCoord", "gl_FogFragCoord", "gl_MultiTexCoord", "gl_FrontColor",
    "gl_BackColor", "gl_FrontSecondaryColor", "gl_BackSecondaryColor", "gl_TexCoord", "gl_ClipVertex", "gl_ClipPlane",
    "gl_ModelView", "gl_Projection", "gl_TextureMatrix", "gl_Light", "gl_FrontMaterial", "gl_BackMaterial",
    "gl_FrontLight", "gl_BackLight", "gl_TextureEnvColor",
];
const OLD_WORDS: [&str; 5] = ["gl_Vertex", "ftransform", "gl_Fog", "gl_Point", "compatibility"];
const OLD_COMMANDS: [&str; 7] = ["newlist", "clip plane", "color ", "texcoord", "shade model", "light", "parameter"];
const OLD_CONSTANTS: [&str; 5] = ["GL_QUAD", "GL_POLYGON ", "GL_VERTEX_PROGRAM_TWO_SIDE", "depth_mode", "GL_LIGHT"];

pub fn needs_old_gl(script: &Script) -> bool {
    let commands = || script.lines("test");
    let draws = commands().any(|line| line.starts_with("draw"));
    let probes_colors = commands().any(|line| line.contains("probe") && line.contains("rgb"));
    script.requires("GL COMPAT")
        || script.has_section("vertex program")
        || script.has_section("fragment program")
        || (draws && !script.has_stage(Stage::Vertex))
        || (draws
            && probes_colors
            && !script.has_stage(Stage::Fragment)
            && script.flavor() == crate::script::Flavor::Compatibility)
        || commands().any(is_old_command)
        || script.shaders().any(|(_, text)| has_old_name(text))
}

fn is_old_command(line: &str) -> bool {
    OLD_COMMANDS.iter().any(|command| line.starts_with(command)) || OLD_CONSTANTS.iter().any(|name| line.contains(name))
}

fn has_old_name(text: &str) -> bool {
    let code = without_comments(text);
    let mut words = code.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    words.any(|word| {
        OLD_WORDS.contains(&word) || (word.starts_with("gl_") && OLD_NAMES.iter().any(|it| word.starts_with(it)))
    })
}

fn without_comments(mut text: &str) -> String {
    let mut code = String::new();
    while let Some(start) = text.as_bytes().windows(2).position(|pair| pair == b"//" || pair == b"/*") {
        let end = if text[start..].starts_with("//") { "\n" } else { "*/" };
        code += &text[..start];
        code.push(' ');
        text = text[start + 2..].split_once(end).map_or("", |(_, rest)| rest);
    }
    code + text
}

#[cfg(test)]
mod tests {
    use super::has_old_name;

    #[test]
    fn only_whole_old_names_outside_comments_count() {
        assert!(has_old_name("/* */ gl_Position = gl_Vertex;"));
        assert!(has_old_name("gl_MultiTexCoord3"));
        assert!(!has_old_name("gl_VertexID gl_PointSize gl_FragColor // gl_Vertex\n/* gl_Color */"));
    }
}
