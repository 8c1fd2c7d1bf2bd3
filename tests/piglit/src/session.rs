//! What one test has set so far. GL keeps this in the context; here each draw is a pass that sets all of it.

use std::collections::{BTreeSet, HashMap};

use anyhow::{Context as _, Result};
use gl_safe::*;

use crate::linking::{Linked, link};
use crate::numbers::words;
use crate::probes::Picture;
use crate::script::Script;
use crate::textures::Unit;
use crate::uniforms::Uniforms;
use crate::vertex_data::VertexData;
use crate::worker::Miss;

pub struct Session<'a> {
    pub gl: &'a Context,
    pub linked: Option<Linked>,
    pub vertex_data: Option<VertexData>,
    pub uniforms: Uniforms,
    pub raster: Raster,
    pub window: Framebuffer,
    pub draw_target: Framebuffer,
    pub read_target: Framebuffer,
    /// The read target, until something is drawn.
    pub picture: Option<Picture>,
    pub tolerance: [f32; 4],
    pub clear_color: Option<[f32; 4]>,
    pub clear_depth: Option<f32>,
    pub textures: HashMap<u32, Unit>,
    pub active_unit: u32,
    pub images: HashMap<u32, Texture>,
    /// Each by its binding.
    pub storage: HashMap<u32, Buffer<u8>>,
    pub counters: HashMap<u32, Buffer<u8>>,
    pub captures: HashMap<u32, Buffer<u8>>,
    /// The primitives that the last capture generated and wrote.
    pub capture_counts: [u64; 2],
}

pub struct Raster {
    pub clip_distances: BTreeSet<u32>,
    pub tests_depth: bool,
    pub depth_compare: Compare,
    pub polygon_mode: PolygonMode,
    pub provoking_vertex: ProvokingVertex,
    pub patch_vertices: u32,
    pub outer_levels: [f32; 4],
    pub inner_levels: [f32; 2],
    pub viewports: Vec<Viewport>,
}

impl<'a> Session<'a> {
    pub fn run(gl: &'a Context, script: &Script) -> Result<()> {
        let expects_link_error = script.lines("test").any(|line| line == "link error");
        let linked = match script.shaders().next().map(|_| link(gl, script)).transpose() {
            // The library finds for itself that the stages cannot be linked.
            Err(Error::Link(_) | Error::Invalid { rule: Rule::BadStages, .. }) if expects_link_error => return Ok(()),
            Ok(_) if expects_link_error => return Err(Miss::wrong("it linked".into())),
            linked => linked?,
        };
        let mut session = Self::new(gl, script, linked)?;
        script.lines("test").try_for_each(|line| session.obey(&words(line)).with_context(|| line.to_owned()))
    }

    pub fn program(&self) -> Result<&Program> {
        Ok(&self.linked.as_ref().context("the test has no program")?.program)
    }

    fn new(gl: &'a Context, script: &Script, linked: Option<Linked>) -> Result<Self> {
        let [width, height] = script.size();
        let window = Framebuffer::offscreen(gl, width, height)?;
        window.render(|pass| pass.clear_depth(1.0))?;
        Ok(Self {
            gl,
            uniforms: Uniforms::new(linked.as_ref())?,
            linked,
            vertex_data: VertexData::read(gl, script)?,
            raster: Raster {
                clip_distances: BTreeSet::new(),
                tests_depth: false,
                depth_compare: Compare::Less,
                polygon_mode: PolygonMode::Fill,
                provoking_vertex: ProvokingVertex::Last,
                patch_vertices: 3,
                outer_levels: [1.0; 4],
                inner_levels: [1.0; 2],
                viewports: vec![window.rect().into()],
            },
            draw_target: window.clone(),
            read_target: window.clone(),
            window,
            picture: None,
            tolerance: [0.01; 4],
            clear_color: None,
            clear_depth: None,
            textures: HashMap::new(),
            active_unit: 0,
            images: HashMap::new(),
            storage: HashMap::new(),
            counters: HashMap::new(),
            captures: HashMap::new(),
            capture_counts: [0; 2],
        })
    }
}
