//! Key frames.

use anyhow::{Context, Result, ensure};
use glam::{Quat, Vec3, Vec4};
use gltf::accessor::Dimensions;
use gltf::animation::{Interpolation, Property};

use super::pose::Local;
use super::{Model, accessor};

pub struct Animation {
    pub name: String,
    pub seconds: f32,
    channels: Vec<Channel>,
}

/// One property of one node.
struct Channel {
    node: usize,
    property: Property,
    interpolation: Interpolation,
    times: Vec<f32>,
    values: Vec<f32>,
    /// The numbers in one value.
    width: usize,
}

impl Animation {
    pub fn new(model: &Model, animation: &gltf::Animation<'_>) -> Result<Self> {
        let name = animation.name().map_or_else(|| format!("Animation {}", animation.index()), str::to_owned);
        let channels = animation.channels().map(|channel| Channel::new(model, &channel));
        let channels: Vec<_> = channels.collect::<Result<_>>().with_context(|| format!("animation {name:?}"))?;
        let seconds = channels.iter().flat_map(|channel| channel.times.last()).copied().fold(0.0, f32::max);
        Ok(Self { name, seconds, channels })
    }

    pub(super) fn apply(&self, time: f32, nodes: &mut [Local]) {
        for channel in &self.channels {
            let value = channel.value_at(time);
            let node = &mut nodes[channel.node];
            match channel.property {
                Property::Translation => node.translation = Vec3::from_slice(&value),
                Property::Rotation => node.rotation = rotation(&value),
                Property::Scale => node.scale = Vec3::from_slice(&value),
                Property::MorphTargetWeights => node.weights = value,
            }
        }
    }
}

impl Channel {
    fn new(model: &Model, channel: &gltf::animation::Channel<'_>) -> Result<Self> {
        let sampler = channel.sampler();
        let property = channel.target().property();
        let dimensions = match property {
            Property::Translation | Property::Scale => Dimensions::Vec3,
            Property::Rotation => Dimensions::Vec4,
            Property::MorphTargetWeights => Dimensions::Scalar,
        };
        let times = accessor::numbers(model, &sampler.input(), Dimensions::Scalar)?;
        let values = accessor::numbers(model, &sampler.output(), dimensions)?;
        ensure!(!times.is_empty() && times.is_sorted(), "its times must rise");

        let interpolation = sampler.interpolation();
        // A spline has a tangent before and after each value.
        let count = times.len() * if interpolation == Interpolation::CubicSpline { 3 } else { 1 };
        let width = if dimensions == Dimensions::Scalar { values.len() / count } else { dimensions.multiplicity() };
        ensure!(values.len() == count * width, "it has {} times, and {} numbers for them", times.len(), values.len());
        Ok(Self { node: channel.target().node().index(), property, interpolation, times, values, width })
    }

    fn value_at(&self, time: f32) -> Vec<f32> {
        let passed = self.times.partition_point(|key| *key <= time);
        let before = passed.saturating_sub(1);
        let after = passed.min(self.times.len() - 1);
        let span = self.times[after] - self.times[before];
        let share = if span > 0.0 { (time - self.times[before]) / span } else { 0.0 };
        match self.interpolation {
            Interpolation::Step => self.value(before).to_vec(),
            Interpolation::Linear if self.property == Property::Rotation => {
                rotation(self.value(before)).slerp(rotation(self.value(after)), share).to_array().to_vec()
            }
            Interpolation::Linear => self.sum(&[(before, 1.0 - share), (after, share)]),
            // Hermite's four curves.
            Interpolation::CubicSpline => {
                let rest = 1.0 - share;
                self.sum(&[
                    (3 * before + 1, rest * rest * (1.0 + 2.0 * share)),
                    (3 * before + 2, span * share * rest * rest),
                    (3 * after, -span * share * share * rest),
                    (3 * after + 1, share * share * (1.0 + 2.0 * rest)),
                ])
            }
        }
    }

    fn value(&self, index: usize) -> &[f32] {
        &self.values[index * self.width..][..self.width]
    }

    /// Each term is the index of a value, and its weight.
    fn sum(&self, terms: &[(usize, f32)]) -> Vec<f32> {
        let component = |at: usize| terms.iter().map(|(index, weight)| self.value(*index)[at] * weight).sum();
        (0..self.width).map(component).collect()
    }
}

fn rotation(value: &[f32]) -> Quat {
    Quat::from_vec4(Vec4::from_slice(value).normalize_or(Vec4::W))
}
