//! Sampling a texture that the pass also renders to.

use std::ops::{Range, RangeBounds};

use super::Pass;
use super::resources::Bound;
use crate::catalog::{Feature, Id, tables};
use crate::context::interrupt;
use crate::error::{Error, Rule};
use crate::geometry::resolve_range;
use crate::program::{Slot, TextureSlot};
use crate::texture::{Sampler, Texture};

impl Pass<'_> {
    /// Gives a sampler uniform only some levels of a texture, the first of which the shader sees as level 0.
    ///
    /// The pass can then render to any other level, as a bloom chain or a depth pyramid does.
    ///
    /// ```
    /// use gl_safe::*;
    ///
    /// # let gl = Context::headless()?;
    /// let cover = "void main() { gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0, 0, 1); }";
    /// let halve = "uniform sampler2D above; out vec4 color;
    ///     void main() { color = texelFetch(above, ivec2(gl_FragCoord.xy) * 2, 0); }";
    /// let program = Program::from_sources(&gl, Source::new(cover).portable(), Source::new(halve).portable())?;
    /// let pipeline = Pipeline::builder(&program).build()?;
    /// let triangle = VertexArray::builder(&program).vertex_count(3).build()?;
    /// let sampler = Sampler::nearest(&gl)?;
    ///
    /// let chain = Texture::builder(&gl, Shape::d2(4, 4), Format::Rgba8).mipmapped().build()?;
    /// chain.write(&[[7u8; 4]; 16])?;
    /// for level in 1..chain.levels() {
    ///     let target = Framebuffer::builder(&gl).color(Attachment::from(&chain).level(level)).build()?;
    ///     target.render(|pass| {
    ///         pass.set_pipeline(&pipeline)?;
    ///         pass.set_texture_levels(&program.texture("above")?, &chain, &sampler, level - 1..level)?;
    ///         pass.draw(&triangle)
    ///     })?;
    /// }
    /// assert_eq!(chain.read_region::<[u8; 4]>(Region::level(2))?, [[7; 4]]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of `set_texture`, [`Error::OutOfRange`], [`Rule::LevelCount`] for no level, and [`Error::Unsupported`]
    /// without [`Feature::MipmapControl`]. A draw gives [`Rule::LevelRanges`] if it sees one texture in two ways.
    #[doc(alias("GL_TEXTURE_BASE_LEVEL", "GL_TEXTURE_MAX_LEVEL"))]
    pub fn set_texture_levels(
        &mut self,
        slot: &TextureSlot,
        texture: &Texture,
        sampler: &Sampler,
        levels: impl RangeBounds<u32>,
    ) -> Result<(), Error> {
        let levels = resolve_range(&levels, texture.levels(), |level| level.saturating_add(1));
        let TextureSlot { slot, data_type } = slot;
        self.check_program(slot.program, &slot.name)?;
        self.gl.require(Feature::MipmapControl)?;
        let Some(declared) = *data_type else { return Ok(()) };
        self.check_pair(slot, declared, texture, sampler)?;
        texture.handle().check_bounds("levels", levels.start.into(), levels.end.into(), texture.levels().into())?;
        texture.handle().check_rules([(levels.is_empty(), Rule::LevelCount)])?;
        self.bind_levels(slot, texture, sampler, levels)
    }

    /// Lets the following draws of this pass sample the very texels that it renders to. A texture barrier before each
    /// makes it see what the earlier ones wrote.
    ///
    /// The picture is defined only if each texel that a draw samples is either not written by that draw, or written once,
    /// by the one fragment that sampled it. That cannot be checked, which is why it must be asked for.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::TextureBarriers`].
    #[doc(alias = "glTextureBarrier")]
    pub fn allow_feedback(&mut self, is_allowed: bool) -> Result<(), Error> {
        self.context().require_needed([(is_allowed, Feature::TextureBarriers)])?;
        self.allows_feedback = is_allowed;
        Ok(())
    }

    /// The pair has passed `check_pair`.
    #[cold]
    pub(super) fn set_attached_texture(
        &mut self,
        slot: &Slot,
        texture: &Texture,
        sampler: &Sampler,
    ) -> Result<(), Error> {
        let first_attached = self.require_target()?.levels_of(texture).min().unwrap_or(0);
        // A driver judges a loop by the levels that the texture shows, so those out of the sampler's reach are hidden.
        let end = if sampler.last_level() < first_attached { first_attached } else { texture.levels() };
        self.bind_levels(slot, texture, sampler, 0..end)
    }

    /// Checks the textures that are set with levels, and shows only those. The context is current.
    pub(super) fn prepare_levels(&self) -> Result<(), Error> {
        for bound in self.resources.iter() {
            let Bound::Levels { unit, texture, levels, .. } = bound else { continue };
            // Whatever comes next then shows all levels again, and the next draw comes here again.
            interrupt();
            let is_seen_otherwise = self.resources.iter().any(|other| conflicts(other, texture, levels));
            texture.handle().check_rules([(is_seen_otherwise, Rule::LevelRanges)])?;
            self.check_sampled_levels(texture, levels)?;
            if self.renders_to(texture, levels) {
                self.place_texture_barrier();
            }
            texture.narrow(self.gl, *unit, levels.clone())?;
        }
        Ok(())
    }

    pub(super) fn check_unattached(&self, texture: &Texture, levels: Range<u32>) -> Result<(), Error> {
        texture.handle().check_rules([(self.renders_to(texture, &levels), Rule::FeedbackLoop)])
    }

    fn bind_levels(
        &mut self,
        slot: &Slot,
        texture: &Texture,
        sampler: &Sampler,
        levels: Range<u32>,
    ) -> Result<(), Error> {
        self.check_sampled_levels(texture, &levels)?;
        self.bind(
            slot,
            Bound::Levels { unit: slot.binding, texture: texture.clone(), sampler: sampler.clone(), levels },
        )
    }

    fn check_sampled_levels(&self, texture: &Texture, levels: &Range<u32>) -> Result<(), Error> {
        if self.allows_feedback || !self.renders_to(texture, levels) {
            return Ok(());
        }
        let format = texture.format();
        let advice = if format.is_color() {
            "to read another level of it, use `set_texture_levels`, and for the same one, `allow_feedback`"
        } else if !self.gl.has(Id::TextureBarriers) {
            "only with `Feature::TextureBarriers` can a pass sample the depth that it tests"
        } else if self.pipeline.as_ref().is_some_and(|pipeline| pipeline.0.raster.writes_to(format)) {
            "to sample the depth that it tests, the pipeline must write neither depth nor stencil"
        } else {
            return Ok(());
        };
        Err(texture.handle().breaks(Rule::FeedbackLoop).with_detail(advice))
    }

    fn renders_to(&self, texture: &Texture, levels: &Range<u32>) -> bool {
        self.target.is_some_and(|target| target.levels_of(texture).any(|level| levels.contains(&level)))
    }

    /// Makes what earlier draws and clears wrote to the target visible to samplers.
    fn place_texture_barrier(&self) {
        let core = self.gl.driver_table::<tables::CoreTextureBarrier>().map(|table| table.TextureBarrier);
        let nvidia = self.gl.driver_table::<tables::NvidiaTextureBarrier>().map(|table| table.TextureBarrierNV);
        if let Some(place) = core.or(nvidia) {
            // SAFETY: it takes no argument.
            unsafe { place() };
        }
    }
}

/// The levels that show are state of the texture, so every use of it in one draw must agree on them.
fn conflicts(other: &Bound, texture: &Texture, levels: &Range<u32>) -> bool {
    match other {
        Bound::Levels { texture: its, levels: its_levels, .. } => its == texture && its_levels != levels,
        Bound::Texture { texture: its, .. } => its == texture && *levels != (0..texture.levels()),
        Bound::Image { texture: its, level, .. } => its == texture && !levels.contains(level),
        Bound::Block { .. } => false,
    }
}
