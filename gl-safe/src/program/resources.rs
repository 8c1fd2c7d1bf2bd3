//! Giving each texture, image and block of a program a binding of its own.

use std::ffi::CString;
use std::rc::Rc;

use gl_sys::gl;

use super::reflect::Probe;
use super::{BlockInfo, Variable};
use crate::catalog::{Feature, Id, Limit, tables};
use crate::context::Gl;
use crate::data_type::DataType;
use crate::error::{Error, Rule};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ResourceKind {
    Texture(DataType),
    Image(DataType),
    /// With its index among the blocks of its kind.
    UniformBlock(usize),
    StorageBlock(usize),
    Counters(usize),
}

impl ResourceKind {
    /// What counts the bindings of its kind.
    pub fn limit(self) -> Limit {
        match self {
            Self::Texture(_) => Limit::MaxTextureUnits,
            Self::Image(_) => Limit::MaxStorageImages,
            Self::UniformBlock(_) => Limit::MaxUniformBlocks,
            Self::StorageBlock(_) => Limit::MaxStorageBlocks,
            Self::Counters(_) => Limit::MaxCounterBuffers,
        }
    }
}

/// Something that a pass must set before the program runs.
#[derive(Clone, Debug)]
pub(super) struct Resource {
    pub name: Rc<str>,
    pub binding: u32,
    pub purpose: ResourceKind,
    /// The location of a sampler or an image, or the index of a block, unless its binding cannot be changed.
    pub movable_by: Option<u32>,
    /// The qualifier of a storage image, such as `rgba8`.
    pub image_format: Option<Box<str>>,
}

