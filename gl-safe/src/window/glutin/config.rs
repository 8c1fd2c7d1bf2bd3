//! Choosing a window's pixel format.

use glutin::config::{Api, ColorBufferType, Config, ConfigTemplateBuilder};
use glutin::display::GetGlDisplay;
use glutin::prelude::*;
use winit::raw_window_handle::RawWindowHandle;

/// What a window is to have.
#[derive(Clone, Copy)]
pub(super) struct WantedConfig {
    pub samples: u32,
    pub is_srgb: bool,
    pub is_transparent: bool,
}

/// The least that a pixel format must have. Most systems list all that have it, and macOS makes one with no more.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Minimum {
    alpha: u8,
    depth: u8,
    stencil: u8,
    samples: Option<u8>,
}

impl Minimum {
    pub fn template(self, api: Option<Api>) -> ConfigTemplateBuilder {
        let plain = ConfigTemplateBuilder::new()
            .with_alpha_size(self.alpha)
            .with_depth_size(self.depth)
            .with_stencil_size(self.stencil);
        let sampled = self.samples.into_iter().fold(plain, ConfigTemplateBuilder::with_multisampling);
        api.into_iter().fold(sampled, ConfigTemplateBuilder::with_api)
    }
}

impl WantedConfig {
    /// The nearest on the display of `any`, which is the nearest of those with no minimum.
    pub fn improve(self, any: Config, api: Option<Api>, window: Option<RawWindowHandle>) -> Config {
        let display = any.display();
        let find = |minimum: Minimum| {
            let template = minimum.template(api).with_transparency(self.is_transparent);
            let template = window.into_iter().fold(template, ConfigTemplateBuilder::compatible_with_native_window);
            // SAFETY: the window, if there is one, is alive.
            unsafe { display.find_configs(template.build()) }.ok()?.min_by_key(|config| self.faults(config))
        };
        let richer = self.minimums().find_map(find);
        richer.filter(|richer| self.faults(richer) < self.faults(&any)).unwrap_or(any)
    }

    /// All that is wanted, and then less and less.
    fn minimums(self) -> impl Iterator<Item = Minimum> {
        let most = self.samples.clamp(1, 128).next_power_of_two() as u8;
        let counts = std::iter::successors(Some(most), |count| (*count > 1).then_some(count / 2));
        [(24, 8), (24, 0), (16, 0)].into_iter().flat_map(move |(depth, stencil)| {
            counts.clone().map(move |count| Minimum { alpha: 8, depth, stencil, samples: (count > 1).then_some(count) })
        })
    }

    /// How far a configuration is from it, with what matters most first.
    pub fn faults(self, config: &Config) -> impl Ord + use<> {
        let is_8_bit = config.color_buffer_type() == Some(ColorBufferType::Rgb { r_size: 8, g_size: 8, b_size: 8 });
        (
            !config.hardware_accelerated(),
            self.is_srgb && !config.srgb_capable(),
            !is_8_bit,
            config.supports_transparency().is_some_and(|is_transparent| is_transparent != self.is_transparent),
            (config.depth_size() == 0, u32::from(config.num_samples()).max(1).abs_diff(self.samples)),
            (config.stencil_size() == 0, config.depth_size().abs_diff(24), config.alpha_size() == 0),
        )
    }
}

#[test]
fn a_system_that_gives_only_what_is_asked_for_gives_depth_stencil_and_samples() {
    // As glutin on macOS, it makes one pixel format from the template, or fails.
    let made = |samples, most_samples, most_depth| {
        let wanted = WantedConfig { samples, is_srgb: false, is_transparent: false };
        let first = wanted
            .minimums()
            .find(|minimum| minimum.samples.unwrap_or(1) <= most_samples && minimum.depth <= most_depth);
        first.map(|minimum| (minimum.depth, minimum.stencil, minimum.samples))
    };
    assert_eq!(made(1, 8, 32), Some((24, 8, None)));
    assert_eq!(made(4, 8, 32), Some((24, 8, Some(4))));
    assert_eq!(made(u32::MAX, 8, 32), Some((24, 8, Some(8))));
    assert_eq!(made(4, 1, 16), Some((16, 0, None)));
}
