//! Which workarounds each driver gets, by the strings that it reports.

use std::collections::HashSet;
use std::ffi::CString;

use gl_safe::*;
use gl_sys::gl;

use crate::fake::Fake;

/// `strings` has the vendor, the renderer and the version, joined by `|`.
fn named(strings: &str, extensions: &str) -> Context {
    let [vendor, renderer, version] = strings.split('|').collect::<Vec<_>>()[..] else { panic!("{strings}") };
    let mut fake = Fake::new(version, extensions);
    fake.strings.insert(gl::VENDOR, CString::new(vendor).unwrap());
    fake.strings.insert(gl::RENDERER, CString::new(renderer).unwrap());
    fake.context().unwrap()
}

const DRIVERS: &[(&str, &str)] = &[
    ("Apple|Apple M1|4.1 Metal - 88", "unbind-buffer-textures average-srgb-mipmaps upload-in-bands"),
    (
        "Intel Inc.|Intel(R) Iris(TM) Plus Graphics 655|4.1 INTEL-20.6.4",
        "unbind-buffer-textures average-srgb-mipmaps upload-in-bands flush-on-framebuffer-change",
    ),
    ("NVIDIA Corporation|NVIDIA GeForce RTX 3060/PCIe/SSE2|4.6.0 NVIDIA 535.104.05", "windows-encode-srgb"),
    ("Intel|Intel(R) UHD Graphics 620|4.6.0 - Build 31.0.101.2111", "no-advanced-blending"),
    ("ATI Technologies Inc.|AMD Radeon RX 6600|4.6.0 Core Profile Context 23.9.3.230915", ""),
    ("ARM|Mali-G78|OpenGL ES 3.2 v1.r38p1-01eac0", "never-cache-captures no-advanced-blending"),
    (
        "Qualcomm|Adreno (TM) 640|OpenGL ES 3.2 V@0502.0",
        "never-cache-captures define-compressed-volumes no-invalidation no-output-placement",
    ),
    (
        "Qualcomm|Adreno (TM) 506|OpenGL ES 3.2 V@415.0",
        "never-cache-captures never-cache-programs define-compressed-volumes no-advanced-blending no-invalidation \
         no-output-placement",
    ),
    (
        "Imagination Technologies|PowerVR Rogue GE8320|OpenGL ES 3.2 build 1.13@5776728",
        "never-cache-captures never-cache-programs no-texture-clears",
    ),
    // Mesa and ANGLE name the GPU too, and do not have the faults of its maker's driver.
    ("Mesa|Mali-G52 (Panfrost)|OpenGL ES 3.1 Mesa 24.2.8", "refuse-signed-reads"),
    ("Mesa|Apple M1 (G13G B1)|4.6 (Core Profile) Mesa 24.2.8", ""),
    ("Intel|Mesa Intel(R) UHD Graphics 620 (KBL GT2)|4.6 (Core Profile) Mesa 24.2.8", "no-invalidation"),
    ("Mesa|zink Vulkan 1.3(NVIDIA GeForce RTX 3060)|4.6 (Core Profile) Mesa 24.2.8", ""),
    ("VMware, Inc.|SVGA3D; build: RELEASE;  LLVM;|4.1 (Core Profile) Mesa 24.2.8", "read-texels-through-memory"),
    (
        "Google Inc. (NVIDIA)|ANGLE (NVIDIA, NVIDIA GeForce RTX 3060 Direct3D11 vs_5_0 ps_5_0)|OpenGL ES 3.0 (ANGLE 2.1.0)",
        "whole-bc-blocks copy-blocks-unchanged",
    ),
];

#[test]
#[cfg_attr(target_vendor = "apple", ignore = "every driver there but Mesa and ANGLE counts as Apple's")]
fn each_driver_gets_its_own_workarounds_and_no_others() {
    for (strings, expected) in DRIVERS {
        let names: Vec<_> = named(strings, "").capabilities().workarounds().map(|it| it.name()).collect();
        assert_eq!(names.join(" "), *expected, "{strings}");
    }
}

#[test]
fn each_workaround_has_a_name_of_its_own_and_says_whom_it_affects_and_where_that_is_told() {
    let names: HashSet<_> = Workaround::all().map(|it| it.name()).collect();
    assert_eq!(names.len(), Workaround::all().len());
    for workaround in Workaround::all() {
        assert!(!workaround.affects().is_empty() && !workaround.source().is_empty(), "{workaround:?}");
        assert!(workaround.fault().ends_with('.'), "{workaround:?}");
    }
}

#[test]
fn a_feature_that_is_known_to_be_broken_is_unsupported_and_the_error_says_why() {
    assert!(named("Acme|Acme 1|OpenGL ES 3.2", "").supports(Feature::AdvancedBlending));

    let mali = named("ARM|Mali-G78|OpenGL ES 3.2 v1.r38p1-01eac0", "");
    let message = mali.require(Feature::AdvancedBlending).unwrap_err().to_string();
    assert!(message.contains("no-advanced-blending"), "{message}");
    let hidden: Vec<_> = mali.capabilities().workarounds().flat_map(|it| it.hidden_features()).collect();
    assert_eq!(hidden, [&Feature::AdvancedBlending, &Feature::CoherentBlending]);
}