impl Probe<'_> {
    /// The program is in use. Samplers get the units from 0 up; images keep theirs where they cannot be moved.
    pub fn bind_opaque(self, uniforms: &mut [(u32, Variable)], keeps_bindings: bool) -> Result<Vec<Resource>, Error> {
        let mut textures = Vec::new();
        let mut images = Vec::new();
        for (_, uniform) in &mut *uniforms {
            let (list, purpose, is_fixed) = match uniform.data_type {
                DataType::Sampler(kind, _) | DataType::ShadowSampler(kind) => {
                    self.gl.require(kind.feature())?;
                    (&mut textures, ResourceKind::Texture(uniform.data_type), keeps_bindings)
                }
                DataType::Image(..) => {
                    self.gl.require(Feature::StorageImages)?;
                    (
                        &mut images,
                        ResourceKind::Image(uniform.data_type),
                        keeps_bindings || !self.gl.driver().has(Id::Desktop),
                    )
                }
                DataType::Numeric { .. } => continue,
                other => {
                    return Err(Error::type_mismatch(&uniform.name, other, "nothing, since gl-safe cannot set it"));
                }
            };
            for element in 0..uniform.len {
                let mut name =
                    if uniform.len == 1 { uniform.name.clone() } else { format!("{}[{element}]", uniform.name) };
                let by_name = CString::new(name.as_str()).ok().filter(|_| element > 0 && !keeps_bindings);
                let location = by_name
                    .map_or(uniform.location.saturating_add_unsigned(element), |name| self.uniform_location(&name));
                if location < 0 {
                    continue;
                }
                let declared = self.unit_of(location);
                uniform.binding.get_or_insert(declared);
                let binding = if is_fixed { declared } else { list.len() as u32 };
                if !is_fixed {
                    // SAFETY: one value is read.
                    unsafe { (self.shaders.Uniform1iv)(location, 1, &(binding as i32)) };
                }
                if name.starts_with("location ") {
                    name = format!("binding {binding}");
                }
                let movable_by = (!is_fixed).then_some(location as u32);
                list.push(Resource { name: name.into(), binding, purpose, movable_by, image_format: None });
            }
        }
        check_bindings(self.gl, &textures)?;
        check_bindings(self.gl, &images)?;
        self.check_stage_textures(uniforms)?;
        textures.append(&mut images);
        Ok(textures)
    }

    /// The unit that a sampler or an image reads.
    fn unit_of(self, location: i32) -> u32 {
        let mut values = [0; 16];
        // SAFETY: there is room for the most that any uniform has.
        unsafe { (self.shaders.GetUniformiv)(self.program, location, values.as_mut_ptr()) };
        values[0] as u32
    }

    pub fn bind_uniform_blocks(self, blocks: &mut [BlockInfo], keeps_bindings: bool) -> Result<Vec<Resource>, Error> {
        let limits = (Limit::MaxUniformBlocks, Limit::MaxUniformBlockSize);
        let rebind = self.gl.optional::<tables::UniformBlocks>().map(|table| table.UniformBlockBinding);
        self.bind_blocks(
            blocks,
            Feature::UniformBlocks,
            limits,
            rebind.filter(|_| !keeps_bindings),
            ResourceKind::UniformBlock,
        )
    }

    pub fn bind_storage_blocks(self, blocks: &mut [BlockInfo], keeps_bindings: bool) -> Result<Vec<Resource>, Error> {
        let limits = (Limit::MaxStorageBlocks, Limit::MaxStorageBlockSize);
        let is_of_vertices = |index: &u32| {
            self.property((gl::SHADER_STORAGE_BLOCK, *index), gl::REFERENCED_BY_VERTEX_SHADER)
                .is_some_and(|answer| answer != 0)
        };
        self.gl.check_limit(Limit::MaxVertexStorageBlocks, (0..blocks.len() as u32).filter(is_of_vertices).count())?;
        let rebind = self.gl.optional::<tables::MovableStorageBlocks>().map(|table| table.ShaderStorageBlockBinding);
        self.bind_blocks(
            blocks,
            Feature::StorageBlocks,
            limits,
            rebind.filter(|_| !keeps_bindings),
            ResourceKind::StorageBlock,
        )
    }

    fn bind_blocks(
        self,
        blocks: &mut [BlockInfo],
        feature: Feature,
        (most, largest): (Limit, Limit),
        rebind: Option<unsafe extern "system" fn(u32, u32, u32)>,
        purpose: fn(usize) -> ResourceKind,
    ) -> Result<Vec<Resource>, Error> {
        let mut resources = Vec::new();
        for (index, block) in blocks.iter_mut().enumerate() {
            self.gl.require(feature)?;
            self.gl.check_limit(most, index + 1).and(self.gl.check_limit(largest, block.size))?;
            if let Some(rebind) = rebind {
                block.binding = index as u32;
                // SAFETY: it takes no pointer.
                unsafe { rebind(self.program, index as u32, block.binding) };
            }
            resources.push(Resource {
                name: block.name.as_str().into(),
                binding: block.binding,
                purpose: purpose(index),
                movable_by: rebind.map(|_| index as u32),
                image_format: None,
            });
        }
        check_bindings(self.gl, &resources).map(|()| resources)
    }

    /// Their bindings are those of the shader.
    pub fn bind_counters(self, buffers: &mut [BlockInfo]) -> Result<Vec<Resource>, Error> {
        let limits = (Limit::MaxCounterBuffers, Limit::MaxAllocationSize);
        self.bind_blocks(buffers, Feature::AtomicCounters, limits, None, ResourceKind::Counters)
    }

    /// The linker has checked the driver's own limits, but not a preset's.
    fn check_stage_textures(self, uniforms: &[(u32, Variable)]) -> Result<(), Error> {
        if self.gl.context().capabilities().emulation().preset().is_none() {
            return Ok(());
        }
        let kinds = [
            (gl::REFERENCED_BY_VERTEX_SHADER, false, Limit::MaxVertexTextureUnits),
            (gl::REFERENCED_BY_FRAGMENT_SHADER, false, Limit::MaxFragmentTextureUnits),
            (gl::REFERENCED_BY_VERTEX_SHADER, true, Limit::MaxVertexStorageImages),
        ];
        kinds.into_iter().try_for_each(|(stage, is_of_images, limit)| {
            let is_counted = |uniform: &Variable| match uniform.data_type {
                DataType::Sampler(..) | DataType::ShadowSampler(_) => !is_of_images,
                DataType::Image(..) => is_of_images,
                _ => false,
            };
            let is_used = |index| self.property((gl::UNIFORM, index), stage).is_some_and(|answer| answer != 0);
            let used = uniforms.iter().filter(|(index, uniform)| is_counted(uniform) && is_used(*index));
            self.gl.check_limit(limit, used.map(|(_, uniform)| u64::from(uniform.len)).sum::<u64>())
        })
    }
}

/// Each binding must be within its limit, and differ from all others of its kind.
pub(super) fn check_bindings(gl: Gl<'_>, resources: &[Resource]) -> Result<(), Error> {
    resources.iter().enumerate().try_for_each(|(index, resource)| {
        let limit = resource.purpose.limit();
        gl.check_limit(limit, u64::from(resource.binding) + 1)?;
        // The limit keeps this search short.
        let is_same = |earlier: &Resource| earlier.binding == resource.binding && earlier.purpose.limit() == limit;
        if resources[..index].iter().any(is_same) { Err(gl.explain(Rule::SharedBinding)) } else { Ok(()) }
    })
}
