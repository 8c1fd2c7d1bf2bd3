//! The commands of the `[test]` section.

use anyhow::{Context as _, Result};
use gl_safe::*;

use crate::numbers::{float, floats, unsigned, value};
use crate::session::Session;
use crate::textures::format;
use crate::worker::Miss;

impl Session<'_> {
    pub fn obey(&mut self, words: &[&str]) -> Result<()> {
        match words {
            ["uniform", type_name, name, rest @ ..] => self.set_uniform(type_name, name, rest)?,
            ["subuniform", stage, name, function] => {
                let chosen = self.program()?.subroutine(stage_named(stage)?, name, function)?;
                self.uniforms.subroutines.push(chosen);
            }
            ["active", "shader", "program", stage] => self.uniforms.active_stage = Some(stage_named(stage)?),
            ["ubo" | "block", "array", "index", index] => self.uniforms.block_index = unsigned(index)? as usize,
            ["probe", ..] | ["relative", "probe", ..] | ["verify", "query_object", ..] => self.probe(words)?,
            ["verify", ..] | ["active", "uniform", ..] => crate::reflection::verify(self.program()?, words)?,
            ["tolerance", rest @ ..] => self.tolerance = floats(rest)?,
            ["texture", rest @ ..] => self.make_texture(rest)?,
            ["texparameter", _, rest @ ..] => self.set_texture_parameter(rest)?,
            ["image", "texture", unit, _] => _ = self.images.insert(unsigned(unit)?, self.texture(unit)?),
            ["clear", "color", rest @ ..] => self.clear_color = Some(floats(rest)?),
            ["clear", "depth", depth] => self.clear_depth = Some(float(depth)?),
            // The library places barriers itself, `ortho` sets a matrix that only old GL reads, and linking is done.
            ["memory" | "blend" | "fbfetch", "barrier", ..] | ["ortho", ..] | ["link", "success"] => {}
            ["ssbo" | "atomic", ..] | ["xfb", "buffer", ..] => self.fill_buffer(words)?,
            ["clear" | "draw" | "compute" | "xfb" | "fb" | "blit", ..] => {
                self.picture = None;
                self.change_target(words)?;
            }
            _ => self.set_raster(words)?,
        }
        Ok(())
    }

    fn change_target(&mut self, words: &[&str]) -> Result<()> {
        match words {
            ["clear", ..] if self.draw_target.color_formats() == [Format::Rgba8Int] => {
                let color = self.clear_color.unwrap_or_default().map(|channel| channel as i32);
                self.draw_target.render(|pass| pass.clear_color_target(0, color))?;
            }
            ["clear", ..] => self.draw_target.render(|pass| {
                self.clear_color.iter().try_for_each(|color| pass.clear_color(*color))?;
                self.clear_depth.iter().try_for_each(|depth| pass.clear_depth(*depth))
            })?,
            ["draw", rest @ ..] => self.draw(rest)?,
            ["compute", x, y, z] => self.dispatch([unsigned(x)?, unsigned(y)?, unsigned(z)?])?,
            ["xfb", "draw", "arrays", mode, first, count] => self.capture(mode, unsigned(first)?, unsigned(count)?)?,
            ["fb", "draw", rest @ ..] => self.draw_target = self.target(rest)?,
            ["fb", "read", rest @ ..] => self.read_target = self.target(rest)?,
            ["fb", rest @ ..] => {
                self.draw_target = self.target(rest)?;
                self.read_target = self.draw_target.clone();
            }
            ["blit", "color", filter] => {
                let filter = if *filter == "linear" { Filter::Linear } else { Filter::Nearest };
                self.read_target.blit_with(&self.draw_target, Blit::color(0).filter(filter))?;
            }
            _ => return Err(Miss::unknown(words[0])),
        }
        Ok(())
    }

    fn target(&self, words: &[&str]) -> Result<Framebuffer> {
        let attachments = match words {
            ["winsys"] => return Ok(self.window.clone()),
            ["tex", "2d", units @ ..] => {
                units.iter().map(|unit| Ok((&self.texture(unit)?).into())).collect::<Result<_>>()?
            }
            ["tex", "layered", unit] => vec![Attachment::from(&self.texture(unit)?).all_layers()],
            ["tex", "slice", _, unit, level, layer] => {
                vec![Attachment::from(&self.texture(unit)?).level(unsigned(level)?).layer(unsigned(layer)?)]
            }
            ["ms", name, width, height, samples] => {
                let [width, height, samples] = [unsigned(width)?, unsigned(height)?, unsigned(samples)?];
                vec![(&Renderbuffer::multisample(self.gl, width, height, format(name)?, samples)?).into()]
            }
            _ => return Err(Miss::unknown("fb")),
        };
        Ok(attachments.into_iter().fold(Framebuffer::builder(self.gl), FramebufferBuilder::color).build()?)
    }

    fn fill_buffer(&mut self, words: &[&str]) -> Result<()> {
        let zeros = |count: &str, size: usize| anyhow::Ok(Buffer::zeroed(self.gl, unsigned(count)? as usize * size)?);
        match words {
            ["ssbo", binding, size] => _ = self.storage.insert(unsigned(binding)?, zeros(size, 1)?),
            ["ssbo", binding, "subdata", type_name, offset, number] => {
                let buffer = self.storage.get(&unsigned(binding)?).context("there is no such buffer")?;
                let type_name =
                    if type_name.ends_with("64") { format!("{type_name}_t") } else { (*type_name).to_owned() };
                buffer.write(unsigned(offset)? as usize, value(&type_name, &[number])?.bytes())?;
            }
            ["atomic", "counters", count] => _ = self.counters.insert(0, zeros(count, 4)?),
            ["atomic", "counter", "buffer", binding, count] => {
                _ = self.counters.insert(unsigned(binding)?, zeros(count, 4)?)
            }
            ["atomic", "counter", binding, index, number] => {
                let buffer = self.counters.get(&unsigned(binding)?).context("there is no such buffer")?;
                buffer.write(unsigned(index)? as usize * 4, &unsigned(number)?.to_ne_bytes())?;
            }
            ["xfb", "buffer", "object", binding, size] => _ = self.captures.insert(unsigned(binding)?, zeros(size, 1)?),
            _ => return Err(Miss::unknown(words[0])),
        }
        Ok(())
    }

    fn set_raster(&mut self, words: &[&str]) -> Result<()> {
        let raster = &mut self.raster;
        match words {
            [switch @ ("enable" | "disable"), "GL_DEPTH_TEST"] => raster.tests_depth = *switch == "enable",
            // A pipeline takes the point size from any shader that writes one.
            ["enable", "GL_PROGRAM_POINT_SIZE"] => {}
            ["enable", name] if name.starts_with("GL_CLIP_") => _ = raster.clip_distances.insert(last_digit(name)?),
            ["disable", name] if name.starts_with("GL_CLIP_") => _ = raster.clip_distances.remove(&last_digit(name)?),
            ["depthfunc", name] => raster.depth_compare = comparison(name)?,
            ["polygon", "mode", "GL_FRONT_AND_BACK", "GL_LINE"] => raster.polygon_mode = PolygonMode::Line,
            ["polygon", "mode", "GL_FRONT_AND_BACK", "GL_POINT"] => raster.polygon_mode = PolygonMode::Point,
            ["provoking", "vertex", "first"] => raster.provoking_vertex = ProvokingVertex::First,
            ["provoking", "vertex", "last"] => raster.provoking_vertex = ProvokingVertex::Last,
            ["patch", "parameter", "vertices", count] => raster.patch_vertices = unsigned(count)?,
            ["patch", "parameter", "default", "level", "outer", rest @ ..] => raster.outer_levels = floats(rest)?,
            ["patch", "parameter", "default", "level", "inner", rest @ ..] => raster.inner_levels = floats(rest)?,
            ["viewport", "indexed", index, rest @ ..] => {
                let index = unsigned(index)? as usize;
                let [x, y, width, height] = floats(rest)?;
                raster.viewports.resize(raster.viewports.len().max(index + 1), self.window.rect().into());
                raster.viewports[index] = Viewport::new(x, y, width, height);
            }
            _ => return Err(Miss::unknown(words.first().unwrap_or(&""))),
        }
        Ok(())
    }
}

fn last_digit(name: &str) -> Result<u32> {
    name.chars().last().and_then(|last| last.to_digit(10)).context("it ends in no digit")
}

fn stage_named(name: &str) -> Result<Stage> {
    Ok(match name {
        "GL_VERTEX_SHADER" => Stage::Vertex,
        "GL_TESS_CONTROL_SHADER" => Stage::TessControl,
        "GL_TESS_EVALUATION_SHADER" => Stage::TessEvaluation,
        "GL_GEOMETRY_SHADER" => Stage::Geometry,
        "GL_FRAGMENT_SHADER" => Stage::Fragment,
        "GL_COMPUTE_SHADER" => Stage::Compute,
        _ => return Err(Miss::unknown(name)),
    })
}

pub fn comparison(name: &str) -> Result<Compare> {
    Ok(match name.trim_start_matches("GL_").to_lowercase().as_str() {
        "never" => Compare::Never,
        "less" => Compare::Less,
        "equal" => Compare::Equal,
        "lequal" => Compare::LessOrEqual,
        "greater" => Compare::Greater,
        "notequal" => Compare::NotEqual,
        "gequal" => Compare::GreaterOrEqual,
        "always" => Compare::Always,
        _ => return Err(Miss::unknown(name)),
    })
}
