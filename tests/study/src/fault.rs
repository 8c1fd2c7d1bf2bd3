//! The regressions that are planted.

use gl_safe::Image;
use glam::Vec2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    None,
    /// A small thing is not drawn.
    Missing,
    /// The subject lies 2 pixels to the right and 1 lower.
    Shifted,
    /// The subject has a fifth less green.
    Recoloured,
    /// Each stored value is 5% lower.
    Darker,
    /// Each stored value is 5% higher.
    Brighter,
    /// The subject lies 1 pixel to the right, where a driver may itself put a straight edge.
    Nudged,
    /// There is 5% less light, which lowers a stored value by about 2%.
    Dimmed,
}

impl Fault {
    pub const ALL: [Self; 8] = [
        Self::None,
        Self::Missing,
        Self::Shifted,
        Self::Recoloured,
        Self::Darker,
        Self::Brighter,
        Self::Nudged,
        Self::Dimmed,
    ];

    /// The last two are near what drivers disagree on. They are counted to show where the comparison ends.
    pub fn must_be_found(self) -> bool {
        !matches!(self, Self::None | Self::Nudged | Self::Dimmed)
    }

    pub fn shift(self) -> Vec2 {
        match self {
            Self::Shifted => Vec2::new(2.0, 1.0),
            Self::Nudged => Vec2::X,
            _ => Vec2::ZERO,
        }
    }

    pub fn tint(self) -> [f32; 4] {
        if self == Self::Recoloured { [1.0, 0.8, 1.0, 1.0] } else { [1.0; 4] }
    }

    /// The factor of each stored value, for a fault that changes only that.
    pub fn gain(self) -> Option<f32> {
        match self {
            Self::Darker => Some(0.95),
            Self::Brighter => Some(1.05),
            Self::Dimmed => Some(0.95f32.powf(1.0 / 2.2)),
            _ => None,
        }
    }
}

pub fn with_gain(image: &Image, gain: f32) -> Image {
    let mut changed = image.clone();
    for channel in changed.pixels_mut().iter_mut().flat_map(|pixel| &mut pixel[..3]) {
        *channel = (f32::from(*channel) * gain).round() as u8;
    }
    changed
}
