//! The sections of a `.shader_test` file.

use std::path::Path;

use anyhow::Result;
use gl_safe::Stage;

const PASS_THROUGH: &str = "#if __VERSION__ < 130\n#define in attribute\n#endif
    in vec4 piglit_vertex; void main() { gl_Position = piglit_vertex; }";

/// The kind of context that piglit's runner makes for a test.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Flavor {
    Compatibility,
    Core,
    Es2,
    Es3,
}

pub struct Script {
    /// Each with its name, without the brackets.
    sections: Vec<(String, String)>,
}

impl Script {
    pub fn read(path: &Path) -> Result<Self> {
        let bytes = std::fs::read(path)?;
        let mut sections: Vec<(String, String)> = Vec::new();
        for line in String::from_utf8_lossy(&bytes).split_inclusive('\n') {
            match (line.strip_prefix('[').and_then(|rest| rest.split_once(']')), sections.last_mut()) {
                (Some((name, _)), _) => sections.push((name.to_owned(), String::new())),
                (None, Some((_, text))) => text.push_str(line),
                (None, None) => {}
            }
        }
        Ok(Self { sections })
    }

    pub fn has_section(&self, name: &str) -> bool {
        self.sections.iter().any(|(own, _)| own == name)
    }

    /// Without comments and empty lines.
    pub fn lines<'a>(&'a self, section: &'a str) -> impl Iterator<Item = &'a str> {
        let texts = self.sections.iter().filter(move |(name, _)| name == section).map(|(_, text)| text);
        texts
            .flat_map(|text| text.lines())
            .map(|line| line.split('#').next().unwrap_or_default().trim())
            .filter(|line| !line.is_empty())
    }

    pub fn requires(&self, start: &str) -> bool {
        self.lines("require").any(|line| line.starts_with(start))
    }

    pub fn shaders(&self) -> impl Iterator<Item = (Stage, &str)> {
        self.sections.iter().filter_map(|(name, text)| {
            let stage = match name.as_str() {
                "vertex shader passthrough" => return Some((Stage::Vertex, PASS_THROUGH)),
                "vertex shader" => Stage::Vertex,
                "tessellation control shader" => Stage::TessControl,
                "tessellation evaluation shader" => Stage::TessEvaluation,
                "geometry shader" => Stage::Geometry,
                "fragment shader" => Stage::Fragment,
                "compute shader" => Stage::Compute,
                _ => return None,
            };
            Some((stage, text.as_str()))
        })
    }

    pub fn has_stage(&self, stage: Stage) -> bool {
        self.shaders().any(|(own, _)| own == stage)
    }

    /// The line that a shader gets if it has none.
    pub fn version_line(&self) -> String {
        let number = self.required_version("GLSL");
        format!("#version {number}{}\n", if self.requires("GLSL ES") && number != 100 { " es" } else { "" })
    }

    pub fn flavor(&self) -> Flavor {
        match self.required_version("GL ") {
            ..300 if self.requires("GL ES") => Flavor::Es2,
            _ if self.requires("GL ES") => Flavor::Es3,
            310.. => Flavor::Core,
            _ if self.required_version("GLSL") >= 140 => Flavor::Core,
            _ => Flavor::Compatibility,
        }
    }

    /// The width and height of the window.
    pub fn size(&self) -> [u32; 2] {
        let size = self.lines("require").find_map(|line| {
            let (width, height) = line.strip_prefix("SIZE")?.trim().split_once(' ')?;
            Some([width.parse().ok()?, height.trim().parse().ok()?])
        });
        size.unwrap_or([250; 2])
    }

    /// In hundredths, or 0.
    fn required_version(&self, start: &str) -> u32 {
        let line = self.lines("require").find(|line| line.starts_with(start));
        let number = line.and_then(|line| line.rsplit([' ', '=']).find_map(|word| word.parse::<f64>().ok()));
        number.map_or(0, |number| (number * 100.0).round() as u32)
    }
}
