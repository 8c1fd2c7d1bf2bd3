//! Everything that we know better than the registry's XML.

/// Aliases that `<alias>` lacks, as the suffix and the commands that also exist with it.
pub const ADDED_ALIASES: &[(&str, &[&str])] = &[
    // These bind names that were never generated too, which the core commands refuse.
    ("APPLE", &["glBindVertexArray"]),
    ("EXT", &["glBindFramebuffer", "glBindRenderbuffer"]),
    // The queries of ES 2.0.
    (
        "EXT",
        &[
            "glGenQueries",
            "glDeleteQueries",
            "glIsQuery",
            "glBeginQuery",
            "glEndQuery",
            "glGetQueryiv",
            "glGetQueryObjectuiv",
        ],
    ),
    ("ARB", &["glGetGraphicsResetStatus"]),
];

/// A command with this type in its signature is nobody's alias: the type is a pointer on Apple systems.
pub const UNALIASED_TYPE: &str = "GLhandleARB";

/// Extensions that provide a command under its own name only, and never as the alias of another.
pub const OWN_NAME_ONLY: &[(&str, &str)] = &[
    // Its storage resolves implicitly, and cannot be blitted from.
    ("GL_EXT_multisampled_render_to_texture", "glRenderbufferStorageMultisampleEXT"),
];

/// Commands that an extension provides only beside one of some other versions or extensions.
pub const CONDITIONS: &[(&str, &[&str])] = &[
    ("glTexStorage1DEXT", &["GL_VERSION_1_0"]),
    ("glTexStorage3DEXT", &["GL_VERSION_1_2", "GL_ES_VERSION_3_0", "GL_OES_texture_3D"]),
    ("glDrawRangeElementsBaseVertexEXT", &["GL_ES_VERSION_3_0"]),
    ("glDrawRangeElementsBaseVertexOES", &["GL_ES_VERSION_3_0"]),
    ("glDrawElementsInstancedBaseVertexEXT", ES_INSTANCING),
    ("glDrawElementsInstancedBaseVertexOES", ES_INSTANCING),
    ("glMultiDrawElementsBaseVertexEXT", &["GL_EXT_multi_draw_arrays"]),
];

const ES_INSTANCING: &[&str] = &[
    "GL_ES_VERSION_3_0",
    "GL_EXT_draw_instanced",
    "GL_EXT_instanced_arrays",
    "GL_NV_draw_instanced",
    "GL_NV_instanced_arrays",
    "GL_ANGLE_instanced_arrays",
];

/// Conditions that the XML states only in the comment of a `<require>` block.
pub const COMMENTED_CONDITIONS: &[(&str, &[&str])] = &[
    ("Supported only if GL_EXT_direct_state_access is supported", &["GL_EXT_direct_state_access"]),
    (
        "Supported only if GL_ARB_direct_state_access or GL 4.5 is supported",
        &["GL_VERSION_4_5", "GL_ARB_direct_state_access"],
    ),
    (
        "Supported only if ARB_direct_state_access or OpenGL 4.5 is supported",
        &["GL_VERSION_4_5", "GL_ARB_direct_state_access"],
    ),
    (
        "Supported only if GL_EXT_direct_state_access, ARB_direct_state_access, or OpenGL 4.5 are supported",
        &["GL_VERSION_4_5", "GL_ARB_direct_state_access", "GL_EXT_direct_state_access"],
    ),
    ("Depends on OpenGL ES 3.0 or GL_NV_non_square_matrices", &["GL_ES_VERSION_3_0", "GL_NV_non_square_matrices"]),
];

/// Commands that must come from one provider, since one provider's objects may mean nothing to another's commands.
pub const FAMILIES: &[&[&str]] = &[
    &["glGenVertexArrays", "glBindVertexArray", "glDeleteVertexArrays"],
    &["glGenFramebuffers", "glBindFramebuffer", "glDeleteFramebuffers"],
    &["glGenRenderbuffers", "glBindRenderbuffer", "glDeleteRenderbuffers"],
    &["glGenBuffers", "glBindBuffer", "glDeleteBuffers"],
    &["glGenQueries", "glBeginQuery", "glEndQuery", "glDeleteQueries"],
    &["glFenceSync", "glClientWaitSync", "glWaitSync", "glDeleteSync"],
];
