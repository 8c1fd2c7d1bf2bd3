use std::fmt;

macro_rules! rules {
    ($($name:ident: $message:literal,)*) => {
        /// A rule of OpenGL that a call broke. Each variant is documented with its message.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Rule {
            $(#[doc = $message] $name,)*
        }

        impl fmt::Display for Rule {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(match self {
                    $(Self::$name => $message,)*
                })
            }
        }
    };
}

rules! {
    // Contexts
    NoWindowFramebuffer: "this context has no window; render to `Framebuffer::offscreen` instead",
    CannotShare: "only a context that gl-safe created headless can be shared",
    ObjectInUse: "an object that is handed over must have no other owner, such as a clone, a vertex array or a pass",

    // Buffers
    BufferMapped: "the buffer is mapped; drop the mapping first, or map it again if the mapping was forgotten",
    MappingFailed: "the driver returned a null or misaligned address for the mapping",
    MappingLost: "the driver lost the contents of the buffer while it was mapped; it now holds zeros",
    BufferAccess: "the buffer's immutable storage was created without the `Access` that this needs",
    OverlappingCopy: "the source and the destination overlap",
    UnverifiedIndices: "the GPU or foreign code wrote these indices; call `rescan`, or use a context with robust access",
    UnverifiedCommands: "the GPU or foreign code wrote these commands; call `rescan`, or use the `unsafe` variant",
    RuntimeArray: "a `Vec` can be only the last field of a storage block, and not of a struct inside it",
    WrongObject: "the name is not that of such an object in this context",

    // Shaders and programs
    NulInSource: "a shader cannot contain a NUL character",
    BadEncoding: "the text is not valid in the encoding that its start shows",
    BadDefine: "a define needs an identifier as its name, and as its value a number that GLSL has, or one line with no comment or backslash",
    VersionInPortableSource: "a portable source gets its `#version` from the context, and cannot have one of its own",
    BadName: "a name cannot contain a NUL character, a captured output cannot be a layout marker, and a built-in variable cannot be placed",
    NotSpirv: "the words do not start with the header of a SPIR-V module",
    BadStages: "a program needs a vertex shader, or only compute shaders; tessellation control needs tessellation evaluation",
    StageTopology: "the geometry shader takes another primitive than the tessellation stage makes",
    SharedLocation: "two vertex inputs can share a location only in different components, which one attribute, or fields that lie side by side, must feed",
    CaptureLayout: "a capture needs a buffer for each that the program writes; for several, use `Pass::draw_captured_to`",
    SpecialProgram: "a variable work group size, several views and pixel local storage need calls that gl-safe does not make",
    ProgramSize: "a program can have 65,536 variables or elements of each kind, and names of 8,192 bytes",
    SharedBinding: "two blocks or images share a binding; give each its own `layout(binding = N)`",

    // Textures
    EmptySize: "a width, height, depth, number of layers or number of samples cannot be 0",
    LevelCount: "a texture has at least one level, and none past 1 x 1; rectangle and multisample textures have exactly one",
    FormatForKind: "this kind of texture cannot have this format",
    BlockAlignment: "a compressed texture is written in whole blocks, but for its edge",
    RowStride: "the row stride is shorter than a row",
    NoTransfer: "multisample, buffer and external textures cannot be written or read directly, and only the first can be copied",
    ImageShape: "an `Image` fits only a texture of its own size, in `Rgba8` or `Srgb8Alpha8`",
    MipmapFormat: "mipmaps can be generated only for uncompressed colour formats that can be filtered and, on ES, rendered to",
    CopyFormat: "a copy needs the same samples, and the same format or colour formats whose bytes can stand for each other",
    SamplerValue: "a sampler's anisotropy must be at least 1, and its levels of detail finite and in order",
    DepthComparison: "a shadow sampler needs a depth texture and a `Sampler` that compares; no other sampler may compare",
    RectangleSampling: "a rectangle or external texture cannot be sampled with repetition or mipmaps, nor an external one with a border",

    // Framebuffers
    NoAttachment: "a framebuffer needs at least one attachment",
    AttachmentSize: "all attachments need the same size and number of samples",
    AttachmentFormat: "a colour attachment needs a colour format, and a depth or stencil attachment one of its own kind",
    AttachmentKind: "a buffer texture or an external texture cannot be an attachment",
    DuplicateAttachment: "the same image is attached twice",
    MissingDepth: "the target has no depth buffer",
    MissingStencil: "the target has no stencil buffer",
    PixelType: "the pixel type does not fit the target's format",
    BlitFormat: "a blit keeps integers as they are, and needs equal formats for depth and stencil, and for several samples before OpenGL 4.4",
    BlitFilter: "integer, depth and stencil data can be blitted only with the nearest filter",
    BlitSamples: "a blit of several samples cannot scale or change their number; on ES it can only resolve them, into the same rectangle",
    FeedbackLoop: "this is attached to the pass's target or receives its capture, so the pass cannot read it",

    // Drawing
    NoTarget: "a compute pass has no target; draw and clear inside `Framebuffer::render`",
    NoPipeline: "the pass has no pipeline or program yet",
    NotCompute: "a dispatch needs a compute program; to draw, use `set_pipeline`",
    NotGraphics: "a compute program cannot draw",
    RasterValue: "a number of a pipeline or a viewport must be finite and within its range, and a clear value must be a number",
    Topology: "the topology does not fit the program: tessellation takes patches alone, and a geometry shader only its own input",
    RestartWithPatches: "this driver cannot draw patches with primitive restart",
    AttributeLayout: "a vertex attribute needs a format that GL has, an offset and a stride that are aligned to its components, and, as a field, a place inside its vertex",
    AmbiguousAttribute: "two attributes of a vertex array feed the same input",
    NoVertexCount: "a vertex array with no per-vertex buffer needs `vertex_count`, or a draw with a range",
    NeedsIndices: "the draw needs a vertex array with indices",
    HasIndices: "the draw needs a vertex array without indices",
    MultiDrawInstances: "a multi-draw is not instanced",
    NothingCaptured: "the program captures no output; name some with `ProgramBuilder::capture`",
    CaptureTopology: "patches and adjacent vertices cannot be captured without the stage that takes them",

    // Queries
    QueryActive: "this query, or another of its kind, is measuring already",
    QueryEmpty: "the query has not measured anything yet",
    QueryKind: "this kind of query cannot do that",

    // A variant's number is public, so later ones come last.
    LevelRanges: "one draw can see a texture through only one range of levels, and its storage images must lie inside that",
    OldBuiltIn: "gl-safe does not feed the built-in inputs and uniforms of the compatibility profile",
    Subroutine: "a subroutine uniform has no function yet; choose one with `Pass::set_subroutine`",
    PointSize: "on ES a point has no size unless the vertex shader writes `gl_PointSize`",
    ClipDistances: "the shader computes an index of `gl_ClipDistance`, whose length is unclear; declare it with a plain number, or call `PipelineBuilder::clip_distances`",
    RangeAlignment: "a range of a buffer must start at a multiple of what its use needs",
    ConstantAtZero: "in the compatibility profile, a constant at location 0 needs a buffer with one element for each vertex beside it",
    FixedSize: "a buffer with immutable storage, or one that a buffer texture has been made of, cannot grow",
    NotSeparable: "only programs that were built as `separable` can be combined, and no two of them may have the same stage",
    StageInterface: "a stage of a combined program reads an input that the stage before it does not write with that type",
    SeveralParts: "several parts of the combined program have a uniform of this name; look it up in each part",
    Blending: "the blend does not fit: a second source or an advanced equation needs a shader that provides for it and one colour target, and neither goes with a logical operation",
    Layers: "the attachments of a framebuffer must all be single layers, or all be every layer of textures of one kind and depth",
    BorderType: "a border colour must be of the kind of number that the texture holds",
    ViewShape: "a view needs a kind that its texture's kind can stand for, and the layers of that kind: one, six square ones for a cube, or all of a volume",
    ViewFormat: "a view needs its texture's format, or a colour format whose bytes can stand for it",
    MutableStorage: "this texture was not made by `glTexStorage*`, so it can have no view and, on ES, cannot be a storage image",
    DataFormat: "data can be converted only to a format of 8-bit or float channels that has a place for it",
    HostFrameEnded: "a host's target can be used only inside the call that lent it",
    TwoWindows: "a blit cannot go from one window to another; blit to an offscreen target in between",
    NoHostTarget: "what is bound is a framebuffer or a window that this crate made, and no host's; draw to it directly",
    PerDrawData: "per-draw data is a struct of numbers, vectors, matrices by columns, and arrays of those, which a vertex shader reads in a draw list of the same type",
    UnknownDraw: "the draw was recorded in another list, or before this one was cleared",
}
