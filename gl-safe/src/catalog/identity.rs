//! Whose driver a context has, as far as its strings tell.

use gl_sys::{Api, Description};

#[derive(Clone, Copy)]
pub(super) struct Identity<'a>(pub &'a Description);

impl Identity<'_> {
    pub fn renderer_starts_with(self, start: &str) -> bool {
        self.0.renderer().starts_with(start)
    }

    pub fn mentions(self, word: &str) -> bool {
        self.0.vendor().contains(word) || self.0.renderer().contains(word)
    }

    pub fn is_mesa(self) -> bool {
        self.0.version_string().contains("Mesa")
    }

    pub fn is_mesa_es(self) -> bool {
        self.is_mesa() && self.0.api() == Api::Gles
    }

    pub fn is_zink_22(self) -> bool {
        self.renderer_starts_with("zink") && self.0.version_string().contains("Mesa 22.")
    }

    pub fn is_angle(self) -> bool {
        self.renderer_starts_with("ANGLE")
    }

    /// Apple's own drivers give versions such as `4.1 Metal - 88`, `4.1 INTEL-20.6.4` and `4.1 ATI-4.12.7`.
    pub fn is_apple(self) -> bool {
        let marks = [" Metal", " INTEL-", " ATI-", " NVIDIA-", " APPLE-"];
        let is_marked = marks.iter().any(|mark| self.0.version_string().contains(mark));
        self.is_makers_own() && (is_marked || self.0.vendor().starts_with("Apple") || cfg!(target_vendor = "apple"))
    }

    pub fn is_nvidia(self) -> bool {
        self.is_makers_own() && self.mentions("NVIDIA")
    }

    /// Its versions are such as `4.6.0 - Build 31.0.101.2111`.
    pub fn is_intel_on_windows(self) -> bool {
        self.is_makers_own() && self.mentions("Intel") && self.0.version_string().contains("Build")
    }

    pub fn is_adreno(self) -> bool {
        self.is_makers_own() && (self.mentions("Adreno") || self.mentions("Qualcomm"))
    }

    pub fn is_adreno_4_or_5(self) -> bool {
        self.is_adreno() && (self.mentions("(TM) 4") || self.mentions("(TM) 5"))
    }

    pub fn is_mali(self) -> bool {
        self.is_makers_own() && (self.mentions("Mali") || self.0.vendor() == "ARM")
    }

    pub fn is_powervr(self) -> bool {
        self.is_makers_own() && (self.mentions("PowerVR") || self.mentions("Imagination"))
    }

    /// Mesa and ANGLE name the GPU too, and have faults of their own instead.
    fn is_makers_own(self) -> bool {
        !self.is_mesa() && !self.is_angle()
    }
}
