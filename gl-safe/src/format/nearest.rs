//! Finding what to use in place of a format that a context lacks.

use gl_sys::gl;

use super::{Class, Format};

impl Format {
    /// The most similar other format for which `works` holds, among those that the same shader can read.
    pub(crate) fn nearest(self, works: impl Fn(Self) -> bool) -> Option<Self> {
        let can_stand_in = |other: &Self| {
            let is_plain = !other.is_color() || other.channels().is_some();
            let holds_as_much = other.has_depth() >= self.has_depth() && other.has_stencil() >= self.has_stencil();
            is_plain && holds_as_much && other.is_color() == self.is_color() && other.scalar() == self.scalar()
        };
        let candidates = Self::all().filter(|other| *other != self).filter(can_stand_in);
        // What is lost matters most, and then what is wasted.
        let distance = |other: &Self| {
            let lost_channels = self.channel_count().saturating_sub(other.channel_count());
            let changes_class = other.info().class != self.info().class;
            let loses_range = changes_class && self.is_color() && other.info().class != Class::Float;
            let lost_bits = self.channel_bits().saturating_sub(other.channel_bits());
            (lost_channels, loses_range, lost_bits, changes_class, other.block_bytes())
        };
        candidates.filter(|other| works(*other)).min_by_key(distance)
    }

    pub(crate) fn channel_count(self) -> u32 {
        match self.info().pixel {
            Some((gl::RED | gl::RED_INTEGER | gl::DEPTH_COMPONENT | gl::DEPTH_STENCIL | gl::STENCIL_INDEX, _)) => 1,
            Some((gl::RG | gl::RG_INTEGER, _)) => 2,
            Some((gl::RGB | gl::RGB_INTEGER, _)) => 3,
            _ => 4,
        }
    }

    fn channel_bits(self) -> u32 {
        match self {
            Self::Depth24 | Self::Depth24Stencil8 => 24,
            Self::Depth32FloatStencil8 => 32,
            Self::Rgb10A2 | Self::Rgb10A2Uint => 10,
            Self::Bc6hFloat | Self::Bc6hUfloat => 16,
            _ if self.is_compressed() => 8,
            _ => self.block_bytes() * 8 / self.channel_count(),
        }
    }
}
