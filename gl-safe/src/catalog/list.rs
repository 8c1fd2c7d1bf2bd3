//! The one list of what a context may or may not have. No version is compared anywhere else.
//!
//! Each entry has its alternatives, and the commands that it always needs. A command that a driver may leave out is an
//! entry of its own. The commands become a struct of the same name in `tables`.

super::feature::features! {
    public {
        // Buffers
        Buffers "buffers" "buffers": gl(1, 5) | es(2, 0) | GL_ARB_vertex_buffer_object
            { GenBuffers, BindBuffer, DeleteBuffers, IsBuffer, BufferData, BufferSubData, GetBufferParameteriv };
        BufferRead "buffer_read" "buffer read-backs": gl(1, 5) | es(3, 0) | GL_EXT_map_buffer_range & GL_OES_mapbuffer;
        BufferMapping "buffer_mapping" "buffer mappings":
            gl(3, 0) | es(3, 0) | GL_ARB_map_buffer_range | GL_EXT_map_buffer_range & GL_OES_mapbuffer
            { MapBufferRange, UnmapBuffer };
        BufferCopy "buffer_copy" "copies between buffers": gl(3, 1) | es(3, 0) | GL_ARB_copy_buffer | GL_NV_copy_buffer
            { CopyBufferSubData };
        BufferStorage "buffer_storage" "immutable and persistently mapped buffers":
            gl(4, 4) | GL_ARB_buffer_storage | GL_EXT_buffer_storage { BufferStorage };
        PixelBuffers "pixel_buffers" "pixel buffers":
            gl(2, 1) | es(3, 0) | GL_ARB_pixel_buffer_object | GL_EXT_pixel_buffer_object | GL_NV_pixel_buffer_object;

        // Programs
        Shaders "shaders" "shaders": gl(2, 0) | es(2, 0) {
            CreateShader, ShaderSource, CompileShader, GetShaderiv, GetShaderInfoLog, DeleteShader,
            CreateProgram, AttachShader, DetachShader, LinkProgram, GetProgramiv, GetProgramInfoLog, UseProgram,
            DeleteProgram, BindAttribLocation, GetActiveAttrib, GetAttribLocation, GetActiveUniform, GetUniformLocation,
            GetUniformfv, GetUniformiv,
            Uniform1fv, Uniform2fv, Uniform3fv, Uniform4fv, Uniform1iv, Uniform2iv, Uniform3iv, Uniform4iv,
            UniformMatrix2fv, UniformMatrix3fv, UniformMatrix4fv
        };
        GeometryShaders "geometry_shaders" "geometry shaders":
            gl(3, 2) | es(3, 2) | GL_EXT_geometry_shader | GL_OES_geometry_shader;
        Tessellation "tessellation" "tessellation shaders":
            gl(4, 0) | es(3, 2) | GL_ARB_tessellation_shader | GL_EXT_tessellation_shader | GL_OES_tessellation_shader
            { PatchParameteri };
        Compute "compute" "compute shaders": gl(4, 3) | es(3, 1) | GL_ARB_compute_shader
            { DispatchCompute, DispatchComputeIndirect };
        CompatibilityProfile "compatibility_profile" "shaders of the compatibility profile": compatibility(1, 0);
        ShaderLibraries "shader_libraries" "programs with several shaders of one stage": gl(2, 0);
        NonSquareMatrices "non_square_matrices" "non-square matrix uniforms":
            gl(2, 1) | es(3, 0) | GL_NV_non_square_matrices {
            UniformMatrix2x3fv, UniformMatrix2x4fv, UniformMatrix3x2fv, UniformMatrix3x4fv, UniformMatrix4x2fv,
            UniformMatrix4x3fv
        };
        UnsignedUniforms "unsigned_uniforms" "unsigned uniforms": gl(3, 0) | es(3, 0) | GL_EXT_gpu_shader4
            { Uniform1uiv, Uniform2uiv, Uniform3uiv, Uniform4uiv, GetUniformuiv };
        DoubleUniforms "double_uniforms" "double-precision uniforms": gl(4, 0) | GL_ARB_gpu_shader_fp64 {
            Uniform1dv, Uniform2dv, Uniform3dv, Uniform4dv, UniformMatrix2dv, UniformMatrix3dv, UniformMatrix4dv,
            UniformMatrix2x3dv, UniformMatrix2x4dv, UniformMatrix3x2dv, UniformMatrix3x4dv, UniformMatrix4x2dv,
            UniformMatrix4x3dv, GetUniformdv
        };
        LongUniforms "long_uniforms" "64-bit integer uniforms": GL_ARB_gpu_shader_int64 {
            Uniform1i64vARB, Uniform2i64vARB, Uniform3i64vARB, Uniform4i64vARB, Uniform1ui64vARB, Uniform2ui64vARB,
            Uniform3ui64vARB, Uniform4ui64vARB, GetUniformi64vARB, GetUniformui64vARB
        };
        UniformBlocks "uniform_blocks" "uniform blocks": gl(3, 1) | es(3, 0) | GL_ARB_uniform_buffer_object
            { GetActiveUniformBlockiv, GetActiveUniformBlockName, GetActiveUniformsiv, UniformBlockBinding, BindBufferRange };
        StorageBlocks "storage_blocks" "storage blocks":
            gl(4, 3) | es(3, 1) | GL_ARB_shader_storage_buffer_object & GL_ARB_program_interface_query { BindBufferRange };
        StorageImages "storage_images" "storage images": gl(4, 2) | es(3, 1) | GL_ARB_shader_image_load_store
            { BindImageTexture };
        MemoryBarriers "memory_barriers" "memory barriers": gl(4, 2) | es(3, 1) | GL_ARB_shader_image_load_store
            { MemoryBarrier };
        AtomicCounters "atomic_counters" "atomic counters":
            gl(4, 3) | es(3, 1) | GL_ARB_shader_atomic_counters & GL_ARB_program_interface_query { BindBufferRange };
        Subroutines "subroutines" "subroutines": gl(4, 0) | GL_ARB_shader_subroutine {
            GetProgramStageiv, GetActiveSubroutineUniformiv, GetActiveSubroutineUniformName, GetActiveSubroutineName,
            GetSubroutineUniformLocation, GetSubroutineIndex, UniformSubroutinesuiv
        };
        SeparablePrograms "separable_programs" "separable programs": gl(4, 1) | es(3, 1) | GL_ARB_separate_shader_objects {
            ProgramParameteri, GenProgramPipelines, BindProgramPipeline, DeleteProgramPipelines, UseProgramStages,
            ActiveShaderProgram, ValidateProgramPipeline, GetProgramPipelineiv, GetProgramPipelineInfoLog, ProgramUniform1i
        };
        ParallelCompilation "parallel_compilation" "programs that compile in the background":
            GL_KHR_parallel_shader_compile | GL_ARB_parallel_shader_compile;
        OutputPlacement "output_placement" "fragment outputs that are placed by name":
            gl(3, 0) | GL_EXT_gpu_shader4 | es(3, 0) & GL_EXT_blend_func_extended { BindFragDataLocation };
        TransformFeedback "transform_feedback" "transform feedback programs": gl(3, 0) | es(3, 0) | GL_EXT_transform_feedback
            { TransformFeedbackVaryings, GetTransformFeedbackVarying, BeginTransformFeedback, EndTransformFeedback, BindBufferRange, BindBufferBase };
        CaptureAnyDraw "capture_any_draw" "captures of indexed draws, strips, loops and fans":
            gl(3, 0) | es(3, 2) | GL_EXT_transform_feedback | GL_EXT_geometry_shader | GL_OES_geometry_shader;
        CaptureStreams "capture_streams" "several vertex streams, and captures of several outputs into each of several buffers":
            gl(4, 0) | GL_ARB_transform_feedback3 { BeginQueryIndexed, EndQueryIndexed, DrawTransformFeedbackStream };
        CaptureDraws "capture_draws" "draws of as many vertices as a capture wrote": gl(4, 0) | GL_ARB_transform_feedback2
            { GenTransformFeedbacks, BindTransformFeedback, DeleteTransformFeedbacks, DrawTransformFeedback };
        InstancedCaptureDraws "instanced_capture_draws" "instanced draws of as many vertices as a capture wrote":
            gl(4, 2) | GL_ARB_transform_feedback_instanced { DrawTransformFeedbackStreamInstanced };
        ProgramBinaries "program_binaries" "program binaries":
            gl(4, 1) | es(3, 0) | GL_ARB_get_program_binary | GL_OES_get_program_binary { GetProgramBinary, ProgramBinary };
        Spirv "spirv" "SPIR-V shaders": gl(4, 6) | GL_ARB_gl_spirv & GL_ARB_ES2_compatibility & GL_ARB_program_interface_query
            { ShaderBinary, SpecializeShader };

        // Vertex input and draws
        Drawing "drawing" "draws": gl(2, 0) | es(2, 0) {
            Enable, Disable, Viewport, Scissor, Clear, ClearColor, ClearStencil, ColorMask, DepthMask, DepthFunc,
            StencilMask, StencilMaskSeparate, StencilFuncSeparate, StencilOpSeparate, BlendFuncSeparate, BlendEquationSeparate, BlendColor,
            CullFace, FrontFace, PolygonOffset, LineWidth, SampleCoverage, DrawArrays, DrawElements
        };
        VertexArrays "vertex_arrays" "vertex arrays":
            gl(3, 0) | es(3, 0) | GL_ARB_vertex_array_object | GL_OES_vertex_array_object | GL_APPLE_vertex_array_object
            { GenVertexArrays, BindVertexArray, DeleteVertexArrays, EnableVertexAttribArray, VertexAttribPointer, VertexAttrib4fv };
        IntegerAttributes "integer_attributes" "integer vertex attributes": gl(3, 0) | es(3, 0) | GL_EXT_gpu_shader4
            { VertexAttribIPointer, VertexAttribI4iv, VertexAttribI4uiv };
        HalfAttributes "half_attributes" "half-precision vertex attributes": gl(3, 0) | es(3, 0) | GL_ARB_half_float_vertex;
        WideAttributes "wide_attributes" "32-bit integers as vertex data": gl(2, 0) | es(3, 0);
        DoubleAttributes "double_attributes" "double-precision vertex inputs": gl(4, 1) | GL_ARB_vertex_attrib_64bit
            { VertexAttribLPointer, VertexAttribL4dv };
        PackedAttributes "packed_attributes" "10-10-10-2 vertex data": gl(3, 3) | es(3, 0) | GL_ARB_vertex_type_2_10_10_10_rev;
        PackedFloatAttributes "packed_float_attributes" "11-11-10 floats as vertex data":
            gl(4, 4) | GL_ARB_vertex_type_10f_11f_11f_rev;
        FixedPointAttributes "fixed_point_attributes" "16.16 fixed-point vertex data": gl(4, 1) | es(2, 0) | GL_ARB_ES2_compatibility;
        BgraAttributes "bgra_attributes" "vertex colours in BGRA order": gl(3, 2) | GL_ARB_vertex_array_bgra | GL_EXT_vertex_array_bgra;
        Indices32 "indices_32" "32-bit indices": gl(1, 1) | es(3, 0) | GL_OES_element_index_uint;
        PrimitiveRestart "primitive_restart" "pipelines with primitive restart": gl(3, 1) | es(3, 0);
        Instancing "instancing" "instanced draws":
            gl(3, 1) | es(3, 0) | GL_ARB_draw_instanced | GL_EXT_draw_instanced | GL_EXT_instanced_arrays
            | GL_ANGLE_instanced_arrays | GL_NV_draw_instanced
            { DrawArraysInstanced, DrawElementsInstanced };
        InstanceAttributes "instance_attributes" "per-instance attributes":
            gl(3, 3) | es(3, 0) | GL_ARB_instanced_arrays | GL_EXT_instanced_arrays | GL_ANGLE_instanced_arrays
            | GL_NV_instanced_arrays
            { VertexAttribDivisor };
        BaseVertex "base_vertex" "draws with a base vertex":
            gl(3, 2) | es(3, 2) | GL_ARB_draw_elements_base_vertex | GL_OES_draw_elements_base_vertex
            | GL_EXT_draw_elements_base_vertex
            { DrawElementsBaseVertex };
        InstancedBaseVertex "instanced_base_vertex" "instanced draws with a base vertex":
            gl(3, 2) | es(3, 2) | gl(3, 1) & GL_ARB_draw_elements_base_vertex | es(3, 0) & GL_OES_draw_elements_base_vertex
            | es(3, 0) & GL_EXT_draw_elements_base_vertex
            { DrawElementsInstancedBaseVertex };
        BaseInstance "base_instance" "draws with a base instance": gl(4, 2) | GL_ARB_base_instance | GL_EXT_base_instance
            { DrawArraysInstancedBaseInstance, DrawElementsInstancedBaseVertexBaseInstance };
        MultiDraw "multi_draw" "multi-draws": gl(1, 4) | GL_EXT_multi_draw_arrays { MultiDrawArrays, MultiDrawElements };
        MultiDrawBaseVertex "multi_draw_base_vertex" "multi-draws with a base vertex":
            gl(3, 2) | GL_ARB_draw_elements_base_vertex | GL_EXT_draw_elements_base_vertex & GL_EXT_multi_draw_arrays
            | GL_OES_draw_elements_base_vertex & GL_EXT_multi_draw_arrays
            { MultiDrawElementsBaseVertex };
        IndirectDraws "indirect_draws" "indirect draws": gl(4, 0) | es(3, 1) | GL_ARB_draw_indirect
            { DrawArraysIndirect, DrawElementsIndirect };
        MultiDrawIndirect "multi_draw_indirect" "indirect multi-draws":
            gl(4, 3) | GL_ARB_multi_draw_indirect | GL_EXT_multi_draw_indirect
            { MultiDrawArraysIndirect, MultiDrawElementsIndirect };
        IndirectCount "indirect_count" "indirect draws whose number lies in a buffer": gl(4, 6) | GL_ARB_indirect_parameters
            { MultiDrawArraysIndirectCount, MultiDrawElementsIndirectCount };

        // Raster state
        MinMaxBlending "min_max_blending" "minimum and maximum blend equations": gl(1, 4) | es(3, 0) | GL_EXT_blend_minmax;
        PerTargetBlending "per_target_blending" "blend states and colour masks for each target":
            gl(4, 0) | es(3, 2) | gl(3, 0) & GL_ARB_draw_buffers_blend | GL_OES_draw_buffers_indexed | GL_EXT_draw_buffers_indexed
            { Enablei, Disablei, BlendFuncSeparatei, BlendEquationSeparatei, ColorMaski };
        DualSourceBlending "dual_source_blending" "blends with a second source":
            gl(3, 3) | GL_ARB_blend_func_extended | GL_EXT_blend_func_extended;
        AdvancedBlending "advanced_blending" "the blend equations of image editors": es(3, 2) | GL_KHR_blend_equation_advanced
            { BlendEquation, BlendBarrier };
        CoherentBlending "coherent_blending" "advanced blends of primitives that overlap in one draw":
            GL_KHR_blend_equation_advanced_coherent;
        LogicOps "logic_ops" "logical operations on colours": gl(1, 1) { LogicOp };
        FloatBlending "float_blending" "blends into 32-bit float targets": gl(2, 0) | GL_EXT_float_blend;
        PolygonMode "polygon_mode" "wireframe and point polygon modes": gl(1, 1) | GL_NV_polygon_mode { PolygonMode };
        DepthClamp "depth_clamp" "pipelines with depth clamping": gl(3, 2) | GL_ARB_depth_clamp | GL_EXT_depth_clamp | GL_NV_depth_clamp;
        ViewportArrays "viewport_arrays" "several viewports and scissors, and viewports at fractions of a pixel":
            gl(4, 1) | GL_ARB_viewport_array | GL_OES_viewport_array { ViewportIndexedf, ScissorIndexed };
        ProvokingVertex "provoking_vertex" "flat outputs from the first vertex":
            gl(3, 2) | GL_ARB_provoking_vertex | GL_EXT_provoking_vertex { ProvokingVertex };
        SampleShading "sample_shading" "pipelines that shade several samples of a pixel":
            gl(4, 0) | es(3, 2) | GL_ARB_sample_shading | es(3, 0) & GL_OES_sample_shading { MinSampleShading };
        SampleMask "sample_mask" "sample masks": gl(3, 2) | es(3, 1) | GL_ARB_texture_multisample { SampleMaski };
        SamplePositions "sample_positions" "the positions of samples": gl(3, 2) | es(3, 1) | GL_ARB_texture_multisample
            { GetMultisamplefv };
        DefaultTessellation "default_tessellation" "tessellation levels with no control shader":
            gl(4, 0) | GL_ARB_tessellation_shader { PatchParameterfv };
        OffsetClamp "offset_clamp" "limits on the polygon offset":
            gl(4, 6) | GL_ARB_polygon_offset_clamp | GL_EXT_polygon_offset_clamp { PolygonOffsetClamp };
        DesktopRasterization "desktop_rasterization" "point sizes, smooth lines, alpha to one and the multisample switch": gl(2, 0);
        ClipControl "clip_control" "clip-space conventions other than GL's": gl(4, 5) | GL_ARB_clip_control | GL_EXT_clip_control
            { ClipControl };

        // Textures
        Textures "textures" "textures": gl(2, 0) | es(2, 0) {
            GenTextures, BindTexture, DeleteTextures, IsTexture, ActiveTexture, TexImage2D, TexSubImage2D, CompressedTexImage2D,
            CompressedTexSubImage2D, TexParameteri, TexParameterf, TexParameterfv, PixelStorei
        };
        Textures1d "textures_1d" "1D textures": gl(1, 1) { TexImage1D, TexSubImage1D };
        Textures1dArray "textures_1d_array" "1D array textures": gl(3, 0) | GL_EXT_texture_array;
        Textures3d "textures_3d" "3D textures": gl(1, 3) | es(3, 0)
            { TexImage3D, TexSubImage3D, CompressedTexImage3D, CompressedTexSubImage3D };
        TextureArrays "texture_arrays" "2D array textures": gl(3, 0) | es(3, 0) | GL_EXT_texture_array;
        CubeArrays "cube_arrays" "cube map arrays":
            gl(4, 0) | es(3, 2) | GL_ARB_texture_cube_map_array | GL_OES_texture_cube_map_array | GL_EXT_texture_cube_map_array;
        RectangleTextures "rectangle_textures" "rectangle textures": gl(3, 1) | GL_ARB_texture_rectangle;
        BufferTextures "buffer_textures" "buffer textures": gl(3, 1) | es(3, 2) | GL_OES_texture_buffer | GL_EXT_texture_buffer
            { TexBuffer };
        BufferTextureRanges "buffer_texture_ranges" "buffer textures of part of a buffer":
            gl(4, 3) | es(3, 2) | GL_ARB_texture_buffer_range | GL_OES_texture_buffer | GL_EXT_texture_buffer { TexBufferRange };
        MultisampleTextures "multisample_textures" "multisample textures": gl(3, 2) | es(3, 1) | GL_ARB_texture_multisample;
        MultisampleArrays "multisample_arrays" "multisample array textures":
            gl(3, 2) | es(3, 2) | GL_ARB_texture_multisample | GL_OES_texture_storage_multisample_2d_array;
        EglImages "egl_images" "textures of EGL images": GL_OES_EGL_image { EGLImageTargetTexture2DOES };
        ExternalTextures "external_textures" "external textures": es(2, 0) & GL_OES_EGL_image & GL_OES_EGL_image_external;
        NpotTextures "npot_textures" "mipmaps and repetition at sizes that are no power of two":
            gl(2, 0) | es(3, 0) | GL_OES_texture_npot;
        MipmapControl "mipmap_control" "partial mipmap chains and level-of-detail ranges": gl(1, 2) | es(3, 0);
        TextureSwizzle "texture_swizzle" "texture swizzles": gl(3, 3) | es(3, 0) | GL_ARB_texture_swizzle | GL_EXT_texture_swizzle;
        TextureViews "texture_views" "views of textures":
            gl(4, 3) | GL_ARB_texture_view | GL_OES_texture_view | GL_EXT_texture_view { TextureView, GetTexParameteriv };
        StencilSampling "stencil_sampling" "samplers of the stencil of a depth and stencil texture":
            gl(4, 3) | es(3, 1) | GL_ARB_stencil_texturing;
        TextureClears "texture_clears" "clears of multisample textures outside a pass":
            gl(4, 4) | GL_ARB_clear_texture | es(3, 1) & GL_EXT_clear_texture { ClearTexSubImage };
        FloatConversion "float_conversion" "writes of `f32` data to smaller floats": gl(3, 0) | es(3, 0) | GL_ARB_texture_float;
        TextureCopy "texture_copy" "copies between textures":
            gl(4, 3) | es(3, 2) | GL_ARB_copy_image | GL_OES_copy_image | GL_EXT_copy_image { CopyImageSubData };
        TextureRead "texture_read" "read-backs of textures in any format": gl(1, 3) { GetTexImage, GetCompressedTexImage };
        RegionRead "region_read" "copies from a texture to a buffer": gl(4, 5) | GL_ARB_get_texture_sub_image
            { GetTextureSubImage, GetCompressedTextureSubImage };
        SamplerObjects "sampler_objects" "draws that sample one texture in two ways": gl(3, 3) | es(3, 0) | GL_ARB_sampler_objects
            { GenSamplers, BindSampler, DeleteSamplers, SamplerParameteri, SamplerParameterf, SamplerParameterfv };
        Anisotropy "anisotropy" "anisotropic samplers":
            gl(4, 6) | GL_ARB_texture_filter_anisotropic | GL_EXT_texture_filter_anisotropic;
        DepthComparison "depth_comparison" "samplers that compare depth": gl(1, 5) | es(3, 0) | GL_EXT_shadow_samplers;
        BorderClamp "border_clamp" "samplers that clamp to a border":
            gl(1, 3) | es(3, 2) | GL_OES_texture_border_clamp | GL_EXT_texture_border_clamp | GL_NV_texture_border_clamp;
        IntegerBorders "integer_borders" "border colours of integers":
            gl(3, 3) | es(3, 2) | es(3, 0) & GL_OES_texture_border_clamp | es(3, 0) & GL_EXT_texture_border_clamp
            { SamplerParameterIiv, SamplerParameterIuiv };
        MirrorOnce "mirror_once" "samplers that mirror once and then clamp":
            gl(4, 4) | GL_ARB_texture_mirror_clamp_to_edge | GL_EXT_texture_mirror_clamp_to_edge;
        LodBias "lod_bias" "biases of the level of detail in a sampler": gl(1, 4);

        // What the table of formats refers to
        RgFormats "rg_formats" "one- and two-channel formats": gl(3, 0) | es(3, 0) | GL_ARB_texture_rg | GL_EXT_texture_rg;
        Rgb565Format "rgb565_format" "5-6-5 formats": gl(4, 1) | es(2, 0) | GL_ARB_ES2_compatibility;
        Rgb10Formats "rgb10_formats" "10-bit formats": gl(1, 2) | es(3, 0);
        Rgb10IntegerFormat "rgb10_integer_format" "10-bit integer formats": gl(3, 3) | es(3, 0) | GL_ARB_texture_rgb10_a2ui;
        Norm16Formats "norm16_formats" "16-bit normalised formats": gl(1, 1) | es(3, 0) & GL_EXT_texture_norm16;
        SignedFormats "signed_formats" "signed normalised formats": gl(3, 1) | es(3, 0) | GL_EXT_texture_snorm;
        SrgbFormats "srgb_formats" "sRGB formats": gl(2, 1) | es(3, 0) | GL_EXT_sRGB;
        SrgbTargets "srgb_targets" "sRGB targets":
            gl(3, 0) | es(3, 0) | GL_ARB_framebuffer_sRGB | GL_EXT_framebuffer_sRGB | GL_EXT_sRGB;
        HalfFormats "half_formats" "16-bit float formats":
            gl(3, 0) | es(3, 0) | GL_ARB_texture_float & GL_ARB_half_float_pixel | GL_OES_texture_half_float;
        HalfFiltering "half_filtering" "linear filters on 16-bit floats": gl(2, 0) | es(3, 0) | GL_OES_texture_half_float_linear;
        HalfTargets "half_targets" "16-bit float targets":
            gl(3, 0) | es(3, 2) | es(3, 0) & GL_EXT_color_buffer_float | GL_EXT_color_buffer_half_float
            | GL_ARB_color_buffer_float & GL_ARB_texture_float;
        FloatFormats "float_formats" "32-bit float formats": gl(3, 0) | es(3, 0) | GL_ARB_texture_float | GL_OES_texture_float;
        FloatFiltering "float_filtering" "linear filters on 32-bit floats": gl(2, 0) | GL_OES_texture_float_linear;
        FloatTargets "float_targets" "32-bit and packed float targets":
            gl(3, 0) | es(3, 2) | es(3, 0) & GL_EXT_color_buffer_float | GL_ARB_color_buffer_float & GL_ARB_texture_float;
        SignedTargets "signed_targets" "signed normalised targets":
            gl(4, 3) | gl(3, 1) & GL_ARB_internalformat_query2 | GL_EXT_render_snorm;
        WideSignedTargets "wide_signed_targets" "signed normalised targets of 16 bits": gl(4, 3) | gl(3, 1) & GL_ARB_internalformat_query2;
        RgbTargets "rgb_targets" "float and sRGB targets of three channels": gl(4, 3) | gl(3, 0) & GL_ARB_internalformat_query2;
        PackedFloatFormats "packed_float_formats" "packed float formats": gl(3, 0) | es(3, 0);
        IntegerFormats "integer_formats" "integer formats": gl(3, 0) | es(3, 0);
        DepthTextures "depth_textures" "depth textures": gl(1, 4) | es(3, 0) | GL_OES_depth_texture;
        DepthCubes "depth_cubes" "depth cube maps": gl(3, 0) | es(3, 0);
        DepthFiltering "depth_filtering" "linear filters on depth without comparison": gl(1, 4);
        Depth24Format "depth24_format" "24-bit depth formats": gl(1, 4) | es(3, 0) | GL_OES_depth24;
        DepthStencilFormats "depth_stencil_formats" "combined depth and stencil formats":
            gl(3, 0) | es(3, 0) | GL_ARB_framebuffer_object | GL_EXT_packed_depth_stencil | GL_OES_packed_depth_stencil;
        FloatDepthFormats "float_depth_formats" "float depth formats": gl(3, 0) | es(3, 0) | GL_ARB_depth_buffer_float;
        StencilTextures "stencil_textures" "stencil textures": gl(4, 4) | es(3, 2) | GL_ARB_texture_stencil8 | GL_OES_texture_stencil8;
        S3tc "s3tc" "S3TC formats": GL_EXT_texture_compression_s3tc;
        S3tcSrgb "s3tc_srgb" "sRGB S3TC formats":
            gl(2, 1) & GL_EXT_texture_compression_s3tc | GL_EXT_texture_compression_s3tc_srgb;
        Rgtc "rgtc" "RGTC formats": gl(3, 0) | GL_ARB_texture_compression_rgtc | GL_EXT_texture_compression_rgtc;
        Bptc "bptc" "BPTC formats": gl(4, 2) | GL_ARB_texture_compression_bptc | GL_EXT_texture_compression_bptc;
        Etc2 "etc2" "ETC2 and EAC formats": gl(4, 3) | es(3, 0) | GL_ARB_ES3_compatibility;
        Astc "astc" "ASTC formats": es(3, 2) | GL_KHR_texture_compression_astc_ldr;
        ExtraImageFormats "extra_image_formats" "storage images of one, two or packed channels below 32 bits":
            gl(4, 2) | GL_ARB_shader_image_load_store | GL_NV_image_formats;

        // Framebuffers
        Framebuffers "framebuffers" "framebuffers": gl(3, 0) | es(2, 0) | GL_ARB_framebuffer_object | GL_EXT_framebuffer_object {
            GenFramebuffers, BindFramebuffer, DeleteFramebuffers, IsFramebuffer, FramebufferTexture2D, FramebufferRenderbuffer,
            CheckFramebufferStatus, GenRenderbuffers, BindRenderbuffer, DeleteRenderbuffers, RenderbufferStorage,
            GenerateMipmap, ReadPixels
        };
        Rgba8Renderbuffers "rgba8_renderbuffers" "renderbuffers with 8-bit channels": gl(1, 1) | es(3, 0) | GL_OES_rgb8_rgba8;
        MultipleTargets "multiple_targets" "framebuffers with several colour targets": gl(2, 0) | es(3, 0) { DrawBuffers, ReadBuffer };
        TargetClears "target_clears" "clears of single and integer targets": gl(3, 0) | es(3, 0)
            { ClearBufferfv, ClearBufferiv, ClearBufferuiv };
        LevelTargets "level_targets" "mipmap levels as targets": gl(1, 1) | es(3, 0) | GL_OES_fbo_render_mipmap;
        LayerTargets "layer_targets" "layers as targets": gl(3, 0) | es(3, 0) | GL_ARB_framebuffer_object { FramebufferTextureLayer };
        LayeredTargets "layered_targets" "targets of all the layers of a texture":
            gl(3, 2) | es(3, 2) | GL_EXT_geometry_shader | GL_OES_geometry_shader { FramebufferTexture };
        EmptyTargets "empty_targets" "framebuffers with no attachment": gl(4, 3) | es(3, 1) | GL_ARB_framebuffer_no_attachments
            { FramebufferParameteri };
        Invalidation "invalidation" "hints that a target's contents are not needed": gl(4, 3) | es(3, 0) | GL_ARB_invalidate_subdata
            { InvalidateFramebuffer };
        Blit "blit" "blits": gl(3, 0) | es(3, 0) | GL_ARB_framebuffer_object | GL_EXT_framebuffer_blit { BlitFramebuffer };
        Multisampling "multisampling" "multisample renderbuffers":
            gl(3, 0) | es(3, 0) | GL_ARB_framebuffer_object | GL_EXT_framebuffer_multisample { RenderbufferStorageMultisample };
        TextureBarriers "texture_barriers" "draws that sample their own target":
            gl(4, 5) | GL_ARB_texture_barrier | GL_NV_texture_barrier;
        DepthStencilRead "depth_stencil_read" "read-backs of depth and stencil": gl(1, 1);

        // Queries and synchronisation
        Queries "queries" "queries": gl(1, 5) | es(3, 0) | GL_EXT_occlusion_query_boolean | GL_EXT_disjoint_timer_query
            { GenQueries, DeleteQueries, BeginQuery, EndQuery, GetQueryiv, GetQueryObjectuiv };
        SampleQueries "sample_queries" "queries that count samples": gl(1, 5);
        OcclusionQueries "occlusion_queries" "queries of whether any sample passed":
            gl(3, 3) | es(3, 0) | GL_ARB_occlusion_query2 | GL_EXT_occlusion_query_boolean;
        ConservativeQueries "conservative_queries" "quick queries of whether any sample may have passed":
            gl(4, 3) | es(3, 0) | gl(3, 3) & GL_ARB_ES3_compatibility | GL_EXT_occlusion_query_boolean;
        PipelineStatistics "pipeline_statistics" "queries that count the work of each stage": gl(4, 6) | GL_ARB_pipeline_statistics_query;
        OverflowQueries "overflow_queries" "queries of whether a capture ran out of room":
            gl(4, 6) | GL_ARB_transform_feedback_overflow_query;
        QueryBuffers "query_buffers" "results of queries in a buffer": gl(4, 4) | gl(3, 3) & GL_ARB_query_buffer_object;
        PrimitiveQueries "primitive_queries" "queries that count generated primitives":
            gl(3, 0) | es(3, 2) | GL_EXT_geometry_shader | GL_OES_geometry_shader;
        TimerQueries "timer_queries" "timer queries": gl(3, 3) | GL_ARB_timer_query | GL_EXT_disjoint_timer_query
            { QueryCounter, GetQueryObjectui64v };
        GpuClock "gpu_clock" "reads of the GPU's clock": gl(3, 3) | gl(3, 2) & GL_ARB_timer_query | es(3, 0) & GL_EXT_disjoint_timer_query
            { GetInteger64v };
        ConditionalRendering "conditional_rendering" "conditional draws": gl(3, 0) | GL_NV_conditional_render
            { BeginConditionalRender, EndConditionalRender };
        InvertedConditions "inverted_conditions" "draws that happen unless samples passed": gl(4, 5) | GL_ARB_conditional_render_inverted;
        Fences "fences" "fences": gl(3, 2) | es(3, 0) | GL_ARB_sync | GL_APPLE_sync { FenceSync, ClientWaitSync, WaitSync, DeleteSync };

        // Debugging
        DebugOutput "debug_output" "debug messages": gl(4, 3) | es(3, 2) | GL_KHR_debug | GL_ARB_debug_output
            { DebugMessageCallback, DebugMessageControl, Enable };
        DebugLabels "debug_labels" "debug labels and groups": gl(4, 3) | es(3, 2) | GL_KHR_debug
            { ObjectLabel, PushDebugGroup, PopDebugGroup, DebugMessageInsert };
        Robustness "robustness" "robust access and reports of context loss":
            gl(4, 5) | es(3, 2) | GL_KHR_robustness | GL_ARB_robustness | GL_EXT_robustness { GetGraphicsResetStatus };

        // What only WebGL lacks. `webgl.rs` says in which versions.
        BlockingWaits "blocking_waits" "waits for the GPU that block the thread": gl(1, 0) | es(1, 0) | es(2, 0);
        IndicesAsData "indices_as_data" "uses of an index buffer for other data": gl(1, 5) | es(2, 0) | GL_ARB_vertex_buffer_object;
        GreatestIndex "greatest_index" "draws that take the greatest index of its type for a vertex": gl(2, 0) | es(2, 0);
        InstanceOnlyInputs "instance_only_inputs" "vertex arrays that feed a program from instance buffers alone": gl(2, 0) | es(2, 0);
        SharedCaptureBuffers "shared_capture_buffers" "captures into several ranges of one buffer":
            gl(3, 0) | es(3, 0) | GL_EXT_transform_feedback;
        TwoSidedStencilValues "two_sided_stencil_values" "stencil references and masks that differ between the faces": gl(2, 0) | es(2, 0);
        MixedBlendConstants "mixed_blend_constants" "blends of colour by both the constant and its alpha": gl(2, 0) | es(2, 0);
        ReversedDepthRange "reversed_depth_range" "depth ranges that run from far to near": gl(2, 0) | es(2, 0);
        DepthUploads "depth_uploads" "writes of data to a depth texture": gl(1, 4) | es(3, 0) | GL_OES_depth_texture;
        FloatDepthStencilUploads "float_depth_stencil_uploads" "writes of data to a texture of float depth and stencil":
            gl(3, 0) | es(3, 0) | GL_ARB_depth_buffer_float;
    }

    // Differences that no user needs to know of: two ways to do one thing, or state that only some contexts have.
    private {
        // After a reset, every command gives `GL_CONTEXT_LOST`.
        LossAsError: gl(4, 5) | es(3, 2) | GL_KHR_robustness;
        Core: gl(1, 0) | es(1, 0) | es(2, 0) { GetError, GetIntegerv, GetFloatv, Flush, Finish, Hint };
        Desktop: gl(1, 0) { ClearDepth, DepthRange };
        DesktopRaster: gl(1, 0) { DrawBuffer, ReadBuffer, LogicOp, PointSize };
        Embedded: es(2, 0) { ClearDepthf, DepthRangef };
        IndexedQueries: gl(3, 0) | es(3, 0) { GetIntegeri_v };
        BufferClears: gl(4, 3) | GL_ARB_clear_buffer_object { ClearBufferSubData };
        StateQueries: gl(2, 0) | es(2, 0) { IsEnabled, GetVertexAttribfv };
        IndexedSwitches:
            gl(3, 0) | es(3, 2) | GL_OES_draw_buffers_indexed | GL_EXT_draw_buffers_indexed | GL_OES_viewport_array
            { IsEnabledi, Enablei, Disablei };
        ViewportQueries: gl(4, 1) | GL_ARB_viewport_array | GL_OES_viewport_array { GetFloati_v };
        AttachmentQueries: gl(3, 0) | es(2, 0) | GL_ARB_framebuffer_object | GL_EXT_framebuffer_object
            { GetFramebufferAttachmentParameteriv, GetRenderbufferParameteriv };
        LevelQueries: gl(1, 1) | es(3, 1) { GetTexLevelParameteriv };
        DirectBufferRead: gl(1, 5) { GetBufferSubData };
        ProgramInterfaces: gl(4, 3) | es(3, 1) | GL_ARB_program_interface_query
            { GetProgramInterfaceiv, GetProgramResourceiv, GetProgramResourceName, GetProgramResourceIndex };
        MovableStorageBlocks: gl(4, 3) | GL_ARB_shader_storage_buffer_object { ShaderStorageBlockBinding };
        OutputQueries: gl(3, 0) | es(3, 0) | GL_EXT_gpu_shader4 { GetFragDataLocation };
        SecondOutputs: gl(3, 3) | GL_ARB_blend_func_extended | es(3, 0) & GL_EXT_blend_func_extended
            { BindFragDataLocationIndexed, GetFragDataIndex };
        DesktopDepthRanges: gl(4, 1) | GL_ARB_viewport_array { DepthRangeIndexed };
        EmbeddedDepthRanges: GL_OES_viewport_array { DepthRangeIndexedfOES };
        FetchBarrier: GL_EXT_shader_framebuffer_fetch_non_coherent { FramebufferFetchBarrierEXT };
        EnhancedLayouts: gl(4, 4) | GL_ARB_enhanced_layouts;
        ClientStorage: GL_APPLE_client_storage;
        BinaryHint: gl(4, 1) | es(3, 0) | GL_ARB_get_program_binary { ProgramParameteri };
        VertexStrideLimit: gl(4, 4) | es(3, 1);
        FixedRestartIndex: gl(4, 3) | es(3, 0) | gl(3, 1) & GL_ARB_ES3_compatibility;
        ChosenRestartIndex: gl(3, 1) { PrimitiveRestartIndex };
        PatchRestartQuery: gl(4, 4) | es(3, 2) | GL_EXT_tessellation_shader | GL_OES_tessellation_shader;
        SizedFormats: gl(1, 1) | es(3, 0);
        TextureStorage: gl(4, 2) | es(3, 0) | GL_ARB_texture_storage { TexStorage2D, TexStorage3D };
        TextureStorage1d: gl(4, 2) | GL_ARB_texture_storage & gl(1, 1) { TexStorage1D };
        MultisampleImages: gl(3, 2) | GL_ARB_texture_multisample { TexImage2DMultisample, TexImage3DMultisample };
        MultisampleStorage: gl(4, 3) | es(3, 1) | GL_ARB_texture_storage_multisample { TexStorage2DMultisample };
        MultisampleArrayStorage:
            gl(4, 3) | es(3, 2) | GL_ARB_texture_storage_multisample | GL_OES_texture_storage_multisample_2d_array
            { TexStorage3DMultisample };
        RgbBufferTextures:
            gl(4, 0) | es(3, 2) | GL_ARB_texture_buffer_object_rgb32 | GL_OES_texture_buffer | GL_EXT_texture_buffer;
        AstcVolumes: GL_KHR_texture_compression_astc_sliced_3d | GL_KHR_texture_compression_astc_hdr;
        Etc2CubeArrays: gl(4, 0) | es(3, 2) | GL_ARB_texture_cube_map_array;
        Targets1d: gl(3, 0) | GL_ARB_framebuffer_object | GL_EXT_framebuffer_object { FramebufferTexture1D };
        FormatQueries: gl(4, 2) | es(3, 0) | GL_ARB_internalformat_query { GetInternalformativ };
        TargetQueries: gl(4, 3) | GL_ARB_internalformat_query2;
        ConvertingResolves: gl(4, 4);
        CoreTextureBarrier: gl(4, 5) | GL_ARB_texture_barrier { TextureBarrier };
        NvidiaTextureBarrier: GL_NV_texture_barrier { TextureBarrierNV };
        WindowQueries: gl(3, 0) | es(3, 0) { GetFramebufferAttachmentParameteriv };
        UnpackRows: gl(1, 0) | es(3, 0) | GL_EXT_unpack_subimage;
        PackRows: gl(1, 0) | es(3, 0) | GL_NV_pack_subimage;
        CompressedRows: gl(4, 2) | GL_ARB_compressed_texture_pixel_storage;
        PackInvert: GL_MESA_pack_invert;
        PackReverse: GL_ANGLE_pack_reverse_row_order;
        QueryBufferBinding: gl(4, 4) | GL_ARB_query_buffer_object | GL_AMD_query_buffer_object;
        DisjointTimers: GL_EXT_disjoint_timer_query;
        SrgbSwitch: gl(3, 0) | GL_ARB_framebuffer_sRGB | GL_EXT_framebuffer_sRGB | GL_EXT_sRGB_write_control;
        SeamlessCubeSwitch: gl(3, 2) | GL_ARB_seamless_cube_map;

        // The browser itself, which no preset is.
        Browser: webgl(1, 0);

        // State that only foreign code changes
        ClipSwitches: gl(1, 0) | GL_EXT_clip_cull_distance | GL_APPLE_clip_distance;
        PointParameters: gl(2, 0) { PointParameterf, PointParameterfv, PointParameteri };
        BoundingBox: es(3, 2) | GL_OES_primitive_bounding_box | GL_EXT_primitive_bounding_box | GL_ARB_ES3_2_compatibility
            { PrimitiveBoundingBox };
        ColorClamp: gl(3, 0) | GL_ARB_color_buffer_float { ClampColor };
        DerivativeHint: gl(2, 0) | es(3, 0) | GL_OES_standard_derivatives;
        MipmapHint: compatibility(1, 4) | es(2, 0);
        FixedFunction: compatibility(1, 0) { PixelTransferf, ShadeModel, EdgeFlag };
        CurrentAttributes: gl(2, 0) | es(2, 0) { VertexAttrib4f, VertexAttribPointer, DisableVertexAttribArray };
        IndexedBuffers: gl(3, 0) | es(3, 0) | GL_ARB_uniform_buffer_object | GL_EXT_transform_feedback
            { BindBufferBase, BindBufferRange };
        CaptureObjects: gl(4, 0) | es(3, 0) | GL_ARB_transform_feedback2 { BindTransformFeedback };
        MultiBind: gl(4, 4) | GL_ARB_multi_bind { BindTextures };
        CounterBindings: gl(4, 2) | es(3, 1) | GL_ARB_shader_atomic_counters;
        EarlyTextures3d: GL_OES_texture_3D;
        FetchPerSample: GL_ARM_shader_framebuffer_fetch;
        DepthBounds: GL_EXT_depth_bounds_test;
        TwoSidedStencil: GL_EXT_stencil_two_side;
        ExclusiveScissor: GL_NV_scissor_exclusive;
        WindowRectangles: GL_EXT_window_rectangles { WindowRectanglesEXT };
        NvidiaConservative: GL_NV_conservative_raster;
        IntelConservative: GL_INTEL_conservative_rasterization;
        Blackhole: GL_INTEL_blackhole_render;
    }
}

super::feature::glsl_versions! {
    desktop(110): gl(2, 0);
    desktop(120): gl(2, 1);
    desktop(130): gl(3, 0);
    desktop(140): gl(3, 1);
    desktop(150): gl(3, 2);
    desktop(330): gl(3, 3);
    desktop(400): gl(4, 0);
    desktop(410): gl(4, 1);
    desktop(420): gl(4, 2);
    desktop(430): gl(4, 3);
    desktop(440): gl(4, 4);
    desktop(450): gl(4, 5);
    desktop(460): gl(4, 6);
    es(100): es(2, 0) | gl(4, 1) | GL_ARB_ES2_compatibility;
    es(300): es(3, 0) | gl(4, 3) | GL_ARB_ES3_compatibility;
    es(310): es(3, 1) | gl(4, 5) | GL_ARB_ES3_1_compatibility;
    es(320): es(3, 2) | GL_ARB_ES3_2_compatibility;
}
